package legendre

import (
	"math"
	"slices"
)

// A Curve is a function with one Series on each interval of a mesh. The zero Curve is 0 everywhere.
type Curve struct {
	mesh   Mesh
	pieces []Series
}

// Fit returns the curve that follows f on the mesh.
func (m Mesh) Fit(f func(y float64) float64) Curve {
	c, rule := Curve{m, make([]Series, m.Len())}, Gauss(terms)
	for i := range c.pieces {
		c.pieces[i] = rule.Fit(m.Interval(i), f)
	}
	if !slices.ContainsFunc(c.pieces, func(s Series) bool { return s != Series{} }) {
		return Curve{}
	}
	return c
}

// IsZero reports that the curve is 0 everywhere.
func (c Curve) IsZero() bool { return c.pieces == nil }

// At returns the curve's value and its derivative.
func (c Curve) At(y float64) (value, slope float64) {
	if c.IsZero() {
		return 0, 0
	}
	i := c.mesh.Find(y)
	in := c.mesh.Interval(i)
	value, slope = c.pieces[i].At(in.Local(y))
	return value, slope * 2 / in.Width()
}

// Value returns the curve's value.
func (c Curve) Value(y float64) float64 {
	value, _ := c.At(y)
	return value
}

// Size is about the greatest magnitude of the curve.
func (c Curve) Size() (size float64) {
	for _, s := range c.pieces {
		size = max(size, math.Abs(s[0])+math.Abs(s[1]))
	}
	return size
}

// Integral returns the curve's integral from the start of its mesh.
func (c Curve) Integral() Curve {
	integral, sum := Curve{c.mesh, slices.Clone(c.pieces)}, 0.0
	for i, s := range c.pieces {
		half := c.mesh.Interval(i).Width() / 2
		piece := Series{sum + half*s[0], half * s[0]}
		for n := 1; n < terms-1; n++ { // ∫Pₙ = (Pₙ₊₁ − Pₙ₋₁)/(2n + 1)
			part := half * s[n] / float64(2*n+1)
			piece[n+1] += part
			piece[n-1] -= part
		}
		integral.pieces[i], sum = piece, sum+2*half*s[0]
	}
	return integral
}

// Resolve halves intervals until curves on the mesh follow all the functions almost to round-off.
// The mesh closes in on any corner or jump, until its intervals there are as narrow as numbers allow.
func (m Mesh) Resolve(functions []func(y float64) float64) Mesh {
	const tolerance, mostAdded = 1e-12, 1000 // mostAdded ends the halving if a formula's own round-off exceeds the tolerance
	narrowest, most := 1e-13*max(math.Abs(m[0]), math.Abs(m[m.Len()])), m.Len()+mostAdded
	rule := Gauss(terms)
	for _, f := range functions {
		allowed, passed := tolerance*m.Fit(f).Size(), map[Interval]bool{}
		for before := 0; before < m.Len() && m.Len() < most; {
			before = m.Len()
			m = m.Halve(func(i int) bool {
				in := m.Interval(i)
				passed[in] = passed[in] || in.Width() < narrowest || !(rule.Misfit(in, f) > allowed)
				return !passed[in]
			})
		}
	}
	return m
}

// Corners finds the corners and jumps of the functions for which Resolve made the mesh. They show as clusters of
// very narrow intervals. Those at the mesh's two ends are left out.
func (m Mesh) Corners() (corners []float64) {
	low, high := m[0], m[m.Len()]
	narrow, reach := 1e-7*(high-low), 1e-5*(high-low)
	var best Interval // the narrowest near the last corner
	for i := range m.Len() {
		in := m.Interval(i)
		switch {
		case in.Width() > narrow || in.Low < low+reach || in.High > high-reach:
		case len(corners) == 0 || in.Low > best.High+reach:
			best, corners = in, append(corners, in.At(0))
		case in.Width() < best.Width():
			best, corners[len(corners)-1] = in, in.At(0)
		}
	}
	return corners
}
