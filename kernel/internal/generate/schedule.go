package main

import (
	"cmp"
	"slices"
)

// tuning holds the scheduler's parameters. The scheduler starts from a depth-first order,
// which needs few registers. While a node waits for its arguments, later ones may go ahead of
// it.
type tuning struct {
	lookahead    int  // how far down the queue it looks for such a node
	comfortable  int  // with this many live values, a node may go ahead only if it adds none
	issuePerTick int  // the instructions that start in one cycle
	pipelined    bool // see pipeline.go
}

// latency is roughly the cycles from the start of a node's instruction to its result.
func latency(n *node) int {
	switch n.op {
	case opSqrt:
		return 20
	case opDiv:
		return 13
	case opMulAdd, opMulSub, opNegMulAdd:
		return 4
	case opAdd, opSub, opMul:
		return 3
	case opMin, opMax:
		return 2
	default:
		return 1
	}
}

// ordered schedules a block's stores, and the final values of some variables.
func (b *block) ordered(variables []*variable, t tuning) []*node {
	return schedule(t, b.computes, roots(b, variables))
}

// computes reports that a node needs an instruction of its own in this block.
func (b *block) computes(n *node) bool { return n.block == b && !n.inMemory() }

// scheduler orders the nodes of one block.
type scheduler struct {
	tuning
	queue  []*node
	after  map[*node][]*node // the nodes that must run first
	reads  map[*node][]*node // those of them whose values it reads
	uses   map[*node]int     // readers still to run
	height map[*node]int     // the latency of the longest chain that starts with a node
	finish map[*node]int     // when a node that has run has its value
}

// schedule orders the roots and the nodes that they depend on. It leaves out those
// for which computed is false.
func schedule(t tuning, computed func(*node) bool, roots []*node) []*node {
	s := scheduler{
		tuning: t, after: map[*node][]*node{}, reads: map[*node][]*node{},
		uses: map[*node]int{}, height: map[*node]int{}, finish: map[*node]int{},
	}
	for _, root := range roots {
		s.enqueue(root, computed)
	}
	s.orderStores()
	s.measureHeights()

	var order []*node
	for live, time := 0, 0; len(s.queue) > 0; {
		k, start := s.pick(live, time)
		n := s.queue[k]
		s.queue, order = slices.Delete(s.queue, k, k+1), append(order, n)
		live += s.growth(n)
		for _, input := range s.reads[n] {
			s.uses[input]--
		}
		time, s.finish[n] = start+1, start+s.issuePerTick*latency(n)
	}
	return order
}

func (s *scheduler) enqueue(n *node, computed func(*node) bool) {
	if _, seen := s.after[n]; seen || !computed(n) {
		return
	}
	s.after[n] = nil
	for _, input := range inputs(n) {
		if computed(input) && !slices.Contains(s.reads[n], input) {
			s.enqueue(input, computed)
			s.reads[n] = append(s.reads[n], input)
			s.uses[input]++
		}
	}
	s.after[n] = slices.Clone(s.reads[n])
	s.queue = append(s.queue, n)
}

// orderStores puts each store after the readers of the cell that it overwrites.
// A load has no instruction of its own: the cell is read when its reader runs.
func (s *scheduler) orderStores() {
	for _, store := range s.queue {
		if store.op != opStore {
			continue
		}
		overwritten := func(n *node) bool { return n.op == opLoad && n.address == store.address }
		for _, reader := range s.queue {
			if reader != store && slices.ContainsFunc(inputs(reader), overwritten) {
				s.after[store] = append(s.after[store], reader)
			}
		}
	}
}

func (s *scheduler) measureHeights() {
	for _, n := range slices.Backward(s.queue) {
		s.height[n] += latency(n)
		for _, input := range s.reads[n] {
			s.height[input] = max(s.height[input], s.height[n])
		}
	}
}

// growth is the change in the number of live values if n runs now.
func (s *scheduler) growth(n *node) int {
	growth := min(s.uses[n], 1)
	for _, input := range s.reads[n] {
		if s.uses[input] == 1 {
			growth--
		}
	}
	return growth
}

// pick chooses the next node, and gives the time at which it can start.
func (s *scheduler) pick(live, time int) (best, bestStart int) {
	best = -1
	for k, n := range s.queue {
		start, ready := s.earliest(n)
		start = max(start, time)
		switch {
		case !ready:
		case n.op == opResult, n.op == opStore && start == time: // both free a register
			return k, start
		case best < 0, k < s.lookahead && start < bestStart && (live < s.comfortable || s.growth(n) <= 0):
			best, bestStart = k, start
		case start == bestStart && s.outranks(n, s.queue[best]):
			best = k
		}
	}
	return best, bestStart
}

// outranks decides between nodes that can start at the same time: first for
// fewer live values, and then for the longer chain.
func (s *scheduler) outranks(a, b *node) bool {
	return cmp.Or(s.growth(b)-s.growth(a), s.height[a]-s.height[b]) > 0
}

// earliest is the time at which all that a node waits for has finished. It is not
// ready if some of that has not been scheduled.
func (s *scheduler) earliest(n *node) (start int, ready bool) {
	for _, earlier := range s.after[n] {
		finish, done := s.finish[earlier]
		if !done {
			return 0, false
		}
		start = max(start, finish)
	}
	return start, true
}
