package verify

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/compare"
	"mrswpar/internal/disk"
	"mrswpar/io/netcdf"
	"mrswpar/testdata/reference"
)

func sphere() []Check {
	return []Check{
		{Name: "smooth-globe", Title: "fourth order on the sphere, against a solver in spherical harmonics", body: smoothGlobe},
		{Name: "tilted-rotation", Title: "a rigid rotation over the poles, with a field along it, is steady", body: tiltedRotationOrder},
		{Name: "harmonics", Title: "viscosity and resistivity damp zonal and tilted harmonics at their exact rates", Long: true, body: harmonics},
		{Name: "globe-symmetry", Title: "a case turned by half a turn, or mirrored in the equator, gives that result", body: globeSymmetry},
		{Name: "pole-noise", Title: "noise does not grow round a pole that flow and field cross", Long: true, body: poleNoise},
	}
}

func smoothGlobe(l *lab) {
	const name = "harmonics/smooth-globe"
	dir, remove := l.unpackReferences()
	defer remove()
	text, err := reference.Files.ReadFile(name + ".toml")
	l.must(err)
	names, coarser := []string{"h", "u", "v", "a", "b"}, 0.0
	for k, expected := range []float64{5.2e-4, 4.5e-5, 3.2e-6} { // of an independent implementation
		ny := 16 << k
		o, meanError := l.run(setup{file: name, text: string(text)}.cells(2*ny, ny)), 0.0
		for _, quantity := range names {
			ours := o.end(quantity)
			exact := l.readVariable(filepath.Join(dir, name+".harmonics.nc"), fmt.Sprint(quantity, ny), len(ours.Values))
			meanError += ours.minus(field{ours.Grid, exact}).meanSize() / float64(len(names))
		}
		what := fmt.Sprintf("%d×%d: ", 2*ny, ny)
		l.within(what+"mean error of h, u, v, a and b", meanError, expected, 5)
		if k > 0 {
			l.order(what+"order", compare.Rate(coarser, meanError, 2), 4, 3.5)
		}
		l.small(what+"relative change of the mass", o.massChange(), 1e-14)
		l.small(what+"largest div_max", o.largestDivergence(), 1e-11)
		coarser = meanError
	}
}

// readVariable gives every rank the values of a 2-D variable in a NetCDF file that rank 0 can see.
func (l *lab) readVariable(path, name string, size int) []float64 {
	values := slices.Repeat([]float64{math.Inf(-1)}, size)
	l.must(disk.OnRoot(l.comm, func() error {
		file, err := netcdf.Open(path)
		if err != nil {
			return err
		}
		variable, err := file.Variable(name)
		if err == nil {
			err = variable.Read([]int{0, 0}, variable.Shape(), values)
		}
		return errors.Join(err, file.Close())
	}))
	l.comm.Max(values)
	return values
}

// tiltedRotation turns rigidly about the X axis, which lies in the equator, and has a field along the
// flow. Both are greatest at the poles. The depth balances the centrifugal force less the field's tension.
func tiltedRotation(speed, field float64) setup {
	return globe(fmt.Sprint("define.U=", speed), fmt.Sprint("define.B=", field), "initial.h=1 - (U^2 - B^2)*X^2/2",
		"initial.stream_function=-U*X", "initial.flux_function=-B*(X - (U^2 - B^2)*X^3/6)")
}

// tiltedRotationOrder measures the order at which the error of this steady state at t = 1 falls with the cells'
// size. The error is of second order in the cells at a pole, and the flow carries it downstream in a wake one cell
// wide. That wake covers an area of first order, so on very fine grids the mean error tends to third order.
func tiltedRotationOrder(l *lab) {
	var depth, all, largest [2]float64
	for k := range 2 {
		o := l.run(tiltedRotation(0.3, 0.5).with("time.end=1").cells(64<<k, 32<<k))
		change := func(name string) float64 { return o.end(name).minus(o.start(name)).meanSize() }
		depth[k], all[k], largest[k] = change("h"), change("h")+change("u")+change("v")+change("a")+change("b"), o.drift()
	}
	l.order("mean change of h: order from 64×32 to 128×64", compare.Rate(depth[0], depth[1], 2), 3.7, 3.5)
	l.note("mean change of h, u, v, a and b: the same", compare.Rate(all[0], all[1], 2))
	l.order("their largest change, which is at a pole: the same", compare.Rate(largest[0], largest[1], 2), 2, 1.8)
}

