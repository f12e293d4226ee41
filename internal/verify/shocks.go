package verify

import (
	"fmt"

	"mrswpar/internal/compare"
)

func shocks() []Check {
	return []Check{
		{Name: "dam-break", Title: "sharp and fine converge to the exact dam breaks", body: sharpAndFine(damBreaks)},
		{Name: "streams", Title: "they converge for colliding and parting streams", body: sharpAndFine(meetingStreams)},
		{Name: "magnetic-riemann", Title: "they converge for a Riemann problem with a field", body: sharpAndFine(magneticJump)},
		{Name: "strong-streams", Title: "fine survives streams that all but dry the bed", body: strongStreams},
	}
}

func damBreaks(l *lab, variant string) {
	for _, d := range []float64{0.1, 0.001, 0.5, 0.01}[:l.pick(2, 4)] {
		l.converges(fmt.Sprint(variant, ", d = ", d), damBreak(d).variant(variant), riemann{south: stream{h: 1}, north: stream{h: d}})
	}
}

func meetingStreams(l *lab, variant string) {
	for _, c := range []struct {
		name       string
		exact      riemann
		y, percent float64 // y avoids the small error that the initial jump leaves at y = 0
	}{{"colliding", streams(-3), 0.08, 0.1}, {"parting", streams(1.5), 0.025, 2}} {
		what := variant + ", " + c.name
		o := l.converges(what, builtIn(c.name+"-streams").variant(variant), c.exact)
		l.within(what+": middle depth", o.end("h").at(0, c.y), c.exact.middle().h, c.percent)
	}
}

func magneticJump(l *lab, variant string) {
	exact := magneticRiemann()
	o := l.converges(variant, builtIn("magnetic-riemann").variant(variant), exact)
	for _, middle := range []struct {
		name  string
		value float64
	}{{"h", exact.middle().h}, {"v", exact.middle().v}, {"u", 0.5}, {"a", 0.5}} {
		f := o.end(middle.name)
		if variant == "sharp" {
			l.near("sharp: "+middle.name+" at y = 0", f.at(0, 0), middle.value, 1e-5)
			continue
		}
		// A shock leaves ripples about ten cells long behind it, which fine hardly damps.
		const stretch = 0.05
		miss := f.less(middle.value).inside(stretch)
		l.near("fine: mean of "+middle.name+" near y = 0", middle.value+miss.integral()/(2*stretch), middle.value, 1e-5)
		l.note("fine: the ripples on it", miss.size())
	}
}

func strongStreams(l *lab) {
	h := l.run(builtIn("colliding-streams").variant("fine")).end("h")
	l.near("colliding at ±3: middle depth", h.at(0, 0.08), streams(-3).middle().h, 0.001)
	l.near("colliding at ±3: largest depth", h.largest(), 4.872, 0.005)
	parting := builtIn("parting-streams").variant("fine")
	l.positive("parting at ±3: least depth at the end", l.run(parting.with("define.V=3")).end("h").least())
	l.positive("parting at ±4 across hb = 0.1: the same", l.run(parting.with("define.V=4", "initial.hb=0.1")).end("h").least())
}

func damBreak(d float64) setup { return builtIn("dam-break").with(fmt.Sprint("define.d=", d)) }

func streams(v float64) riemann { return riemann{south: stream{1, -v}, north: stream{1, v}} }

func magneticRiemann() riemann { return riemann{south: stream{h: 1}, north: stream{h: 2}, m: 1} }

// converges checks that the mean error in h falls at first order, the most that a jump
// allows. With a shock at the wrong speed it would stop falling. The runs are repeated
// with a tiny f and a tiny slope, which switch on the code for sources but leave the
// exact solution as it is. It returns the finer of the plain runs.
func (l *lab) converges(what string, s setup, exact riemann) (plain outcome) {
	const factor = 8
	n := l.pick(200, 800)
	for k, source := range []struct{ name, set string }{
		{"", "physics.f=0"}, {", f = 1e-6", "physics.f=1e-6"}, {", slope 1e-6", "physics.topography=1e-6*y"},
	} {
		coarse, fine := l.run(s.with(source.set).line(n)), l.run(s.with(source.set).line(factor*n))
		depth := exact.depth(fine.last().Time)
		coarseError, fineError := coarse.end("h").against(depth).meanSize(), fine.end("h").against(depth).meanSize()
		if k == 0 {
			plain = fine
			l.note(fmt.Sprintf("%s: mean error in h on %d cells", what, factor*n), fineError)
		}
		l.order(fmt.Sprintf("%s%s: order from %d cells", what, source.name, n), compare.Rate(coarseError, fineError, factor), 1, 0.8)
	}
	return plain
}
