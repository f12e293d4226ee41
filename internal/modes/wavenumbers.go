package modes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"

	"mrswpar/internal/geometry"
	"mrswpar/internal/modes/zonal"
)

const mostWavenumbers = 10000

// Longest is the wavenumber of the longest wave that fits a grid. A 1-D grid holds only the wavenumber 0.
func Longest(g geometry.Grid) float64 {
	switch {
	case g.OneD:
		return 0
	case g.Spherical():
		return 1
	}
	return 2 * math.Pi / (g.X[1] - g.X[0])
}

// Wavenumbers reads one number, or a range FIRST:LAST:COUNT. On the sphere the count may be left out.
func Wavenumbers(text string, g geometry.Grid) ([]float64, error) {
	var parts []float64
	for word := range strings.SplitSeq(text, ":") {
		number, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil || !(math.Abs(number) <= math.MaxFloat64) || len(parts) == 3 {
			return nil, errors.New("must be a number, or a range FIRST:LAST:COUNT as in 0.1:1:19")
		}
		parts = append(parts, number)
	}
	switch {
	case len(parts) == 1:
		parts = append(parts, parts[0], 1)
	case len(parts) == 2 && g.Spherical():
		parts = append(parts, math.Floor(math.Abs(parts[1]-parts[0]))+1)
	case len(parts) == 2:
		return nil, fmt.Errorf("a range needs its count of wavenumbers, as in %s:19", text)
	}
	first, last, count := parts[0], parts[1], parts[2]
	if count != math.Floor(count) || count < 1 || count > mostWavenumbers || count > 1 && first == last || count == 1 && first != last && !g.Spherical() {
		return nil, fmt.Errorf("a range needs two different ends, and a whole count from 2 to %d", mostWavenumbers)
	}
	scale := math.Pi / (g.Y[1] - g.Y[0])
	if g.Spherical() {
		scale = 1
	}
	if limit := 1e6 * scale; max(math.Abs(first), math.Abs(last)) > limit {
		return nil, fmt.Errorf("must be at most %.3g, or the wave is over a million times shorter than the domain is wide", limit)
	}
	list := make([]float64, int(count))
	for i := range list {
		// Going through decimal digits gives 0.3 where the arithmetic gives 0.30000000000000004.
		share := float64(i) / max(count-1, 1)
		list[i], _ = strconv.ParseFloat(strconv.FormatFloat(first*(1-share)+last*share, 'g', 14, 64), 64)
		if math.Abs(list[i]) < 1e-14*math.Abs(last-first) {
			list[i] = 0
		}
		if g.Spherical() && (list[i] != math.Floor(list[i]) || last != math.Floor(last) || count == 1 && first != last) {
			return nil, errors.New("on the sphere a wavenumber counts the waves round it, so each must be whole, as in 2 or 1:8")
		}
	}
	return list, nil
}

// FindAll returns the modes of each wavenumber, using all cores. It calls progress, on the caller's goroutine, as each is done.
func FindAll(state *zonal.State, wavenumbers []float64, request Request, progress func(done int)) ([]Spectrum, error) {
	spectra, errs := make([]Spectrum, len(wavenumbers)), make([]error, len(wavenumbers))
	done := make(chan struct{})
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0), len(wavenumbers)) {
		go func() {
			for i := taken.Add(1) - 1; i < int64(len(wavenumbers)); i = taken.Add(1) - 1 {
				spectra[i], errs[i] = Find(state, wavenumbers[i], request)
				done <- struct{}{}
			}
		}()
	}
	for i := range wavenumbers {
		<-done
		progress(i + 1)
	}
	return spectra, cmp.Or(errs...)
}
