package read

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// reader unrolls the trees of a source into a problem.
type reader struct {
	*parser
	*build.Builder
	ctx context.Context

	symbols   map[string]*symbolEntry
	indices   []index             // the loops now running, outermost first
	literals  map[string]*big.Rat // numbers by their text
	builtins  map[string]*node    // the first use of pi, e and inf as themselves
	overrides map[string]string
	nextPoll  int // the work at which to look at ctx again
	collected int // the size of the graph when garbage was last collected
}

func newReader(ctx context.Context, s *source, format Format) *reader {
	tokens, title := lex(s, format)
	r := &reader{
		parser:   &parser{source: s, format: format, tokens: tokens},
		Builder:  build.New(),
		ctx:      ctx,
		symbols:  make(map[string]*symbolEntry),
		literals: make(map[string]*big.Rat),
		builtins: make(map[string]*node),
	}
	r.Problem.Title = title
	return r
}

// check stops at n if the builder has failed, and anywhere if the context has ended.
func (r *reader) check(n *node) {
	const pollEvery = 4096
	if err := r.Err(); err != nil {
		r.fail(n, err.Error(), builderFix(err))
	}
	if r.Work() >= r.nextPoll {
		r.nextPoll = r.Work() + pollEvery
		if err := r.ctx.Err(); err != nil {
			panic(bailout{err})
		}
		r.collectGarbage()
	}
}

// collectGarbage runs the collector a few times as a problem nears the limit on
// nodes. At its own pace it would let the heap double first.
func (r *reader) collectGarbage() {
	const from, every = build.MaxNodes / 2, build.MaxNodes / 8
	if size := r.Problem.Graph.Len(); size >= max(from, r.collected+every) {
		r.collected = size
		runtime.GC()
	}
}

func builderFix(err error) string {
	switch {
	case errors.Is(err, build.ErrBoundsReversed):
		return "write the lower bound first"
	case errors.Is(err, build.ErrBoundVaries):
		return "give constant bounds here, and state the relation as a constraint"
	}
	return ""
}

// number unrolls a tree that must be a number.
func (r *reader) number(n *node) build.Term { return r.asNumber(n, r.term(n)) }

func (r *reader) asNumber(n *node, t build.Term) build.Term {
	if r.IsCondition(t) {
		r.fail(n, "this is a condition, but a number is needed", fmt.Sprintf("to count it as 1 or 0, write if(%s, 1, 0)", r.quote(n)))
	}
	return t
}

// condition unrolls a tree that must be a condition or a bool variable.
func (r *reader) condition(n *node) build.Term { return r.asCondition(n, r.term(n)) }

func (r *reader) asCondition(n *node, t build.Term) build.Term {
	if v := r.Variable(t); v != nil && v.Kind == expr.Boolean {
		return r.Compare(expr.NotEqual, t, build.Int(0))
	}
	if !r.IsCondition(t) {
		r.fail(n, "this is a number, but a condition is needed", fmt.Sprintf("compare it with something, as in %s >= 0", r.quote(n)))
	}
	return t
}

// rational returns a term's value if that is a rational constant, and else nil.
func (r *reader) rational(t build.Term) *big.Rat {
	if t.Rat() != nil {
		return t.Rat()
	}
	if v, ok := r.Constant(r.Node(t)); ok && v.IsExact() {
		return v.Lo
	}
	return nil
}

// whole unrolls a tree that must be a constant whole number.
func (r *reader) whole(n *node) int64 {
	t := r.number(n)
	v := r.rational(t)
	r.check(n)
	switch {
	case r.Varies(t):
		r.fail(n, "an index must be a constant, but this one holds a variable", "choose among the elements with if(...)")
	case v == nil || !v.IsInt():
		r.fail(n, "an index must be a whole number", "round it with floor(...), or divide with div(a, b)")
	case !v.Num().IsInt64() || v.Num().Int64() > maxIndex || v.Num().Int64() < -maxIndex:
		r.fail(n, "this index is too large: the limit is 10^18", "")
	}
	return v.Num().Int64()
}

func (r *reader) term(n *node) build.Term {
	r.Charge(1)
	t := r.unroll(n)
	r.check(n)
	return t
}

