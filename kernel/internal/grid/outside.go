package grid

// OutsideLayers is how many ghosts an Outside covers: as many as diffusion and tracers read.
const OutsideLayers = 3

// Outside extrapolates one variable past the open and outflow edges. The ghost cells there
// repeat the edge cell, which puts a kink in a uniform gradient. Outside holds the offsets to
// add to them so that the gradient continues. It is indexed by axis, by end, by position along
// the edge, counted from OutsideLayers before the block, and by layer.
type Outside [2][2][][OutsideLayers]float64

// Set fills in the offsets of one edge of a block of the given shape. Along the edge it covers
// the block, and reach ghost cells past each end of it.
func (o *Outside) Set(shape *Shape, axis, end, reach int, offsets func(position int) [OutsideLayers]float64) {
	length := shape.Length(1 - axis)
	o[axis][end] = make([][OutsideLayers]float64, length+2*OutsideLayers)
	for position := -reach; position < length+reach; position++ {
		o[axis][end][OutsideLayers+position] = offsets(position)
	}
}

// Extrapolate fills one edge by continuing a variable along a parabola through its
// last cells. The slope and the curvature are limited, so that noise or a jump
// beside the edge is not magnified.
func (o *Outside) Extrapolate(shape *Shape, axis, end, reach int, value func(i, j int) float64) {
	o.Set(shape, axis, end, reach, func(position int) (offsets [OutsideLayers]float64) {
		inner := func(depth int) float64 {
			var cell [2]int
			cell[axis], cell[1-axis] = shape.Ghost(axis, end, -depth), position
			return value(cell[X], cell[Y])
		}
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
	o.AddTowards(nil, row, s, j, reach)
}

// AddTowards is AddTo for offsets that continue a background, whose ghosts repeat its edge cells. Each ghost stays
// between the edge cell's value and the continued background. The whole offset would be a fixed gradient, through
// which diffusion would go on filling or draining the domain without bound. A nil background sets no limit.
func (o *Outside) AddTowards(background *Array, row []float64, s *Strip, j, reach int) {
	limited := func(offset, edge float64, i int) float64 {
		if background == nil {
			return offset
		}
		return minmod(offset, offset+(background.Cells(0, s.First+i, j, 1)[0]-edge))
	}
	for end := range 2 {
		for layer := 1; layer <= reach; layer++ {
			if offsets := o[X][end]; offsets != nil {
				if i := s.In.Ghost(X, end, layer) - s.First; i >= -reach && i < s.Count+reach {
					row[reach+i] += limited(offsets[OutsideLayers+j][layer-1], row[reach+i], i)
				}
			}
			if offsets := o[Y][end]; offsets != nil && j == s.In.Ghost(Y, end, layer) {
				for i := range row[:s.Count+2*reach] {
					row[i] += limited(offsets[OutsideLayers+s.First+i-reach][layer-1], row[i], i-reach)
				}
			}
		}
	}
}
