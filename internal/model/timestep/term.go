package timestep

import (
	"math"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/formula"
)

// A term is one of a source's terms that depend on t. Time is cut into slices whose length is a power of two,
// and a step may be as long as the longest slice round the present time in which the term is calm in every
// cell. The slices are the same whenever a run starts or ends, and are judged many at a time.
type term struct {
	ranks   comm.Comm
	watcher *formula.Watcher
	weight  float64              // the largest magnitude of its factor without t
	byCell  bool                 // its factor with t differs from cell to cell
	latest  map[float64]*stretch // by the length of the slices
	slowed  int                  // how many steps in a row it has made far shorter, which decides only a warning
}

// A stretch holds the verdicts of all ranks on consecutive slices: their changes, and then their peaks.
type stretch struct {
	first    float64
	verdicts [2 * formula.Slices]float64
}

func newTerm(ranks comm.Comm, factor formula.Formula, patch formula.Patch, weight float64) *term {
	return &term{ranks: ranks, watcher: factor.Watcher(patch), weight: weight, byCell: factor.UsesX() || factor.UsesY(), latest: map[float64]*stretch{}}
}

// judge gives the change and the peak in the slice of some length that holds a time. It also reports whether
// the change is rapid throughout the stretch.
func (t *term) judge(now, length float64) (change formula.Change, peak float64, lasting bool) {
	slice := math.Floor(now / length)
	first := slice - math.Mod(slice, formula.Slices)
	s := t.latest[length]
	if s == nil {
		s = &stretch{first: -1}
		t.latest[length] = s
	}
	if s.first != first {
		outlook := t.watcher.Judge(first, length)
		for k, change := range outlook.Changes {
			s.verdicts[k], s.verdicts[formula.Slices+k] = float64(change), outlook.Peaks[k]
		}
		if s.first = first; t.byCell {
			t.ranks.Max(s.verdicts[:])
		}
	}
	k := int(slice - first)
	lasting = slices.Min(s.verdicts[:formula.Slices]) == float64(formula.Rapid)
	return formula.Change(s.verdicts[k]), t.weight * s.verdicts[formula.Slices+k], lasting
}

// A demand says which steps will do at a time.
type demand struct {
	now, dt       float64 // dt is the step that would be taken without the term
	shortest      float64 // the search ends here
	longestAtJump float64
}

// The reasons why steps cannot follow a term.
const (
	tooFast   = "changes too fast"
	tooStrong = "adds speed too fast"
)

// follow finds the longest step that follows the term, and is no longer than gentle allows for the term's
// peak. The result may exceed dt. If not even the shortest step will do, it says why.
func (t *term) follow(d demand, gentle func(peak float64) float64) (step float64, trouble string) {
	// Long slices come first, since one verdict on them serves for hundreds of steps.
	_, power := math.Frexp(16 * d.dt)
	for length := math.Ldexp(1, power); ; length /= 2 {
		change, peak, lasting := t.judge(d.now, length)
		// A step across a jump errs by up to a third of its impulse. A quarter of a slice keeps that under 1%
		// of the impulse on either side, of which the earlier is cut short by the start of the run.
		if step = length; change == formula.Jump {
			step /= 4
		}
		switch {
		case change == formula.Rapid, change == formula.Jump && (min(step, d.dt) > d.longestAtJump || 12*length > d.now):
			trouble = tooFast
		case min(step, d.dt) > gentle(peak):
			trouble = tooStrong
		case step < d.shortest:
			return d.shortest, tooFast
		default:
			return step, ""
		}
		if length/2 < d.shortest && lasting {
			return d.dt, trouble // shorter steps would make the run crawl, and gain nothing
		} else if length/2 < d.shortest {
			return length, trouble
		}
	}
}
