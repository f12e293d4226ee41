// Package modes finds the normal modes of a steady state that depends on y alone. It solves the continuous
// linearised equations by spectral elements, and shares no formula with the kernel's scheme.
//
// The search alternates two stages. A survey computes all eigenvalues on a coarse mesh, with gonum's dense solver.
// Each eigenvalue of interest is then followed by inverse iteration through meshes that adapt to its eigenfunction,
// until two polynomial degrees agree on it or it proves spurious. Surveys are repeated on finer meshes until two in
// a row give the same modes.
package modes

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"mrswpar/internal/modes/zonal"
)

// A Request says which modes are wanted.
type Request struct {
	Count int
	// Near, unless nil, asks for the modes nearest a frequency. Otherwise the fastest growth comes first.
	// Among equals, the mode with the broadest shape comes first.
	Near *float64
}

// A Mode goes as exp i(kx − ωt), or exp i(k·lon − ωt). It has converged.
type Mode struct {
	Omega complex128
	Error float64 // the change of ω between two resolutions
	// AtOpenEdge is the amplitude at an open or outflow edge, as a share of the greatest.
	AtOpenEdge float64
	// Leading lists the unknowns that measure the mode's size: u and v, or the largest other one if it has no flow.
	Leading []int

	shape     *shape
	halfWaves float64
}

// At returns the mode's amplitudes at y, or at a latitude in degrees short of a pole. Their common factor is arbitrary.
func (m Mode) At(y float64) Wave { return m.shape.at(y) }

// A Spectrum holds the modes of one wavenumber, in the order that was asked for. Modes with the same ω appear once.
type Spectrum struct {
	Wavenumber float64
	Modes      []Mode
	// Undecided lists growing eigenvalues that neither converged nor vanished, and would have been among the Modes.
	Undecided []complex128
	// Settled counts the leading Modes that the last two surveys agreed on. If it is less than the
	// count asked for, the search gave up, and modes after those may be missing.
	Settled int
	// Unresolved says that the state itself has more detail than a survey can hold, so any mode may be missing.
	Unresolved bool
}

// largestSurvey is the greatest order of a survey's dense matrix. At this size its eigenvalues take some seconds.
const largestSurvey = 1200

// Find returns the modes of one wavenumber.
func Find(state *zonal.State, wavenumber float64, request Request) (Spectrum, error) {
	return find(state, wavenumber, request, largestSurvey)
}

func find(state *zonal.State, wavenumber float64, request Request, largestOrder int) (Spectrum, error) {
	s := &search{problem: newProblem(state, wavenumber), Request: request}
	mesher := state.Mesher(lowerDegree)
	mesh := mesher.Coarsest(4)
	most := largestOrder * mesh.Len() / s.space(mesh, lowerDegree).order()
	// The first mesh stays within 3/4 of the largest, so that a finer one can follow. It is at least 1/8 of the
	// largest, since a survey of that size takes almost no time.
	mesh = mesher.Refine(mesher.Coarsest(most*3/4), most/8)

	spectrum := Spectrum{Wavenumber: wavenumber}
	for first := true; ; first = false {
		complete, err := s.survey(s.space(mesh, lowerDegree))
		if err != nil {
			return spectrum, err
		}
		best := slices.Clone(s.found[:min(s.Count, len(s.found))])
		settled := 0
		for settled < min(complete, len(spectrum.Modes)) && s.same(best[settled], spectrum.Modes[settled]) {
			settled++
		}
		if spectrum.Modes = best; settled == s.Count || !first && mesh.Len() >= most {
			spectrum.Settled, spectrum.Undecided, spectrum.Unresolved = settled, s.doubts(best), mesher.Shortfall(mesh) > 1.5
			s.release()
			return spectrum, nil
		}
		mesh = mesher.Refine(mesh, min(mesh.Len()*3/2, most))
	}
}

// A search gathers modes over several surveys.
type search struct {
	*problem
	Request
	found     []Mode // in order
	undecided []complex128
}

// rank compares two eigenvalues by the order that the request asks for. It first rounds them to multiples of share
// times a typical value, so that eigenvalues which differ only by their errors compare as equal.
func (s *search) rank(a, b complex128, share float64) int {
	growth := func(omega complex128) float64 { return math.Round(imag(omega) / (share * s.growthScale)) }
	distance := func(omega complex128) float64 {
		if s.Near == nil {
			return 0
		}
		typical := min(max(math.Abs(*s.Near), slowest*s.rate), s.rate)
		// A target far beyond every eigenvalue is brought closer, or round-off would make all of them equally near.
		target := min(max(*s.Near, -1e8*s.rate), 1e8*s.rate)
		return math.Round(math.Abs(real(omega)-target) / (share * typical))
	}
	return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(growth(b), growth(a)))
}

func (s *search) compare(a, b Mode) int {
	return cmp.Or(s.rank(a.Omega, b.Omega, 1e-6), cmp.Compare(math.Round(100*a.halfWaves), math.Round(100*b.halfWaves)), cmp.Compare(real(b.Omega), real(a.Omega)))
}

