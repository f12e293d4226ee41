package formula

import "slices"

// A Term is the product of a Weight, which does not depend on t, and a Factor, which does or else is 1.
type Term struct{ Weight, Factor Formula }

// Terms writes a formula, apart from signs, as a sum of terms whose factors depend on fewer coordinates
// than it does. So F(x, y)·G(t) has the weight F and the factor G. If that cannot be done, the one term's
// factor is the formula itself.
func (f Formula) Terms() (terms []Term) {
	g := newGraph()
	for _, term := range g.terms(g.include(f)) {
		terms = append(terms, Term{extract(g.steps, term.weight), extract(g.steps, term.factor)})
	}
	return terms
}

type termSteps struct{ weight, factor int }

// branchTerms splits where(test, yes, no), whose test depends on t alone, into the terms of its two branches. Terms
// with the same weight stay together, since two that join smoothly would each jump if they were apart.
func (g *graph) branchTerms(test, yes, no int) (terms []termSteps) {
	zero := g.number(0)
	others := slices.Clone(g.terms(no))
	for _, term := range g.terms(yes) {
		otherwise := zero
		if k := slices.IndexFunc(others, func(other termSteps) bool { return other.weight == term.weight }); k >= 0 {
			otherwise = others[k].factor
			others = slices.Delete(others, k, k+1)
		}
		terms = append(terms, termSteps{term.weight, g.apply("where", test, term.factor, otherwise)})
	}
	for _, term := range others {
		terms = append(terms, termSteps{term.weight, g.apply("where", test, zero, term.factor)})
	}
	return terms
}

func (g *graph) terms(id int) []termSteps {
	const mostTerms = 64 // shared parts could otherwise double their number with every operation
	if known, ok := g.termsOf[id]; ok {
		return known
	}
	s, one := g.steps[id], g.number(1)
	steady := func(operand int) bool { return g.steps[operand].varies&inTime == 0 }
	scaled := func(operand, by int) (terms []termSteps) {
		for _, term := range g.terms(operand) {
			weight := by
			if term.weight != one || s.op != "*" {
				weight = g.apply(s.op, term.weight, by)
			}
			terms = append(terms, termSteps{weight, term.factor})
		}
		return terms
	}
	var terms []termSteps
	switch a, b := s.operands[0], s.operands[1]; {
	case steady(id):
		return []termSteps{{id, one}}
	case s.op == opNegate:
		terms = g.terms(a)
	case s.op == "+" || s.op == "-":
		terms = slices.Concat(g.terms(a), g.terms(b))
	case (s.op == "*" || s.op == "/") && steady(b):
		terms = scaled(a, b)
	case s.op == "*" && steady(a):
		terms = scaled(b, a)
	case s.op == "where" && g.steps[a].varies == inTime:
		terms = g.branchTerms(a, b, s.operands[2])
	}
	noSimpler := func(term termSteps) bool { return g.steps[term.factor].varies == s.varies }
	if terms == nil || len(terms) > mostTerms || slices.ContainsFunc(terms, noSimpler) {
		terms = []termSteps{{one, id}}
	}
	g.termsOf[id] = terms
	return terms
}
