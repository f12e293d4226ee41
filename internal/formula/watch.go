package formula

import "slices"

// A Change says whether time steps as long as a slice of time would follow a formula through that slice.
type Change uint8

// The changes, from the best to the worst.
const (
	Calm  Change = iota
	Jump         // they would, but for a jump between values that hold for a dozen slices on each side
	Rapid        // they would not
)

// Slices is how many equal slices of time a [Watcher] judges at once.
const Slices = 32

const (
	margin  = 13 // further slices on each side, which give the context
	tracked = Slices + 2*margin

	// rapidShare is the part of its whole range that a value may cover from the slice before a slice to the
	// second one after. It gives a sine wave at least 20 slices in a period.
	rapidShare = 0.6
	// deadShare is the part of its earlier range below which a value has died away, with all that it is made of.
	deadShare = 1e-6
)

// An Outlook describes the slices of a stretch of time, for the worst cell of a patch.
type Outlook struct {
	Changes [Slices]Change
	Peaks   [Slices]float64 // the greatest magnitude in and next to each slice, unless its change is Rapid
}

// A Watcher judges how fast a formula changes with time in every cell of a patch. It judges each operation
// against that operation's own range, so a weak ripple is not hidden by a stronger term.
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
			t.from[i], t.candidates[i] = &w.tracks[id], make([]float64, 0, 8)
		}
	}
	return w
}

// Judge looks at the slices of the given length from the first'th on, where slice 0 starts at t = 0.
func (w *Watcher) Judge(first, length float64) (o Outlook) {
	whole, alongRow := &w.tracks[len(w.tracks)-1], alongX
	if w.patch.X == nil {
		alongRow = alongY
	}
	moved := inPlane | inTime // only the tracks that vary with these need to be worked out again
	for cells, count := range w.patch.distinctRows(w.formula) {
		for _, input := range w.inputs {
			input.evaluate(input.values[:count], cells)
		}
		for i := range count {
			for k := range w.tracks {
				if t := &w.tracks[k]; t.varies&moved != 0 || moved&inTime != 0 {
					w.follow(t, i, first, length)
				}
			}
			for k, change := range whole.changes {
				o.Changes[k], o.Peaks[k] = max(o.Changes[k], change), max(o.Peaks[k], whole.near(k).magnitude())
			}
			if slices.Min(o.Changes[:]) == Rapid {
				return o
			}
			moved = alongRow
		}
		moved = inPlane
	}
	return o
}

// follow works out a track for cell i of the present row.
func (w *Watcher) follow(t *track, i int, first, length float64) {
	switch t.op {
	case opT:
		for k := range t.ends { // a run begins just after 0, and never sees earlier times
			t.ends[k] = length * max(first+float64(k-margin), 1e-30)
		}
	case opInput:
		fill(t.ends[:], w.inputs[t.bits].values[i])
	default:
		t.apply(t.ends[:], t.from[0].ends[:], t.from[1].ends[:], t.from[2].ends[:])
	}
	t.bound()
	t.grade()
}

// near is the range from the slice before judged slice k to the second one after. That covers any step
// that starts in slice k, with room to spare on both sides.
func (t *track) near(k int) interval { return hull(t.ranges[margin+k-1 : margin+k+3]) }

func (t *track) grade() {
	const roundOff, underflow = 1e-13, 1e-250
	t.changes = [Slices]Change{}
	if all := hull(t.ranges[:]); all.width() <= roundOff*all.magnitude() {
		// Later operations must not take the rounding of a constant for a change.
		for k := range t.ranges {
			t.ends[k+1], t.ranges[k] = t.ends[0], emptyInterval().with(t.ends[0])
		}
		return
	}
	whole, earlier := emptyInterval(), emptyInterval()
	for k, value := range t.ends {
		if whole = whole.with(value); k < margin {
			earlier = whole
		}
	}
	for k := range t.changes {
		near := t.near(k)
		if earlier = earlier.with(t.ends[margin+k]); near.width() <= float64(deadShare*earlier.join(near).width())+underflow {
			continue
		}
		for i, operand := range t.from[:t.arity] {
			if operand.changes[k] > t.changes[k] && t.uses(i, k) {
				t.changes[k] = operand.changes[k]
			}
		}
		if near.width() > rapidShare*whole.join(near).width() {
			t.changes[k] = max(t.changes[k], t.jumpOrRapid(margin+k))
		}
	}
}

// uses reports whether an operand can matter near judged slice k. A branch that is not taken cannot.
func (t *track) uses(operand, k int) bool {
	if t.op != "where" || operand == 0 {
		return true
	}
	test := t.from[0].near(k)
	return test.lo < test.hi || (test.lo != 0) == (operand == 1)
}

// jumpOrRapid tells a single jump near tracked slice k from a pulse or an oscillation.
func (t *track) jumpOrRapid(k int) Change {
	before, during, after := hull(t.ranges[k-12:k-3]), hull(t.ranges[k-3:k+5]), hull(t.ranges[k+5:k+14])
	gap := max(after.lo-before.hi, before.lo-after.hi)
	if before.width()+after.width() <= gap && during.width() <= 1.5*before.join(after).width() {
		return Jump
	}
	return Rapid
}
