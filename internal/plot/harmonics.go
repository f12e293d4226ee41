package plot

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/quadrature"
	"mrswpar/internal/results"
)

// harmonics sorts the waves on a whole globe of nx by ny cells by their degree l.
//
// Each row is transformed along longitude. Each zonal wavenumber m is then a Fourier series in colatitude, which is
// evaluated at Gauss's latitudes and projected onto the harmonics there. That is exact for every l < ny, where
// a sum over the grid's own rows would be exact only up to half of that.
//
// The eastward and northward components of a vector jump at a pole, so they have no expansion in scalar harmonics.
// But u + iv has one in the harmonics of spin 1, and its power at each degree is that of the rotational and
// the divergent vector harmonics together.
type harmonics struct{ nx, ny int }

func (harmonics) step() float64 { return 1 }

// count is the number of degrees in the spectrum. The highest is that of the grid's shortest wave on the equator, a
// checkerboard.
func (h harmonics) count() int { return int(math.Ceil(math.Hypot(float64(h.nx/2), float64(h.ny)))) + 1 }

func (h harmonics) lastComplete() int { return min(h.nx/2, h.ny) - 1 }

// nodes is the number of Gauss's latitudes that integrate the product of the field and a harmonic exactly.
func (h harmonics) nodes() int { return (h.ny+h.count())/2 + 1 }

func (h harmonics) bytes() int64 { return 16 * int64(h.ny) * int64(h.nx+h.nodes()) }

func (h harmonics) power(components []results.Rows) (power []float64, beyond float64, err error) {
	re, im, err := h.zonalWaves(components)
	if err != nil {
		return nil, 0, err
	}
	spin := len(components) - 1
	sines, weights := quadrature.Gauss(h.nodes()) // of the latitudes
	toNodes := [2][]float64{h.interpolation(sines, 1), h.interpolation(sines, -1)}

	power = make([]float64, h.count())
	weighted := make([]complex128, len(sines))
	for m := -h.nx / 2; m <= h.nx/2; m++ {
		share := 1.0
		if 2*max(m, -m) == h.nx {
			share = 0.5 // the grid cannot tell this m from -m
		}
		// Past a pole the wave goes on at the opposite longitude, and a vector's components also change sign.
		matrix, first := toNodes[(m+spin)&1], (m+h.nx)%h.nx*h.ny
		for q, weight := range weights {
			row := matrix[q*h.ny:][:h.ny]
			value := complex(floats.Dot(row, re[first:][:h.ny]), floats.Dot(row, im[first:][:h.ny]))
			weighted[q] = value * complex(weight/2, 0)
			beyond += share * weight / 2 * squared(value)
		}
		lowest := max(m, -m, spin)
		family := newJacobi(max(m+spin, -m-spin), max(m-spin, spin-m), len(power)-lowest)
		for n, amplitude := range family.project(sines, weighted) {
			power[lowest+n] += share * squared(amplitude)
		}
	}
	return power, beyond - floats.Sum(power), nil
}

func squared(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

// zonalWaves transforms each row of a scalar, or of u + iv. It stores the amplitudes by wavenumber, and then by row.
func (h harmonics) zonalWaves(components []results.Rows) (re, im []float64, err error) {
	re, im = make([]float64, h.nx*h.ny), make([]float64, h.nx*h.ny)
	alongX, circle := fourier.NewCmplxFFT(h.nx), make([]complex128, h.nx)
	parts := [2][]float64{make([]float64, h.nx), make([]float64, h.nx)}
	for j := range h.ny {
		for k, rows := range components {
			if err := rows(j, 0, parts[k]); err != nil {
				return nil, nil, err
			}
		}
		for i := range circle {
			circle[i] = complex(parts[0][i], parts[1][i])
		}
		for m, c := range alongX.Coefficients(circle, circle) {
			re[m*h.ny+j], im[m*h.ny+j] = real(c)/float64(h.nx), imag(c)/float64(h.nx)
		}
	}
	return re, im, nil
}

// interpolation is the matrix that takes values on the rows to the latitudes with the given sines. It interpolates
// by Fourier series round a whole meridian circle, on whose far side the values are multiplied by sign.
func (h harmonics) interpolation(sines []float64, sign float64) []float64 {
	n := float64(h.ny)
	cardinal := func(angle float64) float64 {
		if math.Abs(angle) < 1e-12 {
			return 1
		}
		return math.Sin(n*angle) / (2 * n * math.Tan(angle/2))
	}
	matrix := make([]float64, 0, len(sines)*h.ny)
	for _, sine := range sines {
		node := math.Acos(-sine) // the angle from the south pole
		for j := range h.ny {
			row := (float64(j) + 0.5) * math.Pi / n
			matrix = append(matrix, cardinal(node-row)+sign*cardinal(node+row))
		}
	}
	return matrix
}

// jacobi is a family of functions of z, the sine of the latitude: Jacobi's polynomials times
// ((1 − z)/2)^(α/2)·((1 + z)/2)^(β/2), scaled to a mean square of 1. With α = |m + spin| and β = |m − spin| they
// are the spherical harmonics of order m, from the lowest degree up. They obey z·f[n] = a[n+1]·f[n+1] + b[n]·f[n] + a[n]·f[n−1].
type jacobi struct {
	alpha, beta float64
	a, b        []float64
}

func newJacobi(alpha, beta, count int) jacobi {
	f := jacobi{float64(alpha), float64(beta), make([]float64, count+1), make([]float64, count+1)}
	for i := range f.a {
		n := float64(i)
		s := 2*n + f.alpha + f.beta
		if alpha != beta {
			f.b[i] = (f.beta*f.beta - f.alpha*f.alpha) / (s * (s + 2))
		}
		if i > 0 {
			f.a[i] = 2 / s * math.Sqrt(n*(n+f.alpha)*(n+f.beta)*(s-n)/(s*s-1))
		}
	}
	return f
}

// project returns, for each function, the sum over the nodes z of that function times the weighted values.
func (f jacobi) project(z []float64, weighted []complex128) []complex128 {
	logGamma := func(x float64) float64 { value, _ := math.Lgamma(x); return value }
	logNorm := logGamma(f.alpha+f.beta+2) - logGamma(f.alpha+1) - logGamma(f.beta+1)
	sums := make([]complex128, len(f.a)-1)
	for q, z := range z {
		// Near a pole the first function of a high order is too small for a float, though later ones are not small.
		// So it starts multiplied by a power of huge, and counts only once that has been divided out again.
		const huge = 0x1p300
		logFirst := (logNorm + f.alpha*math.Log((1-z)/2) + f.beta*math.Log((1+z)/2)) / 2
		excess := int(max(-logFirst, 0) / math.Log(huge))
		previous, value := 0.0, math.Exp(logFirst+float64(excess)*math.Log(huge))
		for n := range sums {
			if excess > 0 && math.Abs(value) > 1 {
				previous, value, excess = previous/huge, value/huge, excess-1
			}
			if excess == 0 {
				sums[n] += complex(value*real(weighted[q]), value*imag(weighted[q]))
			}
			previous, value = value, ((z-f.b[n])*value-f.a[n]*previous)*(1/f.a[n+1])
		}
	}
	return sums
}
