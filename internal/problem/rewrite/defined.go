package rewrite

import (
	"math"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// definedness returns the condition that holds exactly where n is defined.
// It tests an argument's value only after testing that the argument is
// defined, so it is itself defined everywhere when read lazily.
func (t *translator) definedness(n *expr.Node) *node {
	var parts []*node
	for _, a := range n.Args {
		if d := t.results[a].defined; d != t.yes {
			parts = append(parts, d)
		}
	}
	switch {
	case n.Op == expr.Element:
		return t.elementDefined(n)
	case len(parts) == 0:
		return t.domain(n)
	case n.Op == expr.And || n.Op == expr.Or:
		return t.definedLazily(n)
	case n.Op == expr.If:
		c, d := t.cond(n.Args[0]), mapIDs(n.Args, t.definedAt)
		return t.and(d[0], t.or(t.not(c), d[1]), t.or(c, d[2]))
	}
	return t.and(append(parts, t.domain(n))...)
}

func (t *translator) definedAt(id expr.ID) *node { return t.results[id].defined }

// definedLazily is definedness for And and Or, which stop early.
func (t *translator) definedLazily(n *expr.Node) *node {
	rest := t.yes
	for _, a := range slices.Backward(n.Args) {
		stops := t.cond(a)
		if n.Op == expr.And {
			stops = t.not(stops)
		}
		rest = t.and(t.definedAt(a), t.or(stops, rest))
	}
	return rest
}

// domain returns the condition that n's own operation puts on its arguments.
func (t *translator) domain(n *expr.Node) *node {
	arg := func(i int) form { return t.value(n.Args[i]) }
	switch n.Op {
	case expr.Div, expr.Quot, expr.Mod:
		return t.nonZero(arg(1))
	case expr.PowInt:
		if n.N < 0 {
			return t.nonZero(arg(0))
		}
	case expr.Pow:
		return t.powDomain(arg(0), arg(1))
	case expr.Call:
		return t.callDomain(n.Func, arg(0))
	case expr.BitAnd, expr.BitOr, expr.BitXor:
		return t.and(t.wholeAt(arg(0)), t.wholeAt(arg(1)))
	case expr.Shl, expr.Shr:
		return t.and(t.wholeAt(arg(0)), t.wholeAt(arg(1)), t.nonNegative(arg(1)))
	case expr.Popcount:
		return t.and(t.wholeAt(arg(0)), t.nonNegative(arg(0)))
	}
	return t.yes
}

// wholeAt returns the condition that f is whole.
func (b *builder) wholeAt(f form) *node { return b.compare(expr.Equal, f.sub(b.floor(f))) }

func (b *builder) powDomain(base, exp form) *node {
	wholeExp, noPole := b.wholeAt(exp), b.nonNegative(exp)
	if wholeExp == b.no && noPole == b.no {
		return b.positive(base)
	}
	return b.and(b.or(b.nonNegative(base), wholeExp), b.or(b.nonZero(base), noPole))
}

func (b *builder) callDomain(fn elementary.Func, f form) *node {
	domain := fn.Domain()
	if domain == elementary.OffPoles && f.unit().isZero() { // no pole is rational
		return b.nonZero(b.call(elementary.Of(funcs.Cos()), f))
	}
	inside, within, span := b.yes, b.nonNegative, domain.Span()
	if domain.Open() {
		within = b.positive
	}
	if !math.IsInf(span.Lo, 0) {
		inside = within(f.plus(whole(-int64(span.Lo))))
	}
	if !math.IsInf(span.Hi, 0) {
		inside = b.and(inside, within(f.neg().plus(whole(int64(span.Hi)))))
	}
	return inside
}
