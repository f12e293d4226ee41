// Package formula turns the arithmetic in case files into functions of position.
//
// A [Scope] holds the names that formulas may use and compiles text to a [Formula]: a list of
// operations, with constants folded and shared parts listed once, that runs over many cells at a time.
package formula

// chunk is how many cells pass through each operation together: enough to hide the dispatch, and few
// enough to stay in cache.
const chunk = 128

// A Formula is a compiled function of x, y and the cell's index. The zero Formula is the constant 0.
type Formula struct {
	steps []step // operands come before their users; the last is the result; empty for a constant
	value float64
	varies
}

// varies tells along which directions a value may change.
type varies struct{ alongX, alongY bool }

// A step is one operation, whose operands are earlier steps.
type step struct {
	op       string
	operands [3]int
	arity    int
	bits     uint64 // a constant's value or a random field's seed
}

// The steps that have no operands.
const (
	opConstant = "constant"
	opX        = "x"
	opY        = "y"
	opRandom   = "random"
)

// Number returns the formula with the given value everywhere.
func Number(value float64) Formula { return Formula{value: value} }

// Constant returns the formula's value if it is the same in every cell.
func (f Formula) Constant() (float64, bool) { return f.value, len(f.steps) == 0 }

// UsesX reports whether the value may change along x.
func (f Formula) UsesX() bool { return f.alongX }

// UsesY reports whether the value may change along y.
func (f Formula) UsesY() bool { return f.alongY }

// Evaluator returns a function that sets dst[i] to the value in the cell at (x[i], y[i]) whose global
// index is firstCell+i. It does not allocate, and must not be shared between goroutines.
func (f Formula) Evaluator() func(dst, x, y []float64, firstCell int64) {
	if value, ok := f.Constant(); ok {
		return func(dst, _, _ []float64, _ int64) { fill(dst, value) }
	}
	table := operations()
	apply := make([]rowFunc, len(f.steps))
	values := make([][chunk]float64, len(f.steps))
	for i, s := range f.steps {
		apply[i] = table[s.op].apply
		if s.op == opConstant {
			fill(values[i][:], s.constant())
		}
	}
	return func(dst, x, y []float64, firstCell int64) {
		for start := 0; start < len(dst); start += chunk {
			n := min(chunk, len(dst)-start)
			for i, s := range f.steps {
				out := values[i][:n]
				switch s.op {
				case opConstant:
				case opX:
					copy(out, x[start:start+n])
				case opY:
					copy(out, y[start:start+n])
				case opRandom:
					noise(out, s.bits, firstCell+int64(start))
				default:
					apply[i](out, values[s.operands[0]][:n], values[s.operands[1]][:n], values[s.operands[2]][:n])
				}
			}
			copy(dst[start:], values[len(values)-1][:n])
		}
	}
}

func fill(dst []float64, value float64) {
	for i := range dst {
		dst[i] = value
	}
}

// noise fills dst with numbers uniform in [-1, 1): a SplitMix64 stream chosen by the seed, entered at
// the cell's index.
func noise(dst []float64, seed uint64, firstCell int64) {
	const increment = 0x9e3779b97f4a7c15
	stream := mix(seed + increment)
	for i := range dst {
		hash := mix(stream + increment*uint64(firstCell+int64(i)))
		dst[i] = float64(hash>>11)/(1<<52) - 1
	}
}

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
