package decomp

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/testkit"
)

func TestBlocksNearAPoleTileTheGridAndAreThickEnough(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		least, py := rapid.IntRange(1, 6).Draw(t, "least"), rapid.IntRange(1, 20).Draw(t, "py")
		ny := py*least + rapid.IntRange(0, 200).Draw(t, "spare")
		poles := Poles{rapid.IntRange(0, ny).Draw(t, "south"), rapid.IntRange(0, ny).Draw(t, "north")}
		l, err := poles.New(40, ny, 2, py, least)
		require.NoError(t, err)
		next := 0
		for row := range py {
			b := l.Block(2*row + 1)
			require.Equal(t, next, b.Y0)
			require.GreaterOrEqual(t, b.NY, least)
			next += b.NY
		}
		require.Equal(t, ny, next)
	})
}

func TestSixRanksOfAGlobeGetEqualWorkInStrips(t *testing.T) {
	const nx, ny, filtered = 512, 256, 43
	l, err := Poles{filtered, filtered}.Choose(nx, ny, 6, 5)
	require.NoError(t, err)
	px, _ := l.Shape()
	require.Equal(t, 1, px)
	mean := (2*filtered*filteredWork + (ny-2*filtered)*plainWork) / 6
	for rank := range 6 {
		b, work := l.Block(rank), 0
		for j := b.Y0; j < b.Y0+b.NY; j++ {
			if work += plainWork; j < filtered || j >= ny-filtered {
				work += filteredWork - plainWork
			}
		}
		require.InDelta(t, mean, work, filteredWork, "rank %d", rank)
	}
}

func TestWithoutPolesTheLayoutIsThePlanes(t *testing.T) {
	for ranks := 1; ranks < 40; ranks++ {
		want, wantErr := Choose(300, 101, ranks, 5)
		got, err := Poles{}.Choose(300, 101, ranks, 5)
		require.Equal(t, want, got)
		require.Equal(t, wantErr, err)
	}
}
