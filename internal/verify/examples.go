package verify

import (
	"fmt"
	"math"
)

// The paper shows Examples 4 and 6 to 8 only as pictures. Their expected values
// come from an independent implementation, to four decimals.
const fourthDecimal = 1e-4

func examples() []Check {
	return []Check{
		{Name: "example3", Title: "the paper's convergence table", body: convergenceTable},
		{Name: "example4", Title: "adjustment with shocks, against an independent implementation", body: adjustmentWithShocks},
		{Name: "balance", Title: "magneto-geostrophic balance in the time mean, equation (4.5)", body: balance},
		{Name: "example6", Title: "a magnetic anomaly, against an independent implementation", Long: true,
			body: extremes("example6", 0.9647, 1.5757, 0.1052, 0.7254)},
		{Name: "example7", Title: "a vortex over a hill, against an independent implementation", Long: true,
			body: extremes("example7", 0.9800, 1.3932, 0.0644, 0.5853)},
		{Name: "example8", Title: "a bump in a zonal field, against an independent implementation",
			body: extremes("example8", 0.9556, 1.1434, 0.1722, 1.0924)},
	}
}

// paperCells is Example 3 or 4 on the paper's grid of n cells. A quick run keeps only
// the middle sixteenth of that grid, which no wave leaves by t = 5.
func (l *lab) paperCells(name string, n int) setup {
	part := l.pick(16, 1)
	return builtIn(name).with(interval("y", 200/float64(part))).line(n / part)
}

func convergenceTable(l *lab) {
	table := [][4]float64{
		{1.26e-3, 1.69e-3, 1.10e-3, 1.70e-3},
		{2.74e-4, 3.84e-4, 2.57e-4, 2.59e-4},
		{6.21e-5, 7.38e-5, 6.11e-5, 4.43e-5},
		{1.49e-5, 1.38e-5, 1.50e-5, 7.23e-6},
		{3.67e-6, 2.79e-6, 3.72e-6, 1.30e-6},
	}
	n := 4000
	coarse := l.run(l.paperCells("example3", n))
	for _, row := range table[:l.pick(4, 5)] {
		fine := l.run(l.paperCells("example3", 2*n))
		for k, name := range []string{"h", "u", "v", "a"} {
			norms := l.difference(coarse.end(name).forDiff(), fine.end(name).forDiff())
			l.within(fmt.Sprintf("L1 of %s, %d cells against %d", name, n, 2*n), norms.L1, row[k], 1.5)
		}
		coarse, n = fine, 2*n
	}
}

func adjustmentWithShocks(l *lab) {
	o := l.run(l.paperCells("example4", 32000))
	l.near("least h", o.end("h").least(), 0.8938, fourthDecimal)
	l.near("largest h", o.end("h").largest(), 1.1782, fourthDecimal)
	l.near("least u", o.end("u").least(), -0.4624, fourthDecimal)
	l.near("largest u", o.end("u").largest(), 0.3089, fourthDecimal)
	const stillSmooth = 1.0
	first, early := o.History[0].Energy, 0.0
	for _, r := range o.History {
		if r.Time <= stillSmooth {
			early = max(early, math.Abs(r.Energy-first))
		}
	}
	l.small("change of energy by t = 1, before the shocks", early, 1e-4)
	l.near("energy lost by t = 5", first-o.lastRecord().Energy, 0.0067, fourthDecimal)
}

// balance compares the time means of the pressure and the Coriolis force, the two sides of the
// paper's (4.5), over the range of y that it draws. They cannot agree exactly: their difference
// is the mean acceleration along y, which falls only as one over the time of averaging.
func balance(l *lab) {
	for _, example := range []struct {
		number  int
		stretch float64
		linear  bool
	}{{3, 30, true}, {4, 150, false}} {
		o := l.run(builtIn(fmt.Sprintf("example%d-balance", example.number)).line(l.pick(4000, 32000)).
			with("output.fields=pressure_y,coriolis_y,v", "output.times=['4*pi/f']"))
		imbalance := func(f frame) field {
			return f.Fields["coriolis_y"].minus(f.Fields["pressure_y"]).inside(example.stretch)
		}
		what, mean, force := fmt.Sprintf("Example %d: ", example.number), imbalance(o.Means), o.Means.Fields["coriolis_y"].size()
		l.note(what+"mean imbalance over mean force", mean.size()/force)
		l.small(what+"mean imbalance over that at the end", mean.size()/imbalance(o.last()).size(), 0.1)
		if example.linear {
			from := o.Frames[1]
			gained := o.end("v").minus(from.Fields["v"]).inside(example.stretch)
			remainder := mean.changed(func(cell int, old float64) float64 { return old - gained.Values[cell]/(o.last().Time-from.Time) })
			l.small(what+"less the mean of v_t, over mean force", remainder.size()/force, 0.02)
		}
	}
}

func extremes(name string, leastDepth, largestDepth, speed, strength float64) func(*lab) {
	return func(l *lab) {
		o := l.run(builtIn(name).with("output.fields=h,speed,field_strength"))
		l.near("least h", o.end("h").least(), leastDepth, fourthDecimal)
		l.near("largest h", o.end("h").largest(), largestDepth, fourthDecimal)
		l.near("largest speed", o.end("speed").largest(), speed, fourthDecimal)
		l.near("largest field", o.end("field_strength").largest(), strength, fourthDecimal)
	}
}
