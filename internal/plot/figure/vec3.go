package figure

import "math"

// vec3 is a point or a vector in space. gonum has one, but its package would add seconds to the first build.
type vec3 struct{ X, Y, Z float64 }

func (p vec3) plus(q vec3) vec3     { return vec3{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }
func (p vec3) minus(q vec3) vec3    { return vec3{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }
func (p vec3) times(f float64) vec3 { return vec3{f * p.X, f * p.Y, f * p.Z} }
func (p vec3) dot(q vec3) float64   { return p.X*q.X + p.Y*q.Y + p.Z*q.Z }
func (p vec3) squared() float64     { return p.dot(p) }
func (p vec3) length() float64      { return math.Hypot(p.X, math.Hypot(p.Y, p.Z)) }
func (p vec3) unit() vec3           { return p.times(1 / p.length()) }

func (p vec3) cross(q vec3) vec3 {
	return vec3{p.Y*q.Z - p.Z*q.Y, p.Z*q.X - p.X*q.Z, p.X*q.Y - p.Y*q.X}
}
