package scheme

// The field's tendency is interpolated to the corners and back, which smooths it at right
// angles to the direction of each sweep. The flux differences T of depth and momentum must be
// smoothed in the same way, or short waves grow where the field is strong. The filter that
// does so is called the cross filter. It replaces T by T − δ²(w·δ²T)/16, where δ² is taken at
// right angles to the sweep.

// SecondDifference finds w·δ²T for the middle one of three cells across a sweep.
type SecondDifference struct {
	Differences  [3]*Terms
	Smoothness   [3]*Row
	FilterWeight *Row
	Out          *Terms
}

func (p *SecondDifference) At(_ *Scheme, i int) {
	weight := p.FilterWeight[i] * smaller(smaller(p.Smoothness[0][i], p.Smoothness[1][i]), p.Smoothness[2][i])
	v := secondDifference(p.Differences[0].three(i), p.Differences[1].three(i), p.Differences[2].three(i)).times(weight)
	p.Out[H][i], p.Out[HU][i], p.Out[HV][i] = v.h, v.q, v.t
}

func secondDifference(before, here, after terms) terms {
	return after.plus(before).minus(here.times(2))
}

// three reads the terms of depth and momentum.
func (r *Terms) three(i int) terms { return terms{h: r[H][i], q: r[HU][i], t: r[HV][i]} }

// Filtered is one sweep's flux differences, and w·δ²T in the three cells across it.
type Filtered struct {
	Differences *Terms
	Second      [3]*Terms
}

func (f *Filtered) at(s *Scheme, i int) terms {
	if s.NoField {
		return f.Differences.three(i)
	}
	return f.Differences.three(i).minus(secondDifference(f.Second[0].three(i), f.Second[1].three(i), f.Second[2].three(i)).times(1.0 / 16))
}

// Assemble sums the tendencies of depth and momentum from both sweeps.
type Assemble struct {
	X, Y Filtered
	Spacing
	Tendency *Terms
}

func (p *Assemble) At(s *Scheme, i int) {
	v := p.X.Differences.three(i).times(-p.OverDX)
	if !s.Line {
		v = p.X.at(s, i).times(-p.OverDX).minus(p.Y.at(s, i).transposed().times(p.OverDY))
	}
	p.Tendency[H][i], p.Tendency[HU][i], p.Tendency[HV][i] = v.h, v.q, v.t
}