// harmonics starts a weak flow or field from a Legendre polynomial about some axis.
func harmonics(l *lab) {
	const diffusivity = 0.005
	s := globe("initial.h=1", "define.P1=s", "time.end=0.5", "output.fields=energy").cells(128, 64)
	for n, before := 1, "1"; n < 8; n++ { // Bonnet's recursion
		s, before = s.with(fmt.Sprintf("define.P%d=(%d*s*P%d - %d*%s)/%[1]d", n+1, 2*n+1, n, n, before)), fmt.Sprint("P", n)
	}
	for _, term := range []struct {
		name, potential, energy string
		offset                  float64 // viscosity spares rigid rotation, for which l(l + 1) is 2
	}{{"viscosity", "stream_function", "u^2 + v^2", 2}, {"resistivity", "flux_function", "a^2 + b^2", 0}} {
		for _, axis := range []struct{ name, cosine string }{{"zonal", "Z"}, {"tilted", "0.48*X + 0.64*Y + 0.6*Z"}} {
			for _, degree := range []float64{1, 2, 5, 8} {
				o := l.run(s.with("define.s="+axis.cosine, fmt.Sprintf("initial.%s=1e-6*P%g + 0*P8", term.potential, degree),
					fmt.Sprintf("forcing.%s=%g", term.name, diffusivity), "derived.energy="+term.energy))
				what := fmt.Sprintf("%s, %s, l = %g: rate over the diffusivity", term.name, axis.name, degree)
				laplacian := degree * (degree + 1)
				exact := laplacian - term.offset
				l.near(what, -o.growth("energy")/2/diffusivity, exact, max(exact, 1)/100)
			}
		}
	}
}

func globeSymmetry(l *lab) {
	run := func(turn, mirror int) outcome {
		return l.run(globalSwirl(turn, mirror).cells(36, 19).with("perturbation.h=X + 2*Z + Y/2 > 1.8", "forcing.viscosity=0.002*(2 + X + Z)",
			"forcing.resistivity=0.002", "forcing.mass=0.1*Y*(1 + Z)*cos(t)", "tracers.dye.diffusivity=0.002"))
	}
	original, turned, mirrored := run(1, 1), run(-1, 1), run(1, -1)
	var fromTurned, fromMirrored float64
	for name, f := range original.last().Fields {
		sign := 1.0
		if name == "v" || name == "b" {
			sign = -1
		}
		fromTurned = max(fromTurned, f.against(func(lon, lat float64) float64 { return turned.end(name).at(math.Remainder(lon+180, 360), lat) }).size())
		fromMirrored = max(fromMirrored, f.against(func(lon, lat float64) float64 { return sign * mirrored.end(name).at(lon, -lat) }).size())
	}
	l.small("half a turn: largest difference", fromTurned, 1e-12)
	l.small("the mirror image: largest difference", fromMirrored, 1e-12)
}

// poleNoise follows the energy of small departures from a tilted rotation, poleward of 60°. Waves carry that energy
// in and out of the caps, so it is averaged over each third of the run. Most of the noise decays in the first third.
// Only the velocity is measured. The noise has some angular momentum, which slowly rotates the whole state, so the
// departures of the field and the depth grow even in the exact solution.
func poleNoise(l *lab) {
	const third = 40 // frames
	ny := l.pick(24, 48)
	for _, state := range []struct{ speed, field float64 }{{0.5, 0}, {0, 0.5}, {0.3, 0.5}, {0.55, 0.5}, {0.5, 0.5}} {
		o := l.run(tiltedRotation(state.speed, state.field).cells(2*ny, ny).with("forcing.hold=true", "define.noise=1e-9*cos(lat)",
			"perturbation.h=noise*random(1)", "perturbation.u=noise*random(2)", "perturbation.v=noise*random(3)",
			"output.fields=du,dv", "output.every=1", fmt.Sprint("time.end=", 3*third)))
		energies := make([]float64, len(o.Frames))
		for k, f := range o.Frames {
			squares := f.sumOfSquares()
			energies[k] = squares.changed(func(cell int, old float64) float64 {
				if _, lat := squares.centre(cell); math.Abs(lat) < 60 {
					return 0
				}
				return old
			}).integral()
		}
		middle, last := floats.Sum(energies[1+third:][:third])/third, floats.Sum(energies[1+2*third:])/third
		what := fmt.Sprintf("flow %g, field %g: ", state.speed, state.field)
		l.atMost(what+"late energy over that at the start", last/energies[0], 1)
		if state.speed == state.field {
			// A known limit. Every disturbance with u = b is then steady, so the scheme's own error decides whether it grows.
			l.note(what+"over that in mid-run; it grows slowly", last/middle)
			continue
		}
		l.atMost(what+"over that in mid-run", last/middle, 1.1)
	}
}
