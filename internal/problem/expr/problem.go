package expr

import "math/big"

// MaxSlackInverse is 1 over the greatest slack of an equality. Readers can decide
// an equality of constants that are further apart without knowing the slack.
const MaxSlackInverse = 100

// Kind says which values a variable takes.
type Kind uint8

// The kinds of variable.
const (
	Decimal Kind = iota
	Integer
	Boolean // an Integer from 0 to 1
)

// Variable is an unknown with its bounds, which belong to its range.
type Variable struct {
	Name   string // "x", "x[3]" or "x[1,2]"
	Kind   Kind
	Lo, Hi ID   // constant expressions; None where there is no bound
	Set    *Set // nil, or the only values that it takes, on any grid and over the reals
	Line   int
	Hint   *big.Rat // a value to start searching from, or nil; it may be infeasible, and is no part of the meaning
}

// FollowsScope reports whether the scope says which values v takes: those of a grid, or all real ones.
func (v Variable) FollowsScope() bool { return v.Kind == Decimal && v.Set == nil }

// Objective is an expression to minimize or maximize.
type Objective struct {
	Expr     ID
	Maximize bool
	Text     string // the expression as written
}

// Constraint is a condition that a feasible point meets.
type Constraint struct {
	Cond ID
	Line int
	Text string // the condition as written
}

// Let is a named expression. It must be defined at a feasible point, used or not.
type Let struct {
	Name string
	Expr ID
}

// Column is a named list of numbers.
type Column struct {
	Name   string
	Values []*big.Rat
}

// Problem is an optimization problem as its author wrote it.
type Problem struct {
	Title       string // the comment at the top of the file
	Graph       *Graph
	Vars        []Variable
	Lets        []Let
	Objectives  []Objective
	Constraints []Constraint
	Shown       []Let    // to print with a point; no part of the meaning
	Data        []Column // to draw a fit with; no part of the meaning
	Misread     *Problem // nil, or what an earlier release took the file to mean, which its certificates name
	Satisfy     bool     // the author gave no objective, so the only one is the constant 0
	Real        bool     // the file's format speaks of real points
	Rounded     bool     // the file's numbers are doubles, so each may be off in its last digit
}

// AskForAnyPoint gives a problem without an objective the constant 0, for which every feasible point is optimal.
func (p *Problem) AskForAnyPoint() {
	p.Objectives, p.Satisfy = []Objective{{Expr: p.Graph.Int(0), Text: "0"}}, true
}

// Sealed carries a Problem through the public packages without showing its parts.
type Sealed struct{ problem *Problem }

// Seal wraps a problem.
func Seal(p *Problem) Sealed { return Sealed{p} }

// Unseal returns the wrapped problem.
func Unseal(s Sealed) *Problem { return s.problem }
