package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

// A compiler adds one formula's syntax tree to the scope's graph.
type compiler struct {
	*Scope
	withInputs bool
	done       map[ast.Node]int // in a < b < c the tree holds b twice, so without this cache nested chains would take exponential time
}

func (s *Scope) compile(text string, withInputs bool) (int, error) {
	tree, err := parse(text)
	if err != nil {
		return 0, s.respell(text, err)
	}
	id, err := compiler{s, withInputs, map[ast.Node]int{}}.node(tree)
	if err == nil && len(s.steps) > maxSteps {
		err = fmt.Errorf("the formulas have more than %d operations in all: read the field from a file", maxSteps)
	}
	return id, err
}

func (c compiler) node(node ast.Node) (int, error) {
	if id, ok := c.done[node]; ok {
		return id, nil
	}
	id, err := c.translate(node)
	c.done[node] = id
	return id, err
}

func (c compiler) translate(node ast.Node) (int, error) {
	switch n := node.(type) {
	case *ast.FloatNode:
		return c.number(n.Value), nil
	case *ast.IdentifierNode:
		return c.lookUp(strings.TrimPrefix(n.Value, namePrefix), c.withInputs)
	case *ast.UnaryNode:
		if n.Operator == "+" {
			return c.node(n.Node)
		}
		return c.operation(opNegate, n.Node)
	case *ast.BinaryNode:
		return c.operation(usualSpelling(n.Operator), n.Left, n.Right)
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(strings.TrimPrefix(callee.Value, namePrefix), n.Arguments)
		}
	}
	return 0, errors.New("this is not arithmetic")
}

func usualSpelling(operator string) string {
	switch operator {
	case "**":
		return "^"
	case "&&":
		return "and"
	case "||":
		return "or"
	}
	return operator
}

func (c compiler) operation(op string, operands ...ast.Node) (int, error) {
	ids := make([]int, len(operands))
	for i, operand := range operands {
		var err error
		if ids[i], err = c.node(operand); err != nil {
			return 0, err
		}
	}
	return c.apply(op, ids...), nil
}

func (c compiler) call(name string, arguments []ast.Node) (int, error) {
	op, known := c.operations[name]
	switch {
	case name == opRandom:
		return c.random(arguments)
	case !known:
		return 0, c.unknownFunction(name)
	case (name == "min" || name == "max") && len(arguments) > 2:
		rest := &ast.CallNode{Callee: &ast.IdentifierNode{Value: name}, Arguments: arguments[1:]}
		return c.operation(name, arguments[0], rest)
	case len(arguments) != op.arity:
		count := [...]string{1: "one argument", 2: "two arguments", 3: "three arguments"}[op.arity]
		return 0, fmt.Errorf("%s takes %s, not %d", name, count, len(arguments))
	}
	if op.arity == 1 && c.names[name] != nil && !slices.Contains(c.ambiguous, name) {
		c.ambiguous = append(c.ambiguous, name)
	}
	return c.operation(name, arguments...)
}

func (c compiler) random(arguments []ast.Node) (int, error) {
	misuse := errors.New("random takes one constant, its seed: write random(1)")
	if len(arguments) != 1 {
		return 0, misuse
	}
	id, err := c.node(arguments[0])
	if err != nil {
		return 0, err
	}
	seed, ok := c.constant(id)
	if !ok || math.IsNaN(seed) {
		return 0, misuse
	}
	return c.add(step{op: opRandom, bits: math.Float64bits(seed), varies: c.everywhere() | withNoise}), nil
}

func (s *Scope) unknownFunction(name string) error {
	if s.names[name] != nil || name == "t" || slices.Contains(s.coordinates(), name) || slices.Contains(s.constants(), name) || slices.Contains(s.inputs, name) {
		return fmt.Errorf("%s is not a function: write %s*(...) for a product", name, name)
	}
	if usual, ok := usualName(name); ok {
		return fmt.Errorf("unknown function %s: write %s", name, usual)
	}
	if near, ok := Nearest(name, s.functions()); ok && len(name) > 2 {
		return fmt.Errorf("unknown function %s: did you mean %s?", name, near)
	}
	return fmt.Errorf("unknown function %s: there are %s", name, strings.Join(s.functions(), ", "))
}

// functions lists what a formula can call.
func (s *Scope) functions() []string {
	names := slices.DeleteFunc(slices.Collect(maps.Keys(s.operations)), func(name string) bool {
		return !wholeName.MatchString(name) || isConnective(name)
	})
	names = append(names, opRandom)
	slices.Sort(names)
	return names
}
