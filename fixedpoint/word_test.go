package fixedpoint_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
)

// truth gives the true value of a result, or nil where it is undefined.
type truth func(x, y *big.Rat) *big.Rat

// operation builds a result, perhaps with random parameters.
type operation struct {
	name      string
	exactOnly bool // it speaks of the numbers that its operands hold
	build     func(b *bench, x, y word) (word, truth)
}

func plain(name string, build func(b *fixedpoint.Builder, x, y word) word, want truth) operation {
	return operation{name: name, build: func(b *bench, x, y word) (word, truth) { return build(b.Builder, x, y), want }}
}

func comparison(name string, build func(b *fixedpoint.Builder, x, y word) lit, orders ...int) operation {
	return plain(name, func(b *fixedpoint.Builder, x, y word) word { return fixedpoint.Unsigned(build(b, x, y)) },
		func(x, y *big.Rat) *big.Rat {
			if slices.Contains(orders, x.Cmp(y)) {
				return rational.Int(1)
			}
			return rational.Int(0)
		})
}

func dividing(want truth) truth {
	return func(x, y *big.Rat) *big.Rat {
		if y.Sign() == 0 {
			return nil
		}
		return want(x, y)
	}
}

func floor(x *big.Rat) *big.Rat { return rational.Of(rational.Floor(x)) }

func polynomial(b *bench, x, y word) ([]fixedpoint.Term, truth) {
	p, q, r := b.fraction(), b.fraction(), b.fraction()
	return []fixedpoint.Term{fixedpoint.Squared(p, x), fixedpoint.Product(q, x, y), fixedpoint.Linear(r, y)},
		func(x, y *big.Rat) *big.Rat {
			return rational.Add(rational.Mul(x, rational.Add(rational.Mul(p, x), rational.Mul(q, y))), rational.Mul(r, y))
		}
}

func arithmetic() []operation {
	return []operation{
		plain("add", (*fixedpoint.Builder).Add, rational.Add),
		plain("sub", (*fixedpoint.Builder).Sub, rational.Sub),
		plain("mul", (*fixedpoint.Builder).Mul, rational.Mul),
		plain("square", func(b *fixedpoint.Builder, x, _ word) word { return b.Square(x) },
			func(x, _ *big.Rat) *big.Rat { return rational.Mul(x, x) }),
		{name: "sum", build: func(b *bench, x, y word) (word, truth) {
			terms, want := polynomial(b, x, y)
			return b.Sum(terms...), want
		}},
		{name: "rounded sum", build: func(b *bench, x, y word) (word, truth) {
			terms, want := polynomial(b, x, y)
			return b.RoundedSum(b.random.IntN(9)-3, terms...), want
		}},
		{name: "round", build: func(b *bench, x, _ word) (word, truth) {
			return b.Round(x, b.random.IntN(9)-3), func(x, _ *big.Rat) *big.Rat { return x }
		}},
		{name: "split", build: func(b *bench, x, _ word) (word, truth) {
			return b.Add(x.Split(b.random.IntN(5))), func(x, _ *big.Rat) *big.Rat { return x }
		}},
		plain("floor", func(b *fixedpoint.Builder, x, _ word) word { return b.Floor(x) },
			func(x, _ *big.Rat) *big.Rat { return floor(x) }),
		{"two's complement", true, func(b *bench, x, _ word) (word, truth) {
			return fixedpoint.Signed(b.TwosComplement(x)...), func(x, _ *big.Rat) *big.Rat { return floor(x) }
		}},
		{name: "div", build: func(b *bench, x, y word) (word, truth) {
			return b.Div(x, y, b.random.IntN(8)-2), dividing(rational.Quo)
		}},
		{"quotient", true, func(b *bench, x, y word) (word, truth) {
			q, _ := b.DivMod(x, y)
			return q, dividing(func(x, y *big.Rat) *big.Rat { return floor(rational.Quo(x, y)) })
		}},
		{"remainder", true, func(b *bench, x, y word) (word, truth) {
			_, r := b.DivMod(x, y)
			return r, dividing(rational.Mod)
		}},
	}
}

func choices() []operation {
	return []operation{
		comparison("less", (*fixedpoint.Builder).Less, -1),
		comparison("at most", (*fixedpoint.Builder).LessEq, -1, 0),
		comparison("equal", (*fixedpoint.Builder).Equal, 0),
		plain("min", (*fixedpoint.Builder).Min, func(x, y *big.Rat) *big.Rat { return rational.Min(x, y) }),
		plain("max", (*fixedpoint.Builder).Max, func(x, y *big.Rat) *big.Rat { return rational.Max(x, y) }),
		plain("abs", func(b *fixedpoint.Builder, x, _ word) word { return b.Abs(x) },
			func(x, _ *big.Rat) *big.Rat { return rational.Abs(x) }),
		plain("guarded division", func(b *fixedpoint.Builder, x, y word) word {
			return b.If(b.Equal(y, fixedpoint.Int(0)), x, b.Div(x, y, 3))
		}, func(x, y *big.Rat) *big.Rat {
			if y.Sign() == 0 {
				return x
			}
			return rational.Quo(x, y)
		}),
		{"table", true, func(b *bench, x, _ word) (word, truth) {
			f := func(x *big.Rat) *big.Rat { return rational.Mod(rational.Mul(x, x), big.NewRat(7, 2)) }
			return b.Table(x, f), func(x, _ *big.Rat) *big.Rat { return f(x) }
		}},
		{name: "narrow", build: func(b *bench, x, _ word) (word, truth) {
			lo := b.fraction()
			hi := rational.Add(lo, rational.Int(b.random.Int64N(12)))
			return b.Narrow(x, lo, hi), func(x, _ *big.Rat) *big.Rat {
				if x.Cmp(lo) < 0 || x.Cmp(hi) > 0 {
					return nil
				}
				return x
			}
		}},
	}
}

