package rewrite

import (
	"slices"

	"github.com/cegio/cegio/internal/problem/expr"
)

// A translator rewrites the author's nodes, arguments first.
type translator struct {
	*builder
	graph   *expr.Graph
	vars    []form
	results []result
}

// A result is what one of the author's nodes has become.
type result struct {
	value   form
	cond    *node // in place of value, for a condition
	defined *node // holds exactly where the author's node is defined
	uses    int   // as an argument or as a root whose value counts
	merged  bool  // a Sum that is added up only as part of its one user
	needed  bool
	// A sum that is both a term and a factor stays in one piece if it is not
	// linear. The square of t - t^2 can then be completed, and t is computed once.
	isTerm, isFactor bool
}

// translate fills in the results for the roots, of which the first few are
// needed for their values and the rest only for where they are defined.
func (t *translator) translate(valued, others []expr.ID) error {
	if t.stopped() {
		return t.err
	}
	t.countUses(valued, others)
	for i := range t.results {
		r, n := &t.results[i], t.graph.Node(expr.ID(i))
		if !r.needed {
			continue
		}
		switch {
		case n.Op.IsCondition():
			r.cond = t.condition(n)
		case !r.merged && r.uses > 0:
			if r.value = t.number(n); r.isTerm && r.isFactor {
				r.value = t.bundle(r.value)
			}
		}
		r.defined = t.definedness(n)
		if r.value.constant.bits() > maxConstBits {
			t.fail(errConstTooLarge())
		}
		if t.stopped() {
			return t.err
		}
	}
	return nil
}

// bundle makes one term of a sum that is not linear.
func (b *builder) bundle(f form) form {
	if f.single() != nil || !slices.ContainsFunc(f.terms, isNonlinear) {
		return f
	}
	scale, n := b.share(f, 1, b.seal)
	return atom(n).times(scale)
}

func (t *translator) countUses(valued, others []expr.ID) {
	t.results = make([]result, t.graph.Len())
	for _, id := range others {
		t.results[id].needed = true
	}
	for _, id := range valued {
		t.results[id].needed = true
		t.results[id].uses++
	}
	for id := len(t.results) - 1; id >= 0; id-- {
		if !t.results[id].needed {
			continue
		}
		n := t.graph.Node(expr.ID(id))
		for i, a := range n.Args {
			r := &t.results[a]
			r.needed = true
			r.uses++
			r.isTerm = r.isTerm || n.Op == expr.Sum
			r.isFactor = r.isFactor || n.Op == expr.Mul || n.Op == expr.PowInt
			r.merged = r.uses == 1 && n.Op == expr.Sum && t.graph.Node(a).Op == expr.Sum && fromRat(n.Coefs[i]).abs().isOne()
		}
	}
}

// value returns the form of a translated node. Once copying long forms has
// used up the budget, such a form becomes one term.
func (t *translator) value(id expr.ID) form {
	r := &t.results[id]
	if r.cond != nil {
		return t.indicator(r.cond)
	}
	if n := len(r.value.terms); n > shortSum && !t.spend(n) || r.value.bits() > maxCopiedBits {
		r.value = atom(t.seal(r.value))
	}
	return r.value
}

func (t *translator) cond(id expr.ID) *node {
	if c := t.results[id].cond; c != nil {
		return c
	}
	return t.nonZero(t.value(id))
}

func (t *translator) condition(n *expr.Node) *node {
	switch n.Op {
	case expr.Not:
		return t.not(t.cond(n.Args[0]))
	case expr.And:
		return t.and(mapIDs(n.Args, t.cond)...)
	case expr.Or:
		return t.or(mapIDs(n.Args, t.cond)...)
	case expr.AllDifferent:
		return t.allDifferent(mapIDs(n.Args, t.value))
	}
	gap := t.value(n.Args[0]).sub(t.value(n.Args[1]))
	switch n.Op {
	case expr.Equal:
		return t.nearZero(gap, slackOf(n))
	case expr.NotEqual:
		return t.nonZero(gap)
	}
	return t.compare(n.Op, gap.plus(slackOf(n).neg()))
}

func slackOf(comparison *expr.Node) num {
	if comparison.Value == nil {
		return num{}
	}
	return fromRat(comparison.Value)
}

func (t *translator) number(n *expr.Node) form {
	switch n.Op {
	case expr.Const:
		return constant(fromRat(n.Value))
	case expr.Pi:
		return atom(t.apply(expr.Pi))
	case expr.Var:
		return t.vars[n.N]
	case expr.Sum:
		return t.sum(n)
	case expr.Mul:
		return t.product(n.Args)
	case expr.Min, expr.Max:
		return t.extremum(n.Op, mapIDs(n.Args, t.value))
	case expr.Element:
		return t.element(t.value(n.Args[0]), mapIDs(n.Args[1:], t.value))
	case expr.If:
		return t.choose(t.cond(n.Args[0]), t.value(n.Args[1]), t.value(n.Args[2]))
	}
	if len(n.Args) == 1 {
		return t.unary(n, t.value(n.Args[0]))
	}
	return t.binary(n.Op, t.value(n.Args[0]), t.value(n.Args[1]))
}

func (t *translator) unary(n *expr.Node, f form) form {
	switch n.Op {
	case expr.PowInt:
		return t.pow(f, constant(whole(int64(n.N))))
	case expr.Call:
		return t.call(n.Func, f)
	case expr.Sign:
		return t.sign(f)
	case expr.Abs:
		return t.abs(f)
	case expr.Floor:
		return t.floor(f)
	case expr.Ceil:
		return t.ceil(f)
	case expr.Round:
		return t.round(f)
	}
	return t.popcount(f)
}

func (t *translator) binary(op expr.Op, f, g form) form {
	switch op {
	case expr.Div:
		return t.div(f, g)
	case expr.Pow:
		return t.pow(f, g)
	case expr.Atan2:
		return t.angle(f, g)
	case expr.Hypot:
		return t.hypot(f, g)
	case expr.Quot:
		return t.floor(t.div(f, g))
	case expr.Mod:
		return t.mod(f, g)
	case expr.Shl, expr.Shr:
		return t.shift(op, f, g)
	}
	return t.bitwise(op, f, g)
}

// sum adds up n together with the sums that are merged into it.
func (t *translator) sum(n *expr.Node) form {
	type part struct {
		sign num
		sum  *expr.Node
	}
	total := accumulator{terms: make([]term, 0, len(n.Args))}
	for parts := []part{{whole(1), n}}; len(parts) > 0; {
		p := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		total.add(p.sign, constant(fromRat(p.sum.Value)))
		for i, a := range p.sum.Args {
			if coef := p.sign.mul(fromRat(p.sum.Coefs[i])); t.results[a].merged {
				parts = append(parts, part{coef, t.graph.Node(a)})
			} else {
				total.add(coef, t.value(a))
			}
		}
	}
	return total.form()
}

func (t *translator) product(args []expr.ID) form {
	p := product{coef: whole(1)}
	var varying []form
	for _, a := range args {
		if f := t.value(a); f.isConstant() {
			t.include(&p, f, 1)
		} else {
			varying = append(varying, f)
		}
	}
	if len(varying) == 1 {
		return varying[0].times(p.coef)
	}
	for _, f := range varying {
		t.include(&p, f, 1)
	}
	return t.collect(p)
}

func mapIDs[T form | *node](ids []expr.ID, f func(expr.ID) T) []T {
	list := make([]T, len(ids))
	for i, id := range ids {
		list[i] = f(id)
	}
	return list
}
