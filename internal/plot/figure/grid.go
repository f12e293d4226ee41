package figure

// Grid holds values at the centres of equal cells that tile X by Y, in rows from the south.
type Grid struct {
	X, Y   Range
	Nx, Ny int
	Values []float64
}

func (g Grid) centre(i, j int) (x, y float64) {
	return g.X.at(middleOf(i, g.Nx)), g.Y.at(middleOf(j, g.Ny))
}

// middleOf returns the share of n cells, or pixels, that lies before the middle of one.
func middleOf(i, n int) float64 { return (float64(i) + 0.5) / float64(n) }

// interpolate is bilinear between the centres, and constant beyond the outermost.
func (g Grid) interpolate(x, y float64) float64 {
	west, east, s := Bracket(g.X.share(x), g.Nx)
	south, north, t := Bracket(g.Y.share(y), g.Ny)
	row := func(j int) float64 { return Blend(g.Values[j*g.Nx+west], g.Values[j*g.Nx+east], s) }
	return Blend(row(south), row(north), t)
}

// Bracket returns the two of n cells whose centres lie round a share of their whole length,
// and the weight of the second.
func Bracket(share float64, n int) (before, after int, weight float64) {
	position := min(max(share*float64(n)-0.5, 0), float64(n-1))
	before = int(position)
	return before, min(before+1, n-1), position - float64(before)
}

// Blend goes from a to b as weight goes from 0 to 1. It is exact where the two are equal.
func Blend(a, b, weight float64) float64 { return a + weight*(b-a) }
