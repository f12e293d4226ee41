// Package resultstest writes output folders from formulas, for the tests of what reads them.
package resultstest

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/io/netcdf"
)

// Fields gives each field's formula.
type Fields map[string]func(x, y, t float64) float64

// Run describes a file. It is 1-D if X is left out.
type Run struct {
	Title  string
	X, Y   netcdf.Axis
	Times  []float64
	Fields Fields
	// Radius puts the run on a sphere. The formulas then take longitude and latitude in degrees.
	Radius float64
	// Averaged writes averages.nc, over the window between the first two Times.
	Averaged bool
	// Case is the text of the case that the file holds.
	Case string
	// Units gives the units of "x", "y", "time" and the fields, by name.
	Units map[string]string
}

// Globe is a run with one frame on the whole unit sphere. Its formulas take longitude and latitude in radians.
func Globe(nx, ny int, fields Fields) Run {
	r := Run{
		X: netcdf.Axis{Cells: nx, Low: -180, High: 180}, Y: netcdf.Axis{Cells: ny, Low: -90, High: 90},
		Radius: 1, Times: []float64{0}, Fields: Fields{},
	}
	for name, formula := range fields {
		r.Fields[name] = func(lon, lat, t float64) float64 { return formula(lon*geometry.Degree, lat*geometry.Degree, t) }
	}
	return r
}

// Write makes the run's file in a new folder, and returns the folder.
func (r Run) Write(t testing.TB) string {
	t.Helper()
	folder, file := t.TempDir(), "fields.nc"
	if r.Averaged {
		file = "averages.nc"
	}
	r.WriteAs(t, filepath.Join(folder, file))
	return folder
}

// WriteAs makes the run's file under any name, such as zonal.nc beside another run's fields.nc.
func (r Run) WriteAs(t testing.TB, path string) {
	t.Helper()
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error { return r.write(c, path) }))
}

func (r Run) write(c comm.Comm, path string) error {
	names := slices.Sorted(maps.Keys(r.Fields))
	schema := netcdf.Schema{X: r.X, Y: r.Y, Title: r.Title, Case: r.Case, Units: r.Units, Averaged: r.Averaged, Radius: r.Radius}
	for _, name := range names {
		schema.Fields = append(schema.Fields, netcdf.Field{Name: name, LongName: name})
	}
	writer, err := netcdf.Create(c, path, schema)
	if err != nil {
		return err
	}
	patch := netcdf.Patch{Columns: r.X.Cells, Rows: r.Y.Cells}
	if r.X.Cells == 0 {
		patch = netcdf.Patch{Columns: r.Y.Cells, Rows: 1}
	}
	rows := func(field int, t float64) func(int, []float64) {
		return func(row int, dst []float64) {
			for i := range dst {
				x, y := 0.0, r.Y.Centre(i)
				if r.X.Cells > 0 {
					x, y = r.X.Centre(i), r.Y.Centre(row)
				}
				dst[i] = r.Fields[names[field]](x, y, t)
			}
		}
	}
	fill := func(t float64) func(int) func(int, []float64) {
		return func(field int) func(int, []float64) { return rows(field, t) }
	}
	if r.Averaged {
		return errors.Join(writer.AppendMean(r.Times[0], r.Times[1], patch, fill(r.Times[1])), writer.Close())
	}
	for _, t := range r.Times {
		err = errors.Join(err, writer.Append(t, patch, fill(t)))
	}
	return errors.Join(err, writer.Close())
}
