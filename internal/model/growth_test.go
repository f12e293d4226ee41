package model_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/solver"
)

// traffic is what one rank has asked of the engine. A collective costs it
// messages in proportion to the logarithm of the ranks.
type traffic struct{ messages, collectives, values int }

// metered counts a rank's traffic.
type metered struct {
	comm.Comm
	*traffic
}

func (m metered) Exchange(sends, receives []comm.Message) {
	for _, message := range sends {
		m.messages, m.values = m.messages+1, m.values+len(message.Data)
	}
	m.Comm.Exchange(sends, receives)
}

func (m metered) count(values int) { m.collectives, m.values = m.collectives+1, m.values+values }

func (m metered) Max(values []float64)    { m.count(len(values)); m.Comm.Max(values) }
func (m metered) Sum(values []int64)      { m.count(len(values)); m.Comm.Sum(values) }
func (m metered) Exscan(values []float64) { m.count(len(values)); m.Comm.Exscan(values) }

func (m metered) Split(colour, key int) comm.Comm {
	return metered{m.Comm.Split(colour, key), m.traffic}
}

// weakRun gives each of side² ranks the same block, and returns the traffic of
// one rank and the bytes allocated for each.
func weakRun(t *testing.T, side int, form string, steps int64) (used traffic, allocated float64) {
	job := solver.Job{
		Source: func() (casefile.Source, error) { return casefile.Source{Text: []byte(smooth)}, nil },
		Sets:   []string{fmt.Sprint("grid.nx=", 8*side), fmt.Sprint("grid.ny=", 8*side), "scheme.form=" + form},
		Layout: [2]int{side, side}, Steps: steps,
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.NoError(t, comm.RunLocal(side*side, func(c comm.Comm) error {
		if c.Rank() == 0 {
			_, err := solver.Run(metered{c, &used}, job)
			return err
		}
		_, err := solver.Run(c, job)
		return err
	}))
	runtime.ReadMemStats(&after)
	return used, float64(after.TotalAlloc-before.TotalAlloc) / float64(side*side)
}

func TestARanksCostsDoNotGrowWithTheRanks(t *testing.T) {
	for _, form := range []string{"local", "global"} {
		few, fewBytes := weakRun(t, 2, form, 2)
		many, manyBytes := weakRun(t, 16, form, 2)
		assert.Equal(t, few, many, form)
		assert.Less(t, manyBytes, 1.1*fewBytes, form)
	}
}

func TestALocalStepMakesOneReduction(t *testing.T) {
	two, _ := weakRun(t, 2, "local", 2)
	three, _ := weakRun(t, 2, "local", 3)
	assert.Equal(t, 1, three.collectives-two.collectives)
	assert.Equal(t, 3*4, three.messages-two.messages, "one message a neighbour a stage")
}
