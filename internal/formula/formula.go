// Package formula turns the arithmetic in case files into functions of position and time.
//
// A [Scope] holds the names that formulas may use and compiles text to a [Formula]: a list of
// operations, with constants folded and shared parts listed once, that runs over many cells at a time.
package formula

import "slices"

// A Formula is a compiled function of x, y, t, the cell's index and named inputs. The zero Formula is
// the constant 0.
type Formula struct {
	steps  []step // operands come before their users; the last is the result; empty for a constant
	value  float64
	inputs []string
}

// varies is a set of the things that a value may change with.
type varies uint8

const (
	alongX varies = 1 << iota
	alongY
	inTime
	withNoise

	inPlane = alongX | alongY
)

// A step is one operation, whose operands are earlier steps.
type step struct {
	op       string
	operands [3]int
	arity    int
	bits     uint64 // a constant's value, a random field's seed, or an input's place in its formula's list
	input    string // the name of an input
	varies   varies
}

// The steps that have no operands.
const (
	opConstant = "constant"
	opX        = "x"
	opY        = "y"
	opT        = "t"
	opRandom   = "random"
	opInput    = "input"
)

// Number returns the formula with the given value everywhere.
func Number(value float64) Formula { return Formula{value: value} }

// Constant returns the formula's value if it is the same in every cell.
func (f Formula) Constant() (float64, bool) { return f.value, len(f.steps) == 0 }

func (f Formula) uses(v varies) bool {
	return len(f.steps) > 0 && f.steps[len(f.steps)-1].varies&v != 0
}

// UsesX reports whether the value may change along x.
func (f Formula) UsesX() bool { return f.uses(alongX) }

// UsesY reports whether the value may change along y.
func (f Formula) UsesY() bool { return f.uses(alongY) }

// UsesT reports whether the formula depends on t.
func (f Formula) UsesT() bool { return f.uses(inTime) }

// UsesNoise reports whether the formula calls random.
func (f Formula) UsesNoise() bool { return f.uses(withNoise) }

// Inputs names the values that the caller must supply in the Inputs of [Cells], in that order.
func (f Formula) Inputs() []string { return f.inputs }

// Switches lists the numbers that the formula compares t itself with, in order. It may jump at those times.
func (f Formula) Switches() (times []float64) {
	for _, s := range f.steps {
		if !slices.Contains([]string{"<", "<=", ">", ">="}, s.op) {
			continue
		}
		a, b := f.steps[s.operands[0]], f.steps[s.operands[1]]
		if b.op == opT {
			a, b = b, a
		}
		if a.op == opT && b.op == opConstant {
			times = append(times, b.constant())
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}
