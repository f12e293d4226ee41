package solver

import (
	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/io/netcdf"
)

func zonalOutput() output {
	return output{
		name:   folder.Zonal,
		wanted: func(c *casefile.Case) bool { return len(c.Zonal.Fields) > 0 },
		times:  (*casefile.Case).ZonalTimes,
		bytes: func(c *casefile.Case, _ int64) float64 {
			return fileBytes(zonalSchema(c), len(c.ZonalTimes()))
		},
		open: func(r *run, path string, length int64) (writer, error) {
			return r.openFrames(path, length, zonalSchema(r.model.Case), r.model.Case.ZonalTimes(), r.zonalMeans)
		},
	}
}

func zonalSchema(c *casefile.Case) netcdf.Schema {
	s := schemaOf(c, c.Zonal.Fields)
	s.Y, s.CellMethods = netcdf.Axis{Cells: c.Grid.NY, Low: c.Grid.Y[0], High: c.Grid.Y[1]}, "x: mean"
	if c.Grid.Spherical() {
		s.CellMethods = "longitude: mean"
	}
	return s
}

// zonalMeans gives all of a frame of zonal.nc to rank 0 to write, since it is only one row.
func (r *run) zonalMeans() (patch netcdf.Patch, _ fill) {
	c := r.model.Case
	if r.comm.Rank() == 0 {
		patch = netcdf.Patch{Columns: c.Grid.NY, Rows: 1}
	}
	return patch, func(field int) func(int, []float64) {
		means := r.model.ZonalMean(c.Zonal.Fields[field])
		return func(_ int, dst []float64) { copy(dst, means) }
	}
}
