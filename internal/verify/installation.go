package verify

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/compare"
	"mrswpar/internal/disk"
	"mrswpar/internal/isa"
	"mrswpar/internal/results"
	"mrswpar/internal/solver"
)

// installation lists the checks of the machine rather than of the scheme. Their
// grids grow with the number of ranks, so that every rank takes part.
func installation() []Check {
	return []Check{
		{Name: "ranks", Title: "all ranks together give the bits of one", body: onSeveralRanks(sameBits)},
		{Name: "forms", Title: "the global form agrees with the local", body: sameForms},
		{Name: "kernels", Title: "the vector kernels give the same bits, and the scalar kernel agrees", body: sameKernels},
		{Name: "files", Title: "all ranks write a run, resume it, and it reads back whole", body: sameFiles},
	}
}

// narrowest is the fewest cells across a block that every variant allows: the depth of fine's halo.
const narrowest = 5

// shortRun is a few steps on a grid that grows with the layout, and divides unevenly.
func shortRun(layout [2]int) setup {
	return swirl("x", "y", "u", "v").cells(37+narrowest*layout[0], 23+narrowest*layout[1]).with("time.end=2*min(dx, dy)")
}

// shortGlobe is like shortRun, on the sphere. It has a jump in the depth, a tracer and much of the forcing.
func shortGlobe(layout [2]int) setup {
	return stirred(globalSwirl(1, 1)).cells(38+2*narrowest*layout[0], 23+narrowest*layout[1]).with("time.end=2*min(dx, dy)",
		"forcing.viscosity=0.001", "forcing.resistivity=0.001", "forcing.drag=0.1", "forcing.hold=true", "perturbation.h=X + Z > 0.9")
}

// squarest is the layout of so many ranks whose sides differ least.
func squarest(ranks int) [2]int {
	short := 1
	for n := 2; n*n <= ranks; n++ {
		if ranks%n == 0 {
			short = n
		}
	}
	return [2]int{short, ranks / short}
}

// layouts gives the squarest layout both ways round.
func (l *lab) layouts() [][2]int {
	layout := squarest(l.comm.Size())
	return slices.Compact([][2]int{layout, {layout[1], layout[0]}})
}

// onSeveralRanks does a check on the lab's ranks or, if it has only one, on six in this process.
func onSeveralRanks(body func(*lab)) func(*lab) {
	return func(l *lab) {
		if l.comm.Size() > 1 {
			body(l)
			return
		}
		const ranks = 6
		fmt.Fprintf(l.out, "  one rank was given, so this uses %d in one process, and tests no MPI\n", ranks)
		options, first := l.Options, l.sheet
		l.must(comm.RunLocal(ranks, func(c comm.Comm) error {
			own := &lab{Options: options, comm: c, sheet: first}
			if c.Rank() != 0 {
				own.out = io.Discard
			}
			own.carryOut(body)
			if c.Rank() == 0 {
				l.sheet = own.sheet
			}
			return nil
		}))
	}
}

// withForcing gives a setup a variant, a jump in the depth, and much of the forcing.
// Stirring is left to the caller, since not all edges take it.
func withForcing(s setup, variant string) setup {
	s = s.variant(variant).with("forcing.viscosity=0.01", "forcing.drag=0.1", "forcing.hold=true",
		"forcing.force_x=0.1*cos(y - t)", "forcing.mass=0.1*sin(x + t)", "perturbation.h=hypot(x - 2, y - 3) < 1")
	if variant == "paper" {
		return s
	}
	return s.with("forcing.resistivity=0.01")
}

func stirred(s setup) setup {
	return s.with("stirring.wavenumber=2", "stirring.width=0.95", "stirring.amplitude=0.1", "stirring.memory=0.1")
}

// everyMethod gives a short forced run of each variant between some edges, and one on the sphere.
func everyMethod(layout [2]int, edges ...string) (runs []named) {
	for _, variant := range allVariants() {
		runs = append(runs, named{variant, withForcing(shortRun(layout), variant).with(edges...)})
	}
	return append(runs, named{"sphere", shortGlobe(layout)})
}

