package compile

import (
	"cmp"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxPushes limits how often one comparison is pushed down. Each Abs on the way
// doubles the thresholds, so without a limit they could grow exponentially.
const maxPushes = 64

// maxRootSize limits the bits of a threshold that is pushed through a power.
const maxRootSize = 1 << 11

// condition returns the literal for a condition.
func (c *Circuit) condition(id expr.ID) Lit {
	n := &c.nodes[id]
	if c.Err() != nil {
		return bitblast.True
	}
	if n.truth == 0 {
		defer c.enter(id)()
		n.truth, n.method = c.buildCondition(c.at(id))
	}
	return n.truth
}

func (c *Circuit) buildCondition(e *expr.Node) (Lit, string) {
	switch e.Op {
	case expr.Not:
		return -c.condition(e.Args[0]), "negation"
	case expr.AllDifferent:
		return c.allDifferent(e.Args)
	case expr.And:
		return c.gates.And(each(e.Args, c.condition)...), "gate"
	case expr.Or:
		return c.gates.Or(each(e.Args, c.condition)...), "gate"
	}
	id, k := e.Args[0], c.at(e.Args[1]).Value
	if !c.forces(Comparisons, wayWord) {
		if x, y, ok := c.quotient(id); ok {
			return c.compareQuotient(e.Op, x, y, k), "cross-multiplication"
		}
	}
	if e.Op == expr.Equal {
		return c.equal(id, k), "comparison"
	}
	return c.compare(id, k, e.Op == expr.Less), "comparison"
}

func each(ids []expr.ID, lit func(expr.ID) Lit) []Lit {
	lits := make([]Lit, len(ids))
	for i, id := range ids {
		lits[i] = lit(id)
	}
	return lits
}

// equal returns a literal for node == k.
func (c *Circuit) equal(id expr.ID, k *big.Rat) Lit {
	l := c.buildEqual(id, k)
	c.note(l, func() string { return c.mention(id) + " == " + k.RatString() })
	return l
}

func (c *Circuit) buildEqual(id expr.ID, k *big.Rat) Lit {
	if c.nodes[id].span.Meet(interval.FromRat(k)).IsEmpty() {
		return bitblast.False
	}
	if c.orderVariable(id) {
		return c.gates.And(c.compare(id, k, false), -c.compare(id, k, true))
	}
	if op := c.at(id).Op; op == expr.Sum || op == expr.Popcount && c.opts.Encoding[Cardinality] != "" {
		if s := c.unarySum(id); s != nil {
			return s.equal(k)
		}
	}
	return c.words.Equal(c.word(id), fixedpoint.Const(k))
}

// threshold is the condition that a node is at most, or less than, a constant.
type threshold struct {
	id     expr.ID
	limit  string
	strict bool
}

// compare returns a literal for node < k if strict is set, and else node <= k.
func (c *Circuit) compare(id expr.ID, k *big.Rat, strict bool) Lit {
	outer := c.pushes
	c.pushes = maxPushes
	l := c.atMost(id, k, strict)
	c.pushes = outer
	return l
}

// atMost is compare within the current allowance of pushes.
func (c *Circuit) atMost(id expr.ID, k *big.Rat, strict bool) Lit {
	if unit := c.unit(id); unit != nil {
		k, strict = rational.Mul(unit, rational.Of(stepsUpTo(rational.Quo(k, unit), strict))), false
	}
	switch span, at := c.nodes[id].span, interval.FromRat(k); {
	case span.Hi < at.Lo || span.Hi == at.Lo && !strict:
		return bitblast.True
	case span.Lo > at.Hi || span.Lo == at.Hi && strict:
		return bitblast.False
	}
	key := threshold{id, k.RatString(), strict}
	l, known := c.thresholds[key]
	if !known {
		if l = c.push(id, k, strict); l == 0 {
			l = c.compareDirectly(id, k, strict)
		}
		c.thresholds[key] = l
	}
	return l
}

// stepsUpTo returns the greatest whole number that is at most k, or less if strict.
func stepsUpTo(k *big.Rat, strict bool) *big.Int {
	if strict {
		return rational.Ceil(rational.Sub(k, rational.Int(1)))
	}
	return rational.Floor(k)
}

// pushable reports whether comparisons of a node usually go to its arguments.
func pushable(e *expr.Node) bool {
	switch e.Op {
	case expr.Sum:
		return len(e.Args) == 1
	case expr.Min, expr.Max, expr.Abs, expr.PowInt:
		return true
	}
	return false
}

// push says the same as atMost by comparing the node's arguments, or returns 0.
func (c *Circuit) push(id expr.ID, k *big.Rat, strict bool) Lit {
	e := c.at(id)
	if !pushable(e) || c.pushes <= 0 || e.Op != expr.Sum && c.forces(Comparisons, wayWord) {
		return 0
	}
	x := e.Args[0]
	if e.Op == expr.Sum {
		if k = rational.Quo(rational.Sub(k, e.Value), e.Coefs[0]); e.Coefs[0].Sign() < 0 {
			return -c.atMost(x, k, !strict)
		}
		return c.atMost(x, k, strict)
	}
	c.pushes--
	if e.Op == expr.PowInt {
		if k, strict = c.root(x, e.N, k, strict), false; k == nil {
			return 0
		}
	}
	c.nodes[id].method = cmp.Or(c.nodes[id].method, "compared through its arguments")
	args := each(e.Args, func(a expr.ID) Lit { return c.atMost(a, k, strict) })
	switch {
	case e.Op == expr.Min:
		return c.gates.Or(args...)
	case e.Op == expr.Max || e.Op == expr.PowInt && e.N%2 == 1:
		return c.gates.And(args...)
	}
	return c.gates.And(args[0], -c.atMost(x, rational.Neg(k), !strict))
}

// root returns the greatest multiple r of x's unit with r^n <= k, or r^n < k if
// strict is set, where a negative r counts as having a negative power. It
// returns nil if x has no unit or the numbers are too long.
func (c *Circuit) root(x expr.ID, n int, k *big.Rat, strict bool) *big.Rat {
	unit := c.unit(x)
	if unit == nil || n > maxRootSize/rational.Size(unit) || rational.Size(k) > maxRootSize {
		return nil
	}
	steps := rational.Of(stepsUpTo(rational.Quo(k, rational.Pow(unit, n)), strict))
	if steps.Sign() >= 0 {
		return rational.Mul(unit, rational.RootBelow(steps, n, 0))
	}
	// r^n <= -s exactly if not (-r)^n <= s - 1.
	one := rational.Int(1)
	return rational.Neg(rational.Mul(unit, rational.Add(rational.RootBelow(rational.Sub(rational.Neg(steps), one), n, 0), one)))
}

// compareDirectly compares a node's own encoding: unary if it can, else its word.
func (c *Circuit) compareDirectly(id expr.ID, k *big.Rat, strict bool) Lit {
	if e := c.at(id); e.Op == expr.Var {
		c.orderVariable(id)
		return c.variableAtMost(e.N, rational.Of(stepsUpTo(k, strict)))
	}
	if s := c.unarySum(id); s != nil {
		return s.atMost(k, strict)
	}
	if strict {
		return c.words.Less(c.word(id), fixedpoint.Const(k))
	}
	return c.words.LessEq(c.word(id), fixedpoint.Const(k))
}

// variableAtMost returns a literal for "variable v is at most k", for whole k.
func (c *Circuit) variableAtMost(v int, k *big.Rat) Lit {
	x := c.vars[v]
	if steps := rational.Sub(k, x.word.Offset()).Num(); x.order != nil && steps.BitLen() < maxUnaryBits {
		return -x.order.AtLeast(steps.Int64() + 1)
	}
	return c.words.LessEq(x.word, fixedpoint.Const(k))
}
