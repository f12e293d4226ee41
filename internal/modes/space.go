package modes

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes/legendre"
)

// A space is the problem at one resolution: polynomials of one degree on a mesh.
type space struct {
	*problem
	mesh      legendre.Mesh
	functions []function
	elements  []*element
	// index[e][i] is the place in a vector of element e's i'th function, or absent if an edge holds it at 0.
	index       [][]int
	size, reach int
}

const absent = -1

func (p *problem) space(mesh legendre.Mesh, degree int) *space {
	s := &space{problem: p, mesh: mesh, functions: p.functions(degree), index: make([][]int, mesh.Len())}
	for e := range mesh.Len() {
		s.elements = append(s.elements, p.element(mesh.Interval(e), degree))
	}
	shared := map[[2]int]int{} // the places of the functions at the ends of elements, by unknown and end
	for turn := range mesh.Len() {
		e := turn
		if p.state.Edges[0] == boundary.Joined && turn%2 == 1 { // a ring is numbered both ways at once, to keep the matrix banded
			e = mesh.Len() - 1 - turn/2
		} else if p.state.Edges[0] == boundary.Joined {
			e = turn / 2
		}
		s.number(e, shared)
	}
	return s
}

// number gives places to an element's functions: first those inside it, then any new ones at its ends.
func (s *space) number(e int, shared map[[2]int]int) {
	next := func() int { s.size++; return s.size - 1 }
	index := make([]int, len(s.functions))
	for i, f := range s.functions {
		if !f.continuous || f.order >= 2 {
			index[i] = next()
		}
	}
	for i, f := range s.functions {
		if !f.continuous || f.order >= 2 {
			continue
		}
		end := e + f.order
		if (end == 0 || end == s.mesh.Len()) && s.vanishes(f.unknown, f.order) {
			index[i] = absent
			continue
		}
		if s.state.Edges[0] == boundary.Joined {
			end %= s.mesh.Len()
		}
		key := [2]int{f.unknown, end}
		if _, known := shared[key]; !known {
			shared[key] = next()
		}
		index[i] = shared[key]
	}
	for _, place := range index {
		if place != absent {
			s.reach = max(s.reach, s.size-1-place)
		}
	}
	s.index[e] = index
}

// eachEntry visits each element's share of each entry of the two matrices.
func (s *space) eachEntry(visit func(row, column int, operator complex128, mass float64)) {
	for e, element := range s.elements {
		for i, row := range s.index[e] {
			for j, column := range s.index[e] {
				if at := i*len(s.functions) + j; row != absent && column != absent {
					visit(row, column, element.operator[at], element.mass[at])
				}
			}
		}
	}
}

// factorise returns the factors of a·operator + b·mass. They last until the problem's next factorisation.
func (s *space) factorise(a float64, b complex128) *band {
	s.factors.reset(s.size, s.reach)
	s.eachEntry(func(row, column int, operator complex128, mass float64) {
		s.factors.add(row, column, scaled(operator, a)+scaled(b, mass))
	})
	s.factors.factorise()
	return &s.factors
}

// timesMass multiplies a vector by the mass matrix, which couples only the functions of one unknown.
func (s *space) timesMass(x []complex128) []complex128 {
	product := make([]complex128, s.size)
	for e, element := range s.elements {
		for i, row := range s.index[e] {
			mass := element.mass[i*len(s.functions):]
			for j := i - s.functions[i].order; row != absent && j < len(s.functions) && s.functions[j].unknown == s.functions[i].unknown; j++ {
				if column := s.index[e][j]; column != absent {
					product[row] += scaled(x[column], mass[j])
				}
			}
		}
	}
	return product
}

// project returns the mass matrix times the vector that best fits a function of y.
func (s *space) project(f func(y float64) Wave) []complex128 {
	product := make([]complex128, s.size)
	for e, element := range s.elements {
		for _, n := range element.nodes {
			wave := f(n.y)
			cmplxs.Div(wave[:], s.unit[:])
			for i, row := range s.index[e] {
				if unknown := s.functions[i].unknown; row != absent {
					product[row] += scaled(wave[unknown], n.weights[unknown]*n.values[i])
				}
			}
		}
	}
	return product
}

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

// eigenvalues returns every ω of the space, true or false.
func (s *space) eigenvalues() ([]complex128, error) {
	n, order := s.size, s.order()
	columns := make([]complex128, n*n)
	s.eachEntry(func(row, column int, operator complex128, _ float64) { columns[column*n+row] += operator })
	mass, bound := s.factorise(0, 1), 0.0
	for j := range n {
		mass.solve(columns[j*n:][:n])
		bound = max(bound, cmplxs.Norm(columns[j*n:][:n], 1))
	}
	// Gonum takes only real matrices. [A −B; B A] has the eigenvalues of A + iB and their conjugates. To tell
	// them apart, the true ones are first moved below the real axis, by more than any can lie above it.
	shift := 0.0
	if order > n {
		shift = 1.25 * bound
	}
	matrix := mat.NewDense(order, order, nil)
	for at, entry := range columns {
		i, j := at%n, at/n
		if i == j {
			entry -= complex(0, shift)
		}
		if matrix.Set(i, j, real(entry)); order > n {
			matrix.Set(n+i, n+j, real(entry))
			matrix.Set(n+i, j, imag(entry))
			matrix.Set(i, n+j, -imag(entry))
		}
	}
	var eigen mat.Eigen
	if !(bound < math.MaxFloat64) || !eigen.Factorize(matrix, mat.EigenNone) {
		return nil, errors.New("the eigenvalues could not be found: choose units in which the case's numbers are nearer 1")
	}
	var values []complex128
	for _, value := range eigen.Values(nil) {
		if order == n || imag(value) < 0 {
			values = append(values, value+complex(0, shift))
		}
	}
	return values, nil
}

// iterate finds the mode nearest a guess by inverse iteration. It starts from what project returns, and uses that up.
// It stops once ω changes by less than the tolerance.
func (s *space) iterate(guess complex128, start []complex128, tolerance float64) *shape {
	const shifts, stepsEach = 4, 3
	found := &shape{space: s, omega: guess, unsettled: math.Inf(1)}
	for range shifts {
		// The shift stays a little off ω. If many modes share that ω, round-off would otherwise pick a rough one.
		shift := found.omega + complex(0, 1e-9*s.scale(found.omega))
		factors := s.factorise(1, -shift)
		for range stepsEach {
			x := append([]complex128(nil), start...)
			factors.solve(x)
			product := s.timesMass(x)
			norm := real(cmplxs.Dot(x, product))
			omega := shift + scaled(cmplxs.Dot(x, start), 1/norm)
			cmplxs.ScaleReal(1/math.Sqrt(norm), x)
			cmplxs.ScaleReal(1/math.Sqrt(norm), product)
			if found.vector != nil {
				found.unsettled = cmplx.Abs(omega - found.omega)
			}
			found.omega, found.vector, start = omega, x, product
			if !(found.unsettled > tolerance) {
				return found
			}
		}
	}
	return found
}

// scale is what errors in ω are measured against: ω itself, unless that is very small.
func (p *problem) scale(omega complex128) float64 { return max(cmplx.Abs(omega), 0.01*p.rate) }
