// Package plot draws pictures of output folders.
//
// A Request becomes items, each one curve or one map. The facets that tell items apart (field, time, run
// and so on) group them into panels and label them, and package figure draws the result.
package plot

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// Picture is a request whose data have been read and found drawable.
type Picture struct {
	Path string

	request Request
	format  figure.Format
	runs    []*results.Run
	figure  figure.Figure // of an animation, one frame with the ranges of all
	times   []float64     // of an animation
}

// Prepare reads what a request needs. Its errors are faults of the request or of its files.
// The picture must be closed.
func Prepare(r Request) (*Picture, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	p := &Picture{Path: r.Out, request: r}
	if p.Path == "" {
		p.Path = filepath.Join(folderOf(r.Runs[0]), "plot.png")
	}
	var err error
	if p.format, err = figure.FormatOf(p.Path); err != nil {
		return nil, err
	}
	if r.History || r.Probes {
		p.figure, err = r.seriesFigure()
		return p, err
	}
	if p.runs, err = results.OpenAll(r.Runs); err != nil {
		return nil, err
	}
	if p.format == figure.GIF {
		err = p.prepareAnimation()
	} else {
		p.figure, err = r.fieldFigure(p.runs)
	}
	if err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func folderOf(path string) string {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return filepath.Dir(path)
	}
	return path
}

// Save writes the picture to its Path.
func (p *Picture) Save() error {
	return save(p.Path, func(w io.Writer) error {
		if len(p.times) > 0 {
			return figure.Animate(w, p.frames, len(p.times), p.request.Width)
		}
		return p.figure.Encode(w, p.format, p.request.Width)
	})
}

// Close releases the runs' files.
func (p *Picture) Close() { results.Close(p.runs...) }

// save replaces a file only once the new one is whole.
func save(path string, encode func(io.Writer) error) error {
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	file, err := os.Create(partial)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	if err = errors.Join(encode(file), file.Close()); err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Join(err, os.Remove(partial)))
	}
	return nil
}
