package scheme

import "math"

// cubic is h²(h − head) + c, where c = (q² − m²)/2g. Its positive roots are the depths at
// which a given q and m have the given head, measured from the bottom. It is (2.18) times
// h²/g.
type cubic struct{ head, c float64 }

func (s *Scheme) cubic(q, m, head float64) cubic {
	// Written as a product, c has the right sign even in an Alfvén wave, where q = m and q² − m²
	// would be only round-off.
	return cubic{head, (q - m) * (q + m) * s.HalfOverG}
}

// Bounds on the errorSize that cubic.improve returns.
const (
	converged = 1e-7 // the root is right to round-off
	near      = 4e-3 // the step is heading for the nearest root, and one more converges
)

// improve moves h towards a root by the inverse of the cubic's Taylor series, which
// is of fifth order and takes one division. The series converges when errorSize
// is small, and the root's relative error is then about 20·errorSize^2.5. It also
// returns the result of Newton's step, which is the first term of the series.
func (k cubic) improve(h float64) (root, newton, errorSize float64) {
	hh, twice, excess := h*h, h+h, h-k.head
	overSlope := 1 / (hh + twice*excess)
	step := (hh*excess + k.c) * overSlope
	scale := step * overSlope
	second, third := (twice+excess)*scale, step*scale
	squared, newton := second*second, h-step
	difference := squared - third
	beyond := (second + squared) + (difference + 5*second*difference)
	return newton - step*beyond, newton, squared + abs(third)
}

// search is the state of a search for the positive root nearest a guess. If there
// is no such root, h ends as the guess and rootless as 1.
type search struct {
	cubic
	guess, h, errorSize, rootless float64
	done                          bool
}

// startSearch takes one step from the guess. In smooth flow that is enough.
func (s *Scheme) startSearch(k cubic, guess float64) search {
	h, _, errorSize := k.improve(guess)
	if s.Topography {
		errorSize = where(guess > 0, errorSize, 1) // the reconstructed surface can dip below the bottom
	}
	return search{cubic: k, guess: guess, h: h, errorSize: errorSize, done: errorSize <= converged}
}

// finishSearches gives the results of two searches, and counts those without a root
// in rootless[i]. Taking two at once lets the processor overlap their divisions.
func finishSearches(a, b search, rootless *Row, i int) (float64, float64) {
	if both := a.done && b.done; !both {
		a, b = a.nearCritical(), b.nearCritical()
		if !a.done {
			a.h, a.rootless = a.solveSlowly(a.h, a.guess, a.errorSize)
		}
		if !b.done {
			b.h, b.rootless = b.solveSlowly(b.h, b.guess, b.errorSize)
		}
		rootless[i] += a.rootless + b.rootless
	}
	return a.h, b.h
}

// nearCritical ends a search without iteration, if the flow is so near the
// critical speed that the two positive roots have almost merged, or have gone.
// The third root is then head·(y − 1/3), where y(1 − y)² = e = 4/27 − c/head³,
// and six terms of the series for y are enough.
func (v search) nearCritical() search {
	const band = 0.01                             // the bound on 27e/4; within it the roots lie within 7% of the critical depth
	most := float64(4 * v.head * v.head * v.head) // rounded as in hasRoot
	gap := most - float64(27*v.c)
	e := gap * (4.0 / 27) / most
	ee := e * e
	y := e + ee*((2+7*e)+ee*((30+143*e)+728*ee))
	middle, spread := v.head*(2.0/3-y/2), v.head*sqrt(y*(1-0.75*y))
	root := where(v.guess >= middle, middle+spread, middle-spread)
	ends := !v.done && v.head > 0 && gap < band*most
	v.h, v.rootless = where(ends, where(gap < 0, v.guess, root), v.h), where(ends && gap < 0, 1, 0)
	v.done = v.done || ends
	return v
}

// solveSlowly finds the root nearest the guess, however poor that is. first and
// errorSize are what improve returned for the guess.
//
//generate:shared
func (k cubic) solveSlowly(first, guess, errorSize float64) (h, rootless float64) {
	h, _, _ = k.improve(first)
	if !(errorSize <= near) {
		h, rootless = guess, where(k.hasRoot(), 0, 1)
		if k.hasRoot() {
			h = k.nearestRoot(guess)
		}
	}
	return h, rootless
}

func (k cubic) hasRoot() bool {
	return k.c < 0 || k.head > 0 && 27*k.c <= 4*k.head*k.head*k.head
}

// nearestRoot works from any guess. Two positive roots merge at the critical
// depth, where no iteration finds them well. So it finds the third root,
// which is negative and always simple, and gets those two from a quadratic.
func (k cubic) nearestRoot(guess float64) float64 {
	pair := k.c > 0
	single := cubic{where(pair, -k.head, k.head), -abs(k.c)}.onlyRoot(abs(guess))
	sum := k.head + single
	deep := (sum + sqrt(sum*larger(k.head-3*single, 0))) / 2
	shallow := single * sum / deep
	return where(pair, where(2*guess >= sum, deep, shallow), single)
}

// onlyRoot is the positive root for c ≤ 0. It starts where the cubic is convex
// and rising, so Newton's method cannot miss.
func (k cubic) onlyRoot(guess float64) float64 {
	const floor = 1e-100 // in case the quotient underflows
	start := where(k.head < 0, smaller(sqrt(k.c/k.head)+floor, guess), larger(guess, k.head))
	root, newton, errorSize := k.improve(start)
	// The limit on the tries only guards against underflow, which can keep the iteration from
	// converging.
	for tries := 0.0; errorSize > converged && tries < 200; tries++ {
		root, newton, errorSize = k.improve(where(errorSize < near, root, newton))
	}
	return root
}

// NearestDepth solves for the depth of a cell, as a sweep does for a face.
type NearestDepth struct{ Q, M, Head, Guess, Depth, Rootless *Row }

func (p *NearestDepth) At(s *Scheme, i int) {
	p.Depth[i], _ = finishSearches(s.startSearch(s.cubic(p.Q[i], p.M[i], p.Head[i]), p.Guess[i]), search{done: true}, p.Rootless, i)
}

// BranchDepth solves for the deeper or the shallower depth, if there is any.
func (s *Scheme) BranchDepth(q, m, head float64, shallow bool) (float64, bool) {
	k := s.cubic(q, m, head)
	if !k.hasRoot() {
		return 0, false
	}
	if shallow && k.c > 0 {
		return k.nearestRoot(head / 4), true
	}
	return k.nearestRoot(abs(head) + math.Cbrt(abs(k.c))), true
}