func (s *search) same(a, b Mode) bool {
	return cmplx.Abs(a.Omega-b.Omega) <= 3*(a.Error+b.Error)+10*aimedError*s.scale(a.Omega)
}

// survey refines the eigenvalues of a coarse space, in the order of the request, until enough have converged. A
// search near a frequency may meet an eigenvalue that this mesh is too coarse to resolve. The modes after it cannot
// be trusted to be the next nearest, so complete counts only those before it. Otherwise complete is the count asked
// for.
func (s *search) survey(coarse *space) (complete int, err error) {
	const share = 1e-5 // coarse eigenvalues are less exact than modes
	values, err := coarse.eigenvalues()
	if err != nil {
		return 0, err
	}
	complete = s.Count
	slices.SortFunc(values, func(a, b complex128) int { return s.rank(a, b, share) })
	start := coarse.project(s.smoothWave)
	var confirmed []Mode
	enough := func(next complex128) bool {
		// A coarse mesh can understate growth, so slower eigenvalues are followed too.
		return len(confirmed) >= s.Count && (s.Near != nil || imag(next) <= max(imag(s.found[s.Count-1].Omega)/2, faintGrowth*s.growthScale))
	}
	for len(values) > 0 && !enough(values[0]) {
		equals := 1
		for equals < len(values) && s.rank(values[0], values[equals], share) == 0 {
			equals++
		}
		found := false
		for _, candidate := range s.candidates(coarse, values[:equals], start) {
			if enough(candidate.Omega) {
				break
			}
			if len(s.undecided) >= mostUndecided && candidate.shape.tail() > acceptedTail {
				complete = min(complete, len(confirmed))
				continue
			}
			m, ok := s.confirm(candidate)
			if found = found || ok; ok && !slices.ContainsFunc(confirmed, func(other Mode) bool { return s.same(m, other) }) {
				confirmed = append(confirmed, m)
			}
		}
		if s.Near != nil && !found && !s.inContinuum(real(values[0])) {
			complete = min(complete, len(confirmed))
		}
		values = values[equals:]
	}
	return complete, nil
}

// inContinuum reports that a frequency is among those of a shear flow's singular modes, which no mesh resolves.
func (s *search) inContinuum(frequency float64) bool {
	const margin = 1.1 // on a mesh, they lie a little outside the exact range
	middle, half := s.wavenumber*s.continuum.At(0), math.Abs(s.wavenumber)*s.continuum.Width()/2
	return s.sheared && math.Abs(frequency-middle) <= margin*half
}

// candidates finds the eigenfunctions of some eigenvalues, and orders them from the broadest to the most
// oscillatory. It leaves out those that the mesh does not resolve, unless they grow.
func (s *search) candidates(coarse *space, values, start []complex128) (list []Mode) {
	const resolvedTail = 0.1
	for _, omega := range values {
		shape := coarse.iterate(omega, start, 1e-7*s.scale(omega))
		if (imag(omega) > faintGrowth*s.growthScale || shape.tail() <= resolvedTail) && !shape.isEmpty() {
			list = append(list, Mode{Omega: omega, shape: shape, halfWaves: shape.halfWaves()})
		}
	}
	slices.SortFunc(list, func(a, b Mode) int { return cmp.Compare(a.halfWaves, b.halfWaves) })
	return list
}

// confirm returns the mode that a candidate converges to, if any, and records it.
func (s *search) confirm(candidate Mode) (Mode, bool) {
	known := func(m Mode) int { return slices.IndexFunc(s.found, func(other Mode) bool { return s.same(m, other) }) }
	if at := known(candidate); at >= 0 {
		return s.found[at], true
	}
	m, outcome := s.refine(candidate.shape)
	switch outcome {
	case converged:
		if known(m) < 0 {
			s.found = append(s.found, m)
			slices.SortFunc(s.found, s.compare)
		}
	case undecided:
		s.undecided = append(s.undecided, m.Omega)
	case vanished:
	}
	return m, outcome == converged
}

// doubts lists the undecided eigenvalues that would displace one of the best modes, and are not close to one.
func (s *search) doubts(best []Mode) []complex128 {
	doubts := slices.DeleteFunc(s.undecided, func(omega complex128) bool {
		return len(best) == s.Count && s.rank(omega, best[len(best)-1].Omega, 1e-6) > 0 ||
			slices.ContainsFunc(best, func(m Mode) bool { return cmplx.Abs(m.Omega-omega) < imag(omega)/10 })
	})
	slices.SortFunc(doubts, func(a, b complex128) int { return s.rank(a, b, 1e-6) })
	return doubts
}

// release frees the matrices. A scan over many wavenumbers keeps all its modes in memory, and evaluating a mode
// needs only its coefficients.
func (s *search) release() {
	s.elements, s.factors = nil, bandMatrix{}
	for _, m := range s.found {
		m.shape.elements = nil
	}
}
