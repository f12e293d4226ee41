package verify

import "math"

func invariants() []Check {
	return []Check{
		{Name: "mass", Title: "mass is kept between walls and in a periodic box", body: mass},
		{Name: "momentum", Title: "sharp keeps momentum without sources or field", body: momentum},
		{Name: "swap", Title: "swapping x and y, with f negated, transposes the result", body: swap},
	}
}

func mass(l *lab) {
	s := swirl("x", "y", "u", "v").plane(53, 41).with("perturbation.h=hypot(x - 2, y - 3) < 1", "time.end=3")
	for _, edges := range []string{"wall", "periodic"} {
		for _, variant := range bothVariants() {
			o := l.run(s.edges(edges).variant(variant))
			l.small(edges+", "+variant+": relative change", o.lastRecord().Mass/o.History[0].Mass-1, 1e-14)
		}
	}
}

func momentum(l *lab) {
	s := custom("initial.h=where(hypot(x, 2*y) < 0.5, 2, 0.2) + 0.3*(x > y)", "initial.u=1 + sin(pi*y)", "initial.v=0.5 + (x > 0.3)",
		"output.fields=hu,hv", "time.end=0.5").square(1, 48).edges("periodic").variant("sharp")
	for _, form := range bothForms() {
		o := l.run(s.form(form))
		for _, name := range []string{"hu", "hv"} {
			l.small("2-D shocks, "+form+": relative change of "+name, o.end(name).sum()/o.start(name).sum()-1, 1e-13)
		}
	}
	l.small("dam break of 100:1: relative error", l.damBreakMomentum("sharp", 800), 1e-13)
}

// damBreakMomentum is the relative error of a dam break's total momentum, which
// the pressures at the two ends raise at a steady rate.
func (l *lab) damBreakMomentum(variant string, cells int) float64 {
	const d = 0.01
	o := l.run(damBreak(d).variant(variant).line(cells).with("output.fields=hv"))
	return math.Abs(o.end("hv").integral()/(o.last().Time*(1-d*d)/2) - 1)
}

func swap(l *lab) {
	// A reflection reverses the sense of rotation, and the sign of a flux function.
	original := swirl("x", "y", "u", "v").plane(37, 29).with("boundary.x=periodic", "boundary.south=wall")
	mirrored := swirl("y", "x", "v", "u").plane(29, 37).with("boundary.y=periodic", "boundary.west=wall",
		"physics.f=-0.8", "initial.flux_function=-0.4*sin(X)*sin(2*Y)")
	for _, variant := range bothVariants() {
		for _, form := range bothForms() {
			o, twin := l.run(original.variant(variant).form(form)), l.run(mirrored.variant(variant).form(form))
			largest := 0.0
			for name, twinName := range map[string]string{"h": "h", "u": "v", "v": "u", "a": "b", "b": "a"} {
				transposed := twin.end(twinName)
				largest = max(largest, o.end(name).against(func(x, y float64) float64 { return transposed.at(y, x) }).size())
			}
			l.small(variant+", "+form+": largest difference", largest, 1e-12)
		}
	}
}
