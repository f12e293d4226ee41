package fine

import (
	"unsafe"

	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// tracerReach is how many cells to each side a tracer's own stencils read.
const tracerReach = grid.OutsideLayers

// tracerRows holds one tracer's working rows.
type tracerRows struct {
	concentration [8]scheme.Row // from tracerReach cells before the strip
	fluxesY       [2]scheme.Row
	diffusiveY    [4]scheme.Row
	_             scheme.Row
}

// sharedTracerRows holds the working rows that all tracers share.
type sharedTracerRows struct {
	fluxesX, mass, poleMass, ones scheme.Row
	_                             scheme.Row
}

// TracerBytes is the memory that so many tracers take regardless of the block's size.
func TracerBytes(count int) int64 {
	return int64(min(count, 1))*int64(unsafe.Sizeof(sharedTracerRows{})) + int64(count)*int64(unsafe.Sizeof(tracerRows{}))
}

func (w *Sweeper) prepareTracers() {
	if len(w.Tracers) == 0 {
		return
	}
	w.shared, w.tracers = new(sharedTracerRows), make([]tracerRows, len(w.Tracers))
	for i := range w.shared.ones {
		w.shared.ones[i] = 1
	}
}

// at views the concentration of row j from column i of the strip on.
func (t *tracerRows) at(i, j int) *scheme.Row {
	return scheme.Shift(&t.concentration[j&7], i+tracerReach)
}

// transportTracers sets the tracers' tendencies in row j, from the same fluxes and filters as the depth's.
func (w *Sweeper) transportTracers(j int, depth *scheme.Assemble) {
	if len(w.CarriedTracers()) == 0 {
		return
	}
	pass := scheme.TracerTransport{X: &w.shared.fluxesX, Spacing: depth.Spacing, OverArea: w.Metric.Centres(j).OverWeight}
	for k := 0; k < len(pass.SecondX) && !w.X.Line && !w.X.NoField; k++ {
		pass.SecondX[k], pass.SecondY[k] = &depth.X.Second[k][scheme.H], &depth.Y.Second[k][scheme.H]
	}
	for k := range w.tracers {
		t := &w.tracers[k]
		w.loadConcentration(k, j)
		w.tracerFluxX(k, j)
		for row := range grid.NewRows(j, 0, 1) {
			if !w.X.Line {
				w.tracerFluxY(k, row)
			}
		}
		pass.South, pass.North, pass.Tendency = &t.fluxesY[j&1], &t.fluxesY[(j+1)&1], &w.TracerTendencies[k]
		pass.Concentration = [3]*scheme.Row{t.at(-1, j-1), t.at(-1, j), t.at(-1, j+1)}
		compiled.TracerTransport(&pass, w.X, w.Count)
		if w.Tracers[k].Diffusivity > 0 {
			w.diffuseTracer(k, j)
		}
	}
}

func (w *Sweeper) loadConcentration(k, j int) {
	for row := range grid.NewRows(j, -tracerReach, tracerReach) {
		west := w.First - tracerReach
		pass := scheme.PerDepth{Field: w.Stage.InTracers.Row(k, west, row), Depth: w.In.Row(scheme.H, west, row), Out: w.tracers[k].at(-tracerReach, row)}
		compiled.PerDepth(&pass, w.X, w.Count+2*tracerReach)
		w.Tracers[k].Outside.AddTo(pass.Out[:], &w.Strip, row, tracerReach)
	}
}

func (w *Sweeper) tracerFluxX(k, j int) {
	pass := scheme.TracerFlux{
		Points: [2]*scheme.Points{w.points.at(-1, j), w.points.at(0, j)}, Mass: &w.shared.mass, Flux: &w.shared.fluxesX,
		Ahead: w.Stage.InTracers.Row(k, w.First, j+tracerReach+1),
	}
	for n := range pass.MassFluxes {
		pass.MassFluxes[n] = &w.x.fluxes.at(n-1, j).H
	}
	for n := range pass.Concentration {
		pass.Concentration[n] = w.tracers[k].at(n-3, j)
	}
	compiled.TracerFlux(&pass, w.X, w.Count+1)
	for end, edge := range w.Edges[grid.X] {
		if edge == boundary.Open && w.Touches(grid.X, end) {
			w.setInflowFlux(&pass, k, grid.X, end, end*w.Count, j)
		}
	}
}

func (w *Sweeper) tracerFluxY(k, j int) {
	pass := scheme.TracerFlux{
		Points: [2]*scheme.Points{w.points.at(0, j-1), w.points.at(0, j)}, MassFluxes: w.massFluxesY(j),
		Mass: &w.shared.mass, Flux: &w.tracers[k].fluxesY[j&1], Ahead: w.Stage.OtherTracers().Row(k, w.First, j),
	}
	for n := range pass.Concentration {
		pass.Concentration[n] = w.tracers[k].at(0, j+n-3)
	}
	compiled.TracerFlux(&pass, w.Y, w.Count)
	for i := 0; i < w.Count && w.IsOnEdge(boundary.Open, j); i++ {
		w.setInflowFlux(&pass, k, grid.Y, min(j, 1), i, j)
	}
}

// massFluxesY gives the mass fluxes around the faces below row j. Those on a pole
// need no correction, so all three rows are then the same.
func (w *Sweeper) massFluxesY(j int) [3]*scheme.Row {
	fluxes := [3]*scheme.Row{&w.y.fluxes.at(0, j-1).H, &w.y.fluxes.at(0, j).H, &w.y.fluxes.at(0, j+1).H}
	if !w.IsOnEdge(boundary.Pole, j) {
		return fluxes
	}
	inner, out := 2-2*min(j, 1), &w.shared.poleMass
	compiled.PoleMassFlux(&scheme.PoleMassFlux{Inner: fluxes[inner], Ghost: fluxes[2-inner], Out: out}, w.Y, w.Count)
	return [3]*scheme.Row{out, out, out}
}

// setInflowFlux replaces the tracer's flux through a face on an open edge, if the flow there
// is inwards. The incoming fluid has the background's concentration, taken halfway between the
// last cell and its ghost.
func (w *Sweeper) setInflowFlux(pass *scheme.TracerFlux, k, axis, end, i, j int) {
	mass := pass.Mass[i]
	if (mass > 0) != (end == grid.Low) {
		return
	}
	tracer, cell := &w.Tracers[k], [2]int{w.First + i, j}
	cell[axis] -= end
	offset := tracer.Outside[axis][end][grid.OutsideLayers+cell[1-axis]].Offsets[0]
	pass.Flux[i] = mass * (tracer.Background.Cells(0, cell[grid.X], cell[grid.Y], 1)[0] + float64(offset/2))
}

// diffuseTracer adds ∇·(κh∇c) to the tendency of row j.
func (w *Sweeper) diffuseTracer(k, j int) {
	t, circle, kappa := &w.tracers[k], w.Metric.Centres(j), w.Tracers[k].Diffusivity
	flux := scheme.DiffusiveFlux{Rate: kappa}
	for row := range grid.NewRows(j, -1, 2) {
		flux.Gradient, flux.Flux = w.Metric.Faces(row).Scale*circle.OverDY, &t.diffusiveY[row&3]
		for n := range flux.Depth {
			flux.Depth[n], flux.Values[n] = w.In.Row(scheme.H, w.First, row+n-2), t.at(0, row+n-2)
		}
		compiled.DiffusiveFlux(&flux, w.Y, w.Count)
	}
	flux.Gradient, flux.Flux = circle.OverDX, &w.shared.fluxesX
	pass := scheme.FluxDivergence{
		X: flux.Flux, Spacing: scheme.Spacing{OverDX: circle.OverDX, OverDY: circle.OverDY / circle.Scale},
		Tendency: w.DiffusiveTendency(sweep.FirstTracer+k, j),
	}
	for n := range flux.Depth {
		flux.Depth[n], flux.Values[n], pass.Y[n] = w.In.Row(scheme.H, w.First+n-3, j), t.at(n-3, j), &t.diffusiveY[(j+n-1)&3]
	}
	if pole, inwards := w.poleBeside(j); inwards != 0 {
		// A row beside a pole has 11/12 of its nominal area. The tracer's total is conserved only if
		// its flux difference along y uses the same formula as that of the mass.
		r, along := w.shared, func(k int) *scheme.Row { return &t.diffusiveY[(pole+k*inwards)&3] }
		polar := scheme.PolarMass{
			Ghost: along(-1), First: along(1), Second: along(2), Smoothness: [2]*scheme.Row{&r.ones, &r.ones}, Inwards: float64(inwards), Difference: &r.fluxesX,
		}
		compiled.PolarMass(&polar, w.Y, w.Count)
		compiled.Add(&scheme.Add{From: polar.Difference, Weight: pass.OverDY, To: pass.Tendency}, w.Y, w.Count)
		pass.OverDY = 0
	}
	compiled.DiffusiveFlux(&flux, w.X, w.Count+3)
	compiled.FluxDivergence(&pass, w.X, w.Count)
}
