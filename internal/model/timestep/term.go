package timestep

import (
	"math"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/formula"
)

// A term is one summand of a source's formula, and depends on t. To find a step that resolves it, time is cut
// into equal slices whose length is a power of two. That length is halved until the term changes slowly enough
// in the present slice, in every cell. The slices count from t = 0, so a resumed run finds the same steps.
type term struct {
	ranks   comm.Comm
	watcher *formula.Watcher
	weight  float64                 // the largest magnitude of its factor without t
	byCell  bool                    // its factor with t differs from cell to cell
	latest  map[float64]*sliceBatch // by the length of the slices
	slowed  int                     // how many steps in a row it has made far shorter, for a warning
}

// A sliceBatch holds what is known of consecutive slices over the whole grid: the formula.Change in
// each, and then the term's peak in each. Judging many slices at once saves messages.
type sliceBatch struct {
	first    float64
	verdicts [2 * formula.Slices]float64
}

func newTerm(ranks comm.Comm, factor formula.Formula, patch formula.Patch, weight float64) *term {
	return &term{ranks: ranks, watcher: factor.Watcher(patch), weight: weight, byCell: factor.UsesX() || factor.UsesY(), latest: map[float64]*sliceBatch{}}
}

// judge says how fast the term changes, and how large it gets, in the slice of the given length that
// holds the time now. lasting reports that it changes too fast in every slice of that batch.
func (t *term) judge(now, length float64) (change formula.Change, peak float64, lasting bool) {
	slice := math.Floor(now / length)
	first := slice - math.Mod(slice, formula.Slices)
	s := t.latest[length]
	if s == nil {
		s = &sliceBatch{first: -1}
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

// stepBounds limits the search for a step at the time now.
type stepBounds struct {
	now, dt       float64 // dt is the step that would be taken without the term
	shortest      float64 // the search ends here
	longestAtJump float64
}

// The reasons why steps cannot follow a term.
const (
	tooFast   = "changes too fast"
	tooStrong = "adds speed too fast"
)

// follow finds the longest step that resolves the term's changes, and is no longer than limit allows for
// the term's peak. The result may exceed dt. If not even the shortest step will do, trouble says why.
func (t *term) follow(d stepBounds, limit func(peak float64) float64) (step float64, trouble string) {
	// Try long slices first, since one batch of them serves for hundreds of steps.
	_, power := math.Frexp(16 * d.dt)
	for length := math.Ldexp(1, power); ; length /= 2 {
		change, peak, lasting := t.judge(d.now, length)
		// A step across a jump gets the impulse of that step wrong by up to a third. The source is steady for
		// a dozen slices on each side of a jump, so a step of a quarter of a slice errs by under 1% of their
		// impulse. A jump within a dozen slices of t = 0 has less time before it, and so needs shorter slices.
		if step = length; change == formula.Jump {
			step /= 4
		}
		switch {
		case change == formula.Rapid, change == formula.Jump && (min(step, d.dt) > d.longestAtJump || 12*length > d.now):
			trouble = tooFast
		case min(step, d.dt) > limit(peak):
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