func (b *bench) exhaust(z word, want truth, x, y operand) {
	b.t.Helper()
	for _, p := range x.samples {
		for _, q := range y.samples {
			value := want(p.value, q.value)
			b.check(z, value, value, slices.Concat(p.given, q.given))
		}
	}
}

func TestOperations(t *testing.T) {
	for _, op := range slices.Concat(arithmetic(), choices()) {
		for seed := range uint64(100) {
			t.Run(fmt.Sprint(op.name, seed), func(t *testing.T) {
				b := newBench(t, seed)
				x, y := b.operand(!op.exactOnly && seed%2 == 1), b.operand(!op.exactOnly && seed%4 >= 2)
				z, want := op.build(b, x.word, y.word)
				b.exhaust(z, want, x, y)
			})
		}
	}
}

// An operation's result may be wild, undefined or out of its range, and the
// next one must bear that.
func TestCompositions(t *testing.T) {
	ops := slices.DeleteFunc(slices.Concat(arithmetic(), choices()), func(op operation) bool { return op.exactOnly })
	for i, first := range ops {
		for j, second := range ops {
			t.Run(first.name+" then "+second.name, func(t *testing.T) {
				b := newBench(t, uint64(i*len(ops)+j))
				x, y := b.operand(b.random.IntN(2) == 0), b.operand(b.random.IntN(2) == 0)
				middle, inner := first.build(b, x.word, y.word)
				left, outerLeft := second.build(b, middle, y.word)
				right, outerRight := second.build(b, x.word, middle)
				b.exhaust(b.Add(left, right), func(x, y *big.Rat) *big.Rat {
					m := inner(x, y)
					if m == nil || outerLeft(m, y) == nil || outerRight(x, m) == nil {
						return nil
					}
					return rational.Add(outerLeft(m, y), outerRight(x, m))
				}, x, y)
			})
		}
	}
}

func TestSqrt(t *testing.T) {
	for seed := range uint64(300) {
		b := newBench(t, seed)
		x, limit := b.operand(seed%2 == 1), rational.Int(b.random.Int64N(60))
		z := b.Sqrt(b.Narrow(x.word, rational.Int(-2), limit), b.random.IntN(8)-1)
		for _, s := range x.samples {
			if s.value.Sign() < 0 || s.value.Cmp(limit) > 0 {
				b.check(z, nil, nil, s.given)
				continue
			}
			root, _ := new(big.Float).SetPrec(100).Sqrt(new(big.Float).SetPrec(100).SetRat(s.value)).Rat(nil)
			b.check(z, rational.Sub(root, rational.Pow2(-80)), rational.Add(root, rational.Pow2(-80)), s.given)
		}
	}
}

func TestRestrictKeepsEveryInput(t *testing.T) {
	for seed := range uint64(100) {
		b := newBench(t, seed)
		x := b.operand(seed%2 == 1)
		f := func(x, _ *big.Rat) *big.Rat { return rational.Sub(rational.Mul(x, x), x) }
		lo, hi := f(x.samples[0].value, nil), f(x.samples[0].value, nil)
		for _, s := range x.samples {
			lo, hi = rational.Min(lo, f(s.value, nil)), rational.Max(hi, f(s.value, nil))
		}
		b.exhaust(b.Restrict(b.Sub(b.Square(x.word), x.word), lo, hi), f, x, operand{samples: []sample{{}}})
	}
}

func TestRoundingKeepsItsScaleAndIsTight(t *testing.T) {
	for seed := range uint64(300) {
		b := newBench(t, seed)
		terms, _ := polynomial(b, b.operand(false).word, b.operand(false).word)
		frac := b.random.IntN(9) - 3
		z, step := b.RoundedSum(frac, terms...), rational.Pow2(-frac)
		if len(z.Bits()) > 0 && z.Scale().Cmp(step) != 0 || !rational.Quo(z.Offset(), step).IsInt() ||
			z.ErrorBound().Cmp(rational.Add(step, step)) > 0 {
			t.Fatalf("seed %d, step %v: scale %v, offset %v, error %v", seed, step, z.Scale(), z.Offset(), z.ErrorBound())
		}
	}
}

func TestWildWordsLeaveComparisonsFree(t *testing.T) {
	b := newBench(t, 0)
	x, wild := b.Input(big.NewInt(0), big.NewInt(3)), b.Gates().Input()
	y := b.WildIf(wild, x)
	large := b.Less(fixedpoint.Int(9), y)
	if !b.admits(wild, large) || !b.admits(wild, -large) || b.admits(-wild, large) {
		t.Error("a comparison should be free exactly where its word is wild")
	}
}

func TestWidthLimit(t *testing.T) {
	b := newBench(t, 0)
	x := b.Input(big.NewInt(0), big.NewInt(1))
	b.Add(x, b.Input(big.NewInt(0), big.NewInt(1)).Times(rational.Pow2(fixedpoint.MaxWidth)))
	if err := b.Gates().Err(); !errors.Is(err, bitblast.ErrTooLarge) {
		t.Errorf("error %v, want ErrTooLarge", err)
	}
}
