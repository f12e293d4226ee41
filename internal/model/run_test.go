package model_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/isa"
	"mrswpar/internal/model"
	"mrswpar/internal/solver"
	"mrswpar/io/history"
	"mrswpar/io/netcdf"
)

// trial is a case, which these tests run through the solver and judge by its files.
type trial struct {
	text        string
	sets        []string
	ranks       int
	layout      [2]int
	kernel      *isa.Kernel
	checkpoints bool
}

// outcome is a trial's folder, and what it told the user.
type outcome struct {
	t        *testing.T
	dir      string
	warnings []string
}

func (o *outcome) Warn(message string)            { o.warnings = append(o.warnings, message) }
func (o *outcome) Begin(model.Plan, solver.Clock) {}
func (o *outcome) Progress(solver.Clock)          {}

func (tr trial) with(sets ...string) trial {
	tr.sets = append(tr.sets[:len(tr.sets):len(tr.sets)], sets...)
	return tr
}

func (tr trial) on(ranks int) trial {
	tr.ranks = ranks
	return tr
}

func (tr trial) try(t *testing.T) (*outcome, error) {
	o := &outcome{t: t, dir: t.TempDir()}
	if !tr.checkpoints {
		tr = tr.with("checkpoint.every=never")
	}
	job := solver.Job{
		Source: func() (casefile.Source, error) { return casefile.Source{Name: "trial", Text: []byte(tr.text)}, nil },
		Sets:   tr.sets, Dir: o.dir, Layout: tr.layout, Kernel: tr.kernel, Report: o,
	}
	return o, comm.RunLocal(max(tr.ranks, tr.layout[0]*tr.layout[1], 1), func(c comm.Comm) error {
		_, err := solver.Run(c, job)
		return err
	})
}

func (tr trial) run(t *testing.T) *outcome {
	t.Helper()
	o, err := tr.try(t)
	require.NoError(t, err)
	return o
}

// resume goes on with a trial that wrote checkpoints.
func (o *outcome) resume(ranks int, sets ...string) {
	require.NoError(o.t, comm.RunLocal(ranks, func(c comm.Comm) error {
		_, err := solver.Run(c, solver.Job{Mode: solver.Resume, Dir: o.dir, Sets: sets, Report: o})
		return err
	}))
}

func (o *outcome) path(name string) string { return filepath.Join(o.dir, name) }

func (o *outcome) bytes(name string) []byte {
	data, err := os.ReadFile(o.path(name))
	require.NoError(o.t, err)
	return data
}

// last is a field's last frame.
func (o *outcome) last(name string) []float64 { return readLast(o.t, o.path("fields.nc"), name) }

func (o *outcome) column(file, name string) []float64 {
	table, err := history.Read(o.path(file))
	require.NoError(o.t, err)
	values, err := table.Numbers(name)
	require.NoError(o.t, err)
	return values
}

// sample is a formula on the cells of a two-dimensional run.
func (o *outcome) sample(formula func(x, y float64) float64) (values []float64) {
	xs := o.last("x")
	for _, y := range o.last("y") {
		for _, x := range xs {
			values = append(values, formula(x, y))
		}
	}
	return values
}

func readLast(t *testing.T, path, name string) []float64 {
	file, err := netcdf.Open(path)
	require.NoError(t, err)
	variable, err := file.Variable(name)
	require.NoError(t, err)
	count, size := variable.Shape(), 1
	start := make([]int, len(count))
	if variable.Dimensions()[0] == "time" {
		start[0], count[0] = count[0]-1, 1
	}
	for _, n := range count {
		size *= n
	}
	values := make([]float64, size)
	require.NoError(t, variable.Read(start, count, values))
	require.NoError(t, file.Close())
	return values
}

func reference(t *testing.T, name string) trial {
	text, err := os.ReadFile(filepath.Join(references, name+".toml"))
	require.NoError(t, err)
	return trial{text: string(text)}
}

const references = "../../testdata/reference"
