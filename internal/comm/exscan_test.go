package comm

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type exchangeCounter struct {
	Comm
	rounds int
}

func (c *exchangeCounter) Exchange(sends, receives []Message) {
	c.rounds++
	c.Comm.Exchange(sends, receives)
}

func TestExscanTakesLogarithmicRounds(t *testing.T) {
	for ranks, rounds := range map[int]int{1: 0, 4: 2, 8: 3, 9: 4, 256: 8} {
		require.NoError(t, RunLocal(ranks, func(c Comm) error {
			counter, values := &exchangeCounter{Comm: c}, []float64{1}
			new(scanner).exscan(counter, values)
			assert.Equal(t, rounds, counter.rounds, "%d ranks", ranks)
			assert.EqualValues(t, c.Rank(), values[0])
			return nil
		}))
	}
}
