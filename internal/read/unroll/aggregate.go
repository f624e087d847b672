package unroll

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// aggregate unrolls sum, prod, min, max, all, any or alldifferent: over loops, over arrays, or over its arguments.
func (r *Reader) aggregate(n *syntax.Node, f function) build.Term {
	var terms []build.Term
	take := func(from *syntax.Node, t build.Term) bool {
		switch f.op {
		case expr.And, expr.Or:
			terms = append(terms, r.asCondition(from, t))
			return !r.Decides(f.op, terms[len(terms)-1])
		case expr.AllDifferent:
			terms = append(terms, r.asNumber(from, t))
		default:
			terms = r.extend(f.op, terms, r.asNumber(from, t))
		}
		return true
	}
	if last := len(n.Args) - 1; last > 0 && n.Args[0].Kind == syntax.Loop {
		r.Loop(n.Args[:last], func() bool { return take(n.Args[last], r.Term(n.Args[last])) })
	} else if len(n.Args) == 1 {
		for _, e := range r.wholeArray(n, f) {
			if !take(n.Args[0], e.Term) {
				break
			}
		}
	} else {
		terms = r.arguments(n, f)
	}
	if len(terms) == 0 && (f.op == expr.Min || f.op == expr.Max) {
		r.FailOn(n, f.name+" over an empty range has no value", "")
	}
	return r.combine(f.op, terms...)
}

// wholeArray returns the elements of an aggregate's only argument.
func (r *Reader) wholeArray(n *syntax.Node, f function) []Entry {
	if n.Args[0].Kind != syntax.Loop {
		if entries := r.Values(n.Args[0]); isArray(entries) {
			return entries
		}
	}
	r.refuseOperands(n, f)
	return nil
}

// arguments unrolls those of min, max or alldifferent, among which an array stands for its elements.
func (r *Reader) arguments(n *syntax.Node, f function) []build.Term {
	if len(n.Args) == 0 || !f.takesSeveral() {
		r.refuseOperands(n, f)
	}
	if len(n.Args) > 2 { // a decimal comma would pass as one more argument
		r.RefuseDecimalCommas(n.Args)
	}
	var terms []build.Term
	for _, arg := range n.Args {
		entries := r.Values(arg)
		if isArray(entries) && f.op != expr.AllDifferent { // max(x, 0) might mean each element's
			r.FailOn(arg, f.name+" takes one array, or several numbers", fmt.Sprintf("write %s(%[1]s(%s), ...)", f.name, r.Quote(arg)))
		}
		for _, e := range entries {
			terms = append(terms, r.asNumber(arg, e.Term))
		}
	}
	return terms
}

func (f function) takesSeveral() bool {
	return f.op == expr.Min || f.op == expr.Max || f.op == expr.AllDifferent
}

func (r *Reader) refuseOperands(n *syntax.Node, f function) {
	example := fmt.Sprintf("%s(w) or %[1]s(i in 1..n, ...)", f.name)
	if f.takesSeveral() {
		r.FailOn(n, f.name+" takes two or more arguments, or an array", fmt.Sprintf("write %s(a, b), %s", f.name, example))
	}
	r.FailOn(n, f.name+" takes an index with its range and then an expression, or an array", "write "+example)
}

// extend appends a term, folding a run of constants as it comes so that it takes no memory.
func (r *Reader) extend(op expr.Op, terms []build.Term, t build.Term) []build.Term {
	last := len(terms) - 1
	if last < 0 || t.Rat() == nil || terms[last].Rat() == nil {
		return append(terms, t)
	}
	terms[last] = r.combine(op, terms[last], t)
	return terms
}

func (r *Reader) combine(op expr.Op, terms ...build.Term) build.Term {
	switch op {
	case expr.Sum:
		return r.Sum(terms...)
	case expr.Mul:
		return r.Product(terms...)
	case expr.And, expr.Or:
		return r.Join(op, terms...)
	case expr.AllDifferent:
		return r.AllDifferent(terms...)
	}
	return r.Apply(op, terms...)
}

// helperNames lists the functions that are no operation of the graph.
func helperNames() []string { return []string{"len", "csv", "clamp", "signed", "unsigned"} }

// helper unrolls a call of one of them.
func (r *Reader) helper(n *syntax.Node) (t build.Term, ok bool) {
	switch name := r.LowerName(n); name {
	case "len":
		r.checkArity(n, name, 1)
		return build.Int(r.length(n.Args[0])), true
	case "csv":
		r.FailOn(n, "csv gives a list, but one number is needed", "name it with let w = csv(...), and use w[i]")
	case "clamp":
		r.checkArity(n, name, 3)
		args := r.numbers(n.Args)
		return r.Clamp(args[0], args[1], args[2]), true
	case "signed", "unsigned":
		r.checkArity(n, name, 2)
		return r.Wrap(r.Number(n.Args[0]), r.Number(n.Args[1]), name == "signed"), true
	}
	return t, false
}

func (r *Reader) checkArity(n *syntax.Node, name string, arity int) {
	if len(n.Args) > arity {
		r.RefuseDecimalCommas(n.Args)
	}
	if len(n.Args) != arity {
		r.FailOn(n, fmt.Sprintf("%s takes %s, not %d", name, scan.Plural(arity, "argument", "arguments"), len(n.Args)), "")
	}
}

// IsFunction reports whether a name is that of a function, built in or defined.
func (r *Reader) IsFunction(name string) bool {
	_, ok := lookupFunction(strings.ToLower(name))
	s := r.Symbols[name]
	return ok || slices.Contains(helperNames(), strings.ToLower(name)) || s != nil && s.function != nil
}
