package modes

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

// isReal reports that the operator has no imaginary part, as when nothing damps the waves.
func (s *space) isReal() bool {
	isReal := true
	s.eachEntry(func(_, _ int, operator complex128, _ float64) { isReal = isReal && imag(operator) == 0 })
	return isReal
}

// order is that of the real matrix whose eigenvalues the space needs. The time goes as its cube.
func (s *space) order() int {
	if s.isReal() {
		return s.size
	}
	return 2 * s.size
}

// eigenvalues returns every ω of the space, including the spurious ones.
func (s *space) eigenvalues() ([]complex128, error) {
	if s.isReal() {
		columns := s.quotient(1, 0, 0, 1)
		return realEigenvalues(s.size, func(i, j int) float64 { return real(columns[j*s.size+i]) })
	}
	// With diffusion the shortest waves have huge eigenvalues, and round-off in proportion to those would swamp the
	// small ones that matter. So use shift and invert: among the eigenvalues 1/(ω − pole), the huge ones become
	// tiny.
	pole := complex(0, s.rate)
	values, err := complexEigenvalues(s.size, s.quotient(0, 1, 1, -pole))
	for i := range values {
		values[i] = pole + 1/values[i]
	}
	return values, err
}

// quotient returns, by columns, the dense matrix (c·operator + d·mass)⁻¹·(a·operator + b·mass).
func (s *space) quotient(a, b, c float64, d complex128) []complex128 {
	columns := make([]complex128, s.size*s.size)
	s.eachEntry(func(row, column int, operator complex128, mass float64) {
		columns[column*s.size+row] += scaled(operator, a) + complex(b*mass, 0)
	})
	factors := s.factorise(c, d)
	for column := range slices.Chunk(columns, s.size) {
		factors.solve(column)
	}
	return columns
}

// realEigenvalues calls gonum's LAPACK directly, since its package mat would lengthen every first build.
func realEigenvalues(n int, entry func(i, j int) float64) ([]complex128, error) {
	matrix, re, im := make([]float64, n*n), make([]float64, n), make([]float64, n)
	for at := range matrix {
		matrix[at] = entry(at/n, at%n)
	}
	dgeev := func(work []float64, length int) (unconverged int) {
		return gonum.Implementation{}.Dgeev(lapack.LeftEVNone, lapack.RightEVNone, n, matrix, n, re, im, nil, 1, nil, 1, work, length)
	}
	length := []float64{0}
	dgeev(length, -1) // asks how much memory it wants
	if !(floats.Norm(matrix, 1) < math.MaxFloat64) || dgeev(make([]float64, int(length[0])), int(length[0])) > 0 {
		return nil, errors.New("the eigenvalues could not be found: choose units in which the case's numbers are nearer 1")
	}
	return cmplxs.Complex(make([]complex128, n), re, im), nil
}

// complexEigenvalues finds the eigenvalues of a complex matrix A + iB, although gonum takes only real ones. The real
// matrix [A −B; B A] has the eigenvalues of A + iB and also their conjugates. To tell the two sets apart, the matrix
// is first shifted so that all its own eigenvalues lie below the real axis. That overwrites columns.
func complexEigenvalues(n int, columns []complex128) ([]complex128, error) {
	shift := 0.0
	for column := range slices.Chunk(columns, n) {
		shift = max(shift, 1.25*cmplxs.Norm(column, 1)) // no eigenvalue is greater than the norm
	}
	for i := range n {
		columns[i*n+i] -= complex(0, shift)
	}
	both, err := realEigenvalues(2*n, func(i, j int) float64 {
		switch entry := columns[j%n*n+i%n]; {
		case i < n && j >= n:
			return -imag(entry)
		case i >= n && j < n:
			return imag(entry)
		default:
			return real(entry)
		}
	})
	values := slices.DeleteFunc(both, func(value complex128) bool { return imag(value) > 0 })
	cmplxs.AddConst(complex(0, shift), values)
	return values, err
}

// iterate finds the mode nearest a guess by inverse iteration, and updates the shift every few steps. start is the
// mass matrix times the first vector, as project returns it. It stops once ω has converged to within the tolerance,
// or after a fixed number of steps.
func (s *space) iterate(guess complex128, start []complex128, tolerance float64) *shape {
	const shifts, stepsEach = 4, 3
	found := &shape{space: s, omega: guess, iterationError: math.Inf(1)}
	for range shifts {
		// The shift is kept slightly away from ω. If many modes share that ω, a nearly singular matrix would let
		// round-off choose among them, and it would choose an unresolved one.
		shift := found.omega + complex(0, 1e-7*s.scale(found.omega))
		factors := s.factorise(1, -shift)
		for range stepsEach {
			x := slices.Clone(start)
			factors.solve(x)
			product := s.timesMass(x)
			norm := real(cmplxs.Dot(x, product))
			omega := shift + scaled(cmplxs.Dot(x, start), 1/norm)
			cmplxs.ScaleReal(1/math.Sqrt(norm), x)
			cmplxs.ScaleReal(1/math.Sqrt(norm), product)
			if found.vector != nil {
				// The error is the change of ω plus the residual, which comes from the angle between successive
				// vectors. The residual reveals a mixture of two modes, whose ω may hardly change from step to step.
				sinAngle := math.Sqrt(max(1-square(cmplxs.Dot(x, start)), 0))
				found.iterationError = cmplx.Abs(omega-found.omega) + sinAngle*cmplx.Abs(omega-shift)
			}
			found.omega, found.vector, start = omega, x, product
			if !(found.iterationError > tolerance) {
				return found
			}
		}
	}
	return found
}

// scale is what errors in ω are measured against: ω itself, unless that is very small.
func (p *problem) scale(omega complex128) float64 { return max(cmplx.Abs(omega), 0.01*p.rate) }
