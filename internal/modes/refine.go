package modes

import (
	"math/cmplx"
	"slices"
)

// The two resolutions: each mode is found with polynomials of both degrees, and its error is the difference.
const lowerDegree, higherDegree = 8, 11

// Refinement goes on until the error in ω, relative to problem.scale, is below aimedError. If it reaches its limits
// first, it accepts an error up to acceptedError.
const aimedError, acceptedError = 1e-8, 1e-5

// These are the same two bounds for the error of the eigenfunction, as shape.tail estimates it. A spurious mode
// varies on the scale of the mesh, however fine that is, so it fails this test even if its ω happens to converge.
const aimedTail, acceptedTail = 1e-4, 3e-3

// Refinement stops at these limits, which keep it quick.
const mostRounds, mostElements = 14, 120

// A search gives up on unresolved eigenfunctions once so many are undecided. A state with very fine detail has hundreds.
const mostUndecided = 8

// An eigenvalue whose eigenfunction is not yet resolved is refined further only if it grows faster than faintGrowth
// times problem.growthScale.
const faintGrowth = 1e-4

// A verdict says what became of an eigenvalue on finer meshes.
type verdict int

const (
	converged verdict = iota
	vanished          // it lost its growth or stayed unresolved, as spurious modes do
	undecided         // it still grew when refinement stopped
)

// refine follows an eigenfunction of the lower degree through finer and finer meshes. Each round halves the elements
// in which its error is largest.
func (p *problem) refine(s *shape) (Mode, verdict) {
	// Spurious growth roughly halves with each round, whereas true growth converges. So an eigenvalue that has
	// fallen to an eighth of its first growth no longer counts as growing.
	firstTail, leastGrowth := s.tail(), max(imag(s.omega)/8, faintGrowth*p.growthScale)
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
	const roundOff = 1e-10 // includes the round-off in the derivatives of the state
	m := Mode{shape: higher, halfWaves: higher.halfWaves(), AtOpenEdge: higher.atOpenEdge(), Leading: higher.leading()}
	m.Error = cmplx.Abs(higher.omega-lower.omega) + higher.iterationError + roundOff*higher.scale(higher.omega)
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
