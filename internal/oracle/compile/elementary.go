package compile

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

const (
	// minCallBits is the least precision asked of a function's circuit.
	minCallBits = 2
	// maxConstantExp limits the size of a folded constant, as a power of two.
	maxConstantExp = 1 << 12
	// maxPlainExponent limits the exponents that are reached by multiplying.
	maxPlainExponent = 1 << 10
	// maxRoots limits the square roots for an exponent such as 3/4.
	maxRoots = 2
)

// constantBits is the precision of irrational constants: enough that their
// errors vanish beside those of words.
func (c *Circuit) constantBits() int { return 64 + c.significantBits() }

func (c *Circuit) pi() fixedpoint.Word { return c.constant(precise.Pi(c.constantBits())) }

func (c *Circuit) constant(x precise.Interval) fixedpoint.Word {
	if !x.Known() || x.MagExp() > maxConstantExp {
		return fixedpoint.Unknown()
	}
	lo, hi := x.Rats(c.constantBits() + int(min(max(-x.MagExp(), 0), maxConstantExp)))
	return fixedpoint.Const(lo).Widen(rational.Sub(hi, lo))
}

func (c *Circuit) call(f elementary.Func, x fixedpoint.Word, frac int) (fixedpoint.Word, string) {
	if len(x.Bits()) > 0 {
		function := funcs.Func(elementary.Seal(f))
		if forced, err := function.By(c.forcedMethod()); err == nil {
			function = forced
		}
		w, method := function.Circuit(c.words, x, c.callBits(frac))
		return w, string(method)
	}
	if x.Exact() {
		if y := f.Exact(x.Offset()); y != nil {
			return fixedpoint.Const(y), "constant"
		}
	}
	bits := c.constantBits()
	at := precise.FromRat(x.Offset(), bits).Add(precise.FromRat(x.ErrorBound(), bits).PlusMinus())
	return c.words.WildIf(x.Wild(), c.constant(f.Precise(at))), "constant"
}

// forcedMethod returns the method that the Encoding asks of functions, or "".
func (c *Circuit) forcedMethod() funcs.Method {
	if way := c.opts.Encoding[Functions]; way != "cordic" {
		return funcs.Method(way)
	}
	return funcs.CORDIC
}

// callBits returns the precision to ask of a function's circuit.
func (c *Circuit) callBits(frac int) int { return min(max(frac, minCallBits), c.significantBits()) }

func (c *Circuit) angle(y, x fixedpoint.Word, frac int) (fixedpoint.Word, string) {
	w, method := funcs.Atan2(c.words, y, x, c.callBits(frac), c.forcedMethod())
	return w, string(method)
}

// pow returns x^y by the cheapest method that the exponent allows.
func (c *Circuit) pow(x, y fixedpoint.Word, frac int) (fixedpoint.Word, string) {
	fine := max(frac, 0) + c.opts.Precision/2 // for the steps on the way
	if y.Exact() && y.Magnitude().Cmp(rational.Int(int64(c.widthLimit(maxPlainExponent)))) <= 0 {
		if y.Scale().IsInt() && y.Offset().IsInt() {
			return c.wholePower(x, y, frac, fine)
		}
		if k := y.Offset(); len(y.Bits()) == 0 && rational.Mul(k, rational.Pow2(maxRoots)).IsInt() {
			for ; !k.IsInt(); k = rational.Add(k, k) {
				x, _ = c.call(elementary.Of(funcs.Sqrt()), x, fine+rational.Log2(rational.Max(x.Magnitude(), rational.Int(1))))
			}
			w, _ := c.wholePower(x, fixedpoint.Const(k), frac, fine)
			return w, "power of a root"
		}
	}
	return c.generalPower(x, y, frac, fine), "exp of a multiple of log"
}

// wholePower multiplies together x^(2^i) for the one bits i of |n|.
func (c *Circuit) wholePower(x, n fixedpoint.Word, frac, fine int) (fixedpoint.Word, string) {
	if base := x.Offset(); len(x.Bits()) == 0 && x.Exact() && base.Sign() != 0 &&
		int64(rational.Size(base)-2)*n.Magnitude().Num().Int64() <= int64(c.widthLimit(maxExactWidth)) {
		return c.words.Table(n, func(k *big.Rat) *big.Rat {
			if k.Sign() < 0 {
				return rational.Pow(new(big.Rat).Inv(base), -int(k.Num().Int64()))
			}
			return rational.Pow(base, int(k.Num().Int64()))
		}), "table"
	}
	one := fixedpoint.Int(1)
	w := one
	for i, l := range c.words.TwosComplement(c.words.Abs(n)) {
		if l != bitblast.False {
			w = c.mul(w, c.choose(l, c.power(x, 1<<i, fine), one, fine), fine)
		}
	}
	if negative := c.words.Less(n, fixedpoint.Int(0)); negative != bitblast.False {
		w = c.choose(negative, c.divide(one, w, frac), w, frac)
	}
	return w, "square and multiply"
}

// generalPower returns exp(y*log|x|), with the cases x = 0 and x < 0 put right.
func (c *Circuit) generalPower(x, y fixedpoint.Word, frac, fine int) fixedpoint.Word {
	zero, size := fixedpoint.Int(0), c.words.Abs(x)
	if most := power.Enclose(spanOf(size).Abs(), spanOf(y)); finite(most) && most.Hi > 1 {
		fine += rational.Log2(new(big.Rat).SetFloat64(most.Hi))
	}
	log, _ := c.call(elementary.Of(funcs.Log()), size, fine+rational.Log2(rational.Max(y.Magnitude(), rational.Int(1))))
	w, _ := c.call(elementary.Of(funcs.Exp()), c.mul(y, log, fine), frac)
	if isZero := c.words.Equal(x, zero); isZero != bitblast.False {
		w = c.choose(isZero, fixedpoint.Unsigned(c.words.Equal(y, zero)), w, frac)
	}
	if negative := c.words.Less(x, zero); negative != bitblast.False {
		n := c.whole(y) // or else the power is undefined
		odd := c.gates.And(negative, c.words.TwosComplement(n)[0])
		w = c.words.WildIf(c.gates.And(negative, n.Wild()), c.choose(odd, w.Neg(), w, frac))
	}
	return w
}
