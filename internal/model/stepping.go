package model

import (
	"cmp"
	"errors"

	"mrswpar/internal/casefile"
	"mrswpar/internal/model/timestep"
)

// Pace holds the fastest signal along each axis, and whether the state is broken.
type Pace = timestep.Pace

func (m *Model) prepareSteps() { m.steps = timestep.New(m.Subdomain, m.state, m.driver, m.now) }

// Pace is this rank's own. It is not collective.
func (m *Model) Pace() Pace {
	if !m.TracersAreFinite() {
		return timestep.Broken()
	}
	return m.steps.Pace()
}

// TimeStep is the case's step for the whole grid's pace.
func (m *Model) TimeStep(p Pace) float64 { return m.steps.TimeStep(p) }

// StateStep is the step that the state would allow without its sources. It is not collective.
func (m *Model) StateStep(p Pace) float64 { return m.steps.StateStep(p, 1) }

// StepWarnings returns what the steps have failed to follow since the last call. It is not collective.
func (m *Model) StepWarnings() []string { return m.steps.NewWarnings() }

// TimeStepIfFiner forecasts the usual step for cells whose sides are so many times shorter.
func (m *Model) TimeStepIfFiner(p Pace, finer float64) float64 {
	return m.steps.TimeStepIfFiner(p, finer)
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
	pace := m.Pace()
	if m.Comm.Max(pace[:]); !pace.Sound() {
		fault := m.Fault()
		return nil, errors.New(cmp.Or(fault.Cause, "the initial state overflows at "+fault.Where+": scale its values down"))
	}
	m.driver.BeginStep(0, min(1e-6*m.StateStep(pace), m.Case.Time.End))
	if err := m.driver.Check(); err != nil {
		return nil, err
	}
	return m.CheckFixedStep()
}
