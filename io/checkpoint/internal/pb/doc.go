// Package pb is the code generated from proto/checkpoint.proto. The tests of
// package format hold its own encoding to this one.
package pb
