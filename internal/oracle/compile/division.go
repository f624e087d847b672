package compile

import (
	"math/big"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

func (c *Circuit) divide(x, y fixedpoint.Word, frac int) fixedpoint.Word {
	if len(y.Bits()) == 0 {
		return c.add(frac, times(rational.Int(1), c.words.Div(x, y, frac)))
	}
	if len(x.Bits()) == 0 && !x.Exact() {
		// A long constant would make the whole divider as long.
		gain := rational.Log2(rational.Max(x.Magnitude(), x.ErrorBound()))
		return c.mul(x, c.divide(fixedpoint.Int(1), y, frac+gain), frac)
	}
	return c.words.Div(x, y, frac)
}

// quotient writes a node as x/y with exact words, if it is a Div of such
// words, or a Sum of that alone.
func (c *Circuit) quotient(id expr.ID) (x, y fixedpoint.Word, ok bool) {
	switch e := c.at(id); {
	case e.Op == expr.Div:
		x, y = c.word(e.Args[0]), c.word(e.Args[1])
		return x, y, x.Exact() && y.Exact()
	case e.Op == expr.Sum && len(e.Args) == 1 && c.at(e.Args[0]).Op == expr.Div:
		if x, y, ok = c.quotient(e.Args[0]); ok {
			x = c.words.Sum(fixedpoint.Linear(e.Coefs[0], x), fixedpoint.Linear(e.Value, y))
		}
	}
	return x, y, ok
}

// floor returns the floor of a node. That of a quotient needs no fraction bits.
func (c *Circuit) floor(id expr.ID) fixedpoint.Word {
	if x, y, ok := c.quotient(id); ok {
		q, _ := c.words.DivMod(x, y)
		return q
	}
	return c.words.Floor(c.word(id))
}

func (c *Circuit) mod(x, y fixedpoint.Word, frac int) fixedpoint.Word {
	if x.ErrorBound().Sign() == 0 && y.ErrorBound().Sign() == 0 {
		_, r := c.words.DivMod(x, y)
		return r
	}
	q := c.words.Floor(c.divide(x, y, max(frac, c.opts.Precision)))
	return c.add(frac, times(rational.Int(1), x), times(rational.Int(-1), q, y))
}

// compareQuotient compares x/y with k exactly, by the signs of x - k*y and y.
func (c *Circuit) compareQuotient(op expr.Op, x, y fixedpoint.Word, k *big.Rat) Lit {
	zero := fixedpoint.Int(0)
	d := c.words.Sub(x, y.Times(k))
	test := c.words.LessEq
	switch op {
	case expr.Equal:
		return c.words.Equal(d, zero)
	case expr.Less:
		test = c.words.Less
	}
	return c.gates.Choose(c.words.Less(y, zero), test(zero, d), test(d, zero))
}
