package formula

// chunk is how many cells pass through each operation together: enough that the cost of calling the operation is
// negligible, and few enough that the values stay in cache.
const chunk = 128

// Cells is a run of consecutive cells at one time. A list of just one value holds for all the cells.
type Cells struct {
	X, Y   []float64
	First  int64 // the index of the first in the whole grid, which decides its noise
	T      float64
	Inputs [][]float64
}

// Evaluator is [Formula.CellEvaluator] for a formula of position alone.
func (f Formula) Evaluator() func(dst, x, y []float64, firstCell int64) {
	evaluate := f.CellEvaluator()
	return func(dst, x, y []float64, firstCell int64) { evaluate(dst, Cells{X: x, Y: y, First: firstCell}) }
}

// CellEvaluator returns a function that sets dst[i] to the value in the i'th of the cells. It does not
// allocate, and must not be shared between goroutines.
func (f Formula) CellEvaluator() func(dst []float64, cells Cells) {
	if value, ok := f.Constant(); ok {
		return func(dst []float64, _ Cells) { fill(dst, value) }
	}
	table, e := operations(), make(evaluator, len(f.steps))
	for i, s := range f.steps {
		e[i].step, e[i].apply = s, table[s.op].apply
		if s.op == opConstant {
			fill(e[i].own[:], s.constant())
		}
	}
	return func(dst []float64, cells Cells) {
		for start := 0; start < len(dst); start += chunk {
			e.run(dst[start:min(start+chunk, len(dst))], &cells, start)
		}
	}
}

// An evaluator is a formula's steps, each with its values in one chunk of cells.
type evaluator []stepValues

type stepValues struct {
	step
	apply  rowFunc   // nil if the step has no operands
	values []float64 // in own, or in the caller's memory
	own    [chunk]float64
}

// run evaluates one chunk, which begins at the given one of the cells.
func (e evaluator) run(dst []float64, cells *Cells, start int) {
	last := &e[len(e)-1]
	for i := range e {
		s := &e[i]
		s.values = s.own[:len(dst)]
		if s.apply == nil {
			s.load(cells, start)
			continue
		}
		if s == last {
			s.values = dst
		}
		s.apply(s.values, e[s.operands[0]].values, e[s.operands[1]].values, e[s.operands[2]].values)
	}
	if last.apply == nil {
		copy(dst, last.values)
	}
}

func (s *stepValues) load(cells *Cells, start int) {
	var given []float64
	switch s.op {
	case opConstant:
		return
	case opRandom:
		noise(s.values, s.bits, cells.First+int64(start))
		return
	case opT:
		fill(s.values, cells.T)
		return
	case opX:
		given = cells.X
	case opY:
		given = cells.Y
	case opInput:
		given = cells.Inputs[s.bits]
	}
	switch {
	case len(given) > 1:
		s.values = given[start:][:len(s.values)]
	case start == 0: // the buffer keeps this value for the later chunks
		fill(s.values, given[0])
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
