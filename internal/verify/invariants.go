package verify

import "math"

func invariants() []Check {
	return []Check{
		{Name: "mass", Title: "mass is kept between walls and in a periodic box", body: mass},
		{Name: "momentum", Title: "sharp and fine keep momentum without sources or field", body: momentum},
		{Name: "divergence", Title: "fine keeps the field's divergence and every mean through shocks", body: divergence},
		{Name: "edge-divergence", Title: "the history's divergence leaves out what lies past an edge", body: edgeDivergence},
		{Name: "mirror", Title: "a box with walls equals a quarter of the mirrored periodic one", body: mirror},
		{Name: "swap", Title: "swapping x and y, with f negated, transposes the result", body: swap},
	}
}

func mass(l *lab) {
	s := swirl("x", "y", "u", "v").cells(53, 41).with("perturbation.h=hypot(x - 2, y - 3) < 1", "time.end=3")
	for _, edges := range []string{"wall", "periodic"} {
		for _, variant := range allVariants() {
			o := l.run(s.edges(edges).variant(variant))
			l.small(edges+", "+variant+": relative change", o.massChange(), 1e-14)
		}
	}
}

func momentum(l *lab) {
	s := custom("initial.h=where(hypot(x, 2*y) < 0.5, 2, 0.2) + 0.3*(x > y)", "initial.u=1 + sin(pi*y)", "initial.v=0.5 + (x > 0.3)",
		"output.fields=hu,hv", "time.end=0.5").square(1, 48).edges("periodic")
	for _, c := range schemes("sharp", "fine") {
		o := l.run(s.scheme(c))
		for _, name := range []string{"hu", "hv"} {
			l.small("2-D shocks, "+c.String()+": relative change of "+name, o.end(name).integral()/o.start(name).integral()-1, 1e-13)
		}
	}
	for _, variant := range []string{"sharp", "fine"} {
		l.small("dam break of 100:1, "+variant+": relative error", l.damBreakMomentum(variant, 800), 1e-13)
	}
}

// damBreakMomentum is the relative error of a dam break's total momentum, which
// the pressures at the two ends raise at a steady rate.
func (l *lab) damBreakMomentum(variant string, cells int) float64 {
	const d = 0.01
	o := l.run(damBreak(d).variant(variant).line(cells).with("output.fields=hv"))
	return math.Abs(o.end("hv").integral()/(o.last().Time*(1-d*d)/2) - 1)
}

func divergence(l *lab) {
	o := l.run(builtIn("orszag-tang").variant("fine").cells(96, 96).with("time.end=3", conserved))
	l.small("Orszag-Tang: largest change at any corner", cornerDivergence(o.last()).minus(cornerDivergence(o.Frames[0])).size(), 1e-11)
	for _, name := range []string{"h", "hu", "hv", "ha", "hb"} {
		l.small("Orszag-Tang: change of the mean of "+name, o.end(name).minus(o.start(name)).mean(), 1e-14)
	}
	walled := withForcing(swirl("x", "y", "u", "v"), "fine").cells(53, 41).edges("wall").with("time.end=3")
	l.small("shocks between walls, from a flux function: div_max", l.run(walled).largestDivergence(), 1e-11)
}

// cornerDivergence is (ha)_x + (hb)_y to fourth order, at the north-east corner of each cell of a periodic grid.
func cornerDivergence(f frame) field {
	ha, hb := f.Fields["ha"], f.Fields["hb"]
	between, slope := [4]float64{-1. / 16, 9. / 16, 9. / 16, -1. / 16}, [4]float64{1. / 24, -27. / 24, 27. / 24, -1. / 24}
	g := ha.Grid
	return ha.changed(func(cell int, _ float64) (sum float64) {
		west, south := cell%g.NX-1, cell/g.NX-1
		for j := range 4 {
			for i := range 4 {
				sum += slope[i]*between[j]*ha.wrapped(west+i, south+j)/g.DX() + between[i]*slope[j]*hb.wrapped(west+i, south+j)/g.DY()
			}
		}
		return sum
	})
}

// edgeDivergence uses a field without divergence that varies across the edges. The ghost cells repeat
// the last cell, so a difference that reached them would show a divergence that is not there.
func edgeDivergence(l *lab) {
	s := custom("initial.h=1", "initial.flux_function=0.1*x*y", "time.end=0").square(1, 32)
	for _, edges := range []string{"outflow", "open"} {
		for _, variant := range allVariants() {
			l.small(edges+", "+variant+": div_max at the start", l.run(s.edges(edges).variant(variant)).largestDivergence(), 1e-13)
		}
	}
}

// mirror uses fields that are even or odd about both axes. It has f = 0, since a reflection would reverse the rotation.
func mirror(l *lab) {
	const nx, ny = 23, 19
	s := custom("physics.topography=0.2*cos(x)*cos(2*y)", "initial.level=1.5 + 0.2*cos(2*x)*cos(y) + (hypot(abs(x) - 1, abs(y) - 2) < 0.7)",
		"initial.u=0.3*sin(x)*cos(y)", "initial.v=0.2*sin(2*y)", "initial.flux_function=0.4*sin(x)*sin(2*y)", "time.end=1.5")
	box := s.with("grid.x=[0, 'pi']", "grid.y=[0, 'pi']").cells(nx, ny).edges("wall")
	whole := s.with("grid.x=['-pi', 'pi']", "grid.y=['-pi', 'pi']").cells(2*nx, 2*ny).edges("periodic")
	for _, variant := range allVariants() {
		mirrored, largest := l.run(whole.variant(variant)), 0.0
		for name, quarter := range l.run(box.variant(variant)).last().Fields {
			largest = max(largest, quarter.against(mirrored.end(name).at).size())
		}
		l.small(variant+": largest difference", largest, 1e-12)
	}
}

func swap(l *lab) {
	// A reflection reverses the sense of rotation, and the sign of a flux function.
	original := swirl("x", "y", "u", "v").cells(37, 29).with("boundary.x=periodic", "boundary.south=wall")
	mirrored := swirl("y", "x", "v", "u").cells(29, 37).with("boundary.y=periodic", "boundary.west=wall",
		"physics.f=-0.8", "initial.flux_function=-0.4*sin(X)*sin(2*Y)")
	for _, c := range allSchemes() {
		o, twin := l.run(original.scheme(c)), l.run(mirrored.scheme(c))
		largest := 0.0
		for name, twinName := range map[string]string{"h": "h", "u": "v", "v": "u", "a": "b", "b": "a"} {
			transposed := twin.end(twinName)
			largest = max(largest, o.end(name).against(func(x, y float64) float64 { return transposed.at(y, x) }).size())
		}
		l.small(c.String()+": largest difference", largest, 1e-12)
	}
}
