package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/internal/plot"
	"mrswpar/internal/results"
)

func newPlotCommand() *cobra.Command {
	var r plot.Request
	cmd := &cobra.Command{
		Use:   "plot DIR...",
		Short: "Draw maps, profiles, histories, spectra and animations of runs",
		Long: `Draw the output of one or more runs, and print the picture's path.

With no options it draws the stored fields: maps of a 2-D run's last frame, or
profiles of a 1-D run's first and last. DIR may also be a NetCDF file, such as
DIR/averages.nc. Besides the stored fields it can draw speed, field_strength
and others that follow from them.`,
		Example: `  mrswpar plot example8
  mrswpar plot example8 --field h --lines velocity --out example8.gif
  mrswpar plot example6 --field h,speed,field_strength --contours 40 --out maps.pdf
  mrswpar plot example7 --field h --time 0,8 --slice y=0
  mrswpar plot coarse fine --field u --zoom y=-20:20
  mrswpar plot example4 --history --field energy --relative
  mrswpar plot jet --hovmoller x=mean --field u
  mrswpar plot jet --spectrum --out spectrum.csv
  mrswpar plot jet --budget
  mrswpar plot globe --field vorticity --projection orthographic:0,45 --out globe.gif
  mrswpar plot jet --history --field magnetic --log --growth 30:60`,
		Args: needRuns(1, "name the output folder of a run, as in: mrswpar plot example8"),
		RunE: func(cmd *cobra.Command, args []string) error {
			r.Runs = args
			picture, err := plot.Prepare(r)
			if err != nil {
				return err
			}
			defer picture.Close()
			for _, remark := range picture.Remarks {
				fmt.Fprintln(cmd.ErrOrStderr(), remark)
			}
			if err := picture.Save(); err != nil {
				return failure{err}
			}
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(append(picture.Findings, picture.Path), "\n")); err != nil {
				return failure{err}
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&r.Fields, "field", nil, "`NAMES` of the fields to draw (default: those stored)")
	flags.StringSliceVar(&r.Times, "time", nil, "draw the frames nearest these `TIMES`, or all (default: the last; all for a GIF)")
	flags.StringVar(&r.Out, "out", "", "`FILE` to write: .png, .svg, .pdf, .gif to animate, or .csv for the numbers of curves\n(default: DIR/plot.png)")
	flags.StringSliceVar(&r.Slices, "slice", nil, "draw curves along `LINES` of a 2-D run, as in y=0 or y=2,x=2; x=mean is the zonal mean.\nOn the sphere give lon and lat in degrees, as in lat=45 or lon=mean")
	flags.StringSliceVar(&r.Hovmoller, "hovmoller", nil, "draw the fields along `LINES` against time, as in y=0, x=0 or x=mean")
	flags.BoolVar(&r.Spectrum, "spectrum", false, "draw kinetic and magnetic energy, or each --field squared, against wavenumber;\non the sphere, against the degree l")
	flags.StringVar(&r.Projection, "projection", "", "`NAME` of the projection for maps of the sphere: plain, mollweide, or orthographic:LON,LAT\nfor a globe centred on that point, or without it on 0,30 (default: plain)")
	flags.IntVar(&r.Contours, "contours", 0, "add `N` equally spaced contours to each map")
	flags.StringSliceVar(&r.Lines, "lines", nil, "add lines of a `KIND` to the maps: velocity, magnetic or none; or one for each field")
	flags.BoolVar(&r.History, "history", false, "draw history.csv against time; --field names its columns")
	flags.BoolVar(&r.Budget, "budget", false, "draw the powers of the energy budget against time; the case needs history.budget")
	flags.BoolVar(&r.Probes, "probes", false, "draw probes.csv against time; --field names its columns")
	flags.BoolVar(&r.Relative, "relative", false, "divide each curve against time by its first value")
	flags.BoolVar(&r.Log, "log", false, "show the values on a log axis, or a log colour scale")
	flags.StringVar(&r.Growth, "growth", "", "fit an exponential to each --field of the history, or of the --probes,\nover the times `FROM:TO`, and print its rate")
	flags.StringSliceVar(&r.Zoom, "zoom", nil, "show only `RANGES` of x, y, lon, lat, t, k or l, as in x=-5:5,y=0:10")
	flags.StringVar(&r.Range, "range", "", "values to show, as `LOW:HIGH`; common, for one scale a field; or each, for one a panel\n(default: common for maps, each for curves)")
	flags.StringSliceVar(&r.Panels, "panels", nil, "`WHAT` gets its own panel, rows first: field, slice, time, run, grid, probe or none;\nother curves share one (default: field,slice)")
	flags.IntVar(&r.Columns, "columns", 0, "put `N` panels in a row")
	flags.StringSliceVar(&r.Labels, "label", nil, "`NAMES` for the runs (default: their folders)")
	flags.StringVar(&r.Title, "title", "", "`TEXT` above the picture (default: the case's title)")
	flags.IntVar(&r.Width, "width", 0, "width of a PNG or GIF in `PIXELS`")
	for name, complete := range map[string]cobra.CompletionFunc{
		"field":      completeFields,
		"lines":      cobra.FixedCompletions(plot.LineKinds(), cobra.ShellCompDirectiveNoFileComp),
		"projection": cobra.FixedCompletions(plot.ProjectionNames(), cobra.ShellCompDirectiveNoFileComp),
		"panels":     cobra.FixedCompletions(plot.PanelFacets(), cobra.ShellCompDirectiveNoFileComp),
	} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, complete))
	}
	return cmd
}

func needRuns(least int, remedy string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < least {
			return errors.New(remedy)
		}
		return nil
	}
}

// completeFields offers the fields of the first run on the command line.
func completeFields(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	run, err := results.Open(args[0])
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	defer results.Close(run)
	return run.Fields(), cobra.ShellCompDirectiveNoFileComp
}
