// Package quadrature has Gauss's rule for integrals. gonum has it too, but in a package
// that depends on many others, which would add seconds to the first build.
package quadrature

import "math"

// Gauss returns the n nodes of the Gauss-Legendre rule on [−1, 1], from the largest down, and their weights.
func Gauss(n int) (nodes, weights []float64) {
	nodes, weights = make([]float64, n), make([]float64, n)
	for k := range (n + 1) / 2 {
		// The nodes are the roots of the Legendre polynomial. From this estimate, five rounds of Newton's method reach round-off.
		x := math.Cos(math.Pi * (float64(k) + 0.75) / (float64(n) + 0.5))
		for range 5 {
			value, slope := legendre(n, x)
			x -= value / slope
		}
		_, slope := legendre(n, x)
		weight := 2 / ((1 - x) * (1 + x) * slope * slope)
		nodes[n-1-k], nodes[k], weights[n-1-k], weights[k] = -x, x, weight, weight
	}
	return nodes, weights
}

// legendre evaluates the polynomial of degree n, for |x| < 1.
func legendre(n int, x float64) (value, slope float64) {
	value, below := 1.0, 0.0
	for l := 0.0; l < float64(n); l++ {
		value, below = ((2*l+1)*x*value-l*below)/(l+1), value
	}
	return value, float64(n) * (below - x*value) / ((1 - x) * (1 + x))
}
