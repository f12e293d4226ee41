package formula

import "slices"

// A Change says whether time steps as long as one slice would resolve a formula's variation during that slice.
type Change uint8

// The changes, from the best to the worst.
const (
	Resolved Change = iota
	Jump            // they would, except for a single jump with a dozen nearly constant slices on each side
	Rapid           // they would not
)

// Slices is how many equal slices of time a [Watcher] judges at once.
const Slices = 32

const (
	margin  = 13 // extra slices on each side, against which the middle ones are judged
	tracked = Slices + 2*margin
	judged  = (1<<Slices - 1) << margin // the set of the middle slices

	// A value changes rapidly in slice k if, over the four slices k − 1 to k + 2, it covers more than rapidShare of
	// its whole range. With 0.6, a sine wave needs about 20 slices in a period to count as resolved.
	rapidShare = 0.6
	// A value has died away once its variation falls below deadShare of its earlier range. Its changes, and those of
	// its operands, are then ignored.
	deadShare = 1e-6
	// A change is ignored if it is below roundOff relative to the value, or below underflow in absolute terms.
	roundOff, underflow = 1e-13, 1e-250
)

// An Outlook describes [Slices] consecutive time slices. Each entry is the worst over the cells of a patch.
type Outlook struct {
	Changes [Slices]Change
	Peaks   [Slices]float64 // the greatest magnitude in and next to each slice, unless its change is Rapid
}

// A Watcher judges how fast a formula changes with time in every cell of a patch, so that the time step can be
// chosen to resolve a forcing. It judges each operation against that operation's own range, so a weak ripple is not
// hidden by a stronger term.
type Watcher struct {
	formula Formula
	patch   Patch
	tracks  []track
	inputs  []steadyInput
}

// A steadyInput is a part of the formula without t, with its values in the present row.
type steadyInput struct {
	evaluate func(dst []float64, cells Cells)
	values   []float64
}

// Watcher prepares to judge a formula that depends on t.
func (f Formula) Watcher(patch Patch) *Watcher {
	timed, steady := extractAbove(f.steps, len(f.steps)-1, func(s step) bool { return s.varies&inTime == 0 })
	w, table := &Watcher{formula: f, patch: patch, tracks: make([]track, len(timed.steps))}, operations()
	for _, id := range steady {
		w.inputs = append(w.inputs, steadyInput{extract(f.steps, id).CellEvaluator(), make([]float64, max(len(patch.X), len(patch.Y)))})
	}
	for k, s := range timed.steps {
		t := &w.tracks[k]
		t.step, t.apply = s, table[s.op].apply
		for i, id := range s.operands {
			t.from[i], t.candidates[i] = &w.tracks[id], make([]float64, 0, 12)
		}
	}
	return w
}

// Judge classifies [Slices] consecutive slices of the given length, starting with slice number first. Slice 0 starts
// at t = 0.
func (w *Watcher) Judge(first, length float64) (o Outlook) {
	whole, alongRow := &w.tracks[len(w.tracks)-1], alongX
	if w.patch.X == nil {
		alongRow = alongY
	}
	var worst track
	moved := inPlane | inTime // only the tracks that vary with these need to be worked out again
	for cells, count := range w.patch.distinctRows(w.formula) {
		for _, input := range w.inputs {
			input.evaluate(input.values[:count], cells)
		}
		for i := 0; i < count && worst.rapids != judged; i, moved = i+1, alongRow {
			for k := range w.tracks {
				if t := &w.tracks[k]; t.varies&moved != 0 || moved&inTime != 0 {
					w.follow(t, i, first, length)
				}
			}
			worst.jumps, worst.rapids = worst.jumps|whole.jumps, worst.rapids|whole.rapids
			for k, r := range whole.ranges {
				worst.ranges[k] = worst.ranges[k].join(r)
			}
		}
		if moved = inPlane; worst.rapids == judged {
			break
		}
	}
	for k := range Slices {
		o.Changes[k] = max(Jump*Change(worst.jumps>>(margin+k)&1), Rapid*Change(worst.rapids>>(margin+k)&1))
		o.Peaks[k] = worst.near(margin + k).magnitude()
	}
	return o
}

// follow works out a track for cell i of the present row.
func (w *Watcher) follow(t *track, i int, first, length float64) {
	switch t.sliceFlags = (sliceFlags{}); t.op {
	case opInput:
		fill(t.ends[:], w.inputs[t.bits].values[i])
		return
	case opT:
		for k := range t.ends { // a run begins just after 0, and never sees earlier times
			t.ends[k] = length * max(first+float64(k-margin), 1e-30)
		}
	default:
		t.apply(t.ends[:], t.from[0].ends[:], t.from[1].ends[:], t.from[2].ends[:])
	}
	if all, widest := t.bound(); all.width() > roundOff*all.magnitude() {
		t.classify(widest)
	} else { // later operations must not take the rounding of a constant for a change
		fill(t.ends[:], t.ends[0])
		t.sliceFlags = sliceFlags{}
	}
}

// near is the range from the slice before slice k to the second one after. That covers any step that starts
// in slice k, with room to spare on both sides.
func (t *track) near(k int) interval { return hull(t.ranges[k-1 : k+3]) }

// classify marks the middle slices in which the track jumps or changes rapidly. It also passes on the marks of the
// operands that affect its value there.
func (t *track) classify(widest float64) {
	var jumps, rapids uint64
	for i, operand := range t.from[:t.arity] {
		jumps, rapids = jumps|operand.jumps&t.uses(i), rapids|operand.rapids&t.uses(i)
	}
	whole, earlier := emptyInterval(), emptyInterval()
	for k, value := range t.ends {
		if whole = whole.with(value); k < margin {
			earlier = whole
		}
	}
	if jumps|rapids == 0 && 4*widest <= rapidShare*whole.width() {
		return
	}
	for k := margin; k < margin+Slices; k++ {
		bit, near := uint64(1)<<k, t.near(k)
		if earlier = earlier.with(t.ends[k]); near.width() <= max(deadShare*earlier.join(near).width(), roundOff*near.magnitude(), underflow) {
			continue
		}
		t.jumps, t.rapids = t.jumps|jumps&bit, t.rapids|rapids&bit
		switch {
		case near.width() <= rapidShare*whole.join(near).width():
		case t.isOneJump(k):
			if t.jumps |= bit; slices.Contains([]string{"<", "<=", ">", ">=", "and", "or", "where", "sign", "floor", "ceil", "mod", "atan2"}, t.op) {
				t.discontinuous, t.jumpSource = t.discontinuous|0b1111<<(k-1), t
			}
		default:
			t.rapids |= bit
		}
	}
}

// uses gives the set of slices in which an operand can affect the result. That is all of them, except that a branch
// of where has no effect while it is not taken.
func (t *track) uses(operand int) (used uint64) {
	if t.op != "where" || operand == 0 {
		return judged
	}
	for k := margin; k < margin+Slices; k++ {
		if test := t.from[0]; test.moving>>(k-1)&0b1111 != 0 || (test.ends[k] != 0) == (operand == 1) {
			used |= 1 << k
		}
	}
	return used
}

// isOneJump tells a single jump near slice k from a pulse or an oscillation.
func (t *track) isOneJump(k int) bool {
	before, during, after := hull(t.ranges[k-12:k-3]), hull(t.ranges[k-3:k+5]), hull(t.ranges[k+5:k+14])
	gap := max(after.lo-before.hi, before.lo-after.hi)
	return before.width()+after.width() <= gap && during.width() <= 1.5*before.join(after).width()
}
