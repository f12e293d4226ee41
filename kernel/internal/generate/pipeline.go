package main

import "slices"

// Software pipelining. A long pass is a chain of dependent instructions through
// its divisions, and the processor cannot look far enough ahead to start on the
// next vector meanwhile. So each iteration computes the front of the chain for the
// next vector, mixed in with the rest for the present one. The front's values wait
// in two buffers in the frame, which change places after each iteration.
//
// On Zen 5 this makes the paper's scheme about a tenth faster with AVX2. AVX-512 does not use it.

// front is the set of nodes that a division, a square root or a side path depends on,
// without those that themselves depend on a side path, a call or a handover.
func front(body *block, nodes []*node) map[*node]bool {
	members, late := map[*node]bool{}, map[*node]bool{}
	var include func(*node)
	include = func(n *node) {
		if !n.inMemory() && !members[n] && !late[n] {
			members[n] = true
			for _, arg := range n.args {
				include(arg)
			}
		}
	}
	for _, n := range nodes {
		late[n] = n.op == opRegion || n.op == opCall || n.op == opPrevious || n.block != body ||
			slices.ContainsFunc(n.args, func(arg *node) bool { return late[arg] })
	}
	for _, n := range nodes {
		switch {
		case n.op == opDiv || n.op == opSqrt:
			include(n)
		case n.op == opRegion && n.block == body && !late[n.args[0]]:
			include(n.args[0])
			for _, v := range n.region.variables {
				include(v.initial)
			}
		}
	}
	return members
}

// forNextVector copies a node and all that it depends on, with every load so many bytes further on.
func forNextVector(n *node, bytes int, copies map[*node]*node) *node {
	if n.invariant {
		return n
	}
	if copies[n] == nil {
		twin := *n
		twin.args, twin.address.offset = nil, n.address.offset+bytes
		for _, arg := range n.args {
			twin.args = append(twin.args, forNextVector(arg, bytes, copies))
		}
		copies[n] = &twin
	}
	return copies[n]
}

// pipeline takes the front out of body, and changes its values there into loads
// from a buffer. It returns the stores that provide them for the next vector.
func pipeline(body *block, nodes []*node, t *target) (ahead []*node) {
	members, copies := front(body, nodes), map[*node]*node{}
	var buffered []*node
	for _, reader := range nodes {
		for _, n := range inputs(reader) {
			if members[n] && !members[reader] && !slices.Contains(buffered, n) {
				to := address{area: bufferOut, index: len(buffered)}
				ahead = append(ahead, &node{op: opStore, args: []*node{forNextVector(n, t.bytes(), copies)}, address: to, block: body})
				buffered = append(buffered, n)
			}
		}
	}
	for k, n := range buffered {
		n.op, n.args, n.address = opLoad, nil, address{area: bufferIn, index: k}
	}
	return ahead
}

// pipelines reports that a loop is too long for the processor to overlap its
// iterations, and has a front short enough to repay the buffers. Both limits are measured.
func (t *target) pipelines(body *block, nodes []*node) bool {
	const shortest, largestShare = 250, 0.4
	length := 0
	for _, n := range nodes {
		if body.computes(n) {
			length++
		}
	}
	if !t.tuning.pipelined || length < shortest {
		return false
	}
	share := float64(len(front(body, nodes))) / float64(length)
	return share > 0 && share < largestShare
}
