package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/modes"
	"mrswpar/internal/modes/report"
	"mrswpar/internal/modes/zonal"
)

type modesFlags struct {
	wavenumber      string
	count           int
	near, amplitude float64
	outs, sets      []string
	quiet           bool
	given           func(flag string) bool
}

func newModesCommand() *cobra.Command {
	var f modesFlags
	cmd := &cobra.Command{
		Use:   "modes CASE",
		Short: "Find the linear modes of a case's unperturbed state",
		Long: `Find the linear modes of a case's unperturbed state, fastest growth first.

The state must be steady and depend on y or latitude alone, with v = b = 0. A mode
goes as exp i(kx − ωt), or exp i(k·lon − ωt). Its frequency is Re ω, and its growth
Im ω. Its error is the change of ω between two resolutions, and only modes that
have converged are listed. Open and outflow edges let gravity waves out.`,
		Example: `  mrswpar modes shear-layer --set define.B=0.25
  mrswpar modes shear-layer --wavenumber 0.1:1:19 --out growth.png --out growth.csv
  mrswpar modes shear-layer --out mode.nc --amplitude 1e-4
  mrswpar modes slow-wave --near 0.1 --count 3`,
		Args:              oneArgument("name one case file or built-in case, as in: mrswpar modes shear-layer"),
		ValidArgsFunction: completeCase,
		RunE: func(cmd *cobra.Command, args []string) error {
			if comm.LaunchRank() != 0 { // under a launcher, the other ranks would only repeat the work
				return nil
			}
			f.given = cmd.Flags().Changed
			return f.run(args[0], cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.wavenumber, "wavenumber", "", "`K` along x, or a range FIRST:LAST:COUNT; on the sphere whole numbers, as in 1:8\n(default: the longest wave that fits)")
	flags.IntVar(&f.count, "count", 0, "list `N` modes for each wavenumber (default 10, or 1 in a range)")
	flags.Float64Var(&f.near, "near", 0, "list the modes nearest this `FREQUENCY`")
	flags.StringArrayVar(&f.outs, "out", nil, "`FILE` to write; may be repeated. .csv: the table. .png, .svg or .pdf: growth and\n"+
		"frequency against wavenumber, or the first mode's shape. .nc: the first mode, to start a run")
	flags.Float64Var(&f.amplitude, "amplitude", 0, "greatest `SPEED` of the mode in a .nc file (default: about 1e-4 of the state's)")
	setFlag(cmd, &f.sets)
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	return cmd
}

func (f *modesFlags) run(name string, out, messages io.Writer) error {
	source, err := findCase(name)
	if err != nil {
		return err
	}
	c, err := casefile.Load(source, f.sets)
	if err != nil {
		return err
	}
	state, err := zonal.Read(c)
	if err != nil {
		return err
	}
	wavenumbers, request, err := f.request(c)
	if err != nil {
		return err
	}
	if !f.given("amplitude") {
		f.amplitude = math.Pow(10, math.Round(math.Log10(1e-4*state.Speed())))
	}
	if err := f.checkOutputs(c, wavenumbers); err != nil {
		return err
	}
	warnAll(messages, append(c.Warnings(), state.Warnings...))
	if c.Grid.OneD && !f.given("wavenumber") {
		fmt.Fprintln(messages, "note: a 1-D run holds only the wavenumber 0; --wavenumber gives the state's other modes")
	}

	spectra, err := modes.FindAll(state, wavenumbers, request, f.progress(messages, len(wavenumbers)))
	if err != nil {
		return failure{err}
	}
	if _, err := fmt.Fprint(out, report.Table(spectra)); err != nil {
		return failure{err}
	}
	for _, note := range report.Notes(state, spectra, request) {
		fmt.Fprintln(messages, "note:", note)
	}
	warnAll(messages, report.Warnings(spectra, request))
	for _, path := range f.outs {
		if err := f.save(report.Results{Case: c, Request: request, Spectra: spectra}, path, source.Dir, out, messages); err != nil {
			return failure{err}
		}
	}
	return nil
}

func warnAll(messages io.Writer, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(messages, "warning:", warning)
	}
}

func (f *modesFlags) request(c *casefile.Case) (wavenumbers []float64, request modes.Request, err error) {
	wavenumbers, request.Count = []float64{modes.Longest(c.Grid)}, 10
	if f.given("wavenumber") {
		if wavenumbers, err = modes.Wavenumbers(f.wavenumber, c.Grid); err != nil {
			return nil, request, fmt.Errorf("--wavenumber %s: %w", f.wavenumber, err)
		}
	}
	if f.given("count") {
		request.Count = f.count
	} else if len(wavenumbers) > 1 {
		request.Count = 1
	}
	if f.given("near") {
		request.Near = &f.near
	}
	if request.Count < 1 {
		err = fmt.Errorf("--count %d: must be at least 1", f.count)
	} else if !(math.Abs(f.near) <= math.MaxFloat64) {
		err = fmt.Errorf("--near %v: must be finite", f.near)
	}
	return wavenumbers, request, err
}

// checkOutputs finds what is wrong with the files asked for, before any time is spent.
func (f *modesFlags) checkOutputs(c *casefile.Case, wavenumbers []float64) error {
	perturbs := false
	for _, path := range f.outs {
		kind, err := report.KindOf(path)
		if err == nil {
			err = report.CheckTarget(path, kind)
		}
		if err == nil && kind == report.Perturbation {
			perturbs, err = true, report.CheckPerturbation(c.Grid, wavenumbers)
		}
		if err != nil {
			return fmt.Errorf("--out %s: %w", path, err)
		}
	}
	if f.given("amplitude") && !perturbs {
		return errors.New("--amplitude is that of the mode in a NetCDF file: add --out mode.nc")
	}
	if !(f.amplitude > 0 && f.amplitude <= math.MaxFloat64) {
		return fmt.Errorf("--amplitude %v: must be positive and finite", f.amplitude)
	}
	return nil
}

// progress counts the wavenumbers of a range: on one line of a terminal, and at every tenth of the way in a log.
func (f *modesFlags) progress(messages io.Writer, total int) func(done int) {
	file, isFile := messages.(*os.File)
	terminal, began := isFile && term.IsTerminal(int(file.Fd())), time.Now()
	return func(done int) {
		left := (time.Since(began) * time.Duration(total-done) / time.Duration(done)).Round(time.Second)
		line := fmt.Sprintf("%3d%%  %d of %d wavenumbers, %s left", 100*done/total, done, total, left)
		switch {
		case f.quiet || total == 1:
		case terminal && done == total:
			fmt.Fprint(messages, "\r\x1b[K")
		case terminal:
			fmt.Fprint(messages, "\r", line, "\x1b[K")
		case 10*done/total > 10*(done-1)/total:
			fmt.Fprintln(messages, line)
		}
	}
}

func (f *modesFlags) save(results report.Results, path, caseFolder string, out, messages io.Writer) error {
	kind, err := report.KindOf(path)
	if err != nil {
		return err
	}
	detail := ""
	switch kind {
	case report.Numbers:
		err = results.SaveNumbers(path)
	case report.Picture:
		err = results.SavePicture(path)
	case report.Perturbation:
		var warnings []string
		if warnings, err = results.SavePerturbation(path, f.amplitude); err == nil {
			warnAll(messages, warnings)
			detail = fmt.Sprintf(", with an amplitude of %g; to start a run from it, give the case the [perturbation] above", f.amplitude)
			_, err = fmt.Fprint(out, "\n", results.PerturbationLines(seenFrom(caseFolder, path)))
		}
	}
	if err == nil {
		fmt.Fprintln(messages, "wrote", path+detail)
	}
	return err
}

// seenFrom gives a path as a case file in a folder must: relative to that folder if it lies within, and else absolute.
func seenFrom(folder, path string) string {
	base, baseErr := filepath.Abs(folder)
	whole, err := filepath.Abs(path)
	if baseErr != nil || err != nil {
		return path
	}
	if relative, err := filepath.Rel(base, whole); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return whole
}
