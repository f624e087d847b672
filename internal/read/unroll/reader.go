// Package unroll turns parsed formulas into a problem's graph: it keeps the
// names, runs the loops and calls the functions. The formats whose files hold
// formulas share it, and add their own statements.
package unroll

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"math/big"
	"runtime"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/sheet"
	"github.com/cegio/cegio/internal/read/syntax"
)

// Reader unrolls the trees of a source into a problem.
type Reader struct {
	*syntax.Parser
	*build.Builder
	ctx context.Context

	Symbols  map[string]*Symbol
	Indices  []index                 // the loops now running, outermost first
	literals map[string]*big.Rat     // numbers by their text
	builtins map[string]*syntax.Node // the first use of pi, e and inf as themselves
	opts     Options
	shown    map[string]bool
	locals   map[string]*Symbol // the parameters of the function being unrolled
	depth    int                // of calls to Term
	trying   bool               // an element that is not there yet puts off the one being unrolled
	waiting  []*cell            // the elements that were put off
	data     *sheet.Shelf
	signs    map[expr.ID]interval.Interval // enclosures of the bases of powers
	// Respelled says that a power became exp(y*ln(x)).
	Respelled bool
	nextPoll  int // the work at which to look at ctx again
	collected int // the size of the graph when garbage was last collected
}

// Options are what a caller adds to a text.
type Options struct {
	// Set replaces the values of constant lets, each by a constant expression or a list of them.
	Set map[string]string
	// Files holds what csv may read. With nil it reads nothing.
	Files fs.FS
	// PlainPowers reads a Minibex power with a variable exponent as .cegio does, as the first release did.
	PlainPowers bool
}

// New cuts a source into tokens, and returns a reader that stands before the first.
func New(ctx context.Context, s *scan.Source, dialect scan.Dialect, opts Options) *Reader {
	tokens, title := scan.Lex(s, dialect)
	r := &Reader{
		Parser:   &syntax.Parser{Source: s, Dialect: dialect, Tokens: tokens},
		Builder:  build.New(),
		ctx:      ctx,
		opts:     opts,
		shown:    make(map[string]bool),
		signs:    make(map[expr.ID]interval.Interval),
		data:     sheet.NewShelf(opts.Files),
		Symbols:  make(map[string]*Symbol),
		literals: make(map[string]*big.Rat),
		builtins: make(map[string]*syntax.Node),
	}
	r.Problem.Title, r.Names = title, r
	return r
}

// Check stops at n if the builder has failed, and anywhere if the context has ended.
func (r *Reader) Check(n *syntax.Node) {
	const pollEvery = 4096
	if err := r.Err(); err != nil {
		r.FailOn(n, err.Error(), builderFix(err))
	}
	if r.Work() >= r.nextPoll {
		r.nextPoll = r.Work() + pollEvery
		if err := r.ctx.Err(); err != nil {
			scan.Abort(err)
		}
		r.collectGarbage()
	}
}

// collectGarbage runs the collector a few times as a problem nears the limit on
// nodes. At its own pace it would let the heap double first.
func (r *Reader) collectGarbage() {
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
	case errors.Is(err, build.ErrNotDecimal), errors.Is(err, build.ErrValueVaries):
		return "choose by a look-up: int k in [1, 2]; let c = [1/3, pi][k]"
	case errors.Is(err, build.ErrNotWhole):
		return "declare the variable with var"
	case errors.Is(err, build.ErrBoundVaries):
		return "give constant bounds here, and state the relation as a constraint"
	}
	return ""
}

// Number unrolls a tree that must be a number.
func (r *Reader) Number(n *syntax.Node) build.Term { return r.asNumber(n, r.Term(n)) }

func (r *Reader) asNumber(n *syntax.Node, t build.Term) build.Term {
	if r.IsCondition(t) {
		r.FailOn(n, "this is a condition, but a number is needed", fmt.Sprintf("to count it as 1 or 0, write if(%s, 1, 0)", r.Quote(n)))
	}
	return t
}

// Condition unrolls a tree that must be a condition or a bool variable.
func (r *Reader) Condition(n *syntax.Node) build.Term { return r.asCondition(n, r.Term(n)) }

func (r *Reader) asCondition(n *syntax.Node, t build.Term) build.Term {
	if r.isBool(t) {
		return r.Compare(expr.NotEqual, t, build.Int(0))
	}
	if !r.IsCondition(t) {
		r.FailOn(n, "this is a number, but a condition is needed", fmt.Sprintf("compare it with something, as in %s >= 0", r.Quote(n)))
	}
	return t
}

