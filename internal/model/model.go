// Package model is one rank's share of a run in memory. It writes no files.
//
// The packages below it do one job each: plan splits the grid, subdomain places a block in it, initial
// builds the state, forcing fills in the sources, timestep chooses the steps, and measure derives the
// output. This package owns the kernel's block, and lends each of them the part that it needs.
package model

import (
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model/forcing"
	"mrswpar/internal/model/initial"
	"mrswpar/internal/model/measure"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/subdomain"
	"mrswpar/internal/model/timestep"
	"mrswpar/kernel"
)

type (
	// Plan says how a case is spread over ranks.
	Plan = plan.Plan
	// Rows gives the values of a quantity in row j of the block.
	Rows = measure.Rows
	// Totals describes the whole grid.
	Totals = measure.Totals
	// Measurement holds a row of the history, and the probes' values.
	Measurement = measure.Measurement
)

// NewPlan splits a case into px by py blocks or, if those are zero, into the
// best layout for so many ranks.
func NewPlan(c *casefile.Case, ranks, px, py int, k kernel.Kernel) (Plan, error) {
	return plan.New(c, ranks, px, py, k)
}

// UsefulRanks is how many ranks, up to limit, a case has work for.
func UsefulRanks(c *casefile.Case, limit int) int { return plan.UsefulRanks(c, limit) }

// Bytes is about the memory that a rank's arrays take.
func Bytes(p Plan, rank int) int64 {
	block := p.Layout.Block(rank)
	config := p.BlockConfig(block)
	bytes := config.Bytes() + forcing.Bytes(p, block.NX, block.NY) + measure.Bytes(p, block.NX, block.NY)
	if p.Case.Grid.OneD {
		const scratchRows = 11 // negligible in 2-D, but in 1-D a row is the whole block
		bytes += 8 * scratchRows * int64(block.NX)
	}
	return bytes
}

// Model is one rank's block of a run. Its methods are collective unless they
// say otherwise or only report what the rank holds.
type Model struct {
	subdomain.Subdomain
	*measure.Meter
	// Inputs says how each input file was read, once Initialise has run.
	Inputs []string

	state  *kernel.Block
	time   float64 // of the state
	driver *forcing.Driver
	steps  *timestep.Controller // nil until the state has been filled
}

// New allocates a rank's block. Call Initialise, or fill Arrays and call ResumeAt.
func New(c comm.Comm, p Plan) *Model {
	own := subdomain.New(c, p)
	own.Config.GhostOffsets = initial.GhostOffsets(own)
	m := &Model{Subdomain: own, state: kernel.New(own.Config, own.Links)}
	m.driver = forcing.New(own, m.state)
	m.Meter = measure.New(own, m.state, m.now, m.driver.SetTime)
	return m
}

func (m *Model) now() float64 { return m.time }

// Close releases the model's groups of ranks.
func (m *Model) Close() {
	m.Links.Close()
	m.Meter.Close()
}

// Initialise builds the case's initial state. An error is the case's fault,
// and the notes are things that the user should know.
func (m *Model) Initialise() (notes []string, err error) {
	report, err := initial.Build(m.Subdomain, m.state, m.driver.InputRow)
	if m.Inputs = report.Inputs; err != nil {
		return report.Notes, err
	}
	m.prepareSteps()
	notes, err = m.checkFirstStep()
	return append(report.Notes, notes...), err
}

// Arrays gives this rank's own memory for row j of each of ArrayNames.
func (m *Model) Arrays() func(array, j int) []float64 {
	fields, tracers := m.Stored(), m.TracerArrays()
	return func(array, j int) []float64 {
		if array < len(fields) {
			return m.driver.InputRow(fields[array], j)
		}
		if array -= len(fields); array < len(tracers) {
			return m.state.TracerRow(tracers[array].Tracer, tracers[array].Part, j)
		}
		return m.TimeIntegralRow(array-len(tracers), j)
	}
}

// ResumeAt readies a model whose Arrays have been filled with the state of time t.
func (m *Model) ResumeAt(t float64) {
	m.time = t
	m.state.Resume()
	m.prepareSteps()
}

// Fault says what has broken the run: one of the case's sources, or else the state's worst cell.
func (m *Model) Fault() measure.Fault {
	if err := m.driver.Check(); err != nil {
		return measure.Fault{Cause: err.Error()}
	}
	return m.Meter.Fault()
}

// Spent gives this rank's time so far in halo exchanges and in prefix sums.
func (m *Model) Spent() (halos, prefixSums time.Duration) { return m.Links.Spent() }
