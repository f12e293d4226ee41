package scheme

// Interpolate finds one variable on both faces of a cell by fifth-order WENO-Z: the paper's Appendix B.
type Interpolate struct {
	Stencil       [5]*Row
	Level, Bottom *Row
	Lower, Upper  *Row
}

func (p *Interpolate) At(s *Scheme, i int) {
	// The variable is a speed, so ε is made proportional to the squared wave speed gh. The weights
	// then do not depend on the units.
	epsilon := 1e-12 * s.G * abs(p.Level[i]-p.Bottom[i])
	// Differences from the middle cell keep a constant exactly constant.
	here := p.Stencil[2][i]
	a, b, d, e := p.Stencil[0][i]-here, p.Stencil[1][i]-here, p.Stencil[3][i]-here, p.Stencil[4][i]-here
	behind, middle, ahead := smoothnessIndicator(a-2*b, a-4*b), smoothnessIndicator(b+d, b-d), smoothnessIndicator(e-2*d, e-4*d)
	tau := abs(ahead - behind)
	wBehind := 1 + square(tau/(behind+epsilon))
	wMiddle := 1 + square(tau/(middle+epsilon))
	wAhead := 1 + square(tau/(ahead+epsilon))
	p.Upper[i] = here + blendParabolas(a, b, d, e, wBehind, wMiddle, wAhead)
	p.Lower[i] = here + blendParabolas(e, d, b, a, wAhead, wMiddle, wBehind)
}

func square(a float64) float64 { return a * a }

func smoothnessIndicator(curvature, slope float64) float64 {
	return 13.0/12*square(curvature) + square(slope)/4
}

// blendParabolas weighs the three parabolas through a, b, 0, d and e, halfway
// between 0 and d.
func blendParabolas(a, b, d, e, w0, w1, w2 float64) float64 {
	w1, w2 = 10*w1, 5*w2
	return (w0*(3*a-10*b) + w1*(3*d-b) + w2*(6*d-e)) / (8 * (w0 + w1 + w2))
}
