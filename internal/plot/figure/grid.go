package figure

import (
	"math"
	"sort"
)

// Grid holds values at the centres of cells that tile X by Y, in rows from the south.
type Grid struct {
	X, Y   Range
	Nx, Ny int
	Values []float64
	// Xs and Ys hold the rising centres of cells that are not equally spaced, and are otherwise nil.
	Xs, Ys []float64
}

// Transposed swaps the axes.
func (g Grid) Transposed() Grid {
	swapped := Grid{X: g.Y, Y: g.X, Nx: g.Ny, Ny: g.Nx, Xs: g.Ys, Ys: g.Xs, Values: make([]float64, len(g.Values))}
	for k, v := range g.Values {
		swapped.Values[k%g.Nx*g.Ny+k/g.Nx] = v
	}
	return swapped
}

func (g Grid) columns() cells { return cells{g.X, g.Nx, g.Xs} }
func (g Grid) rows() cells    { return cells{g.Y, g.Ny, g.Ys} }

func (g Grid) centre(i, j int) (x, y float64) { return g.columns().centre(i), g.rows().centre(j) }

// cells is one axis of a Grid.
type cells struct {
	span   Range
	n      int
	uneven []float64
}

func (c cells) centre(i int) float64 {
	if c.uneven != nil {
		return c.uneven[i]
	}
	return c.span.at(middleOf(i, c.n))
}

// nearest returns the cell whose centre is nearest to a position, or -1 outside all cells.
func (c cells) nearest(position float64) int {
	if inside := c.span.Low <= position && position <= c.span.High; !inside {
		return -1
	}
	return sort.Search(c.n-1, func(i int) bool { return position < Blend(c.centre(i), c.centre(i+1), 0.5) })
}

// middleOf returns the position of the centre of cell or pixel i, as a fraction of the length of all n.
func middleOf(i, n int) float64 { return (float64(i) + 0.5) / float64(n) }

// interpolate is bilinear between equally spaced centres, and constant beyond the outermost.
func (g Grid) interpolate(x, y float64) float64 {
	west, east, s := Bracket(g.X.share(x), g.Nx)
	south, north, t := Bracket(g.Y.share(y), g.Ny)
	row := func(j int) float64 { return Blend(g.Values[j*g.Nx+west], g.Values[j*g.Nx+east], s) }
	return Blend(row(south), row(north), t)
}

// Bracket returns the two of n equal cells whose centres lie on either side of a point, and the weight of the second.
// The point is given as a share of the cells' whole length. On a centre both are that cell, so that a missing
// value beside it does no harm.
func Bracket(share float64, n int) (before, after int, weight float64) {
	position := min(max(share*float64(n)-0.5, 0), float64(n-1))
	if centre := math.Round(position); math.Abs(position-centre) < 1e-9 {
		return int(centre), int(centre), 0
	}
	before = int(position)
	return before, before + 1, position - float64(before)
}

// Blend goes from a to b as weight goes from 0 to 1. It is exact where the two are equal.
func Blend(a, b, weight float64) float64 { return a + weight*(b-a) }
