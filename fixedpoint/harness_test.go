package fixedpoint_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/sat"
)

type (
	word = fixedpoint.Word
	lit  = bitblast.Lit
)

// bench is a circuit on a solver, with a source of random operands.
type bench struct {
	*fixedpoint.Builder
	t      *testing.T
	solver *sat.CDCL
	random *rand.Rand
}

func newBench(t *testing.T, seed uint64) *bench {
	b := &bench{t: t, solver: sat.New(sat.Options{}), random: rand.New(rand.NewPCG(seed, 0))}
	b.Builder = fixedpoint.New(bitblast.New(t.Context(), b))
	return b
}

func satLits(lits []lit) []sat.Lit {
	out := make([]sat.Lit, len(lits))
	for i, l := range lits {
		out[i] = sat.Lit(l)
	}
	return out
}

func (b *bench) AddClause(lits ...lit) { b.solver.AddClause(satLits(lits)...) }

func (b *bench) admits(lits ...lit) bool {
	b.Gates().Require(lits...)
	return b.solver.Solve(b.t.Context(), 0, satLits(lits)...) == sat.Satisfiable
}

func (b *bench) fraction() *big.Rat {
	denominators := []int64{1, 1, 1, 2, 3, 8, 10}
	return big.NewRat(b.random.Int64N(15)-7, denominators[b.random.IntN(len(denominators))])
}

// operand is a word, with all of the values that it can take.
type operand struct {
	word
	samples []sample
}

// sample is a true value, and the inputs that go with it.
type sample struct {
	given []lit
	value *big.Rat
}

// operand returns a random word. If inexact, the true value of each sample is
// at an end of its error band, or in the middle.
func (b *bench) operand(inexact bool) operand {
	lo := []int64{0, 1, -1, -3, -8, -12, 40, -50}[b.random.IntN(8)]
	hi := lo + b.random.Int64N(10)
	n := b.Input(big.NewInt(lo), big.NewInt(hi))
	scale, offset, err := b.fraction(), new(big.Rat), new(big.Rat)
	if b.random.IntN(2) == 0 {
		offset = b.fraction()
	}
	if inexact {
		err = rational.Mul(rational.Abs(b.fraction()), rational.Pow2(-3*b.random.IntN(4)))
	}
	x := operand{word: n.Times(scale).Plus(offset).Widen(err)}
	for k := lo; k <= hi; k++ {
		held := rational.Add(rational.Mul(rational.Int(k), scale), offset)
		x.samples = append(x.samples, sample{
			bitblast.Spell(n.Bits(), rational.Sub(rational.Int(k), n.Offset()).Num()),
			rational.Add(held, rational.Mul(err, rational.Int(b.random.Int64N(3)-1))),
		})
	}
	return x
}

// within returns a literal that is true where z's bits spell a number that is
// in its range and within its error bound of some number from lo to hi.
func (b *bench) within(z word, lo, hi *big.Rat) lit {
	least, most := z.Range()
	lo, hi = rational.Max(rational.Sub(lo, z.ErrorBound()), least), rational.Min(rational.Add(hi, z.ErrorBound()), most)
	if lo.Cmp(hi) > 0 {
		return bitblast.False
	}
	if len(z.Bits()) == 0 {
		return bitblast.True
	}
	steps := func(c *big.Rat) *big.Rat { return rational.Quo(rational.Sub(c, z.Offset()), z.Scale()) }
	g, below := b.Gates(), rational.Ceil(rational.Sub(steps(lo), rational.Int(1)))
	return g.And(-g.AtMost(z.Bits(), below), g.AtMost(z.Bits(), rational.Floor(steps(hi))))
}

// check tests the guarantee for a true value from lo to hi, which are nil if
// it is undefined. Unless something was left free, no other model may exist.
func (b *bench) check(z word, lo, hi *big.Rat, given []lit) {
	b.t.Helper()
	right := bitblast.True
	if lo != nil {
		right = b.Gates().Or(z.Wild(), b.within(z, lo, hi))
	}
	if !b.admits(append(given, right)...) {
		b.t.Fatalf("the true value %v is excluded at %v", lo, given)
	}
	if !b.Relaxed() && b.admits(append(given, -right)...) {
		b.t.Fatalf("a value other than %v is admitted at %v", lo, given)
	}
}
