package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// smt writes a problem in whole numbers as SMT-LIB, the way that one would by
// hand: a bool is a Bool, "at least one" is a clause, a bit-vector has no more
// free bits than its range needs, and a least maximum is a bound on each part.
type smt struct {
	theory
	p    *expr.Problem
	text strings.Builder
}

func toSMT(p *expr.Problem, t theory) (string, error) {
	s := &smt{theory: t, p: p}
	s.text.WriteString(t.prelude())
	names := make([]string, len(p.Vars))
	for i, v := range p.Vars {
		names[i] = variableName(i)
		if err := s.declare(names[i], v); err != nil {
			return "", err
		}
	}
	texts, err := render(p.Graph, roots(p), s.node, s.define)
	if err != nil {
		return "", err
	}
	for _, c := range p.Constraints {
		s.line("assert", texts[c.Cond])
	}
	if !p.Satisfy {
		s.objective(texts)
	}
	s.line("check-sat")
	s.line("get-value", "("+strings.Join(names, " ")+")")
	return s.text.String(), nil
}

func (s *smt) line(command string, args ...string) {
	s.text.WriteString(apply(command, args...) + "\n")
}

func (s *smt) declare(name string, v expr.Variable) error {
	if v.Kind == expr.Boolean {
		s.line("declare-const", name, "Bool")
		return nil
	}
	lo, hi, err := exact.GridRange(s.p.Graph, v.Lo, v.Hi, 0)
	if err != nil || v.Kind != expr.Integer || lo == nil || hi == nil {
		return fmt.Errorf("%s is not a whole number with bounds", v.Name)
	}
	if bits := max(1, hi.BitLen()); lo.Sign() >= 0 && bits < int(s.theory) {
		s.line("declare-const", name+"bits", theory(bits).sort())
		s.line("define-fun", name, "()", s.sort(), zeroExtend(int(s.theory)-bits, name+"bits"))
	} else {
		s.line("declare-const", name, s.sort())
	}
	s.line("assert", s.op("<=", s.number(lo), name))
	s.line("assert", s.op("<=", name, s.number(hi)))
	return nil
}

func (s *smt) define(id expr.ID, text string) string {
	name, sort := fmt.Sprintf("t%d", id), s.sort()
	if s.p.Graph.Node(id).Op.IsCondition() {
		sort = "Bool"
	}
	s.line("define-fun", name, "()", sort, text)
	return name
}

func (s *smt) objective(texts []string) {
	o := s.p.Objectives[0]
	goal := texts[o.Expr]
	if n := s.p.Graph.Node(o.Expr); n.Op == expr.Max && !o.Maximize {
		goal = "worst"
		s.line("declare-const", goal, s.sort())
		for _, id := range n.Args {
			if part := s.p.Graph.Node(id); part.Op == expr.Abs {
				id = part.Args[0]
				s.line("assert", s.op("<=", s.op("-", texts[id]), goal))
			}
			s.line("assert", s.op("<=", texts[id], goal))
		}
	}
	if s.theory != integers {
		// Z3 orders bit-vectors as unsigned; flipping the sign bit makes that the signed order.
		goal = apply("bvxor", goal, s.number(powerOfTwo(int(s.theory)-1)))
	}
	if o.Maximize {
		s.line("maximize", goal)
	} else {
		s.line("minimize", goal)
	}
}

func (s *smt) node(n *expr.Node, args []string) (string, error) {
	if slices.ContainsFunc(n.Coefs, func(c *big.Rat) bool { return !c.IsInt() }) || n.Value != nil && !n.Value.IsInt() {
		return "", fmt.Errorf("no translation for a fraction in %s", s.theory)
	}
	switch {
	case n.Op == expr.Const:
		return s.number(n.Value.Num()), nil
	case n.Op == expr.Var && s.p.Vars[n.N].Kind == expr.Boolean:
		return apply("ite", variableName(n.N), s.number(big.NewInt(1)), s.number(new(big.Int))), nil
	case n.Op == expr.Var:
		return variableName(n.N), nil
	case n.Op == expr.Sum:
		return s.sum(n, args), nil
	case n.Op.IsCondition():
		return s.condition(n, args), nil
	case s.theory == integers && !s.p.Satisfy && s.isNonlinear(n):
		return "", errors.New("in integers, Z3 finds the optimum of linear problems only")
	}
	if text, ok := s.byConstant(n, args); ok {
		return text, nil
	}
	return s.operation(n, args)
}

func (s *smt) isNonlinear(n *expr.Node) bool {
	unknowns := 0
	for _, a := range n.Args {
		if s.p.Graph.Node(a).Op != expr.Const {
			unknowns++
		}
	}
	return n.Op == expr.PowInt && unknowns > 0 || n.Op == expr.Mul && unknowns > 1
}

func (s *smt) sum(n *expr.Node, args []string) string {
	var terms []string
	for i, arg := range args {
		switch c := n.Coefs[i]; c.RatString() {
		case "1":
			terms = append(terms, arg)
		case "-1":
			terms = append(terms, s.op("-", arg))
		default:
			terms = append(terms, s.op("*", s.number(c.Num()), arg))
		}
	}
	if n.Value.Sign() != 0 || len(terms) == 0 {
		terms = append(terms, s.number(n.Value.Num()))
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return s.op("+", terms...)
}

func (s *smt) condition(n *expr.Node, args []string) string {
	switch n.Op {
	case expr.Equal, expr.NotEqual:
		if truths, ok := s.truths(n.Args); ok {
			args = truths
		}
		if n.Op == expr.Equal {
			return apply("=", args...)
		}
		return apply("not", apply("=", args...))
	case expr.LessEq:
		if truths, ok := s.atLeastOne(n); ok {
			return apply("or", truths...)
		}
	case expr.And:
		return apply("and", append(args, "true")...)
	case expr.Or:
		return apply("or", append(args, "false")...)
	}
	return s.op(n.Op.String(), args...)
}

// truths writes the nodes as Bools, if each is a bool variable, 0 or 1.
func (s *smt) truths(ids []expr.ID) (texts []string, ok bool) {
	for _, id := range ids {
		switch n := s.p.Graph.Node(id); {
		case n.Op == expr.Var && s.p.Vars[n.N].Kind == expr.Boolean:
			texts = append(texts, variableName(n.N))
		case n.Op == expr.Const && n.Value.Sign() == 0:
			texts = append(texts, "false")
		case n.Op == expr.Const && isOne(n.Value):
			texts = append(texts, "true")
		default:
			return nil, false
		}
	}
	return texts, true
}

// atLeastOne returns the bools of 1 <= a + b + ..., if n has that form.
func (s *smt) atLeastOne(n *expr.Node) (texts []string, ok bool) {
	left, right := s.p.Graph.Node(n.Args[0]), s.p.Graph.Node(n.Args[1])
	if left.Op != expr.Const || !isOne(left.Value) || right.Op != expr.Sum || right.Value.Sign() != 0 ||
		slices.ContainsFunc(right.Coefs, func(c *big.Rat) bool { return !isOne(c) }) {
		return nil, false
	}
	return s.truths(right.Args)
}

func isOne(v *big.Rat) bool { return v.RatString() == "1" }
