package modes

import (
	"math/cmplx"
	"slices"
)

// The two resolutions: each mode is found with polynomials of both degrees, and its error is the difference.
const lowerDegree, higherDegree = 8, 11

// Refinement aims for the first error in ω, relative to problem.scale. Where it must stop sooner, it accepts the second.
const aimedError, acceptedError = 1e-8, 1e-5

// The same for the tail of the shape. A false mode is as rough as its mesh allows, however fine that is, and so it
// fails this test even where its ω happens to settle.
const aimedTail, acceptedTail = 1e-4, 3e-3

// Refinement stops at these limits, which keep it quick.
const mostRounds, mostElements = 14, 120

// faintGrowth, as a share of problem.rate, is the least growth that is pursued while its shape is unresolved.
const faintGrowth = 1e-4

// A verdict says what became of an eigenvalue on finer meshes.
type verdict int

const (
	converged verdict = iota
	vanished          // it lost its growth or stayed rough, as false modes do
	undecided         // it still grew when refinement stopped
)

// refine follows an eigenvector of the lower degree through meshes that close in on its roughest parts.
func (p *problem) refine(s *shape) (Mode, verdict) {
	// False growth about halves with each round, and true growth settles.
	firstTail, leastGrowth := s.tail(), max(imag(s.omega)/8, faintGrowth*p.rate)
	for round := 0; ; round++ {
		tail, tolerance := s.tail(), 0.01*aimedError*p.scale(s.omega)
		grows, last := imag(s.omega) > leastGrowth, round == mostRounds || s.mesh.Len() > mostElements
		if tail <= aimedTail || last && tail <= acceptedTail {
			higher := p.space(s.mesh, higherDegree)
			m := newMode(s, higher.iterate(s.omega, higher.project(s.at), tolerance))
			if relative := m.Error / p.scale(m.Omega); m.shape.tail() <= acceptedTail && (relative <= aimedError || last && relative <= acceptedError) {
				return m, converged
			}
		}
		if last && grows {
			return Mode{Omega: s.omega}, undecided
		}
		if stalled := !(tail <= acceptedTail) && (round >= 3 || round >= 1 && !(tail <= firstTail/2)); last || stalled && !grows {
			return Mode{}, vanished
		}
		tails := s.tails()
		worst := slices.Max(tails)
		finer := p.space(s.mesh.Halve(func(e int) bool { return tails[e] > worst/100 }), lowerDegree)
		s = finer.iterate(s.omega, finer.project(s.at), max(tolerance, 1e-3*tail*tail*p.scale(s.omega)))
	}
}

// newMode compares a mode at the two resolutions. A part of ω that is within the error is given as 0.
func newMode(lower, higher *shape) Mode {
	const roundOff = 1e-10 // with that of the state's own slopes
	m := Mode{shape: higher, halfWaves: higher.halfWaves(), AtOpenEdge: higher.atOpenEdge(), Leading: higher.leading()}
	m.Error = cmplx.Abs(higher.omega-lower.omega) + higher.unsettled + roundOff*higher.scale(higher.omega)
	significant := func(part float64) float64 {
		if max(part, -part) <= max(m.Error, aimedError*higher.scale(higher.omega)) {
			m.Error = max(m.Error, part, -part)
			return 0
		}
		return part
	}
	m.Omega = complex(significant(real(higher.omega)), significant(imag(higher.omega)))
	return m
}
