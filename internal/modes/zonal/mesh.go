package zonal

import (
	"math"
	"slices"

	"mrswpar/internal/modes/legendre"
)

// A Mesher cuts the range of y into elements that are narrow where the state varies.
type Mesher struct {
	state   *State
	points  []float64
	rule    legendre.Rule
	shapes  []sampled  // what the elements must follow
	speeds  [2]sampled // u and a; where they vary, modes have critical layers, which need narrow elements
	demands map[legendre.Interval]float64
}

// sampled is a profile with its values at the Mesher's points.
type sampled struct {
	at     profile
	values []float64
	scale  float64 // its range, but not under 1% of its size: one that barely varies needs few elements
}

// Mesher returns a Mesher for polynomials of a degree. It serves one goroutine.
func (s *State) Mesher(degree int) *Mesher {
	m := &Mesher{state: s, points: s.samples(), rule: legendre.Gauss(degree), demands: map[legendre.Interval]float64{}}
	for _, c := range []legendre.Curve{s.h, s.u, s.a, s.f, s.drag, s.relaxation, s.sponge, s.viscosity, s.resistivity} {
		if shape := m.sample(c.Value); shape.scale > 0 {
			m.shapes = append(m.shapes, shape)
		}
	}
	for i, c := range []legendre.Curve{s.u, s.a} {
		m.speeds[i] = m.sample(func(y float64) float64 { return s.angular(c, y) })
	}
	return m
}

func (m *Mesher) sample(f profile) sampled {
	values := make([]float64, len(m.points))
	for i, y := range m.points {
		values[i] = f(y)
	}
	least, most := slices.Min(values), slices.Max(values)
	return sampled{f, values, max(most-least, 0.01*max(most, -least))}
}

// demand estimates how many elements an interval should be cut into before its modes are first sought. It is the
// largest of three needs: about four elements across the domain, about four across the whole range of u or a, and
// enough for the polynomials to fit every profile of the state.
func (m *Mesher) demand(in legendre.Interval) float64 {
	const acrossDomain, acrossShear, allowedMisfit = 3.9, 3.9, 2e-3
	if demand, known := m.demands[in]; known {
		return demand
	}
	first, _ := slices.BinarySearch(m.points, in.Low)
	end, _ := slices.BinarySearch(m.points, in.High)
	demand := acrossDomain * in.Width() / m.state.Span().Width()
	for _, speed := range m.speeds {
		if inside := speed.values[first:end]; len(inside) > 0 && speed.scale > 0 {
			demand = max(demand, acrossShear*(slices.Max(inside)-slices.Min(inside))/max(m.speeds[0].scale, m.speeds[1].scale))
		}
	}
	for _, shape := range m.shapes {
		series := m.rule.Fit(in, shape.at)
		for i := first; i < end; i++ {
			fitted, _ := series.At(in.Local(m.points[i]))
			demand = max(demand, math.Pow(math.Abs(fitted-shape.values[i])/(allowedMisfit*shape.scale), 1/float64(len(m.rule.Nodes))))
		}
	}
	m.demands[in] = demand
	return demand
}

// Coarsest returns the coarsest mesh that resolves the state, but stops refining at most elements. Every corner of
// the state is a boundary between elements, unless there are too many corners.
func (m *Mesher) Coarsest(most int) legendre.Mesh {
	span := m.state.Span()
	mesh := legendre.Mesh{span.Low, span.High}
	if len(m.state.Corners) < most {
		mesh = slices.Insert(mesh, 1, m.state.Corners...)
	}
	for mesh.Len() < most && m.Shortfall(mesh) > 1 {
		mesh = m.Refine(mesh, mesh.Len()+1)
	}
	return mesh
}

// Shortfall is about how many times too wide the mesh's worst element is.
func (m *Mesher) Shortfall(mesh legendre.Mesh) float64 {
	return m.demand(mesh.Interval(m.neediest(mesh)))
}

// Refine halves the elements that need it most, until there are so many.
func (m *Mesher) Refine(mesh legendre.Mesh, elements int) legendre.Mesh {
	for mesh.Len() < elements {
		neediest := m.neediest(mesh)
		mesh = mesh.Halve(func(i int) bool { return i == neediest })
	}
	return mesh
}

func (m *Mesher) neediest(mesh legendre.Mesh) (neediest int) {
	for i := range mesh.Len() {
		if m.demand(mesh.Interval(i)) > m.demand(mesh.Interval(neediest)) {
			neediest = i
		}
	}
	return neediest
}
