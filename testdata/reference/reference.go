// Package reference holds small cases, NAME.toml, and their final states by an
// independent implementation of each variant, NAME.VARIANT.nc. The program
// carries them so that verify can use them on any machine.
package reference

import "embed"

// Files holds the cases and their final states. The folder harmonics holds a smooth
// flow on the sphere, and its final state by another method.
//
//go:embed *.toml *.nc harmonics
var Files embed.FS
