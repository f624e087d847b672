package compile

import (
	"cmp"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// word returns the word for a node, which it builds if there is none.
func (c *Circuit) word(id expr.ID) fixedpoint.Word {
	n := &c.nodes[id]
	if c.Err() != nil {
		return fixedpoint.Unknown()
	}
	if n.word == nil {
		defer c.enter(id)()
		w, method := c.build(id)
		w = c.tighten(w, n)
		n.word, n.method = &w, cmp.Or(n.method, method)
	}
	return *n.word
}

// build makes the word for a node and names the method.
func (c *Circuit) build(id expr.ID) (fixedpoint.Word, string) {
	e, frac := c.at(id), c.nodes[id].frac
	arg := func(i int) fixedpoint.Word { return c.word(e.Args[i]) }
	switch e.Op {
	case expr.Const:
		return fixedpoint.Const(e.Value), "constant"
	case expr.Pi:
		return c.pi(), "constant"
	case expr.Var:
		return c.vars[e.N].word, "input bits"
	case expr.Sum:
		return c.sumWord(id)
	case expr.Mul:
		return c.add(frac, c.product(rational.Int(1), id)), "multiplier"
	case expr.PowInt:
		return c.add(frac, c.product(rational.Int(1), id)), "squarer"
	case expr.Div:
		return c.divide(arg(0), arg(1), frac), "long division"
	case expr.Pow:
		return c.pow(arg(0), arg(1), frac)
	case expr.Call:
		return c.call(e.Func, arg(0), frac)
	case expr.Atan2:
		return c.angle(arg(0), arg(1), frac)
	case expr.Abs:
		return c.words.Abs(arg(0)), "conditional negation"
	case expr.Min:
		return c.extremum(c.words.Min, e.Args, frac), "comparators"
	case expr.Max:
		return c.extremum(c.words.Max, e.Args, frac), "comparators"
	case expr.Floor:
		return c.floor(e.Args[0]), "floor"
	case expr.Mod:
		return c.mod(arg(0), arg(1), frac), "remainder"
	case expr.Element:
		return c.element(id)
	case expr.If:
		return c.choose(c.condition(e.Args[0]), arg(1), arg(2), frac), "choice"
	case expr.BitAnd, expr.BitOr, expr.BitXor:
		return c.bitwise(e.Op, c.whole(arg(0)), c.whole(arg(1))), "bit by bit"
	case expr.Shl:
		return c.shiftLeft(c.whole(arg(0)), c.whole(arg(1))), "shifter"
	case expr.Shr:
		return c.shiftRight(c.whole(arg(0)), c.whole(arg(1))), "shifter"
	case expr.Popcount:
		return c.popcount(c.whole(arg(0))), "column compressor"
	}
	return fixedpoint.Unsigned(c.condition(id)), ""
}

// tighten lets a node's word and span each narrow the other.
func (c *Circuit) tighten(w fixedpoint.Word, n *node) fixedpoint.Word {
	if c.Err() != nil {
		return w
	}
	if w.Wild() == bitblast.False {
		if span := n.span.Meet(spanOf(w)); !span.IsEmpty() {
			n.span = span
		}
	}
	// Narrowing costs comparators, so it must cut off a fair share, or a sign.
	wordLo, wordHi := w.Range()
	share := rational.Mul(rational.Sub(wordHi, wordLo), rational.Pow2(-4))
	lo := cmp.Or(new(big.Rat).SetFloat64(n.span.Lo), rational.Sub(wordLo, w.ErrorBound()))
	hi := cmp.Or(new(big.Rat).SetFloat64(n.span.Hi), rational.Add(wordHi, w.ErrorBound()))
	heldLo, heldHi := rational.Sub(lo, w.ErrorBound()), rational.Add(hi, w.ErrorBound())
	worthLo := rational.Sub(heldLo, wordLo).Cmp(rational.Min(share, rational.Mul(rational.Abs(wordLo), rational.Pow2(-1)))) > 0
	worthHi := rational.Sub(wordHi, heldHi).Cmp(share) > 0
	switch {
	case len(w.Bits()) == 0 || !worthLo && !worthHi:
		return w
	case n.total:
		return c.words.Restrict(w, lo, hi)
	}
	return c.words.Narrow(w, lo, hi)
}

// align readies two words for a choice between them. Unless both are exact, it
// rounds them to one scale, since their own may have a tiny common divisor.
func (c *Circuit) align(x, y fixedpoint.Word, frac int) (fixedpoint.Word, fixedpoint.Word) {
	if x.ErrorBound().Sign() == 0 && y.ErrorBound().Sign() == 0 {
		return x, y
	}
	frac = c.affordable(frac, rational.Max(x.Magnitude(), y.Magnitude()))
	return c.words.Round(x, frac), c.words.Round(y, frac)
}

func (c *Circuit) choose(l Lit, x, y fixedpoint.Word, frac int) fixedpoint.Word {
	if l.Var() != bitblast.True.Var() {
		x, y = c.align(x, y, frac)
	}
	return c.words.If(l, x, y)
}

// extremum applies Min or Max in a balanced tree.
func (c *Circuit) extremum(op func(x, y fixedpoint.Word) fixedpoint.Word, args []expr.ID, frac int) fixedpoint.Word {
	if len(args) == 1 {
		return c.word(args[0])
	}
	half := len(args) / 2
	return op(c.align(c.extremum(op, args[:half], frac), c.extremum(op, args[half:], frac), frac))
}
