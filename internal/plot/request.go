package plot

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mrswpar/internal/plot/figure"
)

// Request is what to draw, in the words of the flags of `mrswpar plot`. Only Runs is needed.
type Request struct {
	Runs   []string // output folders, or files in them
	Fields []string
	Times  []string // numbers, or "all"

	// At most one of these says what kind of picture it is.
	Slices, Hovmoller                 []string // "x=2", or "x=mean"
	Spectrum, History, Budget, Probes bool

	Relative, Log bool
	Growth        string // "30:60"

	Projection string // "mollweide", or "orthographic:-60,30"
	Contours   int
	Lines      []string // of LineKinds: one for all fields, or one for each
	Zoom       []string // "x=-5:5"
	Range      string   // "0:1", "common" or "each"

	Panels  []string // of PanelFacets
	Columns int
	Labels  []string // one for each run
	Title   string

	Out   string
	Width int
}

// LineKinds lists the words of Request.Lines.
func LineKinds() []string { return []string{"velocity", "magnetic", "none"} }

// PanelFacets lists the words of Request.Panels.
func PanelFacets() []string {
	return []string{string(byField), string(bySlice), string(byTime), string(byRun), string(byGrid), string(byProbe), "none"}
}

const (
	mostContours = 200
	leastWidth   = 100
	mostWidth    = 8000
)

// check refuses what is wrong whatever the files hold.
func (r Request) check() error {
	var kinds []string
	for flag, given := range map[string]bool{
		"--slice": len(r.Slices) > 0, "--hovmoller": len(r.Hovmoller) > 0, "--spectrum": r.Spectrum,
		"--history": r.History, "--budget": r.Budget, "--probes": r.Probes,
	} {
		if given {
			kinds = append(kinds, flag)
		}
	}
	slices.Sort(kinds)
	others := slices.DeleteFunc(slices.Clone(kinds), func(flag string) bool { return flag == "--history" || flag == "--probes" })
	_, growthOK := parseRange(r.Growth)
	switch {
	case len(r.Runs) == 0:
		return errors.New("name the output folder of a run")
	case r.Growth != "" && len(others) > 0:
		return fmt.Errorf("--growth fits a column of the history or the probes, and does not go with %s", others[0])
	case len(kinds) > 1:
		return fmt.Errorf("%s draw different pictures: choose one", strings.Join(kinds, " and "))
	case r.Relative && !r.History && !r.Probes:
		return errors.New("--relative needs --history or --probes")
	case r.Growth != "" && !growthOK:
		return fmt.Errorf("--growth %s: give the rising range of times to fit, as in 30:60", r.Growth)
	case r.Growth != "" && len(r.Fields) == 0:
		return errors.New("--growth needs the --field to fit, as in --history --field kinetic")
	case (r.series() || len(r.Hovmoller) > 0) && len(r.Times) > 0:
		return fmt.Errorf("%s draws all times: choose a part with --zoom t=FROM:TO, not --time", kinds[0])
	case (r.series() || r.Spectrum) && r.decorated():
		return fmt.Errorf("--contours and --lines need a map, and do not go with %s", kinds[0])
	case len(r.Hovmoller) > 0 && len(r.Lines) > 0:
		return errors.New("--lines needs a map of x and y, and does not go with --hovmoller")
	case r.Projection != "" && len(kinds) > 0:
		return fmt.Errorf("--projection needs a map of the sphere, and does not go with %s", kinds[0])
	case r.Contours < 0 || r.Contours > mostContours:
		return fmt.Errorf("--contours %d: must be from 0 to %d", r.Contours, mostContours)
	case r.Width != 0 && (r.Width < leastWidth || r.Width > mostWidth):
		return fmt.Errorf("--width %d: must be from %d to %d pixels", r.Width, leastWidth, mostWidth)
	case r.Columns < 0:
		return fmt.Errorf("--columns %d: must be positive", r.Columns)
	case len(r.Labels) > 0 && len(r.Labels) != len(r.Runs):
		return fmt.Errorf("--label gives %d names for %d runs: give one for each", len(r.Labels), len(r.Runs))
	case len(r.Lines) > 1 && len(r.Lines) != len(r.Fields):
		return fmt.Errorf("--lines gives %d kinds for the %d of --field: give one, or one for each", len(r.Lines), len(r.Fields))
	}
	if _, err := r.projection(); err != nil {
		return err
	}
	if r.Budget {
		if err := checkWords("--budget --field", r.Fields, powerColumns()); err != nil {
			return err
		}
	}
	if err := checkWords("--lines", r.Lines, LineKinds()); err != nil {
		return err
	}
	return checkWords("--panels", r.Panels, PanelFacets())
}

// series tells whether the request is for a table's columns against time.
func (r Request) series() bool { return r.History || r.Budget || r.Probes }

// decorated tells whether the request asks for what only a map can carry.
func (r Request) decorated() bool { return r.Contours > 0 || len(r.Lines) > 0 }

func checkWords(flag string, words, known []string) error {
	for _, word := range words {
		if !slices.Contains(known, word) {
			return fmt.Errorf("%s %s: must be one of %s", flag, word, strings.Join(known, ", "))
		}
	}
	return nil
}

func meansAll(times []string) bool { return slices.Equal(times, []string{"all"}) }

func parseTimes(words []string) ([]float64, error) {
	var times []float64
	for _, word := range words {
		t, ok := parseNumber(word)
		if !ok {
			return nil, fmt.Errorf("--time %s: give numbers, as in 0,2.5, or only the word all", word)
		}
		times = append(times, t)
	}
	return times, nil
}

func parseRange(text string) (span figure.Range, ok bool) {
	first, second, _ := strings.Cut(text, ":")
	low, lowOK := parseNumber(first)
	high, highOK := parseNumber(second)
	return figure.Range{Low: low, High: high}, lowOK && highOK && low < high && !math.IsInf(high-low, 0)
}

func parseNumber(text string) (value float64, ok bool) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}
