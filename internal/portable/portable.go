// Package portable has functions that give the same bits on every architecture.
//
// Those of package math do not. Go fuses a multiplication into an addition on
// arm64 but not on amd64, in package math as anywhere else. A run can move between
// the two without changing a bit only if its steps depend on nothing of that kind.
// So such code calls this package, and writes float64(x*y) + z, which Go never fuses.
package portable

import "math"

// Sincos returns the sine and the cosine of x. For |x| up to 1e9 they are within
// two units in the last place.
func Sincos(x float64) (sin, cos float64) {
	// remainder is π/2 less its nearest float64. Subtracting both keeps r accurate for a large x.
	const quarterTurn, remainder = math.Pi / 2, 6.123233995736766e-17
	quarters := math.RoundToEven(x / quarterTurn)
	r := math.FMA(-quarters, remainder, math.FMA(-quarters, quarterTurn, x))

	// Taylor's series by Horner's rule. With |r| ≤ π/4, terms past r¹⁸ are below round-off.
	square := float64(r * r)
	sin, cos = 1, 1
	for n := 18.0; n > 2; n -= 2 {
		sin, cos = math.FMA(-square/(n*(n+1)), sin, 1), math.FMA(-square/(n*(n-1)), cos, 1)
	}
	sin, cos = math.FMA(-square/6*sin, r, r), math.FMA(-square/2, cos, 1)

	switch int64(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// Product multiplies two complex numbers.
func Product(a, b complex128) complex128 {
	return complex(float64(real(a)*real(b))-float64(imag(a)*imag(b)), float64(real(a)*imag(b))+float64(imag(a)*real(b)))
}

// Cbrt returns the cube root of x, within two units in the last place.
func Cbrt(x float64) float64 {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return x
	}
	fraction, exponent := math.Frexp(math.Abs(x))
	cube, root := math.Ldexp(fraction, exponent%3), 1.0 // the cube lies between 1/8 and 4
	for range 7 {
		root -= (root - cube/(root*root)) / 3 // Newton's method
	}
	return math.Copysign(math.Ldexp(root, exponent/3), x)
}
