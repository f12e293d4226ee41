package kernel

// Links joins a block to those beside it. All blocks make the same calls in the same order.
//
// Links may also have a method Largest(values []float64), which replaces each value by its
// maximum over all blocks. Fine needs it for two things: to damp a checkerboard in the field
// when there is resistivity, and to skip the magnetic terms when no block has a field.
type Links interface {
	// Swap sends to and receives from the neighbour at each end that is Joined.
	Swap(axis int, send, receive [2][]float64)
	// Exscan replaces each value by its sum over the earlier blocks along an
	// axis, in any order of addition.
	Exscan(axis int, values []float64)
	// Relay fills carry from the block before, or with zeros in the first,
	// calls add, and hands carry to the next block.
	Relay(axis int, carry []float64, add func())
}

// largestLinks is links that can also compare all blocks.
type largestLinks interface{ Largest(values []float64) }

// alone links a block that is the whole domain.
type alone struct {
	dealt   []int
	circles [][]float64
}

func (*alone) Swap(_ int, send, receive [2][]float64) {
	copy(receive[0], send[1])
	copy(receive[1], send[0])
}

func (*alone) Exscan(_ int, values []float64) { clear(values) }

func (*alone) Relay(_ int, carry []float64, add func()) {
	clear(carry)
	add()
}

func (*alone) Largest([]float64) {}

func (a *alone) Circles(lines [][]float64, margin int, work func(dealt []int, circles [][]float64)) {
	a.dealt, a.circles = a.dealt[:0], a.circles[:0]
	for k, line := range lines {
		a.dealt, a.circles = append(a.dealt, k), append(a.circles, line[margin:len(line)-margin])
	}
	work(a.dealt, a.circles)
	for _, line := range lines {
		n := len(line) - 2*margin
		copy(line[:margin], line[n:])
		copy(line[margin+n:], line[margin:])
	}
}
