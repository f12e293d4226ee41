package formula

import "math"

// A rowFunc applies an operation to as many of the rows a, b and c as it has operands.
type rowFunc func(dst, a, b, c []float64)

type operation struct {
	arity int
	apply rowFunc
}

// opNegate is unary minus, under a name that no formula can call.
const opNegate = "(-)"

// operations lists the operators and functions. Constant folding at compile time and evaluation at run time both use
// this table, so they agree in every bit.
func operations() map[string]operation {
	return map[string]operation{
		"+": {2, add}, "-": {2, subtract}, "*": {2, multiply}, "/": {2, divide},
		opNegate: {1, negate},
		"^":      binary(math.Pow),

		"<":   test(func(a, b float64) bool { return a < b }),
		"<=":  test(func(a, b float64) bool { return a <= b }),
		">":   test(func(a, b float64) bool { return a > b }),
		">=":  test(func(a, b float64) bool { return a >= b }),
		"==":  test(func(a, b float64) bool { return a == b }),
		"!=":  test(func(a, b float64) bool { return a != b }),
		"and": test(func(a, b float64) bool { return a != 0 && b != 0 }),
		"or":  test(func(a, b float64) bool { return a != 0 || b != 0 }),

		"where": {3, where},
		"min":   binary(math.Min), "max": binary(math.Max),
		"hypot": binary(math.Hypot), "atan2": binary(math.Atan2),
		"abs": unary(math.Abs), "sign": unary(sign), "floor": unary(math.Floor), "ceil": unary(math.Ceil),
		"sqrt": unary(math.Sqrt), "exp": unary(math.Exp), "log": unary(math.Log), "log10": unary(math.Log10),
		"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
		"asin": unary(math.Asin), "acos": unary(math.Acos), "atan": unary(math.Atan),
		"sinh": unary(math.Sinh), "cosh": unary(math.Cosh), "tanh": unary(math.Tanh),
		"asinh": unary(math.Asinh), "acosh": unary(math.Acosh), "atanh": unary(math.Atanh),
		"sech": unary(func(a float64) float64 { return 1 / math.Cosh(a) }),
		"erf":  unary(math.Erf),
		"pow":  binary(math.Pow), "mod": binary(modulo),
		"j0": unary(math.J0), "j1": unary(math.J1),
		"k0": unary(func(a float64) float64 { return besselK(0, a) }),
		"k1": unary(func(a float64) float64 { return besselK(1, a) }),
	}
}

// unary reuses the last result while the argument repeats, as any function of y does along a row.
func unary(f func(float64) float64) operation {
	return operation{1, func(dst, a, _, _ []float64) {
		for i := range dst {
			if i > 0 && math.Float64bits(a[i]) == math.Float64bits(a[i-1]) {
				dst[i] = dst[i-1]
			} else {
				dst[i] = f(a[i])
			}
		}
	}}
}

func binary(f func(a, b float64) float64) operation {
	return operation{2, func(dst, a, b, _ []float64) {
		for i := range dst {
			dst[i] = f(a[i], b[i])
		}
	}}
}

// test gives 1 where the condition holds and 0 elsewhere.
func test(holds func(a, b float64) bool) operation {
	return binary(func(a, b float64) float64 {
		if holds(a, b) {
			return 1
		}
		return 0
	})
}

func add(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func subtract(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

func multiply(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func divide(dst, a, b, _ []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] / b[i]
	}
}

func negate(dst, a, _, _ []float64) {
	for i := range dst {
		dst[i] = -a[i]
	}
}

func where(dst, condition, a, b []float64) {
	for i := range dst {
		if condition[i] != 0 {
			dst[i] = a[i]
		} else {
			dst[i] = b[i]
		}
	}
}
