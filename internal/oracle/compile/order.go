package compile

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile/unary"
	"github.com/cegio/cegio/internal/problem/expr"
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

// unaryForm is offset + scale * the sum of some unary numbers.
type unaryForm struct {
	offset, scale *big.Rat
	numbers       []*unary.Number
}

// unarySum is offset + scale*sum.
type unarySum struct {
	sum           *unary.Sum
	offset, scale *big.Rat
	method        string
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
			n.method = n.sum.method
		}
	}
	return n.sum
}

func (c *Circuit) planSum(id expr.ID) *unarySum {
	offset, coefs, args := new(big.Rat), []*big.Rat{rational.Int(1)}, []expr.ID{id}
	if e := c.at(id); e.Op == expr.Sum {
		offset, coefs, args = e.Value, e.Coefs, e.Args
	}
	scale, values := new(big.Rat), 0
	for i, a := range args {
		f := c.unaryForm(a)
		if f == nil {
			return nil
		}
		for _, x := range f.numbers {
			values += x.Len()
		}
		if values > unarySumLimit {
			return nil // no plan could afford them, so the rest need not be listed
		}
		offset = rational.Add(offset, rational.Mul(coefs[i], f.offset))
		scale = rational.GCD(scale, rational.Mul(coefs[i], f.scale))
	}
	terms := c.unaryTerms(coefs, args, scale)
	if len(terms) == 0 {
		return nil
	}
	sum, method := c.arrange(terms)
	if sum == nil {
		return nil
	}
	for _, a := range args {
		if e, f := c.at(a), c.nodes[a].unary; e.Op == expr.Var && len(f.numbers) > 0 {
			c.vars[e.N].order = f.numbers[0]
		}
	}
	return &unarySum{sum, offset, scale, method}
}

// arrange plans a sum as the Encoding says, and names the method. A sum of bits
// with weights of one size is a count, and goes by the key for cardinality.
func (c *Circuit) arrange(terms []unary.Term) (*unary.Sum, string) {
	key, method := Cardinality, "totalizer"
	if slices.ContainsFunc(terms, func(t unary.Term) bool {
		return t.X.Len() > 2 || t.Weight != terms[0].Weight && t.Weight != -terms[0].Weight
	}) {
		key, method = Sums, "unary sum"
	}
	switch c.opts.Encoding[key] {
	case "":
		return c.planner.Sum(terms, unarySumLimit, false), method
	case wayAdders:
		return nil, ""
	case waySequential:
		return c.planner.Sum(terms, unaryBudget, true), "sequential counter"
	}
	return c.planner.Sum(terms, unaryBudget, false), method
}

// orderVariable gives a node order literals if it is a variable and the Encoding
// asks for them. It reports whether it did.
func (c *Circuit) orderVariable(id expr.ID) bool {
	e := c.at(id)
	if e.Op != expr.Var || !c.forces(Numbers, wayUnary) {
		return false
	}
	if f := c.unaryForm(id); f != nil && len(f.numbers) > 0 {
		c.vars[e.N].order = f.numbers[0]
	}
	return c.vars[e.N].order != nil
}

// unaryTerms weighs the numbers in the unary forms of args in steps of scale.
// It returns nil if their sum could be too large.
func (c *Circuit) unaryTerms(coefs []*big.Rat, args []expr.ID, scale *big.Rat) []unary.Term {
	var terms []unary.Term
	size := new(big.Int)
	for i, a := range args {
		f := c.nodes[a].unary
		for _, x := range f.numbers {
			weight := rational.Quo(rational.Mul(coefs[i], f.scale), scale).Num()
			terms = append(terms, unary.Term{Weight: weight.Int64(), X: x})
			size.Add(size, weight.Mul(weight.Abs(weight), big.NewInt(x.Magnitude())))
		}
	}
	if size.BitLen() > maxUnaryBits {
		return nil
	}
	return terms
}

// unaryForm returns a node in unary, or nil if it is inexact or has too many values.
func (c *Circuit) unaryForm(id expr.ID) *unaryForm {
	n, e := &c.nodes[id], c.at(id)
	switch unit := c.unit(id); {
	case n.unary != nil:
	case e.Op == expr.Popcount:
		n.unary = c.unaryOnes(c.whole(c.word(e.Args[0])))
	case e.Op == expr.PowInt:
		n.unary = c.unaryPower(id, e)
	case e.Op == expr.Mul && (unit == nil || n.span.Width() > maxValues*interval.FromRat(unit).Hi):
		// It is not worth building a word to find out that it is too wide.
	default:
		n.unary = c.unaryWord(id, e)
	}
	return n.unary
}

func (c *Circuit) unaryOnes(x fixedpoint.Word) *unaryForm {
	if !x.Exact() {
		return nil
	}
	f := &unaryForm{offset: new(big.Rat), scale: rational.Int(1)}
	for _, l := range c.onesOf(x) {
		f.numbers = append(f.numbers, unary.Bit(l))
	}
	return f
}

// unaryWord lists the values of a node's word.
func (c *Circuit) unaryWord(id expr.ID, e *expr.Node) *unaryForm {
	w := c.word(id)
	if e.Op == expr.Var {
		w = c.vars[e.N].word
	}
	lo, hi, ok := fewValues(w)
	switch {
	case !ok, hi > lo+1 && c.forces(Numbers, wayBinary):
		return nil
	case lo == hi:
		return &unaryForm{offset: w.Offset(), scale: w.Scale()}
	case e.Op == expr.Var:
		return &unaryForm{w.Offset(), w.Scale(), []*unary.Number{unary.FromBits(c.gates, c.mention(id), w.Bits(), lo, hi)}}
	}
	return c.byThresholds(id, unary.Span(lo, hi), w.Offset(), w.Scale())
}

// unaryPower lists the powers of the few values of the base.
func (c *Circuit) unaryPower(id expr.ID, e *expr.Node) *unaryForm {
	w := c.word(e.Args[0])
	lo, hi, ok := fewValues(w)
	unit := rational.GCD(w.Scale(), w.Offset())
	if !ok || lo == hi || hi > lo+1 && c.forces(Numbers, wayBinary) || e.N > maxUnaryBits/rational.Quo(w.Magnitude(), unit).Num().BitLen() {
		return nil
	}
	least, _ := w.Range()
	first, step := rational.Quo(least, unit).Num().Int64(), rational.Quo(w.Scale(), unit).Num().Int64()
	values := slices.Repeat([]int64{1}, int(hi-lo+1))
	for i := range values {
		for range e.N {
			values[i] *= first + step*int64(i)
		}
	}
	slices.Sort(values)
	return c.byThresholds(id, slices.Compact(values), new(big.Rat), rational.Pow(unit, e.N))
}

// byThresholds returns a node as offset + scale*n, where n takes the given
// values and its literals are comparisons of the node.
func (c *Circuit) byThresholds(id expr.ID, values []int64, offset, scale *big.Rat) *unaryForm {
	return &unaryForm{offset, scale, []*unary.Number{unary.New(values, func(v int64) Lit {
		defer c.enter(id)()
		return -c.compare(id, rational.Add(offset, rational.Mul(scale, rational.Int(v))), true)
	})}}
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