// isBool reports whether a term is a bool variable, or a look-up among them.
func (r *Reader) isBool(t build.Term) bool {
	if v := r.Variable(t); v != nil {
		return v.Kind == expr.Boolean
	}
	entries := r.Entries(t)
	r.Charge(len(entries))
	return entries != nil && r.Err() == nil && !slices.ContainsFunc(entries, func(e expr.ID) bool { return e != r.Node(r.Hole()) && !r.isBool(build.Of(e)) })
}

// Whole unrolls a tree that must be a constant whole number.
func (r *Reader) Whole(n *syntax.Node) int64 { return r.asWhole(n, r.Number(n)) }

func (r *Reader) asWhole(n *syntax.Node, t build.Term) int64 {
	v := r.Rational(t)
	r.Check(n)
	switch {
	case r.Varies(t):
		r.FailOn(n, "a range or a declared index must be a constant, but this one holds a variable", "loop over the widest range, and test the index in the body with if(...)")
	case v == nil || !v.IsInt():
		r.FailOn(n, "an index must be a whole number", "round it with floor(...), or divide with div(a, b)")
	case !v.Num().IsInt64() || v.Num().Int64() > scan.MaxIndex || v.Num().Int64() < -scan.MaxIndex:
		r.FailOn(n, "this index is too large: the limit is 10^18", "")
	}
	return v.Num().Int64()
}

// Term unrolls a tree that is a number or a condition.
func (r *Reader) Term(n *syntax.Node) build.Term {
	r.Charge(1)
	if r.depth++; r.depth > build.MaxDepth {
		r.FailOn(n, fmt.Sprintf("the formula is too deep: the limit is a chain of %d operations, through functions and arrays too", build.MaxDepth), "")
	}
	t := r.unroll(n)
	r.depth--
	r.Check(n)
	return t
}

func (r *Reader) unroll(n *syntax.Node) build.Term {
	switch n.Kind {
	case syntax.Number:
		return r.literal(n)
	case syntax.Name:
		return r.lookup(n)
	case syntax.Index, syntax.Pick:
		return r.element(n)
	case syntax.Call:
		return r.call(n)
	case syntax.PutOff:
		return r.unroll(r.parseAt(n.First, (*syntax.Parser).ParseSum))
	case syntax.Group:
		return r.Term(n.Args[0])
	case syntax.Negation:
		return r.Neg(r.Number(n.Args[0]))
	case syntax.Power:
		return r.power(r.Number(n.Args[0]), r.Number(n.Args[1]))
	case syntax.Product:
		return r.multiply(n.Args)
	case syntax.Sum:
		return r.addUp(n.Args)
	case syntax.Compare:
		return r.compare(n.Args)
	case syntax.Not:
		return r.Not(r.Condition(n.Args[0]))
	case syntax.And:
		return r.join(expr.And, n.Args)
	case syntax.Or:
		return r.join(expr.Or, n.Args)
	}
	r.refuseCollection(n)
	return build.Term{}
}

// refuseCollection stops at a list or a range where one value is needed.
func (r *Reader) refuseCollection(n *syntax.Node) {
	r.RefuseDecimalCommas(n.Args)
	switch {
	case r.Dialect == scan.Minibex && n.Kind == syntax.List:
		r.FailOn(n, "intervals in expressions are not supported", "give one number")
	case r.Dialect == scan.Minibex:
		r.FailOn(n, "vector expressions are not supported", "write one expression for each component")
	case n.Kind == syntax.Set:
		r.FailOn(n, "a set cannot stand here", "group with ( ); a set lists the values of a variable, as in int n in {2, 4, 8}")
	case n.Kind == syntax.Quoted:
		r.FailOn(n, "text cannot stand here", `quotes belong in csv("data.csv", "heading")`)
	case n.Kind == syntax.List:
		r.FailOn(n, "a list cannot stand here", "group with ( ); name a list with let w = [...] and use w[i]")
	}
	r.FailOn(n, "a range cannot stand here", "ranges belong in sum, prod, min, max, all and any, as in sum(i in 1..n, x[i])")
}

func (r *Reader) literal(n *syntax.Node) build.Term {
	const maxRemembered = 4096 // files repeat few numbers often
	text := r.Name(n)
	v, ok := r.literals[text]
	if !ok {
		var err error
		if v, err = scan.NumberValue(text); err != nil {
			r.FailOn(n, err.Error(), "")
		}
		if len(r.literals) == maxRemembered {
			clear(r.literals)
		}
		r.literals[text] = v
	}
	return build.Number(r.Checked(v))
}

