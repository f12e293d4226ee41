package scheme

// four is the values at four points in a line, a cell apart. Its methods give
// values at the middle, between v2 and v3, to fourth order.
type four struct{ v1, v2, v3, v4 float64 }

// fourFrom reads four cells of a row, from i on.
func fourFrom(row *Row, i int) four { return four{row[i], row[i+1], row[i+2], row[i+3]} }

// interpolate is the operator I of docs/fine.md if smoothness is 1, and the mean of v2 and v3
// if it is 0.
func (v four) interpolate(smoothness float64) float64 {
	inner := v.v2 + v.v3
	return inner/2 + smoothness/16*(inner-(v.v1+v.v4))
}

// differentiate is the operator D: the derivative times the spacing.
func (v four) differentiate() float64 { return 27.0/24*(v.v3-v.v2) - 1.0/24*(v.v4-v.v1) }

func clamp(value, least, most float64) float64 { return smaller(larger(value, least), most) }

// halves holds a variable's increments from a cell's lower face to its centre, and from there
// to its upper face.
type halves struct{ low, up float64 }

// around gives the values on the faces of a cell with this value at its centre.
func (gains halves) around(centre float64) (lower, upper float64) {
	return centre - gains.low, centre + gains.up
}

// potentialIncrements integrates σ over a cell's halves, as a parabola through three cells.
func potentialIncrements(before, here, after float64) halves {
	own := float64(11.0 / 24 * here)
	return halves{own + 1.0/12*before - 1.0/24*after, own + 1.0/12*after - 1.0/24*before}
}
