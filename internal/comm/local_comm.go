package comm

import (
	"cmp"
	"slices"
)

// localGroup is shared by its members, so no rank holds a table of the others.
type localGroup struct {
	members []*localRank
	seats   []seat
}

// seat holds a rank's arguments to Split, and then its new group and its rank there.
type seat struct {
	colour, key int
	group       *localGroup
	rank        int
}

func newLocalGroup(members []*localRank) *localGroup {
	return &localGroup{members: members, seats: make([]seat, len(members))}
}

// localComm is the in-process engine's Comm.
type localComm struct {
	group   *localGroup
	rank    int
	self    *localRank
	scratch []float64
	scanner
}

func (c *localComm) Rank() int       { return c.rank }
func (c *localComm) Size() int       { return len(c.group.members) }
func (c *localComm) Neighbours() int { return len(c.self.job.ranks) }

// Free leaves the group to the garbage collector.
func (c *localComm) Free() {}

func (c *localComm) Exchange(sends, receives []Message) {
	c.self.begin()
	for _, m := range sends {
		c.postSend(m.Peer, m.Tag, bytesOf(m.Data))
	}
	for _, m := range receives {
		c.postReceive(m.Peer, m.Tag, bytesOf(m.Data))
	}
	c.self.wait()
}

func (c *localComm) postSend(peer, tag int, data []byte) {
	c.self.open.Add(1)
	c.group.members[peer].postSend(transfer{envelope{c.group, c.rank, tag}, c.self, data})
}

func (c *localComm) postReceive(peer, tag int, data []byte) {
	c.self.open.Add(1)
	c.self.postReceive(transfer{envelope{c.group, peer, tag}, c.self, data})
}

func (c *localComm) Split(colour, key int) Comm {
	own := &c.group.seats[c.rank]
	*own = seat{colour: colour, key: key}
	Barrier(c)
	if c.rank == 0 {
		c.group.assignSeats()
	}
	Barrier(c)
	return &localComm{group: own.group, rank: own.rank, self: c.self}
}

func (g *localGroup) assignSeats() {
	byColour := map[int][]int{}
	for rank, s := range g.seats {
		byColour[s.colour] = append(byColour[s.colour], rank)
	}
	for _, ranks := range byColour {
		slices.SortStableFunc(ranks, func(a, b int) int { return cmp.Compare(g.seats[a].key, g.seats[b].key) })
		part := newLocalGroup(make([]*localRank, len(ranks)))
		for i, rank := range ranks {
			part.members[i] = g.members[rank]
			g.seats[rank].group, g.seats[rank].rank = part, i
		}
	}
}

func (c *localComm) Open(path string, access Access) (File, error) {
	return openLocally(c, path, access)
}
