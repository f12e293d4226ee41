package model_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

const budgetBox = `
grid = { x = [0, "2*pi"], y = [0, "2*pi"], nx = 8, ny = 64 }
physics = { g = 1.5 }
boundary = { x = "periodic", y = "periodic" }
initial = { h = 2 }
history = { budget = true, steps = 1 }
time = { end = 0 }`

func powerColumns() []string {
	return []string{"power_forcing", "power_drag", "power_viscosity", "power_resistivity", "power_scheme"}
}

func variants() []string { return []string{"paper", "sharp", "fine"} }

// in chooses the variant. The paper's scheme has no resistivity.
func (tr trial) in(variant string) trial {
	if variant == "paper" {
		tr = tr.with("forcing.resistivity=")
	}
	return tr.with("scheme.variant=" + variant)
}

func (o *outcome) final(column string) float64 {
	values := o.column("history.csv", column)
	return values[len(values)-1]
}

func TestEachPowerIsThatOfItsExactSolution(t *testing.T) {
	const g, h, area = 1.5, 2.0, 4 * math.Pi * math.Pi
	for _, c := range []struct {
		column string
		sets   []string
		want   float64 // for each unit of area
	}{
		{"power_drag", []string{"initial.u=0.3", "forcing.drag=0.1", "time.end=0.2"}, -0.1 * h * 0.09 * math.Exp(-2*0.1*0.2)},
		{"power_forcing", []string{"initial.u=0.3", "forcing.force_x=0.2*cos(t)", "time.end=0.5"}, h * (0.3 + 0.2*math.Sin(0.5)) * 0.2 * math.Cos(0.5)},
		{"power_forcing", []string{"forcing.mass=0.1", "physics.topography=1"}, 0.1 * g * (h + 1)},
		{"power_forcing", []string{"forcing.relaxation=0.3", "forcing.h_target=2.5"}, 0.3 * 0.5 * g * h},
		{"power_forcing", []string{"perturbation.u=0.3", "forcing.sponge=0.4"}, -0.4 * h * 0.09},
		{"power_viscosity", []string{"initial.u=0.3*sin(y)", "forcing.viscosity=0.05"}, -0.05 * h * 0.09 / 2},
		{"power_resistivity", []string{"initial.a=0.4*sin(y)", "forcing.resistivity=0.05"}, -0.05 * h * 0.16 / 2},
	} {
		for _, variant := range variants() {
			if variant == "paper" && c.column == "power_resistivity" {
				continue
			}
			o := trial{text: budgetBox}.with(c.sets...).in(variant).run(t)
			for _, column := range powerColumns()[:4] {
				if column == c.column {
					assert.InEpsilon(t, c.want*area, o.final(column), 3e-3, "%s with %v in %s", column, c.sets, variant)
				} else {
					assert.Zero(t, o.final(column), "%s with %v in %s", column, c.sets, variant)
				}
			}
		}
	}
}

// Streams that meet at ±U come to rest behind two bores. Each destroys g·Q·(h₁ − h₀)³/(4h₀h₁) in unit
// time, where Q is the flow through it. The streams' far ends part smoothly, so there is no
// other loss.
func TestTheSchemesPowerIsTheLossInABore(t *testing.T) {
	const h0, h1 = 1.0, 2.0
	speed := (h1 - h0) * math.Sqrt((h0+h1)/(2*h0*h1))
	through := h1 * h0 * speed / (h1 - h0)
	for _, variant := range []string{"sharp", "fine"} {
		o := trial{text: `
grid = { y = [-10, 10], ny = 400 }
boundary = { y = "periodic" }
history = { budget = true, steps = 1 }
time = { end = 2.5 }`}.with("scheme.variant="+variant, "initial.h=1",
			fmt.Sprintf("initial.v=-%g*sign(y)*(1 - tanh(2*(abs(y) - 7.5)))/2", speed)).run(t)
		loss := o.integralOf("power_scheme", 1) / (2.5 - o.firstTimeFrom(1))
		assert.InEpsilon(t, -2*through*(h1-h0)*(h1-h0)*(h1-h0)/(4*h0*h1), loss, 0.02, variant)
	}
}

