package compare

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"mrswpar/internal/results"
)

// String gives a convergence table for each norm if the grids refine steadily, and otherwise a table for each pair.
func (s Study) String() string {
	at := ""
	if s.Time != nil {
		at = " at t = " + results.FormatTime(*s.Time)
	}
	var blocks []string
	if s.Refinement > 0 {
		blocks = append(blocks,
			fmt.Sprintf("Each run against the next (%d times as fine)%s\n", s.Refinement, at),
			s.convergence("L1", func(n Norms) float64 { return n.L1 }),
			s.convergence("L2", func(n Norms) float64 { return n.L2 }),
			s.convergence("max", func(n Norms) float64 { return n.Max }))
	} else {
		for _, pair := range s.Pairs {
			blocks = append(blocks, pair.table(at))
		}
		if len(s.Pairs) > 1 {
			blocks = append(blocks, "No rates: they need each grid to be finer than the last by one and the same factor.\n")
		}
	}
	if slices.ContainsFunc(s.Pairs, func(p Pair) bool { return p.Interpolated }) {
		blocks = append(blocks, `A finer run of the variant "fine" is interpolated to the coarser's centres, not averaged.`+"\n")
	}
	for _, pair := range s.Pairs {
		var counts []string
		for _, f := range pair.Fields {
			if f.LeftOut > 0 {
				counts = append(counts, fmt.Sprintf("%d of %s", f.LeftOut, f.Name))
			}
		}
		if len(counts) > 0 {
			blocks = append(blocks, fmt.Sprintf("Cells left out, as missing in %s or %s: %s.\n", pair.Runs[0], pair.Runs[1], strings.Join(counts, ", ")))
		}
	}
	for _, pair := range s.Pairs {
		if !pair.grids[0].HasCoordinates && !pair.grids[1].HasCoordinates {
			blocks = append(blocks, "Files without coordinates are taken to cover a domain of size 1.\n")
			break
		}
	}
	if grids := s.Pairs[0].grids; grids[0].RadiusUnknown && grids[1].RadiusUnknown {
		blocks = append(blocks, "The files do not state the sphere's radius, so L1 and L2 are integrals over a sphere of radius 1.\n")
	}
	return strings.Join(blocks, "\n")
}

func (p Pair) table(at string) string {
	rows := [][]string{{"field", "L1", "mean", "L2", "max"}}
	for _, f := range p.Fields {
		rows = append(rows, []string{f.Name, scientific(f.L1), scientific(f.Mean), scientific(f.L2), scientific(f.Max)})
	}
	return fmt.Sprintf("%s (%s cells) against %s (%s cells)%s\n\n%s",
		p.Runs[0], p.grids[0].Size(), p.Runs[1], p.grids[1].Size(), at, align(rows))
}

func (s Study) convergence(name string, norm func(Norms) float64) string {
	heading := []string{"cells"}
	for _, f := range s.Pairs[0].Fields {
		heading = append(heading, name+"("+f.Name+")", "rate")
	}
	rows := [][]string{heading}
	for _, pair := range s.Pairs {
		row := []string{pair.grids[0].Size()}
		for _, f := range pair.Fields {
			rate := "-"
			if f.Rates != nil {
				rate = fmt.Sprintf("%.2f", norm(*f.Rates))
			}
			row = append(row, scientific(norm(f.Norms)), rate)
		}
		rows = append(rows, row)
	}
	return align(rows)
}

func scientific(v float64) string { return fmt.Sprintf("%.3e", v) }

// align sets the first column to the left and the others to the right.
func align(rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%-*s", widths[0], row[0])
		for i := 1; i < len(row); i++ {
			fmt.Fprintf(&text, "  %*s", widths[i], row[i])
		}
		text.WriteString("\n")
	}
	return text.String()
}
