package finite

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Scale ties a Model's objective to the problem's, which is within Error of Unit times the Model's.
type Scale struct{ Unit, Error *big.Rat }

// Cut returns a value that the Model's objective does not exceed where the problem's is below t.
func (s Scale) Cut(t *big.Rat) int64 {
	steps := rational.Quo(rational.Add(t, s.Error), s.Unit)
	return rational.Ceil(rational.Max(rational.Int(-Limit), rational.Min(rational.Int(Limit+1), steps))).Int64() - 1
}

// Floor returns a value that the problem's objective reaches where the Model's reaches k.
func (s Scale) Floor(k int64) *big.Rat {
	return rational.Sub(rational.Mul(rational.Int(k), s.Unit), s.Error)
}

// image is a core node in the Model: within err of unit times a node. The unit of 0 is 0, and a nil err is none.
type image struct {
	id        ID
	unit, err *big.Rat
}

type lowering struct {
	*Model
	images    []image
	listings  []listing
	step      float64 // to which listed entries are rounded
	constants map[int64]ID
	one       *big.Rat
	refused   bool
	costly    bool // its tables would pass the budget
}

// Lower returns the Model of a problem on a box of whole numbers. It returns nil if the problem has an
// operation or a number that a Model cannot hold, or if its tables would take more work than the budget.
func Lower(t *bound.Tape, box bound.Box, budget int64) (*Model, Scale) {
	if domain := t.Domain(); partOfOrder(box, domain) {
		// A small budget must not lead to another model, since a saved place needs the same one.
		var l lowering
		if whole, scale := l.run(t, domain, budget); whole != nil {
			return whole.part(box), scale
		} else if l.costly {
			return nil, Scale{}
		}
	}
	return new(lowering).run(t, box, budget)
}

func (l *lowering) run(t *bound.Tape, box bound.Box, budget int64) (*Model, Scale) {
	p := t.Problem()
	*l = lowering{Model: &Model{Vars: len(box)}, images: make([]image, p.Graph.Len()), constants: map[int64]ID{}, one: rational.Int(1)}
	for v, x := range box {
		if !p.Vars[v].Whole || !(x.Mag() <= Limit) {
			return nil, Scale{}
		}
		l.Nodes = append(l.Nodes, Node{Op: Var, K: int64(v), Lo: int64(x.Lo), Hi: int64(x.Hi)})
	}
	needed, ok := l.list(t, box, budget)
	if !ok {
		return nil, Scale{}
	}
	for id := range expr.ID(len(needed)) {
		if n := p.Graph.Node(id); l.listings[id].entries != nil {
			l.images[id] = l.lookUp(&l.listings[id], n.Op.IsCondition())
		} else if needed[id] {
			l.images[id] = l.lower(n)
		}
		if l.refused || l.overflow {
			return nil, Scale{}
		}
	}
	for _, c := range p.Constraints {
		l.Constraints = append(l.Constraints, l.exact(c).id)
	}
	goal := l.images[p.Objective]
	if l.Objective = goal.id; goal.unit.Sign() == 0 {
		goal.unit = l.one
	}
	if l.refused {
		return nil, Scale{}
	}
	return l.Model, Scale{goal.unit, plus(new(big.Rat), goal.err)}
}

func (l *lowering) lower(n *expr.Node) image {
	switch n.Op {
	case expr.Const:
		return image{id: l.constant(int64(n.Value.Sign())), unit: rational.Abs(n.Value)}
	case expr.Var:
		return image{id: ID(n.N), unit: l.one}
	case expr.Sum:
		return l.lowerSum(n)
	case expr.Mul:
		return l.product(l.images[n.Args[0]], l.images[n.Args[1]])
	case expr.PowInt:
		power := l.images[n.Args[0]]
		for range min(n.N, 64) - 1 {
			power = l.product(power, l.images[n.Args[0]])
		}
		l.refused = l.refused || n.N > 64
		return power
	case expr.Abs:
		a := l.images[n.Args[0]]
		return image{l.apply(Max, 0, a.id, l.sum(0, []int64{-1}, a.id)), a.unit, a.err}
	case expr.Min:
		return l.choice(Min, 0, nil, n.Args...)
	case expr.Max:
		return l.choice(Max, 0, nil, n.Args...)
	case expr.If:
		return l.choice(Element, 0, []ID{l.exact(n.Args[0]).id}, n.Args[2], n.Args[1])
	case expr.Element:
		return l.choice(Element, 1, []ID{l.floor(l.exact(n.Args[0]))}, n.Args[1:]...)
	case expr.Floor:
		return image{id: l.floor(l.exact(n.Args[0])), unit: l.one}
	case expr.Mod:
		return l.remainder(n)
	case expr.Less, expr.LessEq, expr.Equal:
		return image{id: l.compare(n), unit: l.one}
	case expr.AllDifferent:
		distinct := l.choice(Distinct, 0, nil, n.Args...)
		l.refused = l.refused || distinct.err != nil
		return image{id: distinct.id, unit: l.one}
	case expr.Not:
		return l.connect(Not, n.Args)
	case expr.And:
		return l.connect(And, n.Args)
	case expr.Or:
		return l.connect(Or, n.Args)
	}
	l.refused = true
	return image{}
}

