package scheme

// differences gives the four differences among five cells.
func differences(a, b, c, d, e float64) four { return four{b - a, c - b, d - c, e - d} }

// weights says how far a cell may trust its reconstruction.
type weights struct{ smoothness, slope float64 }

// increments is what a variable gains over the halves of a cell, from the four
// differences around it. Beside a jump in the depth it fades to a minmod slope,
// and in a cavity to nothing.
func (s *Scheme) increments(d four, w weights) halves {
	c0, c1, c2 := d.v2-d.v1, d.v3-d.v2, d.v4-d.v3
	behind, ahead := faceCurvature(c0, c1), faceCurvature(c1, c2)
	// Seen from above, every curvature changes its sign.
	low, up := mp5(d.reversed(), c2, c1, c0, ahead, behind, -1), mp5(d, c0, c1, c2, behind, ahead, 1)
	if w.smoothness < 1 {
		straight := (w.slope - w.smoothness) * s.limited(d.v2, d.v3) / 2
		low, up = w.smoothness*low+straight, w.smoothness*up+straight
	}
	return halves{low, up}
}

// faceCurvature is minmod(4a − b, 4b − a, a, b) of two cells' curvatures.
func faceCurvature(a, b float64) float64 {
	least, most := smaller(a, b), larger(a, b)
	return larger(smaller(least, 4*least-most), smaller(larger(most, 4*most-least), 0))
}

// mp5 is the MP5 limiter of Suresh and Huynh, for point values: the rise of
// fifth order from the centre to the face that d.v3 crosses, held to where it
// makes no new extremum. The curvatures count with the given sign.
func mp5(d four, c0, c1, c2, behind, ahead, sign float64) float64 {
	fifth := d.v3/2 + sign*(3.0/128)*c0 - sign*(14.0/128)*c1 - sign*(5.0/128)*c2
	return monotone(fifth, d.v2, d.v3, sign*behind, sign*ahead)
}

// monotone holds an increment from a centre to a face to where it makes no new
// extremum. It takes the differences and the curvatures on the face behind the
// cell, and on that face.
func monotone(increment, before, across, behind, ahead float64) float64 {
	median, curved, steepest := across/2-0.5*ahead, before/2+(4.0/3)*behind, before+before
	least := larger(smaller(across, median), smaller(steepest, curved))
	most := smaller(larger(across, median), larger(steepest, curved))
	return clamp(increment, smaller(least, 0), larger(most, 0))
}
