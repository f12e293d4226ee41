package halo_test

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/decomp"
	"mrswpar/halo"
	"mrswpar/internal/comm"
	"mrswpar/internal/testkit"
)

// rankFlag makes the test binary act as one rank of an MPI job.
const rankFlag = "-rank"

func TestMain(m *testing.M) {
	if len(os.Args) != 2 || os.Args[1] != rankFlag {
		m.Run()
		return
	}
	if err := comm.RunMPI(func(c comm.Comm, _ string) error { return checkCircles(c, c.Size()) }); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	fmt.Println("right")
}

// checkCircles has work reverse each circle and scale it by its number, on a grid
// whose 14 columns divide unevenly. Each row of blocks has its own count of lines.
func checkCircles(c comm.Comm, across int) error {
	const width = 14
	layout, err := decomp.New(width, 8, across, c.Size()/across, 1)
	if err != nil {
		return err
	}
	block, links := layout.Block(c.Rank()), halo.New(c, layout, [2]bool{true, false})
	defer links.Close()
	value := func(k, column int) float64 { return float64(1000*block.Row + 20*k + (column+3*width)%width) }
	for _, count := range []int{1, 0, 7, 2} {
		for _, margin := range []int{0, 3, 2*width + 1} {
			lines := make([][]float64, count*(1+block.Row))
			for k := range lines {
				lines[k] = slices.Repeat([]float64{-1}, block.NX+2*margin)
				for i := range block.NX {
					lines[k][margin+i] = value(k, block.X0+i)
				}
			}
			worked := 0
			links.Circles(lines, margin, func(dealt []int, circles [][]float64) {
				for n, circle := range circles {
					slices.Reverse(circle)
					for i := range circle {
						circle[i] *= float64(dealt[n] + 2)
					}
				}
				worked = len(circles)
			})
			if worked < len(lines)/across || worked > (len(lines)+across-1)/across {
				err = errors.Join(err, fmt.Errorf("one of %d ranks worked on %d of %d lines", across, worked, len(lines)))
			}
			for k, line := range lines {
				for i, got := range line {
					if want := float64(k+2) * value(k, width-1-(block.X0+i-margin)); got != want {
						err = errors.Join(err, fmt.Errorf("line %d of %d, margin %d, index %d: %g, not %g", k, len(lines), margin, i, got, want))
					}
				}
			}
		}
	}
	largest := []float64{float64(c.Rank()), -float64(c.Rank())}
	if links.Largest(largest); !slices.Equal(largest, []float64{float64(c.Size() - 1), 0}) {
		err = errors.Join(err, fmt.Errorf("the largest values are %v", largest))
	}
	return comm.Agree(c, err)
}

func TestCirclesComeBackWithTheirMargins(t *testing.T) {
	for _, across := range []int{1, 2, 3, 5, 14} {
		require.NoError(t, comm.RunLocal(2*across, func(c comm.Comm) error { return checkCircles(c, across) }), "%d across", across)
	}
}

func TestCirclesUnderMPI(t *testing.T) {
	if testing.Short() {
		t.Skip("starts MPI jobs")
	}
	for _, l := range testkit.Launchers() {
		t.Run(l.Name, func(t *testing.T) {
			out, err := l.Command(t, 3, os.Args[0], rankFlag).CombinedOutput()
			require.NoError(t, err, "%s", out)
			assert.Equal(t, "right\nright\nright\n", string(out))
		})
	}
}

// The count takes in the runtime's own allocations, so the quietest of several rounds decides.
func TestCirclesAllocateNothingOnceWarm(t *testing.T) {
	onBlocks(t, func(rank float64, block decomp.Block, links *halo.Links) {
		lines := [][]float64{make([]float64, block.NX+4), make([]float64, block.NX+4)}
		var counts []uint64
		for range 10 {
			var before, after runtime.MemStats
			links.Largest(nil)
			runtime.ReadMemStats(&before)
			for range 10 {
				links.Circles(lines, 2, func([]int, [][]float64) {})
			}
			runtime.ReadMemStats(&after)
			counts = append(counts, after.Mallocs-before.Mallocs)
		}
		assert.Less(t, slices.Min(counts), uint64(5), "in ten calls on rank %g: %v", rank, counts)
	})
}
