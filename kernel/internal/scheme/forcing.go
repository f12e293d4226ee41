package scheme

// Source is what every forcing pass works on. Each adds its term to the tendency dU/dt.
type Source struct {
	State    State
	Rate     *Row
	Tendency *Terms
}

// Drag slows the flow.
type Drag struct{ Source }

func (p *Drag) At(_ *Scheme, i int) {
	p.Tendency[HU][i] -= p.Rate[i] * p.State[HU][i]
	p.Tendency[HV][i] -= p.Rate[i] * p.State[HV][i]
}

// drain removes depth at a rate, or adds it if the rate is negative. Fluid that is removed
// takes its momentum with it. Fluid that is added is at rest, and so brings none.
func (p *Source) drain(i int, rate float64) {
	v := p.State.primitive(i)
	p.Tendency[H][i] -= rate
	p.Tendency[HU][i] -= v.u * larger(rate, 0)
	p.Tendency[HV][i] -= v.v * larger(rate, 0)
}

// Relax moves the depth towards a target.
type Relax struct {
	Source
	Target *Row
}

func (p *Relax) At(_ *Scheme, i int) { p.drain(i, p.Rate[i]*(p.State[H][i]-p.Target[i])) }

// MassSource adds depth at the given rate.
type MassSource struct{ Source }

func (p *MassSource) At(_ *Scheme, i int) { p.drain(i, -p.Rate[i]) }

// Accelerate applies a force for each unit of mass to one component of the momentum.
type Accelerate struct {
	Depth, Force, Tendency *Row
	Ahead                  *Row // the next row of the force
}

func (p *Accelerate) At(_ *Scheme, i int) {
	prefetch(p.Ahead, i)
	p.Tendency[i] += p.Depth[i] * p.Force[i]
}

// Sponge relaxes depth and momentum towards the background state.
type Sponge struct {
	Source
	Background [HV + 1]*Row
}

func (p *Sponge) At(_ *Scheme, i int) {
	for field := range HV + 1 {
		p.Tendency[field][i] -= p.Rate[i] * (p.State[field][i] - p.Background[field][i])
	}
}

// Hold subtracts the background state's own tendency, Held, so that this state stays exactly
// steady. For the momentum, Held is treated as an acceleration, and so is scaled by the depth
// over the background's depth. A fixed force would make waves grow.
type Hold struct {
	Held                   State
	Depth, BackgroundDepth *Row
	Tendency               *Terms
}

func (p *Hold) At(s *Scheme, i int) {
	held, ratio := p.Held.get(s, i), p.Depth[i]/p.BackgroundDepth[i]
	held.q, held.t = ratio*held.q, ratio*held.t
	p.Tendency.set(s, i, p.Tendency.get(s, i).minus(held))
}

// Power finds the rate at which a tendency changes the energy of each unit of area.
type Power struct {
	State      State
	Bottom     *Row
	Tendency   *Terms
	Out        *Row
	FlatBottom float64 // stands for Bottom if there is no topography
}

func (p *Power) At(s *Scheme, i int) {
	c, rate := p.State.primitive(i), p.Tendency.five(i)
	level := c.h + p.FlatBottom
	if s.Topography {
		level = c.h + p.Bottom[i]
	}
	perDepth := s.G*level - (c.u*c.u+c.v*c.v+c.a*c.a+c.b*c.b)/2
	p.Out[i] = perDepth*rate.h + (c.u*rate.q + c.v*rate.t) + (c.a*rate.m + c.b*rate.s)
}
