// Package proto holds checkpoint.proto, the schema of a checkpoint's header,
// for programs in any language that read one.
//
// "go generate" rebuilds the Go code for it, without protoc. That code lies in
// io/checkpoint/internal/pb, where the tests compare the program's encoding with it.
package proto

//go:generate go run -C internal/generate . ../../checkpoint.proto ../../../io/checkpoint/internal/pb
