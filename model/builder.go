package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/build"
)

// Builder collects the parts of a problem. Its methods never panic: the first
// mistake is kept for [Builder.Err] and [Builder.Build] to return.
// The zero value is ready to use. It serves one goroutine at a time.
type Builder struct {
	graph    *build.Builder
	declared map[string]bool
	names    []string // of the variables, by number
	terms    map[*formula]build.Term
}

// New returns a builder with nothing in it.
func New() *Builder { return new(Builder) }

// ready prepares a zero Builder, and reports whether there has been no mistake.
func (b *Builder) ready() bool {
	if b.graph == nil {
		b.graph, b.declared, b.terms = build.New(), make(map[string]bool), make(map[*formula]build.Term)
	}
	return b.graph.Err() == nil
}

// Var declares a decimal variable. The bounds are constants and belong to its
// range; [Inf] stands for none. The name is a word, perhaps with indices: "x", "x[1,2]".
func (b *Builder) Var(name string, lo, hi Expr) Expr { return b.bounded(name, expr.Decimal, lo, hi) }

// Int declares a variable that takes whole values, as [Builder.Var] does.
func (b *Builder) Int(name string, lo, hi Expr) Expr { return b.bounded(name, expr.Integer, lo, hi) }

// Bool declares a variable that is the number 0 or 1.
func (b *Builder) Bool(name string) Expr { return b.bounded(name, expr.Boolean, Const(0), Const(1)) }

// Vars declares n decimal variables with the same bounds, called name[0], name[1] and so on.
func (b *Builder) Vars(name string, n int, lo, hi float64) []Expr {
	return b.several(name, n, func(name string) Expr { return b.Var(name, Float(lo), Float(hi)) })
}

// Ints declares n whole variables, as [Builder.Vars] does.
func (b *Builder) Ints(name string, n int, lo, hi int64) []Expr {
	return b.several(name, n, func(name string) Expr { return b.Int(name, Const(lo), Const(hi)) })
}

// Bools declares n variables that are 0 or 1, as [Builder.Vars] does.
func (b *Builder) Bools(name string, n int) []Expr { return b.several(name, n, b.Bool) }

func (b *Builder) several(name string, n int, declare func(name string) Expr) []Expr {
	if b.ready(); n < 0 || n > build.MaxVariables {
		b.graph.Fail(fmt.Errorf("%q cannot be %d variables: the limit is %d", name, n, build.MaxVariables))
		return nil
	}
	xs := make([]Expr, n)
	for i := range xs {
		xs[i] = declare(fmt.Sprintf("%s[%d]", name, i))
	}
	return xs
}

func (b *Builder) bounded(name string, kind expr.Kind, lo, hi Expr) Expr {
	return b.declare(name, func() expr.Variable { return expr.Variable{Kind: kind, Lo: b.bound(lo, -1), Hi: b.bound(hi, 1)} })
}

func (b *Builder) declare(name string, describe func() expr.Variable) Expr {
	x := failed(errors.New("a variable belongs to another problem"))
	if !b.ready() {
		return x
	}
	b.claim(name)
	b.names = append(b.names, name)
	v := describe()
	v.Name = name
	b.terms[x.f] = b.graph.Declare(v)
	b.graph.Explain(fmt.Sprintf("variable %q", name))
	return x
}

func (b *Builder) claim(name string) {
	if err := read.CheckName(name); err != nil {
		b.graph.Fail(err)
	}
	if b.declared[name] {
		b.graph.Fail(errors.New("the name is already declared"))
	}
	b.declared[name] = true
}

func (b *Builder) bound(e Expr, sign int) expr.ID {
	if e.f != nil && e.f.infinite == sign {
		return expr.None
	}
	return b.node(e.f)
}

// Minimize adds an objective. Several objectives rank in the order of their adding.
func (b *Builder) Minimize(e Expr) { b.objective(e, false) }

// Maximize adds an objective, as [Builder.Minimize] does.
func (b *Builder) Maximize(e Expr) { b.objective(e, true) }

func (b *Builder) objective(e Expr, maximize bool) {
	if b.ready() {
		p, id := b.graph.Problem, b.node(e.f)
		p.Objectives = append(p.Objectives, expr.Objective{Expr: id, Maximize: maximize, Text: read.Expr(p.Graph, id, b.names)})
		b.graph.Explain(fmt.Sprint("objective ", len(p.Objectives)))
	}
}

// SubjectTo adds constraints.
func (b *Builder) SubjectTo(conds ...Cond) {
	for _, c := range conds {
		if b.ready() {
			p, id := b.graph.Problem, b.node(c.f)
			p.Constraints = append(p.Constraints, expr.Constraint{Cond: id, Text: read.Expr(p.Graph, id, b.names)})
			b.graph.Explain(fmt.Sprint("constraint ", len(p.Constraints)))
		}
	}
}

// Show has the value of e reported with a point, under a name of its own. It does not change the problem.
func (b *Builder) Show(name string, e Expr) {
	if b.ready() {
		b.claim(name)
		p := b.graph.Problem
		p.Shown = append(p.Shown, expr.Let{Name: name, Expr: b.node(e.f)})
		b.graph.Explain(fmt.Sprintf("shown value %q", name))
	}
}

// Err returns the first mistake so far, or nil.
func (b *Builder) Err() error {
	if b.ready() {
		return nil
	}
	return fmt.Errorf("model: %w", b.graph.Err())
}

// Build returns the problem as it stands. Without an objective, any point that meets its constraints will do.
// The builder can go on to make a larger one.
func (b *Builder) Build() (*Problem, error) {
	if err := b.Err(); err != nil {
		return nil, err
	}
	p := b.graph.Problem
	if len(p.Objectives) == 0 && len(p.Constraints) == 0 {
		return nil, errors.New("model: the problem has no objective and no constraint")
	}
	built := &expr.Problem{
		Graph:       p.Graph.Clone(),
		Vars:        slices.Clone(p.Vars),
		Objectives:  slices.Clone(p.Objectives),
		Constraints: slices.Clone(p.Constraints),
		Shown:       slices.Clone(p.Shown),
	}
	if len(p.Objectives) == 0 {
		built.AskForAnyPoint()
	}
	return seal(built), nil
}

func (b *Builder) node(f *formula) expr.ID { return b.graph.Node(b.term(f)) }

// term puts a formula into the graph. After a mistake it returns a harmless stand-in.
func (b *Builder) term(f *formula) build.Term {
	t, done := b.terms[f]
	switch {
	case done:
		return t
	case f == nil:
		b.graph.Fail(errors.New("an Expr or a Cond was never given a value"))
	case f.err != nil:
		b.graph.Fail(f.err)
	case b.ready():
		args := make([]build.Term, len(f.args))
		for i, a := range f.args {
			args[i] = b.term(a)
		}
		if b.ready() {
			b.terms[f] = f.lower(b.graph, args)
			return b.terms[f]
		}
	}
	return build.Int(0)
}
