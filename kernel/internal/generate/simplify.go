package main

import "slices"

// reachable lists the nodes that a block's stores need, each after its
// arguments, and marks the variables of regions that anything reads.
func reachable(body *block) []*node {
	var order []*node
	seen := map[*node]bool{}
	var visit func(n *node)
	keep := func(v *variable) {
		if v != nil {
			v.live = true
			visit(v.initial)
			visit(v.final)
		}
	}
	visit = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, arg := range n.args {
			visit(arg)
		}
		keep(n.variable)
		if n.op == opRegion {
			keep(n.region.repeat)
		}
		order = append(order, n)
	}
	for _, store := range body.stores {
		visit(store)
	}
	return order
}

// simplify drops the variables of regions that nothing reads, leaves in memory
// the cells that only regions change, and fuses multiplications into additions.
func simplify(body *block) {
	nodes, readers := reachable(body), map[*node]int{}
	for _, n := range nodes {
		if n.op == opRegion {
			n.region.variables = slices.DeleteFunc(n.region.variables, func(v *variable) bool { return !v.live })
			for _, v := range n.region.variables {
				readers[v.initial]++
				readers[v.final]++
			}
		}
		for _, arg := range n.args {
			readers[arg]++
		}
	}
	for _, store := range body.stores {
		var chain []*variable
		n := store.args[0]
		for ; n.op == opResult && n.variable != nil && readers[n] == 1; n = n.variable.initial {
			chain = append(chain, n.variable)
		}
		if n.op == opLoad && n.address == store.address && readers[n] == 1 {
			for _, v := range chain {
				v.home = &store.address
			}
		}
	}
	fuse(nodes)
}

// fuse replaces a sum of a product by a fused multiply-add, if nothing but sums reads the product.
func fuse(nodes []*node) {
	needed := map[*node]bool{} // by something other than a sum
	for _, n := range nodes {
		if n.op == opRegion {
			for _, v := range n.region.variables {
				needed[v.initial], needed[v.final] = true, true
			}
		}
		for _, arg := range n.args {
			needed[arg] = needed[arg] || n.op != opAdd && n.op != opSub || n.block != arg.block
		}
	}
	fusable := func(n *node) bool { return n.op == opMul && !n.invariant && !n.rounded && !needed[n] }
	for _, n := range nodes {
		if n.op != opAdd && n.op != opSub {
			continue
		}
		switch a, b := n.args[0], n.args[1]; {
		case fusable(b):
			n.op, n.args = map[op]op{opAdd: opMulAdd, opSub: opNegMulAdd}[n.op], []*node{b.args[0], b.args[1], a}
		case fusable(a):
			n.op, n.args = map[op]op{opAdd: opMulAdd, opSub: opMulSub}[n.op], []*node{a.args[0], a.args[1], b}
		}
	}
}

// roots lists what a block must compute.
func roots(b *block, variables []*variable) []*node {
	list := slices.Clone(b.stores)
	for _, v := range variables {
		list = append(list, v.final)
	}
	return list
}

// inputs lists the values that must exist when a node runs. For a region they
// include all that its body reads from outside.
func inputs(n *node) []*node {
	if n.op != opRegion {
		return n.args
	}
	list := slices.Clone(n.args)
	for _, v := range n.region.variables {
		list = append(list, v.initial)
	}
	return append(list, captured(n.region)...)
}

// captured lists the values from outside a region that its body reads.
func captured(r *region) []*node {
	var outside []*node
	seen := map[*node]bool{}
	var visit func(n *node)
	visit = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if n.block != r.body {
			outside = append(outside, n)
			return
		}
		for _, input := range inputs(n) {
			visit(input)
		}
	}
	for _, root := range roots(r.body, r.variables) {
		visit(root)
	}
	return outside
}
