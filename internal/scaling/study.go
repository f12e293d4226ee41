package scaling

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"mrswpar/internal/casefile"
)

// The kinds of study. A strong one keeps the grid, and a weak one gives each
// rank a grid of the case's size.
const (
	Strong = "strong"
	Weak   = "weak"
)

// Study says how to time a case. Each run is a process of its own.
type Study struct {
	Case *casefile.Case
	// Bench is the command that times the case once and prints a Measurement.
	Bench []string
	// Launcher, unless empty, starts Bench. {} in it stands for the number of
	// ranks; without one, -n and the number are added.
	Launcher []string
	Ranks    []int // ascending
	Repeats  int
}

// Point is the median run on one number of ranks.
type Point struct {
	Kind string
	Measurement
	// SpeedUp and Efficiency compare the updates a second with the first point's.
	SpeedUp, Efficiency float64
}

// Run measures one kind of study, and calls done after each number of ranks.
func (s Study) Run(kind string, done func(Point)) error {
	var base Measurement
	for k, ranks := range s.Ranks {
		runs := make([]Measurement, s.Repeats)
		for r := range runs {
			var err error
			if runs[r], err = measure(s.command(kind, ranks), ranks); err != nil {
				return err
			}
		}
		slices.SortFunc(runs, func(a, b Measurement) int { return cmp.Compare(a.Speed, b.Speed) })
		median := runs[(len(runs)-1)/2]
		if k == 0 {
			base = median
		}
		speedUp := median.Speed / base.Speed
		done(Point{kind, median, speedUp, speedUp * float64(base.Ranks) / float64(ranks)})
	}
	return nil
}

func (s Study) command(kind string, ranks int) []string {
	count := strconv.Itoa(ranks)
	var words []string
	for _, word := range s.Launcher {
		words = append(words, strings.ReplaceAll(word, "{}", count))
	}
	if len(words) > 0 && slices.Equal(words, s.Launcher) {
		words = append(words, "-n", count)
	}
	words = append(append(words, s.Bench...), "--ranks", count)
	if kind == Weak {
		words = append(words, s.grown(ranks)...)
	}
	return words
}

// refinement splits a number of ranks into the factors by which a weak study refines x and y.
func (s Study) refinement(ranks int) (px, py int) {
	px = 1
	for factor := 2; !s.Case.Grid.OneD && factor*factor <= ranks; factor++ {
		if ranks%factor == 0 {
			px = factor
		}
	}
	return px, ranks / px
}

// WeakWarning says why the runs of a weak study do not compare fairly, or is empty if they do.
func (s Study) WeakWarning() string {
	firstX, firstY := s.refinement(s.Ranks[0])
	for _, ranks := range s.Ranks {
		if px, py := s.refinement(ranks); s.Case.Grid.Spherical() && px*firstY != py*firstX {
			return fmt.Sprintf("the weak study's cells have another shape on %d ranks than on %d, so the polar filter's share of the work differs, "+
				"and the efficiency is skewed: give --ranks square numbers, such as 1,4,9,16", ranks, s.Ranks[0])
		}
	}
	return ""
}

// grown gives the flags for a weak study. They refine the grid so that each rank has as many cells as the whole
// original case. On the sphere that holds only on average: the run chooses its own layout, with fewer rows near a pole.
func (s Study) grown(ranks int) []string {
	grid := s.Case.Grid
	px, py := s.refinement(ranks)
	words := []string{"--set", fmt.Sprint("grid.ny=", grid.NY*py)}
	if !grid.Spherical() {
		words = append(words, "--layout", fmt.Sprintf("%dx%d", px, py))
	}
	if !grid.OneD {
		words = append(words, "--set", fmt.Sprint("grid.nx=", grid.NX*px))
	}
	if dt := s.Case.Time.DT; dt > 0 {
		words = append(words, "--set", fmt.Sprint("time.dt=", dt/float64(py)))
	}
	return words
}

func measure(words []string, ranks int) (m Measurement, err error) {
	var messages bytes.Buffer
	command := exec.Command(words[0], words[1:]...)
	command.Stderr = &messages
	out, err := command.Output()
	if err != nil {
		return m, fmt.Errorf("the run on %d ranks failed (%w): %s\n%s", ranks, err, commandLine(words), bytes.TrimSpace(messages.Bytes()))
	}
	// A launcher may print lines of its own.
	_, report, _ := bytes.Cut(out, []byte("{\n"))
	if json.NewDecoder(strings.NewReader("{"+string(report))).Decode(&m) != nil || m.Ranks != ranks {
		return m, fmt.Errorf("%s printed no timing for %d ranks: check that the launcher starts that many and leaves their output as it is", words[0], ranks)
	}
	return m, nil
}
