package verify

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"math"
	"os"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/model"
	"mrswpar/internal/solver"
	"mrswpar/kernel"
)

// lab runs the setups of one check. Its methods are collective.
type lab struct {
	Options
	sheet
	comm comm.Comm
}

// abandoned is the panic that ends a check whose run has failed, so that checks need no error handling. carryOut
// recovers it, prints the error, and counts the check as failed.
type abandoned struct{ error }

func (l *lab) carryOut(body func(*lab)) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case abandoned:
			l.fail(reason.error)
		default:
			panic(reason)
		}
	}()
	body(l)
}

// must abandons the check on all ranks if any has an error.
func (l *lab) must(err error) {
	if err := comm.Agree(l.comm, err); err != nil {
		panic(abandoned{err})
	}
}

// pick chooses a size for a quick run or a full one.
func (l *lab) pick(quick, full int) int {
	if l.Full {
		return full
	}
	return quick
}

// run solves a setup. If its grid is too small for all the ranks, some stay idle.
func (l *lab) run(s setup) outcome { return l.runAs(solver.Job{MayIdle: true}, s) }

// runAs solves a setup with the layout, folder and kernel that a job asks for.
func (l *lab) runAs(job solver.Job, s setup) outcome { return l.runOn(l.comm, job, s) }

// runAlone solves a setup on rank 0.
func (l *lab) runAlone(s setup) outcome {
	alone := l.comm.Split(l.comm.Rank(), 0)
	defer alone.Free()
	if l.comm.Rank() != 0 {
		return l.share(outcome{}, nil)
	}
	return l.runOn(alone, solver.Job{}, s)
}

func (l *lab) runOn(group comm.Comm, job solver.Job, s setup) outcome {
	var o outcome
	job.Source, job.Sets, job.Program = s.source, s.sets, l.Program
	job.Observe, job.Report = o.observe, warnings{&o.Warnings}
	if job.Kernel == nil {
		job.Kernel = l.Kernel
	}
	result, err := solver.Run(group, job)
	o.Seconds = result.Cost.Seconds
	return l.share(o, err)
}

// warnings is a solver.Reporter that keeps the warnings and drops the rest.
type warnings struct{ list *[]string }

func (w warnings) Warn(message string)          { *w.list = append(*w.list, message) }
func (warnings) Begin(model.Plan, solver.Clock) {}
func (warnings) Progress(solver.Clock)          {}

// kernels lists the kernels that every rank can run, from the fastest.
func (l *lab) kernels() (names []kernel.Kernel) {
	all := kernel.Kernels()
	lacking := make([]int64, len(all))
	for k := range all {
		if !all[k].Available() {
			lacking[k] = 1
		}
	}
	l.comm.Sum(lacking)
	for k := range all {
		if lacking[k] == 0 {
			names = append(names, all[k])
		}
	}
	return names
}

// scratch makes a folder, and returns it with the function that removes it. It is
// under the working directory, since that is the file system which runs will use.
func (l *lab) scratch() (dir string, remove func()) {
	l.must(disk.OnRoot(l.comm, func() (err error) {
		if dir, err = os.MkdirTemp(".", "mrswpar-verify-"); err != nil {
			return fmt.Errorf("%w: run this check from a folder that you may write to", err)
		}
		return nil
	}))
	dir = string(l.comm.Broadcast([]byte(dir), 0))
	return dir, func() { l.must(disk.OnRoot(l.comm, func() error { return os.RemoveAll(dir) })) }
}

// share gives rank 0's outcome to every rank, since a small grid leaves some ranks out of the run.
func (l *lab) share(o outcome, err error) outcome {
	l.must(err)
	var packed bytes.Buffer
	if l.comm.Rank() == 0 {
		err = gob.NewEncoder(&packed).Encode(o)
	}
	l.must(err)
	var shared outcome
	l.must(gob.NewDecoder(bytes.NewReader(l.comm.Broadcast(packed.Bytes(), 0))).Decode(&shared))
	return shared
}

// observe keeps in memory the history, frames and means that the run would write.
func (o *outcome) observe(m *model.Model, now solver.Clock, totals model.Totals) {
	c := m.Case
	o.History = append(o.History, record{now.Time, totals.Mass, totals.Energy(), totals.DivergenceMean, totals.DivergenceMax, powers(m)})
	if slices.Contains(c.FrameTimes(), now.Time) {
		o.Frames = append(o.Frames, gather(m, now.Time, c.Output.Fields, func(k int) model.Rows { return m.Quantity(c.Output.Fields[k]) }))
	}
	if now.Time == c.Time.End {
		o.Means = gather(m, now.Time, c.Average.Fields, func(k int) model.Rows { return m.Mean(k, now.Time, now.DT) })
	}
}

// powers gives the history's last columns by name, if the case has a budget.
func powers(m *model.Model) map[string]float64 {
	if !m.Case.History.Budget {
		return nil
	}
	columns, values := m.Case.HistoryColumns(), m.Measure().Further
	named := map[string]float64{}
	for k, name := range columns[len(columns)-len(values):] {
		named[name] = values[k]
	}
	return named
}

// gather gives every rank some quantities on the whole grid. Each rank fills in its
// own cells, and the arrays are summed as integers, which keeps even the sign of a zero.
func gather(m *model.Model, t float64, names []string, quantity func(k int) model.Rows) frame {
	columns, rows := m.Shape()
	whole, row := frame{t, map[string]field{}}, make([]float64, m.Block.NX)
	for k, name := range names {
		bits, read := make([]int64, columns*rows), quantity(k)
		for j := range m.Block.NY {
			read(j, row)
			for i, value := range row {
				bits[(m.Block.Y0+j)*columns+m.Block.X0+i] = int64(math.Float64bits(value))
			}
		}
		m.Comm.Sum(bits)
		values := make([]float64, len(bits))
		for i, b := range bits {
			values[i] = math.Float64frombits(uint64(b))
		}
		whole.Fields[name] = field{m.Case.Grid, values}
	}
	return whole
}
