package modes

import (
	"math"
	"math/cmplx"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes/legendre"
	"mrswpar/internal/modes/zonal"
)

// A problem is the eigenvalue problem of one wavenumber. It serves one goroutine.
type problem struct {
	state      *zonal.State
	wavenumber float64 // for each unit of length, along the equator on the sphere
	rate       float64 // typical of the frequencies, apart from those of gravity waves
	// growthScale is what growth is measured against. A weak shear grows at its own slow rate, however fast the
	// rotation or the mean flow.
	growthScale float64
	// If the state is sheared, it has singular modes at all the speeds in continuum.
	continuum legendre.Interval
	sheared   bool
	// unit scales each unknown by its typical size in a wave whose velocity is 1, so that all count alike in a norm.
	// The scale of v is imaginary, which makes the matrices real when nothing damps the waves.
	unit     Wave
	elements map[elementKey]*element
	factors  bandMatrix
}

// slowest is the least share of problem.rate that growth or a frequency is measured against. Below it, round-off
// would decide which modes grow, and their order.
const slowest = 1e-4

type elementKey struct {
	legendre.Interval
	degree int
}

func newProblem(state *zonal.State, wavenumber float64) *problem {
	if g := state.Case.Grid; g.Spherical() {
		wavenumber /= g.Radius
	}
	total, depth := math.Abs(wavenumber)+math.Pi/state.Length(), state.Depth()
	rate := total * state.Speed()
	growthScale := rate
	continuum, shear := state.Continuum()
	if shear > 0 {
		growthScale = min(max(total*shear, slowest*rate), rate)
	}
	return &problem{
		state: state, wavenumber: wavenumber, rate: rate, growthScale: growthScale,
		continuum: continuum, sheared: shear > 0, elements: map[elementKey]*element{},
		unit: Wave{H: complex(math.Sqrt(depth/state.Case.Physics.G), 0), U: 1, V: 1i, Psi: complex(depth/total, 0)},
	}
}

// A basisFunction is one polynomial of an element, for one unknown.
//
// v and ψ are continuous. Their functions of order 0 and 1 are straight lines that reach 1 at the element's south
// and north ends, and the higher ones vanish at both. h and u are Legendre polynomials of one degree less, and may
// jump between elements. This pairing does what the faces and centres of a staggered grid do: it leaves no
// checkerboard in h that exerts no pressure force, and so no spurious modes of that kind. With viscosity, u is
// continuous too.
type basisFunction struct {
	unknown, order int
	continuous     bool
	highest        bool // it is one of the unknown's last two
}

func (p *problem) functions(degree int) (list []basisFunction) {
	for unknown := range Unknowns {
		if unknown == Psi && !p.state.Magnetic() { // without a field, ψ is only advected, and acts on nothing
			continue
		}
		continuous, count := unknown == V || unknown == Psi || unknown == U && p.state.Viscous(), degree
		if continuous {
			count++
		}
		for order := range count {
			list = append(list, basisFunction{unknown, order, continuous, order >= count-2})
		}
	}
	return list
}

// A node holds the state at a point of an element, and the values and slopes of the element's functions there.
type node struct {
	zonal.Point
	y              float64
	values, slopes []float64
	weights        [Unknowns]float64 // of each unknown's square in the norm; 0 unless the node is one of the quadrature
}

func (p *problem) node(in legendre.Interval, functions []basisFunction, x float64) node {
	n := node{Point: p.state.At(in.At(x)), y: in.At(x), values: make([]float64, len(functions)), slopes: make([]float64, len(functions))}
	var values, slopes legendre.Series
	legendre.Polynomials(x, values[:], slopes[:])
	for i, f := range functions {
		value, slope := values[f.order], slopes[f.order]
		switch {
		case f.continuous && f.order < 2:
			sign := float64(2*f.order - 1)
			value, slope = (1+sign*x)/2, sign/2
		case f.continuous:
			value, slope = value-values[f.order-2], slope-slopes[f.order-2]
		}
		slope *= 2 / (in.Width() * p.state.Stretch())
		// For v the polynomial represents the mass flux H·v·cos φ. Unlike v, that is continuous across a step in the
		// depth, and vanishes at a pole.
		if f.unknown == V {
			over := p.state.Depth() / (n.Scale * n.H)
			value, slope = over*value, over*(slope-value*(n.HY/n.H-n.Curvature))
		}
		n.values[i], n.slopes[i] = value, slope
	}
	return n
}

