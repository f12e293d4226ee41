// Package plot draws pictures of output folders, and writes the numbers of their curves.
//
// A Request becomes a scene of items, each one curve or one map. The facets that tell items apart (field, time,
// run and so on) group them into panels and label them, and package figure draws the result.
package plot

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/disk"
	"mrswpar/internal/host"
	"mrswpar/internal/plot/figure"
)

// Picture is a request whose data have been read and found drawable.
type Picture struct {
	Path string
	// Findings has a line for each growth rate that was fitted, and for each budget that was summed.
	Findings []string
	// Remarks has a line for each choice that was made for the user, and each doubt about the picture.
	Remarks []string

	request Request
	format  figure.Format // empty for CSV
	sources []source
	figure  figure.Figure // of an animation, one frame with the ranges of all
	times   []float64     // of an animation
	table   table         // in place of the figure, for CSV
}

// Prepare reads what a request needs. Its errors are faults of the request or of its files.
// The picture must be closed.
func Prepare(r Request) (*Picture, error) {
	if r.Growth != "" && !r.Probes {
		r.History = true
	}
	if err := r.check(); err != nil {
		return nil, err
	}
	p := &Picture{Path: r.Out, request: r}
	if p.Path == "" {
		p.Path = filepath.Join(folderOf(r.Runs[0]), "plot.png")
	}
	if err := p.prepare(); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func (p *Picture) prepare() (err error) {
	csv := strings.EqualFold(filepath.Ext(p.Path), ".csv")
	if !csv {
		if p.format, err = figure.FormatOf(p.Path); err != nil {
			return fmt.Errorf("%w, or in .csv for the numbers of its curves", err)
		}
	}
	if !p.request.series() {
		if err := p.open(); err != nil {
			return err
		}
	}
	switch {
	case csv:
		p.table, err = p.tabulate()
		return err
	case p.animated():
		err = p.prepareAnimation()
	default:
		p.figure, err = p.compose(p.request.Times)
	}
	if err != nil {
		return err
	}
	if err := p.finishLogAxes(); err != nil {
		return err
	}
	bytes, err := p.figure.Bytes(p.format, p.request.Width)
	if err != nil {
		return err
	}
	return checkRoom(bytes, "drawing "+p.Path, "lower --width, or draw fewer panels and curves")
}

// animated tells whether each frame of the runs gets a picture of its own.
func (p *Picture) animated() bool {
	return p.format == figure.GIF && !p.request.series() && len(p.request.Hovmoller) == 0
}

// scene lists the items that the request asks for. Those that belong to a frame are taken at the given times.
func (p *Picture) scene(times []string) (scene, error) {
	switch r := p.request; {
	case r.series():
		return p.seriesScene()
	case len(r.Hovmoller) > 0:
		return p.hovmollerScene()
	case r.Spectrum:
		return p.spectrumScene(times)
	case len(r.Slices) > 0 || !slices.ContainsFunc(p.sources, source.twoD):
		return p.profileScene(times)
	}
	return p.mapScene(times)
}

// remark adds a line to the Remarks, unless it is there already or there are too many to read.
func (p *Picture) remark(line string) {
	const most = 20
	switch {
	case slices.Contains(p.Remarks, line):
	case len(p.Remarks) < most:
		p.Remarks = append(p.Remarks, line)
	case len(p.Remarks) == most:
		p.Remarks = append(p.Remarks, "note: more notes and warnings are left out")
	}
}

// checkRoom refuses a task for which the memory would run out.
func checkRoom(bytes int64, task, remedy string) error {
	const garbage = 2 // the collector lets the heap grow to twice what is in use
	if err := host.CheckRoom(garbage * bytes); err != nil {
		return fmt.Errorf("%s %w: %s", task, err, remedy)
	}
	return nil
}

func folderOf(path string) string {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return filepath.Dir(path)
	}
	return path
}

// Save writes the picture to its Path.
func (p *Picture) Save() error {
	if p.format == "" {
		return p.table.save(p.Path)
	}
	return save(p.Path, func(w io.Writer) error {
		if p.animated() {
			return figure.Animate(w, p.frames, len(p.times), p.request.Width)
		}
		return p.figure.Encode(w, p.format, p.request.Width)
	})
}

// save replaces a file only once the new one is whole.
func save(path string, encode func(io.Writer) error) error {
	if err := makeFolderFor(path); err != nil {
		return err
	}
	return disk.Replace(path, func(file *os.File) error { return encode(file) })
}

func makeFolderFor(path string) error {
	return disk.Failure("write", path, os.MkdirAll(filepath.Dir(path), 0o777))
}