func (r *Reader) addUp(args []*syntax.Node) build.Term {
	terms := make([]build.Term, 0, len(args))
	for arg := range r.operands(args, (*syntax.Parser).ParseProduct) {
		t := r.Number(arg)
		if arg.Op == scan.Minus {
			t = r.Neg(t)
		}
		terms = append(terms, t)
	}
	return r.Sum(terms...)
}

func (r *Reader) multiply(args []*syntax.Node) build.Term {
	factors := make([]build.Term, 0, len(args))
	for arg := range r.operands(args, (*syntax.Parser).Signed) {
		t := r.Number(arg)
		if arg.Op == scan.Slash {
			t = r.Div(r.Product(factors...), t)
			factors = factors[:0]
		}
		factors = append(factors, t)
	}
	return r.Product(factors...)
}

func (r *Reader) compare(args []*syntax.Node) build.Term {
	var links []build.Term
	left := r.Number(args[0])
	for _, arg := range args[1:] {
		if arg.Op == scan.NotEqual && len(args) > 2 {
			r.FailToken(int(arg.First)-1, "!= cannot be part of a chain", "compare each pair, as in a != b and b != c and a != c")
		}
		right := r.Number(arg)
		link := r.relate(left, arg.Op, right)
		if links = append(links, link); r.Decides(expr.And, link) {
			break
		}
		left = right
	}
	return r.Join(expr.And, links...)
}

func (r *Reader) relate(x build.Term, op scan.Kind, y build.Term) build.Term {
	if op == scan.Greater || op == scan.GreaterEq {
		x, y = y, x
	}
	switch {
	case op == scan.Equal:
		return r.Compare(expr.Equal, x, y)
	case op == scan.NotEqual:
		return r.Compare(expr.NotEqual, x, y)
	case op == scan.LessEq || op == scan.GreaterEq || r.Dialect == scan.Minibex: // Ibex's feasible sets are closed
		return r.Compare(expr.LessEq, x, y)
	}
	return r.Compare(expr.Less, x, y)
}

// join unrolls no further than a constant that decides, so that i > 1 can guard x[i-1].
func (r *Reader) join(op expr.Op, args []*syntax.Node) build.Term {
	operand := (*syntax.Parser).Denial
	if op == expr.Or {
		operand = (*syntax.Parser).Conjunction
	}
	var conds []build.Term
	for arg := range r.operands(args, operand) {
		c := r.Condition(arg)
		if conds = append(conds, c); r.Decides(op, c) {
			break
		}
	}
	return r.Join(op, conds...)
}

// AddObjective unrolls an objective.
func (r *Reader) AddObjective(n *syntax.Node, maximize bool) {
	id := r.Node(r.Number(n))
	r.Problem.Objectives = append(r.Problem.Objectives, expr.Objective{Expr: id, Maximize: maximize, Text: r.Written(n)})
	r.Check(n)
}

// AddConstraint adds the condition c, which was unrolled from n.
func (r *Reader) AddConstraint(n *syntax.Node, c build.Term, text string) {
	r.Problem.Constraints = append(r.Problem.Constraints, expr.Constraint{Cond: r.Node(c), Line: r.Line(int(n.First)), Text: text})
	r.Check(n)
}

// operands yields the operands of a chain, and parses again those that were put off.
func (r *Reader) operands(args []*syntax.Node, operand func(*syntax.Parser) *syntax.Node) iter.Seq[*syntax.Node] {
	return func(yield func(*syntax.Node) bool) {
		for _, arg := range args {
			for at := arg.First; at <= arg.Last; {
				n := arg
				if arg.Kind == syntax.Run {
					n = r.parseAt(at, operand)
					n.Op = r.KindAt(int(at) - 1)
				}
				if !yield(n) {
					return
				}
				at = n.Last + 2 // past the operator
			}
		}
	}
}

// parseAt parses from an earlier token, and keeps the parser's place.
func (r *Reader) parseAt(first int32, parse func(*syntax.Parser) *syntax.Node) *syntax.Node {
	const tokensPerStep = 8 // a loop may parse the same part many times
	next, outermost := r.Next, r.Outermost
	r.Next, r.Outermost = int(first), int(first)
	n := parse(r.Parser)
	r.Next, r.Outermost = next, outermost
	r.Charge(int(n.Last-n.First) / tokensPerStep)
	return n
}
