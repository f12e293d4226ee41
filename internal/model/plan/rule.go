package plan

import "math"

// A Rule says which values a field may take.
type Rule int

// The rules.
const (
	Finite Rule = iota
	NotNegative
	Positive
)

// Allows reports whether a value keeps the rule.
func (r Rule) Allows(value float64) bool {
	least := [...]float64{Finite: -math.MaxFloat64, NotNegative: 0, Positive: math.SmallestNonzeroFloat64}[r]
	return value >= least && value <= math.MaxFloat64
}

func (r Rule) String() string {
	return [...]string{Finite: "finite", NotNegative: "finite and not negative", Positive: "positive and finite"}[r]
}
