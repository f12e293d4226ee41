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
	shapes  []sampled // what the elements must follow
	speeds  []sampled // of the flow and the field, whose changes bring critical layers
	demands map[legendre.Interval]float64
}

// sampled is a profile with its values at the Mesher's points, scaled to a range of 1.
type sampled struct {
	at     profile
	values []float64
}

// Mesher returns a Mesher for polynomials of a degree. It serves one goroutine.
func (s *State) Mesher(degree int) *Mesher {
	m := &Mesher{state: s, points: s.samples(), rule: legendre.Gauss(degree), demands: map[legendre.Interval]float64{}}
	for _, c := range []legendre.Curve{s.h, s.u, s.a, s.f, s.drag, s.relaxation, s.sponge, s.viscosity, s.resistivity} {
		m.shapes = m.addIfVarying(m.shapes, c.Value)
	}
	for _, c := range []legendre.Curve{s.u, s.a} {
		m.speeds = m.addIfVarying(m.speeds, func(y float64) float64 {
			if s.Case.Grid.Spherical() {
				y = min(max(y, -89), 89) // at a pole the angular speed is 0/0
			}
			scale, _ := s.circle(y)
			return c.Value(y) / scale
		})
	}
	return m
}

func (m *Mesher) addIfVarying(list []sampled, f profile) []sampled {
	values := make([]float64, len(m.points))
	for i, y := range m.points {
		values[i] = f(y)
	}
	least, most := slices.Min(values), slices.Max(values)
	scale := max(most-least, 0.01*max(most, -least)) // a profile that barely varies needs little
	if scale == 0 {
		return list
	}
	for i := range values {
		values[i] /= scale
	}
	return append(list, sampled{func(y float64) float64 { return f(y) / scale }, values})
}

// demand is about the number of elements that an interval needs for a first look at its modes.
func (m *Mesher) demand(in legendre.Interval) float64 {
	const acrossDomain, acrossShear, allowedMisfit = 3.9, 3.9, 2e-3
	if demand, known := m.demands[in]; known {
		return demand
	}
	first, _ := slices.BinarySearch(m.points, in.Low)
	end, _ := slices.BinarySearch(m.points, in.High)
	demand := acrossDomain * in.Width() / m.state.Span().Width()
	for _, speed := range m.speeds {
		if inside := speed.values[first:end]; len(inside) > 0 {
			demand = max(demand, acrossShear*(slices.Max(inside)-slices.Min(inside)))
		}
	}
	for _, shape := range m.shapes {
		series := m.rule.Fit(in, shape.at)
		for i := first; i < end; i++ {
			fitted, _ := series.At(in.Local(m.points[i]))
			demand = max(demand, math.Pow(math.Abs(fitted-shape.values[i])/allowedMisfit, 1/float64(len(m.rule.Nodes))))
		}
	}
	m.demands[in] = demand
	return demand
}

// Coarsest returns the mesh that just resolves the state, or one of so many elements if that takes more.
// It reports which. An element ends at every corner.
func (m *Mesher) Coarsest(most int) (mesh legendre.Mesh, resolved bool) {
	span := m.state.Span()
	mesh = legendre.Mesh{span.Low, span.High}
	if len(m.state.Corners) < most {
		mesh = slices.Insert(mesh, 1, m.state.Corners...)
	}
	for ; m.demand(mesh.Interval(m.neediest(mesh))) > 1; mesh = m.Refine(mesh, mesh.Len()+1) {
		if mesh.Len() >= most {
			return mesh, false
		}
	}
	return mesh, true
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
