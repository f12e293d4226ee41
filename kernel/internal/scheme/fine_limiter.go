package scheme

// five is the values of five neighbouring cells.
type five struct{ v1, v2, v3, v4, v5 float64 }

func (v five) differences() four { return four{v.v2 - v.v1, v.v3 - v.v2, v.v4 - v.v3, v.v5 - v.v4} }

// weights holds a cell's Points.Smoothness and Points.SlopeWeight, which lower the order of
// its reconstruction.
type weights struct{ smoothness, slope float64 }

// roundOff is the size, relative to a variable's scale, of ripples that are too
// small to be worth limiting. A uniform state is full of them.
const roundOff = 1e-14

// central holds the central differences of each order in a cell. The odd ones are doubled.
type central struct{ first, second, third, fourth float64 }

func (v five) central() central {
	first, second := v.v4-v.v2, (v.v4+v.v2)-2*v.v3
	return central{first, second, (v.v5 - v.v1) - 2*first, ((v.v5 + v.v1) - 2*v.v3) - 4*second}
}

// centralOf gives the central differences from the four differences between five neighbouring
// cells.
func centralOf(d four) central {
	first, second := d.v3+d.v2, d.v3-d.v2
	return central{first, second, (d.v4 + d.v1) - first, (d.v4 - d.v1) - 3*second}
}

// quartic gives the values on a cell's faces of the quartic through five cells. centre is the
// cell's own value.
func (c central) quartic(centre float64) (lower, upper float64) {
	mean, rise := centre+(c.second-c.fourth/16)/8, c.first-c.third/8
	return mean - rise/4, mean + rise/4
}

// resolved reports that the third and fourth differences are so small beside the first and
// second that the limiter would change nothing. Skipping the limiter then saves most of the
// work in smooth flow. A search over all stencils shows that the test is safe with any factor
// above 3.5 in place of the 4. scaleSquared is the square of the variable's typical size.
func (c central) resolved(scaleSquared float64) bool {
	return 4*(c.third*c.third+c.fourth*c.fourth) <= roundOff*roundOff*scaleSquared+c.first*c.first+c.second*c.second
}

// faceValues reconstructs a variable on the faces of the middle one of five cells.
func (s *Scheme) faceValues(v five, w weights, scaleSquared float64) (lower, upper float64) {
	c := v.central()
	lower, upper = c.quartic(v.v3)
	if !c.resolved(scaleSquared) || w.smoothness < 1 {
		lower, upper = s.limit(gainsOf(lower, v.v3, upper), v.differences(), w).around(v.v3)
	}
	return lower, upper
}

// increments is faceValues for a variable that is known only by its differences.
func (s *Scheme) increments(d four, w weights, scaleSquared float64) halves {
	c := centralOf(d)
	lower, upper := c.quartic(0)
	gains := halves{-lower, upper}
	if !c.resolved(scaleSquared) || w.smoothness < 1 {
		gains = s.limit(gains, d, w)
	}
	return gains
}

// limit makes a cell's increments monotone. Beside a jump in the depth they then
// fade to those of a minmod slope, and in a cavity to zero.
func (s *Scheme) limit(gains halves, d four, w weights) halves {
	before, here, after := d.v2-d.v1, d.v3-d.v2, d.v4-d.v3
	below, above := faceCurvature(before, here), faceCurvature(here, after)
	// The lower face uses the same limiter with the stencil reversed, which changes the sign of
	// each curvature.
	low, up := monotone(gains.low, d.v3, d.v2, -above, -below), monotone(gains.up, d.v2, d.v3, below, above)
	if w.smoothness < 1 {
		linear := (w.slope - w.smoothness) * s.limited(d.v2, d.v3) / 2
		low, up = w.smoothness*low+linear, w.smoothness*up+linear
	}
	return halves{low, up}
}

// faceCurvature is minmod(4a − b, 4b − a, a, b) of two cells' curvatures.
func faceCurvature(a, b float64) float64 {
	least, most := smaller(a, b), larger(a, b)
	return larger(smaller(least, 4*least-most), smaller(larger(most, 4*most-least), 0))
}

// monotone is the MP5 limiter of Suresh and Huynh, for point values. It keeps the
// increment from a cell's centre to a face within the bounds that make no new
// extremum. before and across are the differences across the cell's other face and
// across this one, and behind and ahead are the curvatures there.
func monotone(increment, before, across, behind, ahead float64) float64 {
	median, curved, steepest := across/2-0.5*ahead, before/2+(4.0/3)*behind, 2*before
	least := larger(smaller(across, median), smaller(steepest, curved))
	most := smaller(larger(across, median), larger(steepest, curved))
	return clamp(increment, smaller(least, 0), larger(most, 0))
}
