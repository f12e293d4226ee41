package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// A stage of the global form goes over the block three times.
//
//  1. It sums the increments of the Coriolis potential P along each row and column.
//     A prefix sum over the blocks then gives P on this block's edges.
//  2. It reconstructs from E = e + P, and stores the fluxes of K = F − R. R, the
//     integral of the sources, counts from the block's own edge. Another prefix
//     sum gives the part of R that lies in earlier blocks.
//  3. It subtracts that part, takes differences and advances the state.

const integrals = scheme.Integrals

type globalRows struct {
	increment, upperHalf scheme.Terms
	r                    scheme.Terms // on a row of faces along y
	p                    [2]scheme.Row
}

type globalState struct {
	fluxes [2]grid.Array // through each cell's lower face
	// p holds P in each row and each column, and r each component of R likewise.
	p, r [2][]float64
	// ghosts is the change of P over the ghosts before the block.
	ghosts [2][]float64
}

// prepareGlobal allocates the sums. Those of the columns are padded, so that a
// pass can view a whole Row from any column.
func (w *Sweeper) prepareGlobal(in *grid.Array) {
	for axis, lines := range [2]int{in.NY, in.NX + len(scheme.Row{})} {
		if axis == grid.Y && w.X.Line {
			break
		}
		g := &w.global
		g.fluxes[axis] = grid.New(in.Fields, in.Shape)
		g.p[axis], g.ghosts[axis], g.r[axis] = make([]float64, lines), make([]float64, lines), make([]float64, integrals*lines)
	}
}

func (w *Sweeper) advanceGlobally(sums sweep.Sums) {
	g, in := &w.global, w.Stage.In
	if !g.fluxes[grid.X].Exists() {
		w.prepareGlobal(in)
	}
	w.sumIncrements(in)
	for axis := range w.axes() {
		sums.Exscan(axis, g.p[axis])
		for k, change := range g.ghosts[axis] {
			g.p[axis][k] -= change
		}
		clear(g.r[axis])
	}
	w.reconstructAll(in, (*globalFluxes)(w))
	for axis := range w.axes() {
		sums.Exscan(axis, g.r[axis])
	}
	w.EachStrip(in, func() {
		for j := range in.NY {
			w.difference(j)
			w.Force(j)
			w.Update(j, w.Tendency)
		}
		w.FinishStrip()
	})
}

func (w *Sweeper) axes() int {
	if w.X.Line {
		return 1
	}
	return 2
}

// increments writes the increments of P for n cells of row j from column i: along x
// into the row that it returns, and along y added to alongY.
func (w *Sweeper) increments(in *grid.Array, i, j, n int, alongY *scheme.Row) []float64 {
	pass := scheme.CoriolisIncrements{Rotation: w.Rotation(i, j), X: &w.rows.p[grid.X], Y: alongY}
	in.Point(&pass.State, i, j)
	compiled.CoriolisIncrements(&pass, w.X, n)
	return pass.X[:n]
}

// sumIncrements sums the increments of P over the block, and over the ghosts before it.
func (w *Sweeper) sumIncrements(in *grid.Array) {
	defer compiled.FlushSubnormals(w.X).Restore() // the ghosts along x lie in no strip
	g, unused := &w.global, &w.rows.spare[0]
	clear(g.p[grid.Y])
	clear(g.ghosts[grid.Y])
	for j := -w.halo(); j < 0 && !w.X.Line; j++ {
		w.EachStrip(in, func() { w.increments(in, w.First, j, w.Count, (*scheme.Row)(g.ghosts[grid.Y][w.First:])) })
	}
	for j := range in.NY {
		g.ghosts[grid.X][j], g.p[grid.X][j] = sum(w.increments(in, -w.halo(), j, w.halo(), unused)), 0
		w.EachStrip(in, func() {
			alongY := unused
			if !w.X.Line {
				alongY = (*scheme.Row)(g.p[grid.Y][w.First:])
			}
			g.p[grid.X][j] += sum(w.increments(in, w.First, j, w.Count, alongY))
		})
	}
}

func sum(values []float64) float64 {
	var a, b, c, d float64 // four chains hide the adder's latency
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d = a+values[0], b+values[1], c+values[2], d+values[3]
	}
	for _, value := range values {
		a += value
	}
	return (a + b) + (c + d)
}

