package verify

import (
	"fmt"

	"mrswpar/internal/compare"
)

func shocks() []Check {
	return []Check{
		{Name: "dam-break", Title: "sharp converges to the exact dam breaks", body: func(l *lab) {
			for _, d := range []float64{0.5, 0.1, 0.01, 0.001} {
				l.converges(fmt.Sprint("d = ", d), damBreak(d), riemann{south: stream{h: 1}, north: stream{h: d}})
			}
		}},
		{Name: "streams", Title: "sharp converges for colliding and parting streams", body: func(l *lab) {
			l.meeting("colliding", streams(-3), 0.08, 0.1)
			l.meeting("parting", streams(1.5), 0.025, 2)
		}},
		{Name: "magnetic-riemann", Title: "sharp converges for a Riemann problem with a field", body: func(l *lab) {
			exact := magneticRiemann()
			o := l.converges("magnetic", builtIn("magnetic-riemann"), exact)
			l.near("h at y = 0", o.end("h").at(0, 0), exact.middle().h, 1e-5)
			l.near("v at y = 0", o.end("v").at(0, 0), exact.middle().v, 1e-5)
			l.near("u at y = 0", o.end("u").at(0, 0), 0.5, 1e-5)
			l.near("a at y = 0", o.end("a").at(0, 0), 0.5, 1e-5)
		}},
	}
}

func damBreak(d float64) setup { return builtIn("dam-break").with(fmt.Sprint("define.d=", d)) }

func streams(v float64) riemann { return riemann{south: stream{1, -v}, north: stream{1, v}} }

// meeting also checks the depth between two streams, at a y clear of the blemish that their first jump leaves at 0.
func (l *lab) meeting(what string, exact riemann, y, percent float64) {
	o := l.converges(what, builtIn(what+"-streams"), exact)
	l.within(what+": middle depth", o.end("h").at(0, y), exact.middle().h, percent)
}

func magneticRiemann() riemann { return riemann{south: stream{h: 1}, north: stream{h: 2}, m: 1} }

// converges holds the mean error in h to first order, the most that a jump
// allows. A shock at the wrong speed stalls it. Sources too small to matter must
// not bring that back. It returns the finer run without them.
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
