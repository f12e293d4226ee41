package disk

import (
	"cmp"
	"fmt"
	"slices"

	"mrswpar/internal/comm"
)

// pieceValues is the most values in one read or write: 4 MiB of doubles, which
// parallel file systems move at full speed.
const pieceValues = 1 << 19

// Box is one rank's rectangle of a grid. It may be empty.
type Box struct{ Column, Row, Columns, Rows int }

func (b Box) cells() int64 { return int64(b.Columns) * int64(b.Rows) }

// span is a range of places, where a cell's place is its index in the file's array.
type span struct{ first, end int64 }

// share is a rank's box, in a grid that is stride cells wide.
type share struct {
	Box
	rank   int
	stride int64
}

// place gives the place of the box's cell of that index, counted row after row.
func (s share) place(index int64) int64 {
	columns := int64(s.Columns)
	return (int64(s.Row)+index/columns)*s.stride + int64(s.Column) + index%columns
}

// before counts the box's cells that are stored before a place.
func (s share) before(place int64) int64 {
	columns := int64(s.Columns)
	inRow := min(max(place%s.stride-int64(s.Column), 0), columns)
	return min(max((place/s.stride-int64(s.Row))*columns+inRow, 0), s.cells())
}

// count is the number of the box's cells in a span.
func (s share) count(within span) int { return int(s.before(within.end) - s.before(within.first)) }

// gatherShares returns every rank's share, by rank. It makes sure that they lie
// inside the grid and add up to it, since a hole in a file would read as zeros.
func gatherShares(c comm.Comm, own Box, columns, rows int) ([]share, error) {
	table := make([]int64, 4*c.Size())
	if own.cells() != 0 {
		copy(table[4*c.Rank():], []int64{int64(own.Column), int64(own.Row), int64(own.Columns), int64(own.Rows)})
	}
	c.Sum(table)
	shares := make([]share, c.Size())
	inside, missing := true, int64(columns)*int64(rows)
	for rank := range shares {
		entry := table[4*rank:]
		b := Box{int(entry[0]), int(entry[1]), int(entry[2]), int(entry[3])}
		inside = inside && min(b.Column, b.Row, b.Columns, b.Rows) >= 0 && b.Column+b.Columns <= columns && b.Row+b.Rows <= rows
		missing -= b.cells()
		shares[rank] = share{b, rank, int64(columns)}
	}
	if !inside || missing != 0 {
		return nil, fmt.Errorf("the ranks' parts do not tile the grid of %d rows of %d cells", rows, columns)
	}
	return shares, nil
}

// team is a set of ranks whose boxes together fill one contiguous span of the file. Ranks exchange
// values only within their team.
type team struct {
	span
	members []share
}

// formTeams divides the ranks that have cells into teams, in the file's order.
// Each row of blocks is a team, as is each block of a 1-D grid; but neighbouring
// teams join while they fit in one piece.
func formTeams(shares []share, longest int64) []team {
	shares = slices.DeleteFunc(slices.Clone(shares), func(s share) bool { return s.cells() == 0 })
	slices.SortFunc(shares, func(a, b share) int { return cmp.Compare(a.place(0), b.place(0)) })
	var (
		teams []team
		next  team
		cells int64
	)
	for _, s := range shares {
		next.members, next.end = append(next.members, s), max(next.end, s.place(s.cells()-1)+1)
		if cells += s.cells(); cells < next.end {
			continue // later boxes fill the gaps between these ones' rows
		}
		if last := len(teams) - 1; last >= 0 && next.end-teams[last].first <= longest {
			teams[last].members, teams[last].end = append(teams[last].members, next.members...), next.end
		} else {
			teams = append(teams, next)
		}
		next = team{span: span{next.end, next.end}}
	}
	return teams
}

// plan says how a rank's team reads or writes its span. The span is cut into pieces of at most
// longest values. In each round, each member reads or writes at most one of them.
type plan struct {
	self    share
	team    team // empty if the rank has no cells
	longest int64
	// rounds is the most that any team needs, since all ranks make each call on the file.
	rounds int
}

func newPlan(shares []share, rank int, longest int64) plan {
	p := plan{self: shares[rank], longest: longest}
	for _, t := range formTeams(shares, longest) {
		perRound := longest * int64(len(t.members))
		p.rounds = max(p.rounds, int((t.end-t.first+perRound-1)/perRound))
		if slices.Contains(t.members, p.self) {
			p.team = t
		}
	}
	return p
}

// piece is a span and the rank that reads or writes it.
type piece struct {
	span
	handler int
}

// pieces lists the team's pieces in a round. If there are fewer pieces than members, they
// go to members that are evenly spaced, and so lie on as many hosts as possible. The first
// member is chosen last, since rank 0 also writes the CSV files.
func (p plan) pieces(round int) []piece {
	members := int64(len(p.team.members))
	start := p.team.first + int64(round)*members*p.longest
	count := min(members, (p.team.end-start+p.longest-1)/p.longest)
	var pieces []piece
	for k := range count {
		first := start + k*p.longest
		pieces = append(pieces, piece{span{first, min(first+p.longest, p.team.end)}, p.team.members[(k+1)*members/count-1].rank})
	}
	return pieces
}
