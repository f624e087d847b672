// Package model describes optimization problems, in Go or as text.
//
// [Parse] and [ParseFile] read a problem; a [Builder] makes one from [Expr] and
// [Cond] values. Either way every number is exact, and the result is a
// [Problem] that never changes, so goroutines may share it.
package model

import (
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// Problem is a set of variables, objectives and constraints.
type Problem expr.Sealed

func seal(p *expr.Problem) *Problem {
	sealed := Problem(expr.Seal(p))
	return &sealed
}

// contents treats a nil or zero Problem as an empty one.
func (p *Problem) contents() *expr.Problem {
	if p == nil || *p == (Problem{}) {
		return &expr.Problem{Graph: new(expr.Graph)}
	}
	return expr.Unseal(expr.Sealed(*p))
}

// String returns the problem in the .cegio format, with its indexed forms written out.
func (p *Problem) String() string { return read.Print(p.contents()) }

// Kind says which values a variable takes.
type Kind uint8

// The kinds of variable.
const (
	Decimal Kind = iota // decimals on a grid, or all real numbers
	Integer             // whole numbers
	Boolean             // 0 and 1
)

// Variable describes one unknown.
type Variable struct {
	Name string // such as "x" or "x[1,2]"
	Kind Kind
}

// Variables lists the variables in the order of their declaration.
func (p *Problem) Variables() []Variable {
	kinds := [...]Kind{expr.Decimal: Decimal, expr.Integer: Integer, expr.Boolean: Boolean}
	var vars []Variable
	for _, v := range p.contents().Vars {
		vars = append(vars, Variable{Name: v.Name, Kind: kinds[v.Kind]})
	}
	return vars
}
