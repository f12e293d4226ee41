package compare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/results"
)

// Study compares each of several runs with the next, from the coarsest to the finest.
type Study struct {
	// Time is nil if no file has a time.
	Time *float64 `json:"time"`
	// Refinement is the factor between successive grids of three or more runs, or 0 if there is no one factor.
	Refinement int    `json:"refinement,omitempty"`
	Pairs      []Pair `json:"pairs"`
}

// Pair is the comparison of two runs.
type Pair struct {
	Runs [2]string `json:"runs"`
	// Cells gives each run's nx and ny, or only ny in 1-D.
	Cells  [2][]int    `json:"cells"`
	Fields []FieldNorm `json:"fields"`
	// Interpolated says that the finer run was taken at the centres of the coarser's cells, not averaged over them.
	Interpolated bool `json:"interpolated,omitempty"`

	grids [2]results.Grid
}

// FieldNorm is one field's difference.
type FieldNorm struct {
	Name string `json:"name"`
	Norms
	// LeftOut counts the cells of the coarser grid where either run has a missing value.
	LeftOut int `json:"left_out,omitempty"`
	// Rates holds each norm's order of convergence since the pair before. It is nil for the first pair,
	// if the grids are not all refined by one factor, and where a difference is 0.
	Rates *Norms `json:"rates,omitempty"`
}

// Runs compares two or more runs. With no time it takes the last that they share,
// and with no fields it takes each field that one run stores and the others store or can work out.
func Runs(runs []*results.Run, fields []string, time *float64) (Study, error) {
	if len(runs) < 2 {
		return Study{}, errors.New("a comparison needs two runs")
	}
	runs = slices.Clone(runs)
	slices.SortStableFunc(runs, func(a, b *results.Run) int {
		return cmp.Compare(a.Grid.X.Cells*a.Grid.Y.Cells, b.Grid.X.Cells*b.Grid.Y.Cells)
	})
	frames, found, err := chooseFrames(runs, time)
	if err != nil {
		return Study{}, err
	}
	if len(fields) == 0 {
		if fields, err = commonFields(runs); err != nil {
			return Study{}, err
		}
	}
	study := Study{Time: found, Refinement: refinement(runs)}
	for i := range len(runs) - 1 {
		pair, err := comparePair([2]*results.Run(runs[i:]), [2]int(frames[i:]), fields)
		if err != nil {
			return Study{}, err
		}
		if i > 0 && study.Refinement > 0 {
			pair.addRates(study.Pairs[i-1], float64(study.Refinement))
		}
		study.Pairs = append(study.Pairs, pair)
	}
	return study, nil
}

func chooseFrames(runs []*results.Run, wanted *float64) (frames []int, time *float64, err error) {
	common, err := results.CommonTimes(runs)
	frames = make([]int, len(runs))
	if len(common) == 0 {
		return frames, nil, err
	}
	if wanted == nil {
		wanted = &common[len(common)-1]
	}
	for i, run := range runs {
		if frames[i], err = run.Frame(*wanted); err != nil {
			return nil, nil, err
		}
		if len(run.Times) > 0 {
			time = &run.Times[frames[i]]
		}
	}
	return frames, time, nil
}

func commonFields(runs []*results.Run) ([]string, error) {
	var fields, lists []string
	for _, run := range runs {
		for _, name := range run.Stored() {
			lacks := func(other *results.Run) bool { return !slices.Contains(other.Fields(), name) }
			if !slices.Contains(fields, name) && !slices.ContainsFunc(runs, lacks) {
				fields = append(fields, name)
			}
		}
		lists = append(lists, run.Name+" has "+strings.Join(run.Stored(), ", "))
	}
	if len(fields) == 0 {
		return nil, fmt.Errorf("the runs have no field in common: %s", strings.Join(lists, "; "))
	}
	return fields, nil
}

// refinement finds the factor by which each grid is finer than the one before, or gives 0 if there is no single
// factor. The grids must all be refined along both axes, or all along the same one.
func refinement(runs []*results.Run) int {
	factors := func(i int) (x, y int) {
		coarse, fine := runs[i].Grid, runs[i+1].Grid
		return fine.X.Cells / coarse.X.Cells, fine.Y.Cells / coarse.Y.Cells
	}
	x, y := factors(0)
	if len(runs) < 3 || max(x, y) < 2 || x != y && min(x, y) != 1 {
		return 0
	}
	for i := range len(runs) - 1 {
		if nextX, nextY := factors(i); nextX != x || nextY != y {
			return 0
		}
	}
	return max(x, y)
}

func comparePair(runs [2]*results.Run, frames [2]int, names []string) (Pair, error) {
	pair := Pair{Interpolated: runs[0].Grid.Size() != runs[1].Grid.Size() && runs[1].HoldsPoints() && !runs[0].HoldsBlockMeans()}
	for i, run := range runs {
		pair.Runs[i], pair.grids[i], pair.Cells[i] = run.Name, run.Grid, []int{run.Grid.Y.Cells}
		if run.Grid.TwoD {
			pair.Cells[i] = []int{run.Grid.X.Cells, run.Grid.Y.Cells}
		}
	}
	for _, name := range names {
		var fields [2]Field
		for i, run := range runs {
			rows, err := run.Field(name, frames[i])
			if err != nil {
				return Pair{}, err
			}
			fields[i] = Field{Grid: run.Grid, Rows: rows, Gaps: run.MarksGaps(), Points: pair.Interpolated}
			fields[i].Periodic[0], fields[i].Periodic[1], _ = run.Periodic()
		}
		norms, leftOut, err := differenceWithGaps(fields[0], fields[1])
		if err != nil {
			return Pair{}, fmt.Errorf("cannot compare %s of %s and %s: %w", name, runs[0].Name, runs[1].Name, err)
		}
		pair.Fields = append(pair.Fields, FieldNorm{Name: name, Norms: norms, LeftOut: leftOut})
	}
	return pair, nil
}

func (p Pair) addRates(before Pair, factor float64) {
	for i, fine := range p.Fields {
		// A rate needs both norms to be positive. L2 is tested because its squares underflow before the other norms
		// do.
		if coarse := before.Fields[i]; coarse.L2 > 0 && fine.L2 > 0 {
			p.Fields[i].Rates = &Norms{
				L1:   Rate(coarse.L1, fine.L1, factor),
				Mean: Rate(coarse.Mean, fine.Mean, factor),
				L2:   Rate(coarse.L2, fine.L2, factor),
				Max:  Rate(coarse.Max, fine.Max, factor),
			}
		}
	}
}
