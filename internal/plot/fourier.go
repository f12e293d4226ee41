package plot

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"mrswpar/internal/geometry"
	"mrswpar/internal/results"
)

// shells sorts the Fourier modes of a grid by the size of their wavenumber. Shell n holds those nearest n times
// the step, so that every mode is in one.
type shells struct {
	x, y results.Axis
	// isotropic says that modes are sorted by √(kx² + ky²). Otherwise each row is transformed alone, and the rows are averaged.
	isotropic bool
	// cells gives the weight of each row in that average.
	cells geometry.Grid
}

// step is the least wavenumber that the box has, in radians per unit length.
func (s shells) step() float64 {
	if s.isotropic {
		return 2 * math.Pi / max(s.x.Length(), s.y.Length())
	}
	return 2 * math.Pi / s.x.Length()
}

// of returns the shell of the mode with i waves along x and j along y.
func (s shells) of(i, j int) int {
	const tie = 1e-9 // a mode halfway between two shells goes to the outer, whatever the round-off
	return int(2*math.Pi*math.Hypot(float64(i)/s.x.Length(), float64(j)/s.y.Length())/s.step() + 0.5 + tie)
}

// count includes the shells that only the corners of the grid's rectangle of modes reach.
func (s shells) count() int {
	if s.isotropic {
		return s.of(s.x.Cells/2, s.y.Cells/2) + 1
	}
	return s.x.Cells/2 + 1
}

func (s shells) lastComplete() int {
	if s.isotropic {
		return min(s.of(s.x.Cells/2, 0), s.of(0, s.y.Cells/2))
	}
	return s.x.Cells / 2
}

func (s shells) bytes() int64 {
	const complexSize = 16
	if s.isotropic {
		return complexSize * int64(s.x.Cells/2+1) * int64(s.y.Cells)
	}
	return 4 * complexSize * int64(s.x.Cells)
}

func (s shells) power(components []results.Rows) (power []float64, beyond float64, err error) {
	power = make([]float64, s.count())
	for _, rows := range components {
		if err := s.add(power, rows); err != nil {
			return nil, 0, err
		}
	}
	return power, 0, nil
}

// add divides the mean square of a field among the shells, and adds each shell's part to power. By Parseval's
// theorem the parts sum to the mean square.
func (s shells) add(power []float64, rows results.Rows) error {
	nx, ny := s.x.Cells, s.y.Cells
	// A real field's modes come in conjugate pairs, of which the transform along x keeps one.
	kept := nx/2 + 1
	square := func(c complex128, i int) float64 {
		if i == 0 || 2*i == nx {
			return squared(c)
		}
		return 2 * squared(c)
	}
	cells, weights := float64(nx)*float64(ny), 0.0
	for j := range ny {
		weights += s.cells.Weight(j)
	}
	var columns []complex128
	if s.isotropic {
		columns = make([]complex128, kept*ny)
	}
	alongX, row, modes := fourier.NewFFT(nx), make([]float64, nx), make([]complex128, kept)
	for j := range ny {
		if err := rows(j, 0, row); err != nil {
			return err
		}
		weight := s.cells.Weight(j)
		for i, c := range alongX.Coefficients(modes, row) {
			if s.isotropic {
				columns[i*ny+j] = c
			} else {
				power[i] += weight * square(c, i) / (weights * float64(nx) * float64(nx))
			}
		}
	}
	if !s.isotropic {
		return nil
	}
	alongY := fourier.NewCmplxFFT(ny)
	for i := range kept {
		column := columns[i*ny : (i+1)*ny]
		for j, c := range alongY.Coefficients(column, column) {
			power[s.of(i, min(j, ny-j))] += square(c, i) / (cells * cells)
		}
	}
	return nil
}
