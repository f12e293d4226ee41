package solver

import (
	"fmt"
	"math"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model"
	"mrswpar/internal/resume"
)

// Forecast is what a run is expected to take.
type Forecast struct {
	Plan model.Plan
	// Finished says that the folder holds the whole run already.
	Finished bool
	Frames   int
	Steps    int64 // still to take, if the speeds stay as they are
	Memory   int64 // of the largest rank, in bytes
	Disk     int64 // at its peak, in bytes
}

// trialCells is the largest grid whose initial state a dry run builds whole.
const trialCells = 1 << 22

// DryRun checks a job that is to run on the given number of ranks, and writes nothing. If the job has
// MayIdle, it may use fewer.
func DryRun(c comm.Comm, job Job, ranks int) (Forecast, error) {
	r := newRun(c, job)
	r.dry = true
	forecast, err := r.forecast(ranks)
	return forecast, refuse(err)
}

func (r *run) forecast(ranks int) (f Forecast, err error) {
	c, earlier, err := r.findWork()
	if err != nil {
		return f, err
	}
	if r.MayIdle {
		ranks = model.UsefulRanks(c, ranks)
	}
	if f.Plan, err = r.plan(c, ranks); err != nil {
		return f, err
	}
	for rank := range ranks {
		f.Memory = max(f.Memory, model.Bytes(f.Plan, rank))
	}
	f.Frames, f.Finished = len(c.FrameTimes()), earlier.Finished
	var inputs []string
	if !earlier.Finished {
		var dt float64
		if earlier.Checkpoint != nil {
			dt, err = r.resumedStep(f.Plan, earlier)
		} else {
			dt, inputs, err = r.firstStep(f.Plan)
		}
		if err != nil {
			return f, err
		}
		f.Steps = timetableOf(c).steps(earlier.Time, dt)
	}
	f.Disk = diskBytes(f.Plan, f.Steps)
	r.Report.Begin(f.Plan, clockOf(earlier))
	r.reportInputs(inputs)
	// The real run may be on another machine or at another time, so the checks of memory, disk and folder only warn.
	if err := fits(f.Plan, 0, min(ranks, r.comm.Neighbours()), earlier.Checkpoint != nil); err != nil {
		r.Report.Warn(err.Error())
	}
	r.warnOfFullDisk(f.Disk)
	if r.comm.Rank() == 0 {
		if err := r.checkFolder(f.Plan); err != nil {
			r.Report.Warn(err.Error())
		}
	}
	return f, nil
}

// firstStep builds the initial state, to check it and to find its time step. A large grid is
// replaced by a coarser one. A case with input files keeps its own grid if that fits in
// memory, since a file without coordinates suits only one grid.
func (r *run) firstStep(plan model.Plan) (dt float64, inputs []string, err error) {
	if err := r.checkInputsShared(plan); err != nil {
		return 0, nil, err
	}
	c, shrink := plan.Case, 1.0
	columns, rows := plan.Shape()
	mustMatch := len(plan.InputFiles()) > 0 && r.fitsHere(plan)
	if excess := float64(columns) * float64(rows) / trialCells; excess > 1 && !mustMatch {
		if plan.Case, shrink, err = r.coarser(c, excess); err != nil {
			return 0, nil, err
		}
	}
	dt, err = r.trialStep(plan, shrink, func() ([]string, error) {
		notes, err := r.model.Initialise()
		if plan.Case == c {
			inputs = r.model.Inputs
		}
		return notes, err
	})
	return dt, inputs, err
}

// resumedStep finds the time step from the speeds in a checkpoint. The step that
// the checkpoint records is no guide, since it may have been cut to land on a frame.
func (r *run) resumedStep(plan model.Plan, earlier resume.Earlier) (float64, error) {
	if r.fitsHere(plan) {
		return r.trialStep(plan, 1, func() ([]string, error) { return r.load(earlier) })
	}
	now, was := plan.Case.Time, earlier.Case.Time
	switch clock := clockOf(earlier); {
	case now.DT > 0:
		return now.DT, nil
	case clock.Step == 0 || was.DT > 0:
		dt, _, err := r.firstStep(plan)
		return dt, err
	default: // the mean step so far
		return max(clock.DT, clock.Time/float64(clock.Step)) * now.CFL / was.CFL, nil
	}
}

// fitsHere reports whether the whole grid fits in the memory of the dry run.
func (r *run) fitsHere(plan model.Plan) bool {
	whole, err := model.NewPlan(plan.Case, 1, 0, 0, plan.Kernel)
	return err == nil && comm.Agree(r.comm, fits(whole, 0, 1, false)) == nil
}

// trialStep makes a model on the dry run's own ranks, and has fill give it a state. It returns
// the time step that this state would have on a grid that is shrink times finer.
func (r *run) trialStep(plan model.Plan, shrink float64, fill func() (notes []string, err error)) (float64, error) {
	dt := []float64{0}
	r.MayIdle = true
	_, err := r.onUsefulRanks(plan.Case, func() (Result, error) {
		trial, err := model.NewPlan(plan.Case, r.comm.Size(), 0, 0, plan.Kernel)
		if err != nil {
			return Result{}, err
		}
		r.model = model.New(r.comm, trial)
		defer r.model.Close()
		notes, err := fill()
		for _, note := range notes {
			r.Report.Warn(note)
		}
		if err != nil {
			return Result{}, err
		}
		speeds := r.model.Speeds()
		if r.comm.Max(speeds[:]); !speeds.Valid() {
			return Result{}, r.blowUp("")
		}
		dt[0] = r.model.TimeStepIfFiner(speeds, shrink)
		return Result{}, nil
	})
	r.comm.Max(dt)
	return dt[0], comm.Agree(r.comm, err)
}

// coarser returns the case with about excess times fewer cells, and how many
// times longer their sides are.
func (r *run) coarser(c *casefile.Case, excess float64) (*casefile.Case, float64, error) {
	sets := []string{"output.coarsen=1"}
	fewer := func(cells int) int { return max(min(cells, 8), int(float64(cells)/excess)) }
	if !c.Grid.OneD {
		excess = math.Sqrt(excess)
		sets = append(sets, fmt.Sprint("grid.nx=", (fewer(c.Grid.NX)+1)/2*2)) // the sphere needs an even number
	}
	sets = append(sets, fmt.Sprint("grid.ny=", fewer(c.Grid.NY)))
	coarse, err := casefile.Load(casefile.Source{Name: r.name, Text: []byte(c.TOML())}, sets)
	return coarse, excess, err
}
