package funcs

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
)

// A kernel computes a function at one float64 by reducing the argument and
// summing a Taylor series. Its comment adds up the relative error in units of
// u = 2^-53, the most that one rounding can cost. Every multiply-add is an
// explicit FMA or has its product converted, so no compiler may change a bit.

// negligible is the size of x below which x^2 is under u/2, so that an odd
// function x + c*x^3 + ... with |c| <= 1 lies within one float of x.
const negligible = 0x1p-27

// horner evaluates a polynomial, given from its highest coefficient down.
func horner(x float64, coefs ...float64) float64 {
	p := coefs[0]
	for _, c := range coefs[1:] {
		p = math.FMA(p, x, c)
	}
	return p
}

// around encloses a number that the normal float y misses by a relative error
// of at most n*u. Floats near y are at least u*|y| apart.
func around(y float64, n int64) enclosure {
	bits := int64(math.Float64bits(y))
	n *= bits>>63 | 1
	return span(math.Float64frombits(uint64(bits-n)), math.Float64frombits(uint64(bits+n)))
}

// justInside encloses f(x) for a negligible x and an odd f with 0 < f(x)/x <= 1.
func justInside(x float64) enclosure {
	switch {
	case x > 0:
		return span(interval.Prev(x), x)
	case x < 0:
		return span(x, interval.Next(x))
	}
	return enclosure{}
}

// justOutside is justInside for an f with f(x)/x >= 1.
func justOutside(x float64) enclosure {
	switch {
	case x > 0:
		return span(x, interval.Next(x))
	case x < 0:
		return span(interval.Prev(x), x)
	}
	return enclosure{}
}

// odd extends the enclosure of an odd function from x >= 0 to any x.
func odd(at func(float64) enclosure) func(float64) enclosure {
	return func(x float64) enclosure {
		if x < 0 {
			return at(-x).Neg()
		}
		return at(math.Abs(x))
	}
}

// midpoints is Approx for a function that has no kernel but its enclosure.
func midpoints(f function, x float64) (y, slope float64) {
	if math.IsNaN(x) {
		return x, x
	}
	at := interval.Point(min(max(x, -math.MaxFloat64), math.MaxFloat64))
	value := f.Enclose(at)
	if value.IsEmpty() {
		return math.NaN(), math.NaN()
	}
	return value.Mid(), f.Slope(at, value).Mid()
}

// increasing encloses over x an increasing function that at encloses at a point.
func increasing(x enclosure, at func(float64) enclosure) enclosure {
	switch {
	case x.IsEmpty():
		return x
	case x.IsPoint():
		return at(x.Lo)
	}
	return span(at(x.Lo).Lo, at(x.Hi).Hi)
}

func span(lo, hi float64) enclosure { return enclosure{Lo: lo, Hi: hi} }
func one() enclosure                { return interval.Point(1) }
func plusMinusOne() enclosure       { return span(-1, 1) }
func nonNegative() enclosure        { return span(0, math.Inf(1)) }
func halfPi() enclosure             { return span(math.Pi/2, interval.Next(math.Pi/2)) }
