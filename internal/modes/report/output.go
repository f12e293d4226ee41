package report

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/internal/modes"
	"mrswpar/internal/plot/figure"
)

// A Kind is what a file holds.
type Kind int

// The kinds of file.
const (
	Numbers Kind = iota
	Picture
	Perturbation
)

// KindOf reads a file's kind from its name.
func KindOf(path string) (Kind, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return Numbers, nil
	case ".png", ".svg", ".pdf":
		return Picture, nil
	case ".nc":
		return Perturbation, nil
	}
	return 0, errors.New("the name must end in .csv for the table, in .png, .svg or .pdf for a picture, or in .nc for a mode to start a run with")
}

// CheckTarget refuses a path that cannot be written, or where a file of this kind would destroy other data.
func CheckTarget(path string, kind Kind) error {
	if err := disk.CheckWritable(path); err != nil {
		return fmt.Errorf("%w: choose another name", err)
	}
	switch {
	case folder.IsTable(path):
		return errors.New("this would replace the output of a run: choose another name")
	case kind == Perturbation && holdsOtherData(path):
		return errors.New("this file holds other data than a mode, which would be lost: choose another name, or remove it")
	}
	return nil
}

// Results holds the modes of a case, and how they were chosen.
type Results struct {
	Case    *casefile.Case
	Request modes.Request
	Spectra []modes.Spectrum
}

// first returns the first mode. Of several wavenumbers it takes the one that best meets the request.
func (r Results) first() (wavenumber float64, mode modes.Mode, err error) {
	best := math.Inf(-1)
	for _, s := range r.Spectra {
		if len(s.Modes) == 0 {
			continue
		}
		merit := imag(s.Modes[0].Omega)
		if r.Request.Near != nil {
			merit = -math.Abs(real(s.Modes[0].Omega) - *r.Request.Near)
		}
		if merit > best {
			best, wavenumber, mode = merit, s.Wavenumber, s.Modes[0]
		}
	}
	if math.IsInf(best, -1) {
		err = errors.New("no mode has converged")
	}
	return wavenumber, mode, err
}

// SaveNumbers writes the table as CSV.
func (r Results) SaveNumbers(path string) error {
	return save(path, func(file *os.File) error { return writeCSV(file, r.Spectra) })
}

// SavePicture draws growth and frequency against wavenumber or, if there is one wavenumber, the first mode's shape.
func (r Results) SavePicture(path string) error {
	format, err := figure.FormatOf(path)
	if err != nil {
		return err
	}
	wavenumber, mode, err := r.first()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	picture := r.dispersion()
	if len(r.Spectra) == 1 {
		picture = r.profiles(wavenumber, mode)
	}
	return save(path, func(file *os.File) error { return picture.Encode(file, format, 0) })
}

func save(path string, write func(*os.File) error) error {
	if err := makeFolderFor(path); err != nil {
		return err
	}
	return disk.Replace(path, write)
}

func makeFolderFor(path string) error {
	return disk.Failure("write", path, os.MkdirAll(filepath.Dir(path), 0o777))
}

func describe(wavenumber float64, m modes.Mode) string {
	return fmt.Sprintf("wavenumber %.6g, frequency %s, growth %s", wavenumber, rounded(real(m.Omega), m.Error), rounded(imag(m.Omega), m.Error))
}
