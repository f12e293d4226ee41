package grid

// OutsideLayers is how many ghosts an Outside covers: as many as diffusion and tracers read.
const OutsideLayers = 3

// Outside extrapolates one variable past the open and outflow edges. The ghost cells there
// repeat the edge cell, which puts a kink in a uniform gradient. Outside holds the offsets to
// add to them so that the gradient continues. It is indexed by axis, by end, and by position
// along the edge, counted from OutsideLayers before the block.
type Outside [2][2][]continuation

// A continuation carries a variable past one cell of an edge.
type continuation struct {
	Offsets [OutsideLayers]float64
	// If bounded, a ghost stays between the edge cell's value and background plus its offset. The whole offset
	// is a fixed gradient, through which diffusion would go on filling or draining the domain for ever.
	bounded    bool
	background float64 // of the edge cell
}

// offset is what to add to a ghost that repeats the edge cell's present value.
func (c *continuation) offset(layer int, present float64) float64 {
	whole := c.Offsets[layer-1]
	if !c.bounded {
		return whole
	}
	return minmod(whole, whole+(c.background-present))
}

// Set fills in the offsets of one edge of a block of the given shape. Along the edge it covers
// the block, and reach ghost cells past each end of it.
func (o *Outside) Set(shape *Shape, axis, end, reach int, offsets func(position int) [OutsideLayers]float64) {
	length := shape.Length(1 - axis)
	o[axis][end] = make([]continuation, length+2*OutsideLayers)
	for position := -reach; position < length+reach; position++ {
		o[axis][end][OutsideLayers+position].Offsets = offsets(position)
	}
}

// Extrapolate fills one edge by continuing a variable along a parabola through its
// last cells. The slope and the curvature are limited, so that noise or a jump
// beside the edge is not magnified. If bounded, the ghosts never pass the values so found.
func (o *Outside) Extrapolate(shape *Shape, axis, end, reach int, bounded bool, value func(i, j int) float64) {
	o.Set(shape, axis, end, reach, func(position int) (offsets [OutsideLayers]float64) {
		inner := func(depth int) float64 {
			var cell [2]int
			cell[axis], cell[1-axis] = shape.Ghost(axis, end, -depth), position
			return value(cell[X], cell[Y])
		}
		c := &o[axis][end][OutsideLayers+position]
		c.bounded, c.background = bounded, inner(0)
		last, second, third := inner(0)-inner(1), inner(1)-inner(2), inner(2)-inner(3)
		curvature := minmod(last-second, second-third)
		slope, sum := minmod(last, 2*(second+curvature)), 0.0
		for layer := range offsets {
			slope += curvature
			sum += slope
			offsets[layer] = sum
		}
		return offsets
	})
}

func minmod(a, b float64) float64 { return max(min(a, b), min(max(a, b), 0)) }

// AddTo adds the offsets to the ghosts in row j of a strip. The row starts reach cells before the strip.
func (o *Outside) AddTo(row []float64, s *Strip, j, reach int) {
	// A ghost past a corner gets both offsets, and each is limited by the value that it had before either.
	var alongX [2 * OutsideLayers]struct {
		index  int
		offset float64
	}
	n := 0
	for end, edge := range o[X] {
		for layer := 1; layer <= reach && edge != nil; layer++ {
			if i := s.In.Ghost(X, end, layer) - s.First; i >= -reach && i < s.Count+reach {
				alongX[n].index, alongX[n].offset = reach+i, edge[OutsideLayers+j].offset(layer, row[reach+i])
				n++
			}
		}
	}
	for end, edge := range o[Y] {
		for layer := 1; layer <= reach && edge != nil; layer++ {
			if j == s.In.Ghost(Y, end, layer) {
				for i := range row[:s.Count+2*reach] {
					row[i] += edge[OutsideLayers+s.First+i-reach].offset(layer, row[i])
				}
			}
		}
	}
	for _, ghost := range alongX[:n] {
		row[ghost.index] += ghost.offset
	}
}
