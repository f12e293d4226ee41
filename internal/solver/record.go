package solver

import (
	"cmp"
	"math"
	"path/filepath"
	"time"

	"mrswpar/internal/folder"
	"mrswpar/internal/model"
	"mrswpar/io/history"
	"mrswpar/io/netcdf"
)

// Users' scripts rely on these columns: new ones go at the end.
const (
	historyColumns = "step,time,dt,mass,energy,kinetic,magnetic,potential,min_h,div_max,div_mean,rootless_faces"
	probeColumns   = "step,time,probe,h,u,v,a,b"
)

// record writes what is due for the present state. The history's row comes
// last, so its last row at the end time means that the run is whole.
func (r *run) record(atFrame bool) error {
	totals := r.model.Totals()
	if math.IsNaN(totals.Energy()+totals.DivergenceMean) || math.IsInf(totals.Energy(), 0) {
		return r.blowUp("")
	}
	if r.Observe != nil {
		r.Observe(r.model, r.clock, totals)
	}
	if r.files == nil {
		return nil
	}
	if atFrame && r.files.fields != nil {
		names := r.model.Case.Output.Fields
		patch, fill := r.frame(func(k int) model.Rows { return r.model.Quantity(names[k]) })
		if err := r.files.fields.Append(r.clock.Time, patch, fill); err != nil {
			return err
		}
	}
	if err := r.writeMeans(); err != nil {
		return err
	}
	readings := r.model.Probes()
	if r.comm.Rank() == 0 {
		r.writeRows(totals, readings, atFrame)
	}
	return nil
}

// frame feeds a writer with the quantities, coarsened as the case asks.
func (r *run) frame(quantity func(k int) model.Rows) (netcdf.Patch, func(field int) func(row int, dst []float64)) {
	b := r.model.CoarseBlock()
	return netcdf.Patch{Column: b.X0, Row: b.Y0, Columns: b.NX, Rows: b.NY},
		func(field int) func(int, []float64) { return r.model.Coarsen(quantity(field)) }
}

// writeMeans writes the time averages, at the end of the run.
func (r *run) writeMeans() error {
	c := r.model.Case
	from, to := r.model.Window(r.clock.Time)
	if r.clock.Time < c.Time.End || len(c.Average.Fields) == 0 || to <= from {
		return nil
	}
	schema := r.schema(c.Average.Fields)
	schema.Averaged = true
	file, err := netcdf.Create(r.comm, filepath.Join(r.Dir, folder.Averages), schema)
	if err != nil {
		return err
	}
	patch, fill := r.frame(func(k int) model.Rows { return r.model.Mean(k, r.clock.Time, r.clock.DT) })
	return cmp.Or(file.AppendMean(from, to, patch, fill), file.Close())
}

func (r *run) writeRows(t model.Totals, readings []model.Reading, atFrame bool) {
	f := r.files
	begin := func(table *history.Table) {
		table.Int(r.clock.Step)
		table.Float(r.clock.Time)
	}
	for k, reading := range readings {
		begin(f.probes)
		f.probes.Text(r.model.Case.Probes[k].Name)
		for _, value := range reading {
			f.probes.Float(value)
		}
		f.fail(f.probes.EndRow())
	}
	begin(f.history)
	for _, value := range [...]float64{
		r.clock.DT, t.Mass, t.Energy(), t.Kinetic, t.Magnetic, t.Potential, t.LeastDepth, t.DivergenceMax, t.DivergenceMean,
	} {
		f.history.Float(value)
	}
	f.history.Int(t.Rootless)
	f.fail(f.history.EndRow())
	// Someone may be watching the tables grow.
	if now := time.Now(); atFrame || now.Sub(f.flushed) > time.Second {
		f.eachTable((*history.Table).Flush)
		f.flushed = now
	}
}
