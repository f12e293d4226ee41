package model

import (
	"cmp"
	"errors"

	"mrswpar/internal/casefile"
	"mrswpar/internal/model/timestep"
)

// Speeds holds the fastest signal speed along each axis, and whether the state is invalid.
type Speeds = timestep.Speeds

func (m *Model) prepareSteps() { m.steps = timestep.New(m.Subdomain, m.state, m.driver, m.now) }

// Speeds measures this rank's block alone. It is not collective.
func (m *Model) Speeds() Speeds {
	if !m.TracersAreFinite() {
		return timestep.Broken()
	}
	return m.steps.Speeds()
}

// TimeStep is the length of the next step, given the speeds of the whole grid.
func (m *Model) TimeStep(speeds Speeds) float64 { return m.steps.TimeStep(speeds) }

// StateStep is the step that the state would allow without its sources. It is not collective.
func (m *Model) StateStep(speeds Speeds) float64 { return m.steps.StateStep(speeds, 1) }

// CheckDecay refuses a step that is unstable for a tracer's decay. It is not collective, but all ranks agree.
func (m *Model) CheckDecay(speeds Speeds, dt float64) error { return m.steps.CheckDecay(speeds, dt) }

// StepWarnings returns new warnings of sources that change too fast for the steps. It is not collective.
func (m *Model) StepWarnings() []string { return m.steps.NewWarnings() }

// TimeStepIfFiner forecasts the usual step for cells whose sides are so many times shorter.
func (m *Model) TimeStepIfFiner(speeds Speeds, finer float64) float64 {
	return m.steps.TimeStepIfFiner(speeds, finer)
}

// StepTo advances the state by dt, which brings it to time t.
func (m *Model) StepTo(t, dt float64) {
	m.driver.BeginStep(t-dt, t)
	m.state.StepForced(dt, m.driver.FillStage)
	m.time = t
}

// CheckFixedStep holds time.dt, if the case gives it, to the limits of stability for the present state.
// An error is the case's fault, and the notes are things that the user should know.
func (m *Model) CheckFixedStep() (notes []string, err error) { return m.CheckFixedStepOf(m.Case) }

// CheckFixedStepOf is CheckFixedStep for a case that differs from the run's own in its [time] table.
func (m *Model) CheckFixedStepOf(other *casefile.Case) (notes []string, err error) {
	return m.steps.CheckFixedStep(other)
}

// checkFirstStep makes sure that the state and the sources are finite, and that a fixed step is not too long.
func (m *Model) checkFirstStep() (notes []string, err error) {
	speeds := m.Speeds()
	if m.Comm.Max(speeds[:]); !speeds.Valid() {
		fault := m.Fault()
		return nil, errors.New(cmp.Or(fault.Cause, "the initial state overflows at "+fault.Where+": scale its values down"))
	}
	m.driver.BeginStep(0, min(1e-6*m.StateStep(speeds), m.Case.Time.End))
	if err := m.driver.Check(); err != nil {
		return nil, err
	}
	return m.CheckFixedStep()
}
