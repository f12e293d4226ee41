package scheme

// Extremes holds, for each column, the fastest signals and the least depth.
// A value that is not finite leaves NaN in NonFinite.
type Extremes struct{ SpeedX, SpeedY, Depth, NonFinite Row }

// Survey adds a row of cells to the extremes.
type Survey struct {
	State    State
	Extremes *Extremes
	// On the sphere the step depends on one weighted sum of both speeds, which SpeedY then holds.
	WeightX, WeightY float64
}

func (p *Survey) At(s *Scheme, i int) {
	e, cell := p.Extremes, p.State.get(s, i)
	size := (cell.h + cell.q + cell.t) + (cell.m + cell.s)
	if !s.FixedStep {
		v := p.State.primitive(i)
		x, y := abs(v.u)+s.fast(v.h, v.a), abs(v.v)+s.fast(v.h, v.b)
		if s.Sphere {
			y = p.WeightX*x + p.WeightY*y
		}
		e.SpeedX[i], e.SpeedY[i], size = larger(x, e.SpeedX[i]), larger(y, e.SpeedY[i]), x+y
	}
	e.Depth[i] = smaller(cell.h, e.Depth[i])
	e.NonFinite[i] += size - size
}
