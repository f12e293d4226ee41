// Command generate translates the passes of package scheme into package
// compiled, the current directory: assembly for AVX2, AVX-512 and NEON, and Go
// without calls or structs for the scalar kernel.
//
// For each pass it takes these steps:
//
//  1. Run the pass's At method symbolically, inlining every call, and record the
//     arithmetic as a graph (trace.go).
//  2. Fuse multiplications into additions (simplify.go).
//  3. Print the graph as Go (flatten.go).
//  4. For each instruction set (target.go), put the nodes in order (schedule.go),
//     give them registers (registers.go), and write the instructions (x86.go, neon.go).
//
// The last step changes no rounding, so all the vector kernels give the same bits.
//
// # The Go that it understands
//
// Values are float64, bool and int, structs and arrays of those, and pointers
// to rows or to structs of rows. A row is indexed by i plus a constant that is
// not negative. Integers must be known at generation time, and loops over them
// are unrolled. The functions of the scheme's lanes.go become instructions.
//
// A bool of the pass or of the Scheme is a switch: there is one routine for each
// setting of those that the pass looks at. A method Possible(*Scheme) bool of the
// pass rules settings out. A pass whose At is marked //generate:vector gets no
// routines for the scalar kernel.
//
// An if or a for on a cell's own values becomes a side path: code after the end of the loop,
// to which the loop jumps when any lane of the vector needs it. It changes those lanes alone,
// so no cell's result depends on the others in its vector. A side path cannot contain a
// return. The lanes past the last cell never cause the jump, so what a pass stores in them is
// meaningless.
//
// An unexported float64 of the pass carries a value from each cell to the next:
// it is zero for the first cell, and then what the cell before assigned to it.
//
// As in Go, float64(x) keeps a product from being fused into a sum.
//
// A function marked //generate:shared is not inlined, but compiled once and
// called. It takes and returns only numbers and bools, or structs and arrays of
// them. That suits long code that seldom runs.
//
// Anything else is refused, with its position in the source and a reason. The generator cannot
// check one rule, so the caller must keep it. Two pointers of a pass may point at the same row
// only if the value loaded through one is used for nothing but the value stored through the
// other, as in an update in place.
package main

import (
	"fmt"
	"os"
)

func main() {
	if err := run("../scheme", "."); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func run(from, to string) error {
	formulas, err := formulaFiles(from)
	if err != nil {
		return err
	}
	files, err := generate(formulas)
	if err != nil {
		return err
	}
	return replaceFiles(to, files)
}
