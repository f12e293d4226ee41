package main

import "slices"

// A pass is one long chain of dependent instructions through its divisions,
// and a processor cannot look far enough ahead to start the next vector's. So
// the loop is pipelined: each round does the front of the chain for the next
// vector, mixed in with the rest for the present one.

// The relay is two banks in the frame, which change places after each round.
// They pose as further arguments of the pass.
const (
	relayIn  = 2
	relayOut = 3
)

// front lists the nodes that lead up to a division, a square root or a side
// path, and that themselves follow no side path.
func front(body *block, nodes []*node) map[*node]bool {
	members, late := map[*node]bool{}, map[*node]bool{}
	var include func(*node)
	include = func(n *node) {
		if !n.inMemory() && !members[n] {
			members[n] = true
			for _, arg := range n.args {
				include(arg)
			}
		}
	}
	for _, n := range nodes {
		late[n] = n.op == opRegion || n.block != body || slices.ContainsFunc(n.args, func(arg *node) bool { return late[arg] })
		switch {
		case (n.op == opDiv || n.op == opSqrt) && !late[n]:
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

// forNextVector copies a node and all that it is computed from, one vector further on.
func forNextVector(n *node, copies map[*node]*node) *node {
	if n.invariant {
		return n
	}
	if copies[n] == nil {
		twin := *n
		twin.args, twin.address.offset = nil, n.address.offset+32
		for _, arg := range n.args {
			twin.args = append(twin.args, forNextVector(arg, copies))
		}
		copies[n] = &twin
	}
	return copies[n]
}

// pipeline takes the front out of body, and changes its values there into
// loads. It returns the stores that provide them for the next vector, and how
// many of those go to the relay. The others are the pass's own stores of such
// values, which therefore run one vector past the end.
func pipeline(body *block, nodes []*node) (ahead []*node, relayed int) {
	members, copies, homes := front(body, nodes), map[*node]*node{}, map[*node]address{}
	body.effects = slices.DeleteFunc(body.effects, func(store *node) bool {
		isRead := func(n *node) bool { return n.op == opLoad && n.address == store.address }
		if store.op != opStore || !members[store.args[0]] || slices.ContainsFunc(nodes, isRead) {
			return false
		}
		ahead, homes[store.args[0]] = append(ahead, forNextVector(store, copies)), store.address
		return true
	})
	for _, reader := range nodes {
		for _, n := range inputs(reader) {
			if _, stored := homes[n]; members[n] && !members[reader] && !stored {
				homes[n] = address{pointer: slot{argument: relayIn}, offset: 32 * relayed}
				to := address{pointer: slot{argument: relayOut}, offset: 32 * relayed}
				ahead = append(ahead, &node{op: opStore, args: []*node{forNextVector(n, copies)}, address: to, block: body})
				relayed++
			}
		}
	}
	for n, at := range homes {
		n.op, n.args, n.address = opLoad, nil, at
	}
	return ahead, relayed
}
