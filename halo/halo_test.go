package halo_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/decomp"
	"mrswpar/halo"
	"mrswpar/internal/comm"
)

// onBlocks runs a test on 3 by 2 blocks, periodic along y only.
func onBlocks(t *testing.T, test func(rank float64, block decomp.Block, links *halo.Links)) {
	t.Helper()
	layout, err := decomp.New(12, 12, 3, 2, 2)
	require.NoError(t, err)
	require.NoError(t, comm.RunLocal(6, func(c comm.Comm) error {
		links := halo.New(c, layout, [2]bool{false, true})
		test(float64(c.Rank()), layout.Block(c.Rank()), links)
		links.Close()
		return nil
	}))
}

func TestSwapTellsTheEndsApart(t *testing.T) {
	onBlocks(t, func(rank float64, block decomp.Block, links *halo.Links) {
		send, receive := [2][]float64{{rank}, {rank + 0.5}}, [2][]float64{{-1}, {-1}}
		links.Swap(0, send, receive)
		want := [][2][]float64{{{-1}, {rank + 1}}, {{rank - 0.5}, {rank + 1}}, {{rank - 0.5}, {-1}}}[block.Column]
		assert.Equal(t, want, receive)

		links.Swap(1, send, receive)
		other := float64((int(rank) + 3) % 6)
		assert.Equal(t, [2][]float64{{other + 0.5}, {other}}, receive)
	})
}

func TestPrefixSumsStayInTheirLine(t *testing.T) {
	onBlocks(t, func(rank float64, _ decomp.Block, links *halo.Links) {
		for axis, before := range [2][]float64{{0, 1, 3, 0, 4, 9}, {0, 0, 0, 1, 2, 3}} {
			values := []float64{rank + 1}
			links.Exscan(axis, values)
			assert.Equal(t, before[int(rank)], values[0])

			links.Relay(axis, values, func() { values[0] += rank + 1 })
			assert.Equal(t, before[int(rank)]+rank+1, values[0])
		}
	})
}
