package comm

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

// stage returns what a solver asks of the engine in each stage: halos of that
// many values from eight neighbours, and the reductions.
func stage(c Comm, values int) func() {
	var sends, receives []Message
	for tag := range 8 {
		sends = append(sends, Message{(c.Rank() + 1) % c.Size(), tag, make([]float64, values)})
		receives = append(receives, Message{(c.Rank() + c.Size() - 1) % c.Size(), tag, make([]float64, values)})
	}
	reals, integers := make([]float64, 4), make([]int64, 4)
	return func() {
		c.Exchange(sends, receives)
		c.Max(reals)
		c.Sum(integers)
		c.Exscan(reals)
	}
}

// checkNoAllocation counts the whole process's allocations, the runtime's own
// among them, so it looks for none in the quietest of several rounds.
func checkNoAllocation(r rankTest) {
	info, _ := debug.ReadBuildInfo()
	if slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return // the race detector makes sync.Pool drop what it is given
	}
	step := stage(r.Comm, 100)
	var counts []uint64
	for range 10 {
		var before, after runtime.MemStats
		step()
		runtime.ReadMemStats(&before)
		for range 10 {
			step()
		}
		runtime.ReadMemStats(&after)
		step()
		counts = append(counts, after.Mallocs-before.Mallocs)
	}
	r.Zero(slices.Min(counts), "allocations in each round: %v", counts)
}

func BenchmarkLocalStage(b *testing.B) {
	for _, ranks := range []int{1, 2, 16, 256} {
		b.Run(fmt.Sprintf("ranks=%d", ranks), func(b *testing.B) {
			err := RunLocal(ranks, func(c Comm) error {
				step := stage(c, 320)
				for range b.N {
					step()
				}
				return nil
			})
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
