package comm

import (
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLocalEngineConforms(t *testing.T) {
	for _, ranks := range []int{1, 2, 3, 4, 7, 256} {
		t.Run(fmt.Sprint(ranks), func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, RunLocal(ranks, func(c Comm) error { return conform(c, dir) }))
		})
	}
}

func TestLocalEngineDoesNotAllocate(t *testing.T) {
	for _, ranks := range []int{1, 2, 7} {
		require.NoError(t, RunLocal(ranks, func(c Comm) error { return runChecks(c, "", checkNoAllocation) }))
	}
}

func TestOneRankEndingReleasesTheOthers(t *testing.T) {
	for _, test := range []struct {
		name string
		end  func(Comm) error
		want string
	}{
		{"error", func(Comm) error { return errors.New("alone") }, `^alone$`},
		{"panic", func(Comm) error { panic("two\nlines") }, `^internal error on rank 1, in .* \(local_test.go:\d+\): two lines$`},
		{"fault", func(c Comm) error { return []error{}[c.Rank()] }, `\(local_test.go:\d+\): runtime error: index out of range`},
		{"early return", func(Comm) error { return nil }, `left waiting`},
		{"deadlock", func(c Comm) error { c.Exchange(nil, []Message{{Peer: 0}}); return nil }, `left waiting`},
		{"wrong length", func(c Comm) error { c.Max(make([]float64, 2)); return nil }, `sent 16 bytes .* expected 8$`},
	} {
		for _, ranks := range []int{2, 9} {
			t.Run(fmt.Sprint(test.name, " of ", ranks), func(t *testing.T) {
				var cleaned atomic.Int64
				err := RunLocal(ranks, func(c Comm) error {
					defer cleaned.Add(1)
					if c.Rank() == 1 {
						return test.end(c)
					}
					for {
						Barrier(c)
					}
				})
				require.Error(t, err)
				assert.Regexp(t, test.want, err.Error())
				assert.EqualValues(t, ranks, cleaned.Load())
			})
		}
	}
}

func TestPanicEndsRanksThatDoNotWaitForIt(t *testing.T) {
	err := RunLocal(3, func(c Comm) error {
		others := c.Split(min(c.Rank(), 1), 0)
		if c.Rank() == 0 {
			panic("alone")
		}
		for {
			Barrier(others)
		}
	})
	assert.ErrorContains(t, err, "internal error on rank 0")
}

func TestFailingRankLetsTheOthersFinish(t *testing.T) {
	lowest := errors.New("lowest")
	var finished atomic.Int64
	err := RunLocal(5, func(c Comm) error {
		others := c.Split(c.Rank()/4, 0)
		if c.Rank() == 4 {
			return errors.New("first")
		}
		for range 100 {
			Barrier(others)
		}
		finished.Add(1)
		if c.Rank() == 2 {
			return lowest
		}
		return nil
	})
	assert.Same(t, lowest, err)
	assert.EqualValues(t, 4, finished.Load())
}

func TestRunLocalNeedsARank(t *testing.T) {
	assert.ErrorContains(t, RunLocal(0, nil), "at least 1")
}
