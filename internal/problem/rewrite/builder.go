package rewrite

import (
	"context"
	"encoding/binary"

	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Values of node.only besides the number of a variable.
const (
	noVariable    = -1
	manyVariables = -2
)

// A node is a core operation with what is known of its value wherever it is
// defined. Rewriting makes nodes that end up unused; emit leaves those out.
type node struct {
	op   expr.Op
	id   int // greater than that of every argument
	n    int
	args []*node
	sum  form // of a Sum or a Const, which have no args
	fn   elementary.Func

	only     int // the one variable of the author's that it depends on
	span     interval.Interval
	unit     num      // the value is a whole multiple of this; 0 if unknown
	step     num      // of a Var: its weight in the author's variable
	scaled   *node    // of a Var: step times the Var, which has the author's magnitude
	factors  []factor // of a product that may be taken apart again
	compared bool     // a limit has been rounded to its unit, which must then stay
}

func (n *node) isWhole() bool { return !n.unit.isZero() && n.unit.isWhole() }

// isBit reports whether the value is always 0 or 1.
func (n *node) isBit() bool { return n.isWhole() && n.span.Lo >= 0 && n.span.Hi <= 1 }

func (n *node) isCall(f elementary.Func) bool { return n.op == expr.Call && n.fn == f }

// operands yields the nodes that n is computed from.
func (n *node) operands(yield func(*node) bool) {
	for _, a := range n.args {
		if !yield(a) {
			return
		}
	}
	for _, t := range n.sum.terms {
		if !yield(t.node) {
			return
		}
	}
}

// A builder makes simplified core expressions. Each of its operations returns
// an expression that is defined and equal wherever the operation is defined.
type builder struct {
	nodes      []*node
	index      map[string]*node
	spellings  map[string]spelling
	key        []byte
	spare      []node // allocated, and not yet in use
	yes, no    *node
	continuous bool // some variable is real, so no circuit will be built

	ctx    context.Context
	budget int   // terms that may still be copied or reshaped
	depth  int   // of calls to shape
	err    error // the first limit that was passed, or the context's error
}

// newBuilder returns a builder for a problem with size nodes and arguments.
func newBuilder(ctx context.Context, size int) *builder {
	b := &builder{
		index:     make(map[string]*node, size),
		ctx:       ctx,
		spellings: map[string]spelling{},
		budget:    baseBudget + budgetPerItem*size,
	}
	b.yes, b.no = b.apply(expr.And), b.apply(expr.Or)
	return b
}

// intern returns the node equal to n, which it adds if there is none.
func (b *builder) intern(n node) *node {
	key := binary.AppendUvarint(append(b.key[:0], byte(n.op)), uint64(n.n))
	for _, a := range n.args {
		key = binary.AppendUvarint(key, uint64(a.id))
	}
	switch n.op {
	case expr.Sum, expr.Const:
		key = n.sum.appendKey(key, whole(1))
	case expr.Call:
		key = append(key, n.fn.Name()...)
	}
	b.key = key
	if known, ok := b.index[string(key)]; ok {
		return known
	}
	added := b.store(n)
	b.index[string(key)] = added
	added.only = noVariable
	for a := range added.operands {
		added.only = joinVariables(added.only, a.only)
	}
	added.unit, added.span = unitOf(added), spanOf(added)
	added.snapSpan()
	return added
}

func (b *builder) store(n node) *node {
	const batch = 16
	if len(b.spare) == 0 {
		b.spare = make([]node, batch)
	}
	added := &b.spare[0]
	b.spare = b.spare[1:]
	*added = n
	added.id = len(b.nodes)
	b.nodes = append(b.nodes, added)
	return added
}

func joinVariables(a, b int) int {
	switch {
	case a == noVariable || a == b:
		return b
	case b == noVariable:
		return a
	}
	return manyVariables
}

func (b *builder) apply(op expr.Op, args ...*node) *node {
	return b.intern(node{op: op, args: args})
}

// verbatim returns the node for a form just as it is.
func (b *builder) verbatim(f form) *node {
	if f.isConstant() {
		return b.intern(node{op: expr.Const, sum: f})
	}
	if n := f.single(); n != nil && f.terms[0].coef.isOne() {
		return n
	}
	return b.intern(node{op: expr.Sum, sum: f})
}

// seal returns the node for a form in its best shape.
func (b *builder) seal(f form) *node {
	shaped, changed := b.shape(f)
	n := b.verbatim(shaped)
	if changed {
		// x^2 + x is whole, which (x + 1/2)^2 - 1/4 does not show.
		n.learnUnit(f.unit())
	}
	return n
}

// open returns the form of a node, so that the terms of a short sum can meet others.
func (b *builder) open(n *node) form {
	switch {
	case n.op == expr.Const, n.op == expr.Sum && len(n.sum.terms) <= shortSum:
		return n.sum
	case n.op.IsCondition():
		return b.indicator(n)
	case n.isWhole() && n.span.Lo == n.span.Hi && n.span.Lo > -exactWhole && n.span.Hi < exactWhole:
		return constant(whole(int64(n.span.Lo)))
	}
	return atom(n)
}

// A spelling is the first seen of all the multiples of one form.
type spelling struct {
	node *node
	lead num // the first coefficient of the form that node stands for
}

// share returns scale and n with f = scale*n, and the same n for multiples of
// f, except where scale^exp would upset magnitudes. It makes n with build.
func (b *builder) share(f form, exp int, build func(form) *node) (scale num, n *node) {
	lead := f.terms[0].coef
	if f.single() != nil {
		if t := f.terms[0].atAuthorsScale(); moderate(t.coef, exp) {
			return t.coef, t.node
		}
		return whole(1), build(f)
	}
	b.key = f.appendKey(b.key[:0], lead.inv())
	if known, ok := b.spellings[string(b.key)]; ok {
		if scale = lead.div(known.lead); moderate(scale, exp) {
			return scale, known.node
		}
		return whole(1), build(f)
	}
	key := string(b.key)
	n = build(f)
	b.spellings[key] = spelling{n, lead}
	return whole(1), n
}

// atAuthorsScale returns an equal term with no bare grid variable for its node.
func (t term) atAuthorsScale() term {
	if t.node.op == expr.Var {
		return term{t.coef.div(t.node.step), t.node.scaled}
	}
	return t
}

// moderate reports whether scale^exp may move out of a product.
func moderate(scale num, exp int) bool {
	return abs64(int64(scale.log2())*int64(exp)) <= maxScaleShift && scale.powBits(exp) <= maxCoefBits
}

// spend reports whether the budget covers work on so many terms, and charges it.
func (b *builder) spend(terms int) bool {
	if b.budget < terms || b.stopped() {
		return false
	}
	b.budget -= terms
	return true
}

// stopped reports whether a limit was passed or the context has ended.
func (b *builder) stopped() bool {
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	return b.err != nil
}

// fail records that a limit was passed, and returns a form to go on with.
func (b *builder) fail(err error) form {
	if b.err == nil {
		b.err = err
	}
	return form{}
}
