package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// tracer runs a pass symbolically under one setting of the switches.
//
// It adds the stores to the graph only at the end. Until then, a read of a cell that
// has been written gives the written value. So every load in the graph is of a cell
// as the pass found it, and each cell has at most one store.
type tracer struct {
	*source
	switches map[string]bool // by their Go expressions
	block    *block
	state
	written  []address // the keys of state.cells, in order
	accesses []access
	stack    []*ast.FuncDecl // the functions being inlined
	inShared bool
}

// state is all that an assignment can change.
type state struct {
	locals map[types.Object]value // of the innermost function
	cells  map[address]*node
}

// access is a read or a write of a row.
type access struct {
	at   ast.Node
	cell address
}

// undecided names a switch. The tracer panics with it on reading one that has no
// setting yet, and the specialiser then traces the pass for both settings.
type undecided string

func newTracer(s *source, switches map[string]bool) *tracer {
	return &tracer{source: s, switches: switches, block: newBlock(nil), state: state{cells: map[address]*node{}}}
}

func (t *tracer) setting(name string) boolean {
	on, decided := t.switches[name]
	if !decided {
		panic(undecided(name))
	}
	return boolean(on)
}

// method runs At or Possible, and returns its result or else the switch to decide first.
func (t *tracer) method(function *ast.FuncDecl) (result value, missing undecided) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case undecided:
			missing = cause
		default:
			panic(cause)
		}
	}()
	parameters := t.parameters(function)
	args := []value{nil, nil, cell(0)}[:len(parameters)]
	for k, name := range []string{"p", "s"} {
		of := parameters[k].Type().(*types.Pointer).Elem()
		args[k] = place{address: address{field: field{inScheme: k == 1}, name: name}, of: of, direct: true, pointer: true}
	}
	return t.inline(function, function, args), ""
}

// tracePass returns a pass's graph, or else the switch to decide first.
func tracePass(s *source, p pass, switches map[string]bool) (*block, undecided) {
	t := newTracer(s, switches)
	if _, missing := t.method(p.at); missing != "" {
		return nil, missing
	}
	t.checkOffsets()
	t.closeHandovers()
	for _, at := range t.written {
		v := t.cells[at]
		if at.area == handover || v.op == opLoad && v.address == at {
			continue
		}
		if v.op == opLoad && t.cells[v.address] != nil {
			v = t.block.apply(opCopy, v) // in a swap, each store would otherwise have to come after the other
		}
		t.block.store(at, v)
	}
	simplify(t.block)
	return t.block, ""
}

// checkOffsets refuses a pass in which one cell would see or undo what another stores.
func (t *tracer) checkOffsets() {
	for _, a := range t.accesses {
		if slices.ContainsFunc(t.written, func(w address) bool { return w.name == a.cell.name && w != a.cell }) {
			panic(t.refuse(a.at, a.cell.name+" is stored at one offset from i and used at another: store into a second row"))
		}
	}
}

// cellOf resolves row[index].
func (t *tracer) cellOf(at ast.Node, row value, index cell) address {
	p, ok := row.(place)
	if !ok || p.direct || p.field.inScheme || !isRow(p.of) {
		panic(t.refuse(at, "i can only index a row of float64 that the pass points at"))
	}
	if index < 0 {
		panic(t.refuse(at, "this lies before cell i: shift the row's pointer instead"))
	}
	t.checkVisible(at, p.address)
	p.offset, p.index = p.offset+cellBytes*int(index), int(index)
	return p.address
}

func isRow(of types.Type) bool {
	array, ok := of.Underlying().(*types.Array)
	return ok && types.Identical(array.Elem(), types.Typ[types.Float64])
}

func (t *tracer) load(at ast.Node, cell address) *node {
	t.accesses = append(t.accesses, access{at, cell})
	return t.current(t.state, cell)
}

func (t *tracer) current(s state, cell address) *node {
	if v := s.cells[cell]; v != nil {
		return v
	}
	if cell.area == handover {
		return t.block.previous(cell)
	}
	return t.block.load(cell, false)
}

func (t *tracer) store(at ast.Node, cell address, v *node) {
	t.accesses, t.cells[cell] = append(t.accesses, access{at, cell}), v
	if !slices.Contains(t.written, cell) {
		t.written = append(t.written, cell)
	}
}
