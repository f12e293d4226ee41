package disk

import (
	"cmp"

	"mrswpar/internal/comm"
)

// Grid moves arrays between the ranks, which each hold a rectangle of the grid, and a file, which
// holds the grid row after row. The ranks first exchange values, so that the file is read and written
// in a few long pieces. Read and Write are collective.
type Grid struct {
	comm comm.Comm
	// width is the number of bytes of a stored value.
	width int
	plan

	// These buffers each hold about a piece, whatever the size of the box.
	own, theirs, stored buffer
}

// BufferBytes bounds the memory that moving arrays takes, on average over ranks
// whose boxes have so many cells. A Grid has three buffers, and MPI copies two.
func BufferBytes(cells int64) int64 { return 5 * 8 * min(cells, pieceValues) }

// NewGrid prepares to move arrays of so many columns and rows, whose stored
// values take width bytes. It fails on every rank unless the boxes tile the grid.
func NewGrid(c comm.Comm, box Box, columns, rows, width int) (*Grid, error) {
	return newGrid(c, box, columns, rows, width, pieceValues)
}

func newGrid(c comm.Comm, box Box, columns, rows, width int, longest int64) (*Grid, error) {
	shares, err := gatherShares(c, box, columns, rows)
	if err != nil {
		return nil, err
	}
	return &Grid{comm: c, width: width, plan: newPlan(shares, c.Rank(), longest)}, nil
}

// Release frees the buffers. Do not defer it: when a job is aborted,
// another rank may still be copying a message into them.
func (g *Grid) Release() {
	g.own.release()
	g.theirs.release()
	g.stored.release()
}

// Write stores the array that starts at offset. It asks for each row of the box
// once, in order, and encode must append values as they are stored. It goes on
// after an error, to stay in step with the other ranks, and returns the first.
func (g *Grid) Write(file comm.File, offset int64, row func(int) []float64, encode func(data []byte, values []float64) []byte) (err error) {
	rows := rowCursor{row: row, columns: int64(g.self.Columns)}
	for number := range g.rounds {
		r := g.round(number)
		rows.next(len(r.own), func(at int, values []float64) { copy(r.own[at:], values) })
		g.comm.Exchange(r.toHandlers, r.toHolders)
		r.eachRun(func(data []byte, values []float64) { encode(data[:0], values) })
		err = cmp.Or(err, file.WriteAt(r.stored, offset+r.piece.first*int64(g.width)))
	}
	return err
}

// Read is the reverse of Write: it fills the rows that it asks for, and decode
// must fill values from stored ones.
func (g *Grid) Read(file comm.File, offset int64, row func(int) []float64, decode func(values []float64, data []byte)) (err error) {
	rows := rowCursor{row: row, columns: int64(g.self.Columns)}
	for number := range g.rounds {
		r := g.round(number)
		err = cmp.Or(err, file.ReadAt(r.stored, offset+r.piece.first*int64(g.width)))
		r.eachRun(func(data []byte, values []float64) { decode(values, data) })
		g.comm.Exchange(r.toHolders, r.toHandlers)
		rows.next(len(r.own), func(at int, values []float64) { copy(values, r.own[at:]) })
	}
	return err
}

// round is one rank's part in moving one set of pieces. A piece's handler is the
// rank that reads or writes it, and its holders are those whose boxes it crosses.
type round struct {
	// own is this rank's values in the round's pieces, and toHandlers divides it among them.
	own        []float64
	toHandlers []comm.Message

	// piece is the one that this rank handles, which may be empty, and stored is its bytes.
	piece  span
	stored []byte
	// parts has each holder's values in it, and toHolders those of other ranks.
	parts     []part
	toHolders []comm.Message
	width     int64
}

type part struct {
	share
	values []float64
}

func (g *Grid) round(number int) round {
	const tag = 100 // distinct from the tags of the halo exchange
	pieces := g.pieces(number)
	r := round{piece: span{g.team.first, g.team.first}, width: int64(g.width)}
	var total int
	for _, p := range pieces {
		total += g.self.count(p.span)
	}
	r.own = g.own.values(total)
	var kept []float64
	rest := r.own
	for _, p := range pieces {
		n := g.self.count(p.span)
		if p.handler == g.self.rank {
			r.piece, kept = p.span, rest[:n]
		} else if n > 0 {
			r.toHandlers = append(r.toHandlers, comm.Message{Peer: p.handler, Tag: tag, Data: rest[:n]})
		}
		rest = rest[n:]
	}

	length := int(r.piece.end - r.piece.first)
	r.stored = g.stored.bytes(length * g.width)
	rest = g.theirs.values(length - len(kept))
	for _, member := range g.team.members {
		switch n := member.count(r.piece); {
		case n == 0:
		case member.rank == g.self.rank:
			r.parts = append(r.parts, part{member, kept})
		default:
			r.parts = append(r.parts, part{member, rest[:n]})
			r.toHolders = append(r.toHolders, comm.Message{Peer: member.rank, Tag: tag, Data: rest[:n]})
			rest = rest[n:]
		}
	}
	return r
}

// eachRun pairs every stretch of a holder's row in the piece with its stored bytes.
func (r round) eachRun(do func(data []byte, values []float64)) {
	for _, p := range r.parts {
		columns := int64(p.Columns)
		for index, values := p.before(r.piece.first), p.values; len(values) > 0; {
			n := min(columns-index%columns, int64(len(values)))
			do(r.stored[(p.place(index)-r.piece.first)*r.width:][:n*r.width], values[:n])
			index, values = index+n, values[n:]
		}
	}
}

// rowCursor walks through a box's values, and asks for each row only once.
type rowCursor struct {
	row     func(int) []float64
	columns int64
	asked   int
	rest    []float64 // of the last row asked for
}

// next passes the next count values to do, in stretches, each with the number passed before it.
func (c *rowCursor) next(count int, do func(at int, values []float64)) {
	for at := 0; at < count; {
		if len(c.rest) == 0 {
			c.rest = c.row(c.asked)[:c.columns]
			c.asked++
		}
		n := min(len(c.rest), count-at)
		do(at, c.rest[:n])
		at, c.rest = at+n, c.rest[n:]
	}
}
