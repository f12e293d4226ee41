// Package scaling measures the speed of runs over a range of rank counts.
package scaling

import (
	"fmt"

	"mrswpar/internal/solver"
)

// Measurement is the speed of one run. Its JSON is the output of mrswpar bench --json.
type Measurement struct {
	Program string  `json:"program"`
	NX      int     `json:"nx"`
	NY      int     `json:"ny"`
	Ranks   int     `json:"ranks"`
	Layout  string  `json:"layout"`
	Engine  string  `json:"engine"`
	Kernel  string  `json:"kernel"`
	Speed   float64 `json:"updates_per_second"`
	solver.Cost
	Files Files   `json:"files,omitzero"`
	Work  Balance `json:"work,omitzero"`
}

// Measure describes a finished run.
func Measure(result solver.Result, program, engine string) Measurement {
	grid := result.Plan.Case.Grid
	px, py := result.Plan.Blocks()
	return Measurement{
		Program: program, NX: grid.NX, NY: grid.NY, Ranks: px * py, Layout: fmt.Sprintf("%dx%d", px, py),
		Engine: engine, Kernel: result.Plan.Kernel.String(), Speed: result.Cost.Speed(), Cost: result.Cost,
	}
}
