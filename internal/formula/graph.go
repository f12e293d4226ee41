package formula

import (
	"math"
	"slices"
)

// A graph holds every distinct step of a scope's formulas once, so that a name is evaluated once however often a
// formula uses it. A step is known by its index.
type graph struct {
	operations map[string]operation
	steps      []step
	index      map[step]int
	termsOf    map[int][]termSteps
}

func newGraph() graph {
	return graph{operations: operations(), index: map[step]int{}, termsOf: map[int][]termSteps{}}
}

func (s step) constant() float64 { return math.Float64frombits(s.bits) }

func (g *graph) add(s step) int {
	id, ok := g.index[s]
	if !ok {
		id = len(g.steps)
		g.index[s] = id
		g.steps = append(g.steps, s)
	}
	return id
}

func (g *graph) number(value float64) int {
	return g.add(step{op: opConstant, bits: math.Float64bits(value)})
}

func (g *graph) constant(id int) (float64, bool) {
	return g.steps[id].constant(), g.steps[id].op == opConstant
}

// apply adds an operation, or its result if that is known already.
func (g *graph) apply(op string, operands ...int) int {
	switch op {
	case "^", "pow":
		if power, ok := g.constant(operands[1]); ok && power == 2 {
			return g.apply("*", operands[0], operands[0])
		}
	case "where":
		if condition, ok := g.constant(operands[0]); ok {
			if condition != 0 {
				return operands[1]
			}
			return operands[2]
		}
	}
	s := step{op: op, arity: len(operands)}
	var values [3]float64
	for i, id := range operands {
		s.operands[i] = id
		s.varies |= g.steps[id].varies
		values[i] = g.steps[id].constant()
	}
	if s.varies != 0 {
		return g.add(s)
	}
	var result [1]float64
	g.operations[op].apply(result[:], values[0:1], values[1:2], values[2:3])
	return g.number(result[0])
}

// include adds the steps of a formula, and returns its result.
func (g *graph) include(f Formula) int {
	if value, ok := f.Constant(); ok {
		return g.number(value)
	}
	ids := make([]int, len(f.steps))
	for k, s := range f.steps {
		for i := range s.arity {
			s.operands[i] = ids[s.operands[i]]
		}
		ids[k] = g.add(s)
	}
	return ids[len(ids)-1]
}

// extract copies out the steps that one of them needs, as a formula for its value.
func extract(steps []step, result int) Formula {
	f, _ := extractAbove(steps, result, func(step) bool { return false })
	return f
}

// extractAbove is extract, but stops at the steps that isCut chooses. Each of those becomes an input of the
// new formula, and cut lists them in the order of its inputs.
func extractAbove(steps []step, result int, isCut func(step) bool) (f Formula, cut []int) {
	if steps[result].op == opConstant {
		return Number(steps[result].constant()), nil
	}
	position := map[int]int{}
	var visit func(id int) int
	visit = func(id int) int {
		if at, ok := position[id]; ok {
			return at
		}
		s := steps[id]
		if isCut(s) {
			s, cut = step{op: opInput, varies: s.varies}, append(cut, id)
		}
		if s.op == opInput {
			s.bits = uint64(len(f.inputs))
			f.inputs = append(f.inputs, s.input)
		}
		for i := range s.arity {
			s.operands[i] = visit(s.operands[i])
		}
		position[id] = len(f.steps)
		f.steps = append(f.steps, s)
		return position[id]
	}
	visit(result)
	f.steps = slices.Clip(f.steps)
	return f, cut
}