// addPotentials turns the heads of row j into E, and carries P on to the next
// strip and the next row.
func (w *Sweeper) addPotentials(cells *scheme.Cells, j int) {
	g := &w.global
	if j >= 0 && j < w.In.NY {
		along, p := scheme.Shift(&cells.X, scheme.Margin-w.halo()), &w.rows.p[grid.X]
		n, running := w.Count+2*w.halo(), g.p[grid.X][j]
		for i, increment := range along.CoriolisIncrement[:n] {
			p[i], running = running, running+increment
		}
		g.p[grid.X][j] = p[w.Count]
		compiled.Potential(&scheme.Potential{Along: along, P: p}, w.X, n)
	}
	if !w.X.Line {
		p := (*scheme.Row)(g.p[grid.Y][w.First:])
		compiled.Potential(&scheme.Potential{Along: scheme.Shift(&cells.Y, scheme.Margin), P: p}, w.X, w.Count)
	}
}

// globalFluxPass points the pass at the current row of faces along an axis.
func (w *Sweeper) globalFluxPass(axis int) scheme.GlobalFlux {
	r := w.rows
	pass := scheme.GlobalFlux{Face: w.faces(axis), Upper: w.upper, CellJump: &r.cellJumpY, Increment: &r.increment, UpperHalf: &r.upperHalf}
	if axis == grid.X {
		pass.Upper, pass.CellJump = scheme.Shift(w.upper, 1), scheme.Shift(&r.x.CellJump, 1)
	}
	return pass
}

// globalFluxes is the faceUser that stores the fluxes of K.
type globalFluxes Sweeper

// storeFluxes stores n fluxes of row j without their R, and returns their rows.
func (f *globalFluxes) storeFluxes(axis, j, n int) scheme.State {
	pass := (*Sweeper)(f).globalFluxPass(axis)
	f.global.fluxes[axis].Point(&pass.Flux, f.First, j)
	f.global.fluxes[axis].Point(&pass.Ahead, f.First, j+1)
	compiled.GlobalFlux(&pass, &f.Axes[axis].Scheme, n)
	return pass.Flux
}

// alongX does the work of the pass SubtractIntegral one face after another. Here R
// is a running sum along the row, which a vector cannot form.
func (f *globalFluxes) alongX(j int) {
	n, carry := f.Count, f.global.r[grid.X][integrals*j:][:integrals]
	flux, increment := f.storeFluxes(grid.X, j, n+1), &f.rows.increment
	q, t, m, s := carry[0], carry[1], carry[2], carry[3]
	fq, ft, fm, fs := flux[scheme.HU], flux[scheme.HV], flux[scheme.HA], flux[scheme.HB]
	for i := range fq[:n] {
		fq[i], ft[i], fm[i], fs[i] = fq[i]-q, ft[i]-t, fm[i]-m, fs[i]-s
		q, t, m, s = q+increment[scheme.HU][i], t+increment[scheme.HV][i], m+increment[scheme.HA][i], s+increment[scheme.HB][i]
	}
	for k, r := range [...]float64{q, t, m, s} {
		flux[scheme.HU+k][n] -= r
		carry[k] = r
	}
}

func (f *globalFluxes) alongY(j int) {
	w, r := (*Sweeper)(f), &f.rows.r
	if j == 0 {
		*r = scheme.Terms{}
	}
	if j == w.In.NY {
		for k := range integrals {
			copy(w.columnsOfR(k)[:w.Count], r[scheme.HU+k][:])
		}
	}
	pass := scheme.SubtractIntegral{Flux: f.storeFluxes(grid.Y, j, w.Count), Increment: &w.rows.increment, R: r}
	compiled.SubtractIntegral(&pass, w.Y, w.Count)
}

func (w *Sweeper) columnsOfR(component int) *scheme.Row {
	r := w.global.r[grid.Y]
	return (*scheme.Row)(r[component*len(r)/integrals+w.First:])
}

func (w *Sweeper) difference(j int) {
	g := &w.global
	pass := scheme.GlobalDifference{BeforeX: [integrals]float64(g.r[grid.X][integrals*j:]), Spacing: w.Spacing, Tendency: w.Tendency}
	g.fluxes[grid.X].Point(&pass.West, w.First, j)
	if !w.X.Line {
		for k, array := range [...]*grid.Array{&g.fluxes[grid.X], &g.fluxes[grid.Y], w.In, w.Stage.Other()} {
			array.Point(&pass.Ahead[k], w.First, j+2)
		}
		g.fluxes[grid.Y].Point(&pass.South, w.First, j)
		g.fluxes[grid.Y].Point(&pass.North, w.First, j+1)
		for k := range pass.BeforeY {
			pass.BeforeY[k] = w.columnsOfR(k)
		}
	}
	compiled.GlobalDifference(&pass, w.X, w.Count)
}
