package unroll

import (
	"slices"
	"strings"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// function is something that can be called.
type function struct {
	name  string
	op    expr.Op
	arity int // 0 for any number of arguments, or loops and a body
	call  elementary.Func
}

func operations() []function {
	return []function{
		{name: "abs", op: expr.Abs, arity: 1},
		{name: "floor", op: expr.Floor, arity: 1},
		{name: "ceil", op: expr.Ceil, arity: 1},
		{name: "round", op: expr.Round, arity: 1},
		{name: "sqr", op: expr.PowInt, arity: 1},
		{name: "pow", op: expr.Pow, arity: 2},
		{name: "atan2", op: expr.Atan2, arity: 2},
		{name: "hypot", op: expr.Hypot, arity: 2},
		{name: "sign", op: expr.Sign, arity: 1},
		{name: "div", op: expr.Quot, arity: 2},
		{name: "mod", op: expr.Mod, arity: 2},
		{name: "if", op: expr.If, arity: 3},
		{name: "bitand", op: expr.BitAnd, arity: 2},
		{name: "bitor", op: expr.BitOr, arity: 2},
		{name: "bitxor", op: expr.BitXor, arity: 2},
		{name: "shl", op: expr.Shl, arity: 2},
		{name: "shr", op: expr.Shr, arity: 2},
		{name: "popcount", op: expr.Popcount, arity: 1},
		{name: "min", op: expr.Min},
		{name: "max", op: expr.Max},
		{name: "sum", op: expr.Sum},
		{name: "prod", op: expr.Mul},
		{name: "all", op: expr.And},
		{name: "any", op: expr.Or},
		{name: "alldifferent", op: expr.AllDifferent},
	}
}

func lookupFunction(name string) (function, bool) {
	switch name {
	case "all_different", "alldiff":
		name = "alldifferent"
	case "ln":
		name = "log"
	case "√":
		name = "sqrt"
	case "arcsin", "arccos", "arctan", "arctan2", "arcsinh", "arccosh", "arctanh":
		name = "a" + strings.TrimPrefix(name, "arc")
	}
	for _, f := range operations() {
		if f.name == name {
			return f, true
		}
	}
	for _, f := range funcs.All() {
		if f.Name() == name {
			return function{name: name, op: expr.Call, arity: 1, call: elementary.Of(f)}, true
		}
	}
	return function{}, false
}

func (r *Reader) call(n *syntax.Node) build.Term {
	if f := r.definedFunction(n); f != nil {
		return r.expand(n, f)
	}
	if r.Dialect == scan.Minibex && r.symbol(r.Name(n)) != nil {
		return r.element(n)
	}
	if t, ok := r.helper(n); ok {
		return t
	}
	f := r.function(n)
	if f.arity == 0 {
		return r.aggregate(n, f)
	}
	r.checkArity(n, f.name, f.arity)
	switch f.op {
	case expr.If:
		return r.choose(n.Args[0], n.Args[1], n.Args[2])
	case expr.Call:
		return r.Call(f.call, r.Number(n.Args[0]))
	case expr.PowInt:
		return r.Pow(r.Number(n.Args[0]), build.Int(2))
	case expr.Pow:
		return r.power(r.Number(n.Args[0]), r.Number(n.Args[1]))
	}
	return r.Apply(f.op, r.numbers(n.Args)...)
}

func (r *Reader) function(n *syntax.Node) function {
	name := r.LowerName(n)
	if r.Dialect == scan.OptCE && slices.Contains([]string{"sin2", "cos2", "abs2", "sqrt2", "floor2"}, name) {
		name = strings.TrimSuffix(name, "2")
	}
	f, ok := lookupFunction(name)
	if !ok {
		r.unknownFunction(n)
	}
	return f
}

func (r *Reader) numbers(args []*syntax.Node) []build.Term {
	terms := make([]build.Term, len(args))
	for i, arg := range args {
		terms[i] = r.Number(arg)
	}
	return terms
}

// choose unrolls an if. A constant condition hides the other branch, whose indices may be out of range.
func (r *Reader) choose(cond, yes, no *syntax.Node) build.Term {
	c := r.Condition(cond)
	switch holds, known := r.Truth(c); {
	case known && holds:
		return r.Term(yes)
	case known:
		return r.Term(no)
	}
	x, y := r.Term(yes), r.Term(no)
	if r.IsCondition(x) || r.IsCondition(y) {
		x, y = r.asCondition(yes, x), r.asCondition(no, y)
	}
	return r.If(c, x, y)
}