func (r *reader) unroll(n *node) build.Term {
	switch n.kind {
	case nodeNumber:
		return r.literal(n)
	case nodeName:
		return r.lookup(n)
	case nodeIndex:
		return r.element(n)
	case nodeCall:
		return r.call(n)
	case nodePutOff:
		return r.unroll(r.parseAt(n.first, (*parser).sum))
	case nodeGroup:
		return r.term(n.args[0])
	case nodeNegation:
		return r.Neg(r.number(n.args[0]))
	case nodePower:
		return r.Pow(r.number(n.args[0]), r.number(n.args[1]))
	case nodeProduct:
		return r.multiply(n.args)
	case nodeSum:
		return r.addUp(n.args)
	case nodeCompare:
		return r.compare(n.args)
	case nodeNot:
		return r.Not(r.condition(n.args[0]))
	case nodeAnd:
		return r.join(expr.And, n.args)
	case nodeOr:
		return r.join(expr.Or, n.args)
	}
	r.refuseCollection(n)
	return build.Term{}
}

// refuseCollection stops at a list or a range where one value is needed.
func (r *reader) refuseCollection(n *node) {
	r.refuseDecimalCommas(n.args)
	switch {
	case r.format == Minibex && n.kind == nodeList:
		r.fail(n, "intervals in expressions are not supported", "give one number")
	case r.format == Minibex:
		r.fail(n, "vector expressions are not supported", "write one expression for each component")
	case n.kind == nodeList:
		r.fail(n, "a list cannot stand here", "group with ( ); name a list with let w = [...] and use w[i]")
	}
	r.fail(n, "a range cannot stand here", "ranges belong in sum, prod, min, max, all and any, as in sum(i in 1..n, x[i])")
}

func (r *reader) literal(n *node) build.Term {
	const maxRemembered = 4096 // files repeat few numbers often
	text := r.name(n)
	v, ok := r.literals[text]
	if !ok {
		var err error
		if v, err = numberValue(text); err != nil {
			r.fail(n, err.Error(), "")
		}
		if len(r.literals) == maxRemembered {
			clear(r.literals)
		}
		r.literals[text] = v
	}
	return build.Number(r.Checked(v))
}

func (r *reader) addUp(args []*node) build.Term {
	terms := make([]build.Term, 0, len(args))
	for arg := range r.operands(args, (*parser).product) {
		t := r.number(arg)
		if arg.op == tokMinus {
			t = r.Neg(t)
		}
		terms = append(terms, t)
	}
	return r.Sum(terms...)
}

func (r *reader) multiply(args []*node) build.Term {
	factors := make([]build.Term, 0, len(args))
	for arg := range r.operands(args, (*parser).signed) {
		t := r.number(arg)
		if arg.op == tokSlash {
			t = r.Div(r.Product(factors...), t)
			factors = factors[:0]
		}
		factors = append(factors, t)
	}
	return r.Product(factors...)
}

func (r *reader) compare(args []*node) build.Term {
	var links []build.Term
	left := r.number(args[0])
	for _, arg := range args[1:] {
		if arg.op == tokNotEqual && len(args) > 2 {
			r.failToken(int(arg.first)-1, "!= cannot be part of a chain", "compare each pair, as in a != b and b != c and a != c")
		}
		right := r.number(arg)
		link := r.relate(left, arg.op, right)
		if links = append(links, link); r.Decides(expr.And, link) {
			break
		}
		left = right
	}
	return r.Join(expr.And, links...)
}

func (r *reader) relate(x build.Term, op tokenKind, y build.Term) build.Term {
	if op == tokGreater || op == tokGreaterEq {
		x, y = y, x
	}
	switch {
	case op == tokEqual:
		return r.Compare(expr.Equal, x, y)
	case op == tokNotEqual:
		return r.Compare(expr.NotEqual, x, y)
	case op == tokLessEq || op == tokGreaterEq || r.format == Minibex: // Ibex's feasible sets are closed
		return r.Compare(expr.LessEq, x, y)
	}
	return r.Compare(expr.Less, x, y)
}

// join unrolls no further than a constant that decides, so that i > 1 can guard x[i-1].
func (r *reader) join(op expr.Op, args []*node) build.Term {
	operand := (*parser).denial
	if op == expr.Or {
		operand = (*parser).conjunction
	}
	var conds []build.Term
	for arg := range r.operands(args, operand) {
		c := r.condition(arg)
		if conds = append(conds, c); r.Decides(op, c) {
			break
		}
	}
	return r.Join(op, conds...)
}

func (r *reader) addObjective(n *node, maximize bool) {
	id := r.Node(r.number(n))
	r.Problem.Objectives = append(r.Problem.Objectives, expr.Objective{Expr: id, Maximize: maximize, Text: r.written(n)})
	r.check(n)
}

func (r *reader) addConstraint(n *node, c build.Term, text string) {
	r.Problem.Constraints = append(r.Problem.Constraints, expr.Constraint{Cond: r.Node(c), Line: r.line(int(n.first)), Text: text})
	r.check(n)
}
