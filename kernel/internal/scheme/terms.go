package scheme

// terms has one number for each equation: a flux, a jump or a tendency. In a sweep
// they belong to h, q, ht, m, hs and A. Along x that is also the order of the state.
type terms struct{ h, q, t, m, s, bigA float64 }

// Terms is a row of terms.
type Terms [A + 1]Row

func (a terms) plus(b terms) terms {
	return terms{a.h + b.h, a.q + b.q, a.t + b.t, a.m + b.m, a.s + b.s, a.bigA + b.bigA}
}

func (a terms) minus(b terms) terms {
	return terms{a.h - b.h, a.q - b.q, a.t - b.t, a.m - b.m, a.s - b.s, a.bigA - b.bigA}
}

func (a terms) times(k float64) terms {
	return terms{k * a.h, k * a.q, k * a.t, k * a.m, k * a.s, k * a.bigA}
}

// transposed turns the terms of a sweep along y into the order of the state.
func (a terms) transposed() terms { return terms{a.h, a.t, a.q, a.s, a.m, a.bigA} }

// five reads rows that have no term for A.
func (r *Terms) five(i int) terms {
	return terms{h: r[H][i], q: r[HU][i], t: r[HV][i], m: r[HA][i], s: r[HB][i]}
}

func (r *Terms) setFive(i int, v terms) {
	r[H][i], r[HU][i], r[HV][i], r[HA][i], r[HB][i] = v.h, v.q, v.t, v.m, v.s
}

func (r *Terms) get(s *Scheme, i int) terms {
	v := r.five(i)
	if s.TracksA() {
		v.bigA = r[A][i]
	}
	return v
}

func (r *Terms) set(s *Scheme, i int, v terms) {
	r.setFive(i, v)
	if s.TracksA() {
		r[A][i] = v.bigA
	}
}

func (r *State) get(s *Scheme, i int) terms {
	v := terms{h: r[H][i], q: r[HU][i], t: r[HV][i], m: r[HA][i], s: r[HB][i]}
	if s.TracksA() {
		v.bigA = r[A][i]
	}
	return v
}

func (r *State) set(s *Scheme, i int, v terms) {
	r[H][i], r[HU][i], r[HV][i], r[HA][i], r[HB][i] = v.h, v.q, v.t, v.m, v.s
	if s.TracksA() {
		r[A][i] = v.bigA
	}
}

func (r *State) prefetch(s *Scheme, i int) {
	for field := range A {
		prefetch(r[field], i)
	}
	if s.TracksA() {
		prefetch(r[A], i)
	}
}

// primitive is a cell's depth, velocity and field.
type primitive struct{ h, overH, u, v, a, b float64 }

func (r *State) primitive(i int) primitive {
	h := r[H][i]
	overH := 1 / h
	return primitive{h, overH, r[HU][i] * overH, r[HV][i] * overH, r[HA][i] * overH, r[HB][i] * overH}
}
