package solver

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
)

// traffic is what one rank has asked of the engine. Its rounds are the times that it waits for other ranks.
type traffic struct {
	exchanges, reductions, prefixSums int
	messages, values                  int
}

func (t traffic) minus(u traffic) traffic {
	return traffic{t.exchanges - u.exchanges, t.reductions - u.reductions, t.prefixSums - u.prefixSums, t.messages - u.messages, t.values - u.values}
}

func (t traffic) rounds() string {
	return fmt.Sprintf("| %d | %d | %d |", t.exchanges, t.reductions, t.prefixSums)
}

// metered counts a rank's traffic.
type metered struct {
	comm.Comm
	*traffic
}

func (m metered) Exchange(sends, receives []comm.Message) {
	if len(sends)+len(receives) > 0 {
		m.exchanges++
	}
	for _, message := range sends {
		m.messages, m.values = m.messages+1, m.values+len(message.Data)
	}
	m.Comm.Exchange(sends, receives)
}

func (m metered) count(rounds *int, values int) { *rounds, m.values = *rounds+1, m.values+values }

func (m metered) Max(values []float64)    { m.count(&m.reductions, len(values)); m.Comm.Max(values) }
func (m metered) Sum(values []int64)      { m.count(&m.reductions, len(values)); m.Comm.Sum(values) }
func (m metered) Exscan(values []float64) { m.count(&m.prefixSums, len(values)); m.Comm.Exscan(values) }

func (m metered) Broadcast(data []byte, root int) []byte {
	m.count(&m.reductions, 0)
	return m.Comm.Broadcast(data, root)
}

func (m metered) Split(colour, key int) comm.Comm {
	return metered{m.Comm.Split(colour, key), m.traffic}
}

const (
	// measured has all that can go into a row of the history, but for the budget.
	measured = `
derived = { stress = "u*v" }
history = { steps = 3, integrals = ["stress"] }
output = { fields = [] }
checkpoint = { every = "never" }
time = { end = 1 }
`
	plane = measured + `
grid = { x = [0, 4], y = [0, 3] }
boundary = { x = "periodic", y = "periodic" }
physics = { f = 1 }
initial = { h = "1 + 0.1*exp(-x^2 - y^2)", ha = 0.5 }
probe = [{ name = "p", x = 1, y = 1 }]`
	sphere = measured + `
sphere = { omega = 1 }
initial = { h = "1 + 0.1*cos(lat)*cos(lon)" }
probe = [{ name = "p", lon = 1, lat = 1 }]`
)

// weakRun gives each rank of a layout 8 by 8 cells. It returns rank 0's traffic in a step and
// in a row of the history, and the bytes allocated for each rank.
func weakRun(t *testing.T, text string, layout [2]int, sets ...string) (step, row traffic, allocated float64) {
	t.Helper()
	job := Job{
		Source: func() (casefile.Source, error) { return casefile.Source{Text: []byte(text)}, nil },
		Sets:   append(sets, fmt.Sprint("grid.nx=", max(16, 8*layout[0])), fmt.Sprint("grid.ny=", 8*layout[1])),
		Layout: layout, Steps: 4, Dir: t.TempDir(),
	}
	var (
		used          traffic
		byStep        []traffic
		before, after runtime.MemStats
	)
	runtime.ReadMemStats(&before)
	require.NoError(t, comm.RunLocal(layout[0]*layout[1], func(c comm.Comm) error {
		job := job
		if c.Rank() == 0 {
			c = metered{c, &used}
			job.Signal = func() bool { byStep = append(byStep, used); return false } // it is asked once a step
		}
		_, err := Run(c, job)
		return err
	}))
	runtime.ReadMemStats(&after)
	step = byStep[3].minus(byStep[2])
	return step, byStep[4].minus(byStep[3]).minus(step), float64(after.TotalAlloc-before.TotalAlloc) / float64(layout[0]*layout[1])
}

// The model of large runs rests on the table of rounds in the manual, so this holds the program to that table.
func TestRoundsOfMessagesAreTheManualsOnFewRanksAndOnMany(t *testing.T) {
	page, err := os.ReadFile("../../docs/scaling.md")
	require.NoError(t, err)
	for _, c := range []struct {
		name, text string
		strips     bool
		sets       []string
	}{
		{"A step on the plane", plane, false, []string{"scheme.variant=fine"}},
		{"A step in the global form", plane, false, []string{"scheme.variant=paper", "scheme.form=global"}},
		{"A step on the sphere, in strips", sphere, true, nil},
		{"A step on the sphere, in a block at a pole", sphere, false, nil},
	} {
		layouts := [][2]int{{2, 2}, {16, 16}}
		if c.strips {
			layouts = [][2]int{{1, 4}, {1, 16}}
		}
		few, fewRow, fewBytes := weakRun(t, c.text, layouts[0], c.sets...)
		many, manyRow, manyBytes := weakRun(t, c.text, layouts[1], c.sets...)
		for _, line := range []string{
			c.name + " " + few.rounds(), c.name + " " + many.rounds(),
			"A row of the history " + fewRow.rounds(), "A row of the history " + manyRow.rounds(),
		} {
			assert.True(t, strings.Contains(string(page), "| "+line), "the manual lacks the row %q, for %s", line, c.sets)
		}
		assert.Equal(t, 2, manyRow.exchanges+manyRow.reductions+manyRow.prefixSums, c.name)
		if c.text == plane {
			assert.Equal(t, few, many, "a rank's messages do not grow with the ranks")
			assert.Less(t, manyBytes, 1.1*fewBytes, "nor does its memory")
		}
	}
}