func (o *outcome) firstTimeFrom(start float64) float64 {
	for _, time := range o.column("history.csv", "time") {
		if time >= start {
			return time
		}
	}
	return math.NaN()
}

// integralOf integrates a column of the history by the trapezoidal rule, over the rows from a time on.
func (o *outcome) integralOf(column string, start float64) (sum float64) {
	times, values := o.column("history.csv", "time"), o.column("history.csv", column)
	for k := 1; k < len(times); k++ {
		if times[k-1] >= start {
			sum += (times[k] - times[k-1]) * (values[k] + values[k-1]) / 2
		}
	}
	return sum
}

func (o *outcome) assertBudgetCloses(name string) {
	energy, sum := o.column("history.csv", "energy"), 0.0
	for _, column := range powerColumns() {
		sum += o.integralOf(column, 0)
	}
	input := math.Abs(o.integralOf("power_forcing", 0))
	assert.Positive(o.t, input, name)
	assert.InDelta(o.t, energy[len(energy)-1]-energy[0], sum, 0.005*input, name)
}

func TestThePowersAddUpToTheChangeOfEnergy(t *testing.T) {
	magnetised := trial{text: budgetBox}.with("grid.nx=24", "grid.ny=20", "time.end=2", "physics.f=0.5", "physics.topography=0.1*cos(x + y)",
		"initial.h=", "initial.level=1", "initial.stream_function=0.2*sin(x)*cos(y)", "initial.flux_function=0.2*y + 0.1*cos(x - y)",
		"forcing.drag=0.05", "forcing.viscosity=0.01", "forcing.resistivity=0.01*(2 + sin(x))")
	for name, sets := range map[string][]string{
		"stirring":   {"stirring.wavenumber=3", "stirring.amplitude=0.3", "stirring.memory=0.7"},
		"force":      {"forcing.force_x=0.3*sin(y - t)", "forcing.force_y=0.2*cos(x)"},
		"a pulse":    {"forcing.force_x=where(abs(t - 1) < 0.05, 2*sin(y), 0)"},
		"a switch":   {"forcing.force_x=where(0.9 <= t and t <= 1.01, 2*sin(y - t), 0)"},
		"mass":       {"forcing.mass=0.1*exp(cos(x - t) + sin(y))"},
		"relaxation": {"forcing.relaxation=0.5", "forcing.h_target=1.2 + 0.2*cos(x - t)"},
		"sponge":     {"forcing.sponge=1 + cos(y)", "perturbation.u=0.3"},
		"hold":       {"forcing.hold=true", "perturbation.h=0.05*sin(x)"},
		"open edges": {"forcing.force_x=0.3", "boundary.x=open", "boundary.y=outflow"},
		"walls":      {"forcing.force_x=0.3", "boundary.y=wall", "initial.flux_function=0.2*y"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, variant := range variants() {
				magnetised.with(sets...).in(variant).run(t).assertBudgetCloses(variant)
			}
		})
	}
}

func TestTheBudgetChangesNothingAndDoesNotDependOnTheRanks(t *testing.T) {
	for _, variant := range variants() {
		plain := forced(trial{text: busy}).in(variant).with("boundary.x=periodic", "boundary.y=wall", "forcing.hold=true",
			"forcing.force_x=0.01*sin(y + 3*t)", "stirring.wavenumber=0.6", "stirring.amplitude=0.01", "stirring.memory=1", "history.steps=1")
		budget := plain.with("history.budget=true")
		without, with := plain.run(t), budget.run(t)
		for _, file := range []string{"fields.nc", "averages.nc"} {
			assert.Equal(t, readLast(t, without.path(file), "h"), readLast(t, with.path(file), "h"), variant)
		}
		for _, column := range []string{"dt", "energy", "rootless_faces"} {
			assert.Equal(t, without.column("history.csv", column), with.column("history.csv", column), variant)
		}
		budget.layout = [2]int{3, 2}
		assertSameFiles(t, with, budget.run(t), variant)
	}
}
