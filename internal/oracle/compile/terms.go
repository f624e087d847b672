package compile

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile/unary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxTermBits is the widest variable whose bits may be terms. Cores over the
// bits of a wide number only imitate a binary search, slowly.
const maxTermBits = 6

// Term is a positive weight that counts where its literal is true.
type Term struct {
	Lit    Lit
	Weight int64
}

// Linear is an objective written as Constant + Unit * the sum of the Terms.
// The terms have distinct variables, and their weights add up within an int64.
type Linear struct {
	Constant, Unit *big.Rat
	Terms          []Term
}

// Terms returns the objective as a weighted sum of literals, which are usable
// in both polarities, or nil if it is not a sum of bits, conditions and popcounts.
func (c *Circuit) Terms() *Linear {
	w := weights{constant: new(big.Rat), byVar: make(map[Lit]*big.Rat)}
	if !c.objective.Exact() || !c.gather(&w, rational.Int(1), c.problem.Objective, 0) {
		return nil
	}
	sum, total := &Linear{Constant: w.constant, Unit: new(big.Rat)}, new(big.Int)
	for _, l := range w.order {
		sum.Unit = rational.GCD(sum.Unit, w.byVar[l])
	}
	for _, l := range w.order {
		weight := w.byVar[l]
		switch weight.Sign() {
		case 0:
			continue
		case -1:
			sum.Constant, l = rational.Add(sum.Constant, weight), -l
		}
		steps := rational.Quo(rational.Abs(weight), sum.Unit).Num()
		sum.Terms = append(sum.Terms, Term{l, steps.Int64()})
		total.Add(total, steps)
	}
	if len(sum.Terms) == 0 || total.BitLen() > maxUnaryBits {
		return nil
	}
	defer c.enter(c.problem.Objective)()
	for _, t := range sum.Terms {
		c.gates.Require(t.Lit, -t.Lit)
	}
	return sum
}

// weights is a constant plus multiples of variables.
type weights struct {
	constant *big.Rat
	byVar    map[Lit]*big.Rat
	order    []Lit
}

func (w *weights) add(weight *big.Rat, l Lit) {
	if l < 0 {
		w.constant, weight, l = rational.Add(w.constant, weight), rational.Neg(weight), -l
	}
	if l == truth(true) {
		w.constant = rational.Add(w.constant, weight)
		return
	}
	if w.byVar[l] == nil {
		w.byVar[l], w.order = new(big.Rat), append(w.order, l)
	}
	w.byVar[l].Add(w.byVar[l], weight)
}

// gather adds coef times a node to w, if the node is of the right kind.
func (c *Circuit) gather(w *weights, coef *big.Rat, id expr.ID, depth int) bool {
	const maxNesting = 3 // shared sums nested deeper could be visited exponentially often
	e := c.at(id)
	switch {
	case e.Op == expr.Sum && depth < maxNesting:
		w.constant = rational.Add(w.constant, rational.Mul(coef, e.Value))
		for i, a := range e.Args {
			if !c.gather(w, rational.Mul(coef, e.Coefs[i]), a, depth+1) {
				return false
			}
		}
		return true
	case e.Op == expr.Popcount:
		for _, l := range c.onesOf(c.whole(c.word(e.Args[0]))) {
			w.add(coef, l)
		}
		return true
	case c.nodes[id].word == nil && c.nodes[id].span.Width() > 1:
		return false // without building a word that the sum did without
	}
	x := c.word(id).Times(coef)
	if !x.Exact() || len(x.Bits()) > 1 && (e.Op != expr.Var || len(x.Bits()) > maxTermBits) {
		return false
	}
	w.constant = rational.Add(w.constant, x.Offset())
	for i, l := range x.Bits() {
		w.add(rational.Mul(x.Scale(), rational.Pow2(i)), l)
	}
	return true
}

// Counter counts the true ones among some literals. It is a totalizer that
// grows as far as the bounds asked of it need.
type Counter struct {
	circuit *Circuit
	count   *unary.Number
}

// Counter returns a counter over literals of the circuit.
func (c *Circuit) Counter(lits []Lit) *Counter {
	return &Counter{c, unary.Count(c.gates, lits)}
}

// AtMost returns a literal to assume, which implies that at most k are true.
// The same k gives the same literal, and its negation may go in another Counter.
func (n *Counter) AtMost(k int) Lit { return n.circuit.offer(-n.count.AtLeast(int64(k) + 1)) }
