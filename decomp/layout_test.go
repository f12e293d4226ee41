package decomp_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/decomp"
	"mrswpar/internal/testkit"
)

func drawGrid(t *rapid.T) (nx, ny, ranks, least int) {
	return rapid.IntRange(1, 90).Draw(t, "nx"), rapid.IntRange(1, 90).Draw(t, "ny"),
		rapid.IntRange(1, 70).Draw(t, "ranks"), rapid.IntRange(1, 5).Draw(t, "least")
}

func TestBlocksTileTheGrid(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		nx, ny, limit, least := drawGrid(t)
		ranks := decomp.Most(nx, ny, limit, least)
		layout, err := decomp.Choose(nx, ny, ranks, least)
		require.NoError(t, err)
		px, py := layout.Shape()
		require.Equal(t, ranks, px*py)

		owners := make([]int, nx*ny)
		for rank := range ranks {
			b := layout.Block(rank)
			require.True(t, b.X0+b.NX <= nx && b.Y0+b.NY <= ny, "%+v", b)
			require.True(t, (px == 1 || b.NX >= least) && (py == 1 || b.NY >= least), "%+v", b)
			require.Contains(t, []int{nx / px, nx/px + 1}, b.NX)
			require.Contains(t, []int{ny / py, ny/py + 1}, b.NY)
			for cell := range b.NX * b.NY {
				owners[(b.Y0+cell/b.NX)*nx+b.X0+cell%b.NX]++
			}
		}
		require.Equal(t, slices.Repeat([]int{1}, nx*ny), owners)
	})
}

func TestNeighbourOwnsTheNextCell(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		nx, ny, limit, least := drawGrid(t)
		periodicX, periodicY := rapid.Bool().Draw(t, "periodicX"), rapid.Bool().Draw(t, "periodicY")
		ranks := decomp.Most(nx, ny, limit, least)
		layout, err := decomp.Choose(nx, ny, ranks, least)
		require.NoError(t, err)
		for i := range 9 * ranks {
			rank, dx, dy := i/9, i%3-1, i/3%3-1
			b := layout.Block(rank)
			x, y := b.X0+[]int{-1, 0, b.NX}[dx+1], b.Y0+[]int{-1, 0, b.NY}[dy+1]
			if periodicX {
				x = (x + nx) % nx
			}
			if periodicY {
				y = (y + ny) % ny
			}
			neighbour, ok := layout.Neighbour(rank, dx, dy, periodicX, periodicY)
			require.Equal(t, 0 <= x && x < nx && 0 <= y && y < ny, ok)
			n := layout.Block(neighbour)
			require.Equal(t, ok, n.X0 <= x && x < n.X0+n.NX && n.Y0 <= y && y < n.Y0+n.NY)
		}
	})
}

func TestMostIsTheLargestCountThatFits(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		nx, ny, limit, least := drawGrid(t)
		most := decomp.Most(nx, ny, limit, least)
		require.LessOrEqual(t, most, limit)
		for ranks := most + 1; ranks <= limit; ranks++ {
			_, err := decomp.Choose(nx, ny, ranks, least)
			require.ErrorContains(t, err, fmt.Sprintf(": %d rank", most))
		}
	})
}

func TestChoose(t *testing.T) {
	for _, test := range []struct{ nx, ny, ranks, px, py int }{
		{1024, 1024, 2, 1, 2},
		{200, 200, 4, 1, 4},
		{4096, 4096, 128, 8, 16},
		{4096, 32, 4, 4, 1},
		{1000, 1, 7, 7, 1},
		{37, 23, 13, 13, 1},
	} {
		layout, err := decomp.Choose(test.nx, test.ny, test.ranks, 2)
		require.NoError(t, err)
		px, py := layout.Shape()
		assert.Equal(t, [2]int{test.px, test.py}, [2]int{px, py}, "%+v", test)
	}
}

func TestNewPlacesRanksAlongXFirst(t *testing.T) {
	layout, err := decomp.New(37, 23, 3, 2, 2)
	require.NoError(t, err)
	assert.Equal(t, decomp.Block{X0: 25, Y0: 0, NX: 12, NY: 12, Column: 2, Row: 0}, layout.Block(2))
	assert.Equal(t, decomp.Block{X0: 0, Y0: 12, NX: 13, NY: 11, Column: 0, Row: 1}, layout.Block(3))
}

func TestRefusals(t *testing.T) {
	refusal := func(_ decomp.Layout, err error) error { return err }
	for want, err := range map[string]error{
		"7 ranks cut 8x8 cells into blocks thinner than the halo of 2 cells: 6 ranks would fit": refusal(decomp.Choose(8, 8, 7, 2)),
		"2 ranks cut 5 cells into blocks thinner than the halo of 3 cells: 1 rank would fit":    refusal(decomp.Choose(5, 1, 2, 3)),

		"at most 4x4 blocks fit, and 4 ranks would fit": refusal(decomp.New(8, 8, 5, 1, 2)),
		"layout 0x2: both counts must be at least 1":    refusal(decomp.New(8, 8, 0, 2, 2)),
		"0 ranks: there must be at least 1":             refusal(decomp.Choose(8, 8, 0, 2)),
		"a grid of 0x8 cells is empty":                  refusal(decomp.Choose(0, 8, 1, 2)),
	} {
		assert.ErrorContains(t, err, want)
	}
}