func sameBits(l *lab) {
	for _, layout := range l.layouts() {
		difference := func(s setup) float64 {
			return l.runAs(solver.Job{Layout: layout}, s).last().distance(l.runAlone(s).last())
		}
		for _, edges := range []string{"periodic", "wall", "outflow", "open"} {
			s, largest := shortRun(layout).edges(edges), 0.0
			if edges == "periodic" || edges == "wall" {
				s = stirred(s)
			}
			for _, variant := range allVariants() {
				largest = max(largest, difference(withForcing(s, variant)))
				if l.Full {
					largest = max(largest, difference(shortRun(layout).edges(edges).variant(variant)))
				}
			}
			what := fmt.Sprintf("%dx%d blocks, %s: ", layout[0], layout[1], edges)
			l.small(what+"largest difference of any variant", largest, 0)
			l.small(what+"fine, five cells a block", difference(withForcing(s, "fine").cells(narrowest*layout[0], narrowest*layout[1])), 0)
		}
		globe, what := shortGlobe(layout), fmt.Sprintf("%dx%d blocks, the sphere: ", layout[0], layout[1])
		l.small(what+"largest difference", difference(globe), 0)
		l.small(what+"blocks five cells thick", difference(globe.line(narrowest*layout[1])), 0)
	}
}

func sameForms(l *lab) {
	for _, layout := range l.layouts() {
		for _, variant := range []string{"paper", "sharp"} {
			s, job := shortRun(layout).variant(variant).with("boundary.x=periodic", "boundary.south=wall"), solver.Job{Layout: layout}
			l.small(fmt.Sprintf("%dx%d blocks, %s: global against local", layout[0], layout[1], variant),
				l.runAs(job, s.form("global")).last().distance(l.runAs(job, s).last()), 1e-11)
		}
	}
}

func sameKernels(l *lab) {
	kernels, layout := l.kernels(), squarest(l.comm.Size())
	if len(kernels) == 1 {
		l.skip("only the scalar kernel runs here")
		return
	}
	for _, c := range everyMethod(layout, "boundary.x=periodic", "boundary.south=wall", "boundary.north=open") {
		on := func(k isa.Kernel) frame { return l.runAs(solver.Job{Layout: layout, Kernel: &k}, c.setup).last() }
		fastest := on(kernels[0])
		for _, k := range kernels[1:] {
			bound := 0.0
			if k == isa.Scalar {
				bound = 1e-12 // it alone does not fuse multiplications into additions
			}
			l.small(fmt.Sprintf("%s: %s against %s", c.name, k, kernels[0]), on(k).distance(fastest), bound)
		}
	}
}

func sameFiles(l *lab) {
	dir, remove := l.scratch()
	defer remove()
	layout := squarest(l.comm.Size())
	for _, c := range everyMethod(layout, "boundary.x=periodic", "boundary.y=wall") {
		s := stirred(c.setup).with("output.every=min(dx, dy)")
		job := solver.Job{Layout: layout, Dir: filepath.Join(dir, c.name)}
		unbroken := l.runAlone(s)
		l.runAs(job, s.with("time.end=min(dx, dy)"))
		job.Mode = solver.Resume
		l.runAs(job, custom("time.end=2*min(dx, dy)"))

		largest := make([]float64, len(unbroken.Frames))
		l.must(disk.OnRoot(l.comm, func() error { return readBack(job.Dir, unbroken.Frames, largest) }))
		l.comm.Max(largest)
		for k, when := range []string{"first frame", "frame at the checkpoint", "frame after the resume"} {
			l.small(c.name+": "+when+", against one unbroken rank", largest[k], 0)
		}
	}
}

// readBack finds the largest difference between each frame and its copy in a folder or a file.
func readBack(path string, frames []frame, largest []float64) error {
	run, err := results.Open(path)
	if err != nil {
		return err
	}
	defer results.Close(run)
	if held := max(1, len(run.Times)); held != len(frames) { // a file without times is one frame
		return fmt.Errorf("%s holds %d frames, not %d", path, held, len(frames))
	}
	for k, frame := range frames {
		for name, expected := range frame.Fields {
			rows, err := run.Field(name, k)
			if err != nil {
				return err
			}
			norms, err := compare.Difference(compare.Field{Grid: run.Grid, Rows: rows}, expected.forDiff())
			if err != nil {
				return err
			}
			largest[k] = max(largest[k], norms.Max)
		}
	}
	return nil
}