func (l *lowering) connect(op Op, conditions []expr.ID) image {
	args := make([]ID, len(conditions))
	for i, c := range conditions {
		args[i] = l.exact(c).id
	}
	return image{id: l.apply(op, 0, args...), unit: l.one}
}

func (l *lowering) lowerSum(n *expr.Node) image {
	out := image{unit: rational.Abs(n.Value)}
	parts, args := make([]*big.Rat, len(n.Args)), make([]ID, len(n.Args))
	for i, id := range n.Args {
		a := l.images[id]
		if parts[i], args[i] = n.Coefs[i], a.id; a.unit != l.one {
			parts[i] = rational.Mul(n.Coefs[i], a.unit)
		}
		if out.unit = l.gcd(out.unit, parts[i]); a.err != nil {
			out.err = plus(out.err, rational.Mul(rational.Abs(n.Coefs[i]), a.err))
		}
	}
	coefs := make([]int64, len(parts))
	for i, part := range parts {
		coefs[i] = l.count(part, out.unit)
	}
	out.id = l.sum(l.count(n.Value, out.unit), coefs, args...)
	return out
}

// product allows one factor to be inexact.
func (l *lowering) product(a, b image) image {
	if a.err != nil {
		a, b = b, a
	}
	l.refused = l.refused || a.err != nil
	out := image{id: l.apply(Mul, 0, a.id, b.id), unit: rational.Mul(a.unit, b.unit)}
	if b.err != nil {
		out.err = rational.Mul(b.err, rational.Mul(a.unit, rational.Int(l.magnitude(a.id))))
	}
	return out
}

// choice applies an operation to the first arguments, and to the others in their common unit.
func (l *lowering) choice(op Op, k int64, first []ID, others ...expr.ID) image {
	out := image{unit: new(big.Rat)}
	for _, a := range others {
		out.unit, out.err = l.gcd(out.unit, l.images[a].unit), larger(out.err, l.images[a].err)
	}
	for _, a := range others {
		first = append(first, l.scaled(l.images[a].id, l.count(l.images[a].unit, out.unit)))
	}
	out.id = l.apply(op, k, first...)
	return out
}

func (l *lowering) floor(a image) ID {
	id := l.scaled(a.id, l.whole(a.unit.Num()))
	if a.unit.IsInt() {
		return id
	}
	return l.apply(Quot, max(1, l.whole(a.unit.Denom())), id)
}

// remainder needs a positive constant as the divisor.
func (l *lowering) remainder(n *expr.Node) image {
	a, b := l.exact(n.Args[0]), l.exact(n.Args[1])
	unit := l.gcd(a.unit, b.unit)
	x, k := l.scaled(a.id, l.count(a.unit, unit)), max(1, l.count(b.unit, unit))
	return image{id: l.sum(0, []int64{1, -k}, x, l.apply(Quot, k, x)), unit: unit}
}

func (l *lowering) compare(n *expr.Node) ID {
	a, b := l.exact(n.Args[0]), l.exact(n.Args[1])
	if l.refused = l.refused || a.unit.Sign() == 0; l.refused {
		return 0
	}
	limit := rational.Quo(rational.Mul(b.unit, rational.Int(l.Nodes[b.id].K)), a.unit)
	k := l.whole(rational.Floor(limit))
	switch {
	case n.Op == expr.Equal && !limit.IsInt():
		return l.apply(Or, 0)
	case n.Op == expr.Equal:
		return l.apply(Equal, k, a.id)
	case n.Op == expr.Less && limit.IsInt():
		k--
	}
	return l.apply(AtMost, k, a.id)
}

// exact returns the image of a node on which a decision rests, and which therefore may have no error.
func (l *lowering) exact(id expr.ID) image {
	l.refused = l.refused || l.images[id].err != nil
	return l.images[id]
}

func (l *lowering) constant(k int64) ID {
	id, ok := l.constants[k]
	if !ok {
		id = l.apply(Const, k)
		l.constants[k] = id
	}
	return id
}

func (l *lowering) scaled(id ID, factor int64) ID {
	switch n := l.Nodes[id]; {
	case factor == 1:
		return id
	case n.Op == Const:
		return l.constant(l.times(n.K, factor))
	}
	return l.sum(0, []int64{factor}, id)
}

// count returns how many units make x.
func (l *lowering) count(x, unit *big.Rat) int64 {
	switch {
	case x.Sign() == 0 || l.refused:
		return 0
	case unit == l.one:
		return l.whole(x.Num())
	}
	return l.whole(rational.Quo(x, unit).Num())
}

func (l *lowering) whole(k *big.Int) int64 {
	if !k.IsInt64() || k.Int64() > Limit || k.Int64() < -Limit {
		l.refused = true
		return 0
	}
	return k.Int64()
}

// gcd returns the greatest number of which both are whole multiples. It is l.one itself if it is 1.
func (l *lowering) gcd(a, b *big.Rat) *big.Rat {
	const maxBits = 4096
	if a == l.one && b.IsInt() || l.refused {
		return a
	}
	g := rational.GCD(a, b)
	if l.refused = g.Denom().BitLen() > maxBits; g.Cmp(l.one) == 0 {
		return l.one
	}
	return g
}

// plus and larger combine errors, with nil for none.
func plus(a, b *big.Rat) *big.Rat {
	if a == nil || b == nil {
		return larger(a, b)
	}
	return rational.Add(a, b)
}

func larger(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) > 0 {
		return b
	}
	return a
}
