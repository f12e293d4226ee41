// Package pb is the code generated from proto/checkpoint.proto. Only tests use it, to check that package format
// encodes the same bytes.
package pb
