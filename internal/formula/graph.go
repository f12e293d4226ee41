package formula

import (
	"math"
	"slices"
)

// A graph holds every distinct step of a scope's formulas once, so that a name costs the same however
// often it is used. A step is known by its index.
type graph struct {
	operations map[string]operation
	steps      []step
	varies     []varies
	index      map[step]int
}

func (s step) constant() float64 { return math.Float64frombits(s.bits) }

func (g *graph) add(s step, v varies) int {
	id, ok := g.index[s]
	if !ok {
		id = len(g.steps)
		g.index[s] = id
		g.steps = append(g.steps, s)
		g.varies = append(g.varies, v)
	}
	return id
}

func (g *graph) number(value float64) int {
	return g.add(step{op: opConstant, bits: math.Float64bits(value)}, varies{})
}

func (g *graph) constant(id int) (float64, bool) {
	return g.steps[id].constant(), g.steps[id].op == opConstant
}

// apply adds an operation, or its result if that is known already.
func (g *graph) apply(op string, operands ...int) int {
	switch op {
	case "^":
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
	var v varies
	var values [3]float64
	for i, id := range operands {
		s.operands[i] = id
		v = varies{v.alongX || g.varies[id].alongX, v.alongY || g.varies[id].alongY}
		values[i] = g.steps[id].constant()
	}
	if v != (varies{}) {
		return g.add(s, v)
	}
	var result [1]float64
	g.operations[op].apply(result[:], values[0:1], values[1:2], values[2:3])
	return g.number(result[0])
}

// formula copies out the steps that the result needs.
func (g *graph) formula(result int) Formula {
	if value, ok := g.constant(result); ok {
		return Number(value)
	}
	f := Formula{varies: g.varies[result]}
	position := map[int]int{}
	var visit func(id int) int
	visit = func(id int) int {
		if at, ok := position[id]; ok {
			return at
		}
		s := g.steps[id]
		for i := range s.arity {
			s.operands[i] = visit(s.operands[i])
		}
		position[id] = len(f.steps)
		f.steps = append(f.steps, s)
		return position[id]
	}
	visit(result)
	f.steps = slices.Clip(f.steps)
	return f
}
