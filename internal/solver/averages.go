package solver

import (
	"cmp"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/internal/model"
	"mrswpar/io/netcdf"
)

func averagesOutput() output {
	return output{
		name:   folder.Averages,
		wanted: func(c *casefile.Case) bool { return len(c.Average.Fields) > 0 },
		bytes:  func(c *casefile.Case, _ int64) float64 { return fileBytes(gridSchema(c, c.Average.Fields), 1) },
		open: func(r *run, path string, _ int64) (writer, error) {
			w := averages{r, path}
			return w, disk.OnRoot(r.comm, w.dropIfCut)
		},
	}
}

// averages writes the means over time, all at once at the end of the run.
type averages struct {
	run  *run
	path string
}

// dropIfCut removes averages.nc when a resume discards output that those means included.
func (w averages) dropIfCut() error {
	from, to := w.run.model.Window(w.run.clock.Time)
	if middle := folder.StoredTimes(w.path); len(middle) == 1 && middle[0] > (from+to)/2 {
		return folder.Remove(w.path)
	}
	return nil
}

func (w averages) write(now moment) error {
	r, c := w.run, w.run.model.Case
	from, to := r.model.Window(now.Time)
	if now.Time < c.Time.End || to <= from {
		return nil
	}
	schema := gridSchema(c, c.Average.Fields)
	schema.Averaged, schema.Source = true, r.Program
	file, err := netcdf.Create(r.comm, w.path, schema)
	if err != nil {
		return err
	}
	patch, values := r.coarsened(func(k int) model.Rows { return r.model.Mean(k, now.Time, now.DT) })
	return cmp.Or(file.AppendMean(from, to, patch, values), file.Close())
}

func (averages) sync() (int64, error) { return 0, nil }
func (averages) close() error         { return nil }