// An element holds its share of the Galerkin equations, operator·x = ω·mass·x. The matrices are stored by rows.
type element struct {
	nodes    []node
	operator []complex128
	mass     []float64
}

// element returns the element on an interval. Refinement meets the same ones again and again, so they are kept.
func (p *problem) element(in legendre.Interval, degree int) *element {
	key := elementKey{in, degree}
	if e := p.elements[key]; e != nil {
		return e
	}
	functions, rule := p.functions(degree), legendre.Gauss(degree+3)
	e := &element{operator: make([]complex128, len(functions)*len(functions)), mass: make([]float64, len(functions)*len(functions))}
	for q, x := range rule.Nodes {
		n := p.node(in, functions, x)
		area := rule.Weights[q] / 2 * n.Scale * in.Width() / p.state.Span().Width()
		n.weights = [Unknowns]float64{H: area, U: area * n.H / p.state.Depth(), V: area * n.H / p.state.Depth(), Psi: area}
		p.addNode(e, functions, &n)
		e.nodes = append(e.nodes, n)
	}
	for end, atEdge := range []bool{in.Low == p.state.Span().Low, in.High == p.state.Span().High} {
		if atEdge && p.state.Edges[end].Permeable() {
			p.addOpenEdge(e, functions, p.node(in, functions, float64(2*end-1)))
		}
	}
	p.elements[key] = e
	return e
}

// addNode adds one point of the quadrature. The flux is integrated by parts.
func (p *problem) addNode(e *element, functions []basisFunction, n *node) {
	var factor Wave // turns a rate into ω, since ∂/∂t is −iω
	for unknown, inertia := range [Unknowns]float64{H: 1, U: n.H, V: n.H, Psi: 1} {
		factor[unknown] = complex(0, n.weights[unknown]/inertia) / p.unit[unknown]
	}
	for j, trial := range functions {
		var wave, slope Wave
		wave[trial.unknown] = p.unit[trial.unknown] * complex(n.values[j], 0)
		slope[trial.unknown] = p.unit[trial.unknown] * complex(n.slopes[j], 0)
		source, flux := tendency(&n.Point, p.wavenumber, wave, slope)
		for i, test := range functions {
			at := i*len(functions) + j
			e.operator[at] += factor[test.unknown] * (scaled(source[test.unknown], n.values[i]) + scaled(flux[test.unknown], n.slopes[i]))
			if test.unknown == trial.unknown {
				e.mass[at] += n.weights[test.unknown] * n.values[i] * n.values[j]
			}
		}
	}
}

// addOpenEdge sets the pressure on an edge to that of a gravity wave which leaves at right angles: g·h = √(gH)·v, outwards.
func (p *problem) addOpenEdge(e *element, functions []basisFunction, n node) {
	damping := math.Sqrt(n.G*n.H) * n.H / (p.state.Depth() * p.state.Length())
	for i, f := range functions {
		if f.unknown == V {
			e.operator[i*len(functions)+i] -= complex(0, damping*n.values[i]*n.values[i])
		}
	}
}

// vanishes reports that a continuous unknown is held at 0 on the south (0) or north (1) edge. u never is: walls are
// free-slip, and zero stress is the natural boundary condition of the weak form.
func (p *problem) vanishes(unknown, end int) bool {
	switch p.state.Edges[end] {
	case boundary.Wall:
		return unknown == V || unknown == Psi
	case boundary.Pole:
		return unknown == V || unknown == Psi && p.wavenumber != 0
	case boundary.Joined, boundary.Open, boundary.Outflow:
	}
	return false
}

func scaled(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

func square(z complex128) float64 { return real(z * cmplx.Conj(z)) }
