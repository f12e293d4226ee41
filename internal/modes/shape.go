package modes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// A shape is an eigenfunction at one resolution: the coefficients of a space's basis functions, scaled to a norm of
// 1.
type shape struct {
	*space
	omega          complex128
	iterationError float64 // how far inverse iteration may have left ω from the space's exact eigenvalue
	vector         []complex128
}

// sum evaluates the shape and its y-derivative at a node of element e, in the units of problem.unit.
func (s *shape) sum(e int, n *node) (wave, slope Wave) {
	for i, row := range s.index[e] {
		if unknown := s.functions[i].unknown; row != absent {
			wave[unknown] += scaled(s.vector[row], n.values[i])
			slope[unknown] += scaled(s.vector[row], n.slopes[i])
		}
	}
	return wave, slope
}

// at returns the mode's amplitudes at y, which must not be a pole.
func (s *shape) at(y float64) Wave {
	e := s.mesh.Find(y)
	in := s.mesh.Interval(e)
	n := s.node(in, s.functions, in.Local(y))
	wave, _ := s.sum(e, &n)
	cmplxs.Mul(wave[:], s.unit[:])
	return wave
}

// tails is the error indicator that guides refinement. For each element it gives the squared norm of the two highest
// polynomials, which are the tail of the expansion, plus that of any jump in u at the element's ends. Both are small
// where the shape is resolved. The jump is included because a true mode jumps only at a corner of the state, whereas
// the singular modes in a shear flow's continuous spectrum jump at any boundary between elements.
func (s *shape) tails() []float64 {
	tails := make([]float64, len(s.elements))
	for e, element := range s.elements {
		for i, f := range s.functions {
			if f.highest {
				tails[e] += square(s.vector[s.index[e][i]]) * element.mass[i*len(s.functions)+i]
			}
		}
		if e == 0 || s.state.Viscous() || slices.Contains(s.state.Corners, s.mesh[e]) {
			continue
		}
		jump := square(s.uAtEnd(e, -1) - s.uAtEnd(e-1, 1))
		for _, side := range []int{e - 1, e} {
			tails[side] += jump * s.elements[side].nodes[0].weights[U]
		}
	}
	return tails
}

// uAtEnd evaluates u at the south (x = −1) or north (x = 1) end of an element, where Pₙ(x) = xⁿ.
func (s *shape) uAtEnd(e int, x float64) (u complex128) {
	for i, f := range s.functions {
		if f.unknown == U {
			u += scaled(s.vector[s.index[e][i]], math.Pow(x, float64(f.order)))
		}
	}
	return u
}

// tail estimates the relative error of the shape.
func (s *shape) tail() float64 { return math.Sqrt(floats.Sum(s.tails())) }

// integrate sums f over the nodes of the quadrature.
func (s *shape) integrate(f func(n *node, wave, slope Wave) float64) (total float64) {
	for e, element := range s.elements {
		for q := range element.nodes {
			wave, slope := s.sum(e, &element.nodes[q])
			total += f(&element.nodes[q], wave, slope)
		}
	}
	return total
}

// halfWaves is about the number of half wavelengths from the south edge to the north edge.
func (s *shape) halfWaves() float64 {
	return s.state.Length() / math.Pi * math.Sqrt(s.integrate(func(n *node, _, slope Wave) (sum float64) {
		for unknown, weight := range n.weights {
			sum += weight * square(slope[unknown])
		}
		return sum
	}))
}

// isEmpty reports that the shape is only a constant ψ, which gives no field.
func (s *shape) isEmpty() bool {
	return s.wavenumber == 0 && 1e-8 > s.integrate(func(n *node, wave, slope Wave) float64 {
		return n.weights[H] * (square(wave[H]) + square(wave[U]) + square(wave[V]) + square(scaled(slope[Psi], s.state.Length())))
	})
}

// atOpenEdge is the greatest amplitude at an edge that lets waves out, as a share of the greatest anywhere.
func (s *shape) atOpenEdge() float64 {
	size := func(wave Wave) float64 { return cmplxs.Norm(wave[:], 2) }
	var edge, greatest float64
	for e, element := range s.elements {
		for q := range element.nodes {
			wave, _ := s.sum(e, &element.nodes[q])
			greatest = max(greatest, size(wave))
		}
	}
	for end, y := range s.state.Case.Grid.Y {
		if s.state.Edges[end].Permeable() {
			wave := s.at(y)
			cmplxs.Div(wave[:], s.unit[:])
			edge = max(edge, size(wave))
		}
	}
	return min(edge/greatest, 1)
}

// smoothWave is the starting vector for inverse iteration. It has no symmetry, so that no mode is orthogonal to it.
// It vanishes at both edges, so it meets every kind of boundary condition.
func (p *problem) smoothWave(y float64) Wave {
	x := math.Pi * p.state.Span().Local(y)
	wave := Wave{H: 1, U: 0.7 + 0.4i, V: 0.6 - 0.3i, Psi: -0.5 + 0.8i}
	cmplxs.Mul(wave[:], p.unit[:])
	cmplxs.ScaleReal((1+math.Cos(x))*math.Exp(math.Sin(x+1)), wave[:])
	return wave
}

// leading returns u and v, unless the shape has no flow to speak of. Then it returns the largest unknown.
func (s *shape) leading() []int {
	var norms [Unknowns]float64
	for unknown := range norms {
		norms[unknown] = s.integrate(func(n *node, wave, _ Wave) float64 { return n.weights[unknown] * square(wave[unknown]) })
	}
	if norms[U]+norms[V] > 1e-10 {
		return []int{U, V}
	}
	return []int{floats.MaxIdx(norms[:])}
}
