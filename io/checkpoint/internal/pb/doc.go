// Package pb is the code generated from proto/checkpoint.proto.
package pb
