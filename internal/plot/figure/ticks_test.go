package figure

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	m.Run()
}

func labels(r ruler) string {
	var words []string
	for _, t := range r.ticks {
		if t.label != "" {
			words = append(words, t.label)
		}
	}
	return r.label + ": " + strings.Join(words, " ")
}

func TestTicks(t *testing.T) {
	for want, axis := range map[string]Axis{
		"h: −10 −5 0 5 10":                  {Range: Range{-10 + 2e-15, 10 - 2e-15}},
		"h: −1.0 −0.5 0.0 0.5 1.0":          {Range: Range{0, 0}},
		"h: 1.8 1.9 2.0 2.1 2.2":            {Range: Range{2, 2}},
		"(h − 1) / 10⁻¹⁵: −2 −1 0 1 2":      {Range: Range{1 - 2.3e-15, 1 + 2.3e-15}},
		"(h + 3) / 10⁻⁷: 0 1 2 3 4":         {Range: Range{-3, -3 + 4e-7}},
		"h / 10⁷: 0 1 2 3 4":                {Range: Range{0, 4e7}},
		"h (10⁷ m² s⁻¹): 0 1 2 3 4":         {Range: Range{0, 4e7}, Units: "m2 s-1"},
		"h − 5000 (m): 0.0 0.5 1.0 1.5 2.0": {Range: Range{5000, 5002}, Units: "m"},
		"h: 1 2":                            {Range: Range{1, 2}, Whole: true},
		"h: 0 10 20 30 40":                  {Range: Range{0, 40}, Whole: true},
		"h: 1 2 3 4":                        {Range: Range{1, 4}, Log: true},
		"h: 1 2 5 10 20 50":                 {Range: Range{1, 64}, Log: true},
		"h: 1.0 1.2 1.4 1.6 1.8 2.0":        {Range: Range{1, 2}},
		"h: 10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴":     {Range: Range{1e-12, 1e-4}, Log: true},
	} {
		axis.Label, axis.Tight = "h", true
		require.Equal(t, want, labels(newRuler(axis, powerOfTen(axis), 5)))
	}
}

func TestAnyRangeGetsDistinctTicksWithinIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.Float64Range(-9, 9).Draw(t, "low") * math.Pow10(rapid.IntRange(-320, 290).Draw(t, "power"))
		high := low + math.Abs(low)*math.Pow10(rapid.IntRange(-17, 5).Draw(t, "spread"))
		axis := Axis{Range: Range{low, high}, Tight: rapid.Bool().Draw(t, "tight")}
		r := newRuler(axis, powerOfTen(axis), rapid.Float64Range(0.3, 12).Draw(t, "wanted"))
		require.GreaterOrEqual(t, len(r.ticks), 2)
		require.LessOrEqual(t, len(r.ticks), 21)
		last := math.Inf(-1)
		for _, mark := range r.ticks {
			value, err := strconv.ParseFloat(strings.ReplaceAll(mark.label, "−", "-"), 64)
			require.NoError(t, err)
			require.Greater(t, value, last)
			require.InDelta(t, 0.5, mark.share, 0.5+1e-5)
			last = value
		}
	})
}
