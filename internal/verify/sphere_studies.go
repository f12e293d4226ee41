package verify

import (
	"fmt"
	"math"

	"mrswpar/internal/compare"
)

// sphereStudies lists the checks of the built-in cases on the sphere. Unless they say otherwise, the expected
// values come from a solver in spherical harmonics, or from the linearised equations.
func sphereStudies() []Check {
	return []Check{
		{Name: "williamson2", Title: "Williamson's steady zonal flow stays as it is", body: williamson2},
		{Name: "williamson5", Title: "Williamson's flow over a mountain, against spherical harmonics", Long: true, body: williamson5},
		{Name: "galewsky", Title: "Galewsky's jet, against spherical harmonics", Long: true, body: galewsky},
		{Name: "tachocline", Title: "the tachocline's instability grows as the linearised equations say", Long: true,
			body: instability("tachocline", 24, 64, 0.047408)},
		{Name: "polar-instability", Title: "the polar instability grows as the linearised equations say", Long: true,
			body: instability("polar-instability", 32, 32, 0.116696)},
		{Name: "hot-jupiter-globe", Title: "a hot Jupiter's hot spot, against spherical harmonics", body: hotJupiter},
		{Name: "polar-blast", Title: "strong blasts cross a pole, and keep the mass and the divergence", Long: true, body: polarBlasts},
	}
}

func williamson2(l *lab) {
	var errors [2]float64
	for k, expected := range []float64{3.5e-6, 2.0e-7} { // of an independent implementation
		o := l.run(builtIn("williamson2").cells(64<<k, 32<<k))
		errors[k] = math.Sqrt(o.end("h").minus(o.start("h")).meanSquare() / o.start("h").meanSquare())
		l.within(fmt.Sprintf("%d×%d: relative L2 error of h at day 5", 64<<k, 32<<k), errors[k], expected, 5)
	}
	l.order("order", compare.Rate(errors[0], errors[1], 2), 4, 3.5)
}

func williamson5(l *lab) {
	o := l.run(builtIn("williamson5").with("output.fields=level"))
	l.near("lowest surface at day 15, in metres", o.end("level").least(), 5031.6, 1)
	l.near("highest surface", o.end("level").largest(), 5954.0, 1)
	l.small("relative change of the mass", o.massChange(), 1e-14)
}

func galewsky(l *lab) {
	h := l.run(builtIn("galewsky").with("time.end=4*3600")).end("h")
	// The extremes lie between the cells' centres.
	l.near("least h at 4 hours, in metres", h.least(), 9051.9, 5)
	l.near("largest h", h.largest(), 10182.7, 5)
	l.near("least h, against an independent implementation", h.least(), 9054.7, 0.1)
	l.near("largest h, against the same", h.largest(), 10180.9, 0.1)
	// Without the bump nothing depends on longitude, so a few columns do as well as many.
	o := l.run(builtIn("galewsky").with("define.bump=0").cells(l.pick(16, 256), 128))
	l.near("without the bump: change of u in 6 days, out of 80 m/s", o.end("u").minus(o.start("u")).size(), 0.03, 0.005)
}

// instability measures the growth from the sixth e-folding to the ninth. By then the other modes have
// fallen behind, and the wave is still small enough to be linear.
func instability(name string, nx, ny int, rate float64) func(*lab) {
	return func(l *lab) {
		o := l.run(l.study(name, nx, ny).with("define.seed=1e-8", "output.fields=wave_energy",
			fmt.Sprint("output.times=[", 6/rate, "]"), fmt.Sprint("time.end=", 9/rate)))
		l.within("growth rate of the amplitude", o.growth("wave_energy")/2, rate, 1)
	}
}

func hotJupiter(l *lab) {
	const depth = 4e6
	o := l.run(l.study("hot-jupiter-globe", 64, 32))
	longitude, height := equatorialPeak(o.end("h"))
	u, meanU := o.end("u"), 0.0
	for i := range u.Grid.NX {
		meanU += u.interpolated(u.Grid.CentreX(i), 0) / float64(u.Grid.NX)
	}
	l.near("on the equator at day 10: the peak's degrees east", longitude, 26.75, 0.2)
	l.near("its depth, over the depth at rest", height/depth, 1.3859, 2e-4)
	l.near("the mean of u, in m/s", meanU, 22.9, 0.1)
	longitude, _ = equatorialPeak(l.run(l.study("hot-jupiter-magnetic", 48, 24)).end("h"))
	l.negative("hot-jupiter-magnetic: the peak's degrees east", longitude)
}

// equatorialPeak finds where a field is highest on the equator, to a hundredth of a degree.
func equatorialPeak(f field) (longitude, height float64) {
	height = math.Inf(-1)
	for hundredths := -18000; hundredths < 18000; hundredths++ {
		if value := f.interpolated(float64(hundredths)/100, 0); value > height {
			longitude, height = float64(hundredths)/100, value
		}
	}
	return longitude, height
}

// polarBlasts lets a column ten times as deep as the layer collapse, and runs until the front has reached the other pole.
func polarBlasts(l *lab) {
	ny := l.pick(48, 128)
	for _, latitude := range []int{65, 90} {
		for _, field := range []int{0, 1, 2} {
			o := l.run(builtIn("polar-blast").cells(2*ny, ny).with(fmt.Sprint("define.centre=deg*", latitude), fmt.Sprint("define.B=", field), "time.end=3"))
			what := fmt.Sprintf("from %d° north, field %d: ", latitude, field)
			l.small(what+"relative change of the mass", o.massChange(), 1e-14)
			l.small(what+"largest div_max", o.largestDivergence(), 1e-11)
		}
	}
}
