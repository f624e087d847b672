package funcs

import (
	"math/big"
	"sync"
)

// The reference shares no code and few identities with the package. It works in
// big.Float, with so many bits that its own errors are out of sight.
const referenceBits = 512

func num(x float64) *big.Float       { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }
func fromRat(x *big.Rat) *big.Float  { return num(0).SetRat(x) }
func add(x, y *big.Float) *big.Float { return num(0).Add(x, y) }
func sub(x, y *big.Float) *big.Float { return num(0).Sub(x, y) }
func mul(x, y *big.Float) *big.Float { return num(0).Mul(x, y) }
func quo(x, y *big.Float) *big.Float { return num(0).Quo(x, y) }
func root(x *big.Float) *big.Float   { return num(0).Sqrt(x) }

// sumTerms adds first and the terms after it until they no longer count.
func sumTerms(first *big.Float, next func(term *big.Float, k float64) *big.Float) *big.Float {
	sum := first
	for k, term := 1.0, first; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-referenceBits; k++ {
		term = next(term, k)
		sum = add(sum, term)
	}
	return sum
}

// refExpm1 halves x, and doubles back by exp(2x) - 1 = t(t + 2).
func refExpm1(x *big.Float) *big.Float {
	if x.Sign() != 0 && x.MantExp(nil) > -12 {
		t := refExpm1(mul(x, num(0.5)))
		return mul(t, add(t, num(2)))
	}
	return sumTerms(x, func(t *big.Float, k float64) *big.Float { return quo(mul(t, x), num(k+1)) })
}

func refExp(x *big.Float) *big.Float {
	if x.Sign() < 0 {
		return quo(num(1), refExp(sub(num(0), x)))
	}
	return add(refExpm1(x), num(1))
}

// refLog takes roots until x is near 1.
func refLog(x *big.Float) *big.Float {
	d := sub(num(1), x)
	if d.Sign() != 0 && d.MantExp(nil) > -8 {
		return mul(num(2), refLog(root(x)))
	}
	return sumTerms(sub(x, num(1)), func(t *big.Float, k float64) *big.Float { return quo(mul(mul(t, d), num(k)), num(k+1)) })
}

// refAtan halves the angle, and ends with Euler's series.
func refAtan(x *big.Float) *big.Float {
	q := add(num(1), mul(x, x))
	if x.Sign() != 0 && x.MantExp(nil) > -4 {
		return mul(num(2), refAtan(quo(x, add(num(1), root(q)))))
	}
	z := quo(mul(x, x), q)
	return sumTerms(quo(x, q), func(t *big.Float, k float64) *big.Float { return quo(mul(mul(t, z), num(2*k)), num(2*k+1)) })
}

// refSin knows no pi: it uses sin 3x = 3 sin x - 4 sin^3 x.
func refSin(x *big.Float) *big.Float {
	if x.Sign() != 0 && x.MantExp(nil) > -6 {
		s := refSin(quo(x, num(3)))
		return mul(s, sub(num(3), mul(num(4), mul(s, s))))
	}
	z := mul(x, x)
	return sumTerms(x, func(t *big.Float, k float64) *big.Float { return quo(mul(t, z), num(-2*k*(2*k+1))) })
}

func refCos(x *big.Float) *big.Float {
	s := refSin(mul(x, num(0.5)))
	return sub(num(1), mul(num(2), mul(s, s)))
}

// refAsin halves the angle, and ends with the Taylor series.
func refAsin(x *big.Float) *big.Float {
	z := mul(x, x)
	if x.Sign() != 0 && x.MantExp(nil) > -6 {
		return mul(num(2), refAsin(quo(x, root(mul(num(2), add(num(1), root(sub(num(1), z))))))))
	}
	return sumTerms(x, func(t *big.Float, k float64) *big.Float {
		return quo(mul(mul(t, z), num((2*k-1)*(2*k-1))), num(2*k*(2*k+1)))
	})
}

func refAsinh(x *big.Float) *big.Float {
	return mul(num(float64(x.Sign())), refLog(add(num(0).Abs(x), root(add(mul(x, x), num(1))))))
}

// refErf sums the alternating series, which for |x| < 7 cancels under 80 bits.
func refErf(x *big.Float) *big.Float {
	z := mul(x, x)
	sum := sumTerms(x, func(t *big.Float, k float64) *big.Float { return quo(mul(mul(t, z), num(1-2*k)), num(k*(2*k+1))) })
	return quo(add(sum, sum), root(refPi()))
}

var refPi = sync.OnceValue(func() *big.Float { return mul(num(4), refAtan(num(1))) })

// reference returns f(x), or nil where it is undefined.
func reference(f function, x *big.Float) *big.Float {
	edges := f.Domain().Span()
	if lo, hi := x.Cmp(num(edges.Lo)), x.Cmp(num(edges.Hi)); lo < 0 || hi > 0 || f.Domain().Open() && lo*hi == 0 {
		return nil
	}
	return map[function]func(*big.Float) *big.Float{
		squareRoot{}: root, exponential{}: refExp, logarithm{}: refLog, sine{}: refSin, cosine{}: refCos, arctangent{}: refAtan,
		baseLogarithm{2}:  func(x *big.Float) *big.Float { return quo(refLog(x), refLog(num(2))) },
		baseLogarithm{10}: func(x *big.Float) *big.Float { return quo(refLog(x), refLog(num(10))) },
		arcsine{}:         refAsin, inverseSinh{}: refAsinh, errorFunction{}: refErf,
		arccosine{}:        func(x *big.Float) *big.Float { return mul(num(2), refAsin(root(mul(sub(num(1), x), num(0.5))))) },
		hyperbolicSine{}:   func(x *big.Float) *big.Float { return mul(num(0.5), sub(refExpm1(x), refExpm1(sub(num(0), x)))) },
		hyperbolicCosine{}: func(x *big.Float) *big.Float { return mul(num(0.5), add(refExp(x), refExp(sub(num(0), x)))) },
		inverseCosh{}:      func(x *big.Float) *big.Float { return refLog(add(x, root(sub(mul(x, x), num(1))))) },
		inverseTanh{}: func(x *big.Float) *big.Float {
			return mul(num(0.5), sub(refLog(add(num(1), x)), refLog(sub(num(1), x))))
		},
		tangent{}: func(x *big.Float) *big.Float { return quo(refSin(x), refCos(x)) },
		hyperbolicTangent{}: func(x *big.Float) *big.Float {
			t := refExpm1(add(x, x))
			return quo(t, add(t, num(2)))
		},
	}[f](x)
}
