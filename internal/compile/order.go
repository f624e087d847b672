package compile

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/compile/unary"
	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/internal/rational"
)

const (
	// maxValues limits the values of a term in unary. Moving its bound costs a
	// propagation for each value passed, which soon outweighs what it gains.
	maxValues = 1 << 11
	// unarySumLimit and unaryBudget limit the pairs of values added in one unary
	// sum and in all of them. Past them, a sum gets adders.
	unarySumLimit = 1 << 18
	unaryBudget   = 1 << 21
	// maxUnaryBits keeps the values of unary sums well inside an int64.
	maxUnaryBits = 60
)

// scaled is coef times a unary number with values no larger in size than most.
type scaled struct {
	coef *big.Rat
	x    *unary.Number
	most int64
}

// unarySum is offset + scale*sum.
type unarySum struct {
	sum           *unary.Sum
	offset, scale *big.Rat
}

func (s *unarySum) atMost(k *big.Rat, strict bool) Lit {
	steps := stepsUpTo(rational.Quo(rational.Sub(k, s.offset), s.scale), strict)
	if steps.BitLen() > maxUnaryBits {
		return truth(steps.Sign() > 0)
	}
	return -s.sum.AtLeast(steps.Int64() + 1)
}

func (s *unarySum) equal(k *big.Rat) Lit {
	steps := rational.Quo(rational.Sub(k, s.offset), s.scale)
	if !steps.IsInt() || steps.Num().BitLen() > maxUnaryBits {
		return bitblast.False
	}
	return s.sum.Equal(steps.Num().Int64())
}

// unarySum returns a Sum or a Popcount in unary, or nil if it is better in binary.
func (c *Circuit) unarySum(id expr.ID) *unarySum {
	n, op := &c.nodes[id], c.at(id).Op
	// Where a term is undefined, its thresholds need not agree with each other,
	// and the clauses of a unary sum could then have no model.
	if !n.planned && n.total && (op == expr.Sum || op == expr.Popcount) && c.Err() == nil {
		n.planned = true
		if n.sum = c.planSum(id); n.sum != nil {
			n.method = "unary sum"
		}
	}
	return n.sum
}

func (c *Circuit) planSum(id expr.ID) *unarySum {
	s := &unarySum{offset: new(big.Rat), scale: new(big.Rat)}
	var parts []scaled
	coefs, args := []*big.Rat{rational.Int(1)}, []expr.ID{id}
	if e := c.at(id); e.Op == expr.Sum {
		coefs, args, s.offset = e.Coefs, e.Args, e.Value
	}
	for i, a := range args {
		offset, more := c.unaryParts(a)
		if offset == nil {
			return nil
		}
		s.offset = rational.Add(s.offset, rational.Mul(coefs[i], offset))
		for _, p := range more {
			p.coef = rational.Mul(p.coef, coefs[i])
			parts, s.scale = append(parts, p), rational.GCD(s.scale, p.coef)
		}
	}
	terms, size := make([]unary.Term, len(parts)), new(big.Int)
	for i, p := range parts {
		weight := rational.Quo(p.coef, s.scale).Num()
		terms[i] = unary.Term{Weight: weight.Int64(), X: p.x}
		size.Add(size, weight.Mul(weight.Abs(weight), big.NewInt(p.most)))
	}
	if len(terms) == 0 || size.BitLen() > maxUnaryBits {
		return nil
	}
	if s.sum = c.planner.Sum(terms, unarySumLimit); s.sum == nil {
		return nil
	}
	return s
}

// unaryParts writes a node as an offset plus multiples of unary numbers. The
// offset is nil if the node is inexact or has too many values.
func (c *Circuit) unaryParts(id expr.ID) (offset *big.Rat, parts []scaled) {
	switch e := c.at(id); e.Op {
	case expr.Popcount:
		x := c.whole(c.word(e.Args[0]))
		if !x.Exact() {
			return nil, nil
		}
		for _, l := range c.onesOf(x) {
			parts = append(parts, scaled{rational.Int(1), unary.Bit(l), 1})
		}
		return new(big.Rat), parts
	case expr.PowInt:
		return c.unaryPower(id, e)
	case expr.Mul:
		if unit := c.unit(id); unit == nil || c.nodes[id].span.Width() > maxValues*spanOf(fixedpoint.Const(unit)).Hi {
			return nil, nil // without building a word that a sum could do without
		}
	}
	w := c.word(id)
	lo, hi, ok := fewValues(w)
	switch e := c.at(id); {
	case !ok:
		return nil, nil
	case lo == hi:
		return w.Offset(), nil
	case e.Op == expr.Var:
		if c.vars[e.N].order == nil {
			c.vars[e.N].order = unary.FromBits(c.gates, w.Bits(), lo, hi)
		}
		return w.Offset(), []scaled{{w.Scale(), c.vars[e.N].order, hi}}
	}
	return w.Offset(), []scaled{{w.Scale(), c.byThresholds(id, unary.Span(lo, hi), w.Offset(), w.Scale()), hi}}
}

// unaryPower lists the powers of the few values of the base.
func (c *Circuit) unaryPower(id expr.ID, e *expr.Node) (offset *big.Rat, parts []scaled) {
	w := c.word(e.Args[0])
	lo, hi, ok := fewValues(w)
	unit := rational.GCD(w.Scale(), w.Offset())
	if !ok || lo == hi || e.N > maxUnaryBits/rational.Quo(w.Magnitude(), unit).Num().BitLen() {
		return nil, nil
	}
	values := unary.Span(lo, hi)
	for i, v := range values {
		base := rational.Add(w.Offset(), rational.Mul(w.Scale(), rational.Int(v)))
		values[i] = rational.Pow(rational.Quo(base, unit), e.N).Num().Int64()
	}
	slices.Sort(values)
	values = slices.Compact(values)
	offset, scale := new(big.Rat), rational.Pow(unit, e.N)
	return offset, []scaled{{scale, c.byThresholds(id, values, offset, scale), max(-values[0], values[len(values)-1])}}
}

// byThresholds returns the unary n with node = offset + scale*n, whose literals
// are comparisons of the node.
func (c *Circuit) byThresholds(id expr.ID, values []int64, offset, scale *big.Rat) *unary.Number {
	return unary.New(values, func(v int64) Lit {
		defer c.enter(id)()
		return -c.compare(id, rational.Add(offset, rational.Mul(scale, rational.Int(v))), true)
	})
}

// fewValues returns the range of the number in the bits of an exact word, if it is short.
func fewValues(w fixedpoint.Word) (lo, hi int64, ok bool) {
	if len(w.Bits()) == 0 {
		return 0, 0, w.Exact()
	}
	least, most := w.Range()
	steps := func(k *big.Rat) int64 { return rational.Quo(rational.Sub(k, w.Offset()), w.Scale()).Num().Int64() }
	lo, hi = steps(least), steps(most)
	return lo, hi, w.Exact() && len(w.Bits()) < maxUnaryBits && hi-lo < maxValues
}
