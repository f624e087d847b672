package funcs

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/rational"
)

func TestForcedMethodsAreUsedAndKeepTheirClaims(t *testing.T) {
	for _, f := range All() {
		plain, _ := f.open()
		ends := smooth(plain)[0]
		for _, method := range f.Methods() {
			t.Run(fmt.Sprint(f.Name(), " ", method), func(t *testing.T) {
				held, err := f.By(method)
				if err != nil {
					t.Fatal(err)
				}
				c := newBench(argument{ends[0], ends[1], "0.01", "0"})
				y, used := held.Circuit(c.Builder, c.x, 7)
				if wild := c.check(t, plain, y, 24); !used.Uses(method) || wild > 0 || approx(y.ErrorBound()) > math.Ldexp(4, -7) {
					t.Errorf("got %s, with error %v; wild %v", used, approx(y.ErrorBound()), wild)
				}
				for _, a := range []argument{{"-3", "5", "0.1", "0.0001"}, {"0", "1", "1", "5"}, {"-2", "2", "0.25", "0"}} {
					c = newBench(a)
					y, _ = held.Circuit(c.Builder, c.x, 4)
					c.check(t, plain, y, 16)
				}
			})
		}
	}
}

func TestMethodsOutOfReachAreReported(t *testing.T) {
	if _, err := Tanh().By(CORDIC); err == nil {
		t.Error("tanh has no CORDIC")
	}
	table, _ := Sin().By(Table)
	c := newBench(argument{"0", "3", "1e-9", "0"})
	if _, used := table.Circuit(c.Builder, c.x, 24); !used.Uses(Polynomial) {
		t.Errorf("no table has 24 good bits, but got %s", used)
	}
}

func TestZeroFuncClaimsNothing(t *testing.T) {
	var f Func
	c := newBench(argument{"0", "3", "1", "0"})
	y, used := f.Circuit(c.Builder, c.x, 8)
	if _, err := f.By(Table); err == nil || f.Name() != "" || f.Methods() != nil || used != Unbounded || y.Wild() != fixedpoint.Unknown().Wild() {
		t.Errorf("got %q, %v, %s and %v", f.Name(), f.Methods(), used, err)
	}
}

// checkRoot holds y to the root of the argument at every step, by squaring.
func (c *bench) checkRoot(t *testing.T, y fixedpoint.Word, precision int) {
	e := y.ErrorBound()
	if approx(e) > math.Ldexp(4, -precision) {
		t.Errorf("at %d bits the error bound is %v", precision, approx(e))
	}
	for _, n := range c.samples(1 << 12) {
		value := c.Gates().Simulate(c.spell(n)...)
		lo, hi := rational.Max(rational.Sub(y.Decode(value), e), new(big.Rat)), rational.Add(y.Decode(value), e)
		if x := c.x.Decode(value); value(y.Wild()) || hi.Sign() < 0 || rational.Mul(lo, lo).Cmp(x) > 0 || rational.Mul(hi, hi).Cmp(x) < 0 {
			t.Fatalf("at %d bits: the root of %v is not from %v to %v", precision, x, approx(lo), approx(hi))
		}
	}
}

func TestHyperbolicCORDICAtEveryArgument(t *testing.T) {
	for precision := 3; precision <= 10; precision++ {
		c := newBench(argument{"1/4", "1", rational.Pow2(-precision - 1).String(), "0"})
		c.checkRoot(t, hyperbolicRoot(c.builder, c.x, precision), precision)
	}
	c := newBench(argument{"1/4", "1", "1/256", "0"})
	c.checkRoot(t, hyperbolicRoot(c.builder, c.x, 80), 80) // with every repeated step
}

func TestForcedRootsAtEveryArgument(t *testing.T) {
	for _, method := range Sqrt().Methods() {
		f, _ := Sqrt().By(method)
		for _, a := range []argument{{"0", "255", "1", "0"}, {"0", "2", "0.01", "0"}, {"3", "9", "1/16", "0"}} {
			for _, precision := range []int{-1, 2, 5} {
				c := newBench(a)
				y, _ := f.Circuit(c.Builder, c.x, precision)
				c.checkRoot(t, y, precision)
			}
		}
	}
}

func TestAtan2AtEveryPoint(t *testing.T) {
	for _, k := range []struct {
		method Method
		err    string
	}{{"", "0"}, {CORDIC, "0"}, {Polynomial, "1/4096"}} {
		// The argument's high bits are y, and its low bits x, each from -4 to 3.
		c, e := newBench(argument{"0", "63", "1", "0"}), parse(k.err)
		y, x := fixedpoint.Signed(c.n.Bits()[3:]...), fixedpoint.Signed(c.n.Bits()[:3]...)
		z, used := Atan2(c.Builder, y.Widen(e), x.Widen(e), 8, k.method)
		if !used.Uses(k.method) || approx(z.ErrorBound()) > 0.05 || e.Sign() == 0 && approx(z.ErrorBound()) > 4.0/256 {
			t.Errorf("%v: got %s, with error %v", k, used, approx(z.ErrorBound()))
		}
		for _, n := range c.samples(64) {
			value := c.run(t, n)
			at, up, across := approx(z.Decode(value)), approx(y.Decode(value)), approx(x.Decode(value))
			if e.Sign() > 0 && up == 0 && across <= 0 {
				continue // at the origin and on the cut the solver may choose
			}
			if value(z.Wild()) || math.Abs(at-math.Atan2(up, across)) > approx(z.ErrorBound()) {
				t.Fatalf("%v: atan2(%v, %v) is %v", k, up, across, at)
			}
		}
	}
}
