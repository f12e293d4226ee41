package polar

import "gonum.org/v1/gonum/dsp/fourier"

// transform works on whole circles of latitude in Fourier space.
type transform struct {
	fft          *fourier.FFT
	coefficients []complex128
	result       []float64
}

func newTransform(n int) *transform {
	return &transform{fft: fourier.NewFFT(n), coefficients: make([]complex128, n/2+1), result: make([]float64, n)}
}

// waves returns the circle without its mean, and with wavenumber k multiplied by
// gains[k]. With turned set, each is also multiplied by i. A uniform circle gives
// exactly zero, so that a zonal state stays zonal. The result lasts until the next call.
func (t *transform) waves(circle, gains []float64, turned bool) []float64 {
	uniform := true
	for i, value := range circle {
		t.result[i] = value - circle[0]
		uniform = uniform && value == circle[0]
	}
	if uniform {
		return t.result
	}
	t.fft.Coefficients(t.coefficients, t.result)
	t.coefficients[0] = 0
	for k, c := range t.coefficients {
		if turned {
			c = complex(-imag(c), real(c))
		}
		gain := gains[k] / float64(len(circle))
		t.coefficients[k] = complex(gain*real(c), gain*imag(c))
	}
	return t.fft.Sequence(t.result, t.coefficients)
}
