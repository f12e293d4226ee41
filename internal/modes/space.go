package modes

import (
	"gonum.org/v1/gonum/cmplxs"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes/legendre"
)

// A space is the problem at one resolution: polynomials of one degree on a mesh.
type space struct {
	*problem
	mesh      legendre.Mesh
	functions []basisFunction
	elements  []*element
	// index[e][i] is the place in a vector of element e's i'th function, or absent if an edge holds it at 0.
	index           [][]int
	size, bandwidth int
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
		// With periodic edges the elements are numbered from both ends in turn, as 0, last, 1, and so on. The first
		// and last are neighbours, and this keeps the matrix banded.
		if p.state.Edges[0] == boundary.Joined && turn%2 == 1 {
			e = mesh.Len() - 1 - turn/2
		} else if p.state.Edges[0] == boundary.Joined {
			e = turn / 2
		}
		s.number(e, shared)
	}
	return s
}

// number assigns the indices in a vector to an element's basis functions: first those inside it, then those at its
// ends that a neighbour has not numbered already.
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
			s.bandwidth = max(s.bandwidth, s.size-1-place)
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
func (s *space) factorise(a float64, b complex128) *bandMatrix {
	s.factors.reset(s.size, s.bandwidth)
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
