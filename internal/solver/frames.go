package solver

import (
	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/internal/model"
	"mrswpar/io/netcdf"
)

func fieldsOutput() output {
	return output{
		name:   folder.Fields,
		wanted: func(c *casefile.Case) bool { return len(c.Output.Fields) > 0 },
		times:  (*casefile.Case).FrameTimes,
		bytes: func(c *casefile.Case, _ int64) float64 {
			return fileBytes(gridSchema(c, c.Output.Fields), len(c.FrameTimes()))
		},
		open: func(r *run, path string, length int64) (writer, error) {
			c := r.model.Case
			return r.openFrames(path, length, gridSchema(c, c.Output.Fields), c.FrameTimes(), func() (netcdf.Patch, fill) {
				return r.coarsened(func(k int) model.Rows { return r.model.Quantity(c.Output.Fields[k]) })
			})
		},
	}
}

// fill gives the rows of a rank's patch, for each field of a frame.
type fill = func(field int) func(row int, dst []float64)

// frames writes a NetCDF file that gains a frame at each of its times.
type frames struct {
	file  *netcdf.Writer
	times []float64
	frame func() (netcdf.Patch, fill)
}

func (r *run) openFrames(path string, length int64, s netcdf.Schema, times []float64, frame func() (netcdf.Patch, fill)) (_ writer, err error) {
	s.Source = r.Program
	w := frames{times: times, frame: frame}
	if length > 0 {
		w.file, err = netcdf.Reopen(r.comm, path, s, int(length))
	} else {
		w.file, err = netcdf.Create(r.comm, path, s)
	}
	return w, err
}

func (w frames) write(now moment) error {
	if !now.isAt(w.times) {
		return nil
	}
	patch, values := w.frame()
	return w.file.Append(now.Time, patch, values)
}

func (w frames) sync() (int64, error) { return int64(w.file.Frames()), w.file.Sync() }

func (w frames) close() error { return w.file.Close() }

// coarsened returns this rank's patch of the output grid, and a function that averages each quantity onto it.
func (r *run) coarsened(quantity func(k int) model.Rows) (netcdf.Patch, fill) {
	b := r.model.CoarseBlock()
	return netcdf.Patch{Column: b.X0, Row: b.Y0, Columns: b.NX, Rows: b.NY},
		func(field int) func(int, []float64) { return r.model.Coarsen(quantity(field)) }
}
