package interval

import "math"

// Neg encloses -a.
func (a Interval) Neg() Interval { return Interval{0 - a.Hi, 0 - a.Lo} }

// Add encloses a + b.
func (a Interval) Add(b Interval) Interval {
	return between(addDown(a.Lo, b.Lo), addUp(a.Hi, b.Hi))
}

// Sub encloses a - b.
func (a Interval) Sub(b Interval) Interval {
	return between(addDown(a.Lo, -b.Hi), addUp(a.Hi, -b.Lo))
}

// Scale encloses k * a, for a finite k.
func (a Interval) Scale(k float64) Interval {
	switch {
	case a.IsEmpty():
		return a
	case k < 0:
		return products(a.Hi, k, a.Lo, k)
	}
	return products(a.Lo, k, a.Hi, k)
}

// Mul encloses a * b. The signs tell which two of the four corners matter.
func (a Interval) Mul(b Interval) Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return Empty()
	}
	if a.Lo < 0 && a.Hi > 0 {
		if b.Lo < 0 && b.Hi > 0 {
			return products(a.Lo, b.Hi, a.Lo, b.Lo).Hull(products(a.Hi, b.Lo, a.Hi, b.Hi))
		}
		a, b = b, a
	}
	if a.Lo < 0 {
		a, b = a.Neg(), b.Neg()
	}
	switch {
	case b.Lo >= 0:
		return products(a.Lo, b.Lo, a.Hi, b.Hi)
	case b.Hi <= 0:
		return products(a.Hi, b.Lo, a.Lo, b.Hi)
	}
	return products(a.Hi, b.Lo, a.Hi, b.Hi)
}

// products returns the interval from a*b to c*d, sparing two calls where
// neither is near 0.
func products(a, b, c, d float64) Interval {
	lo, hi := float64(a*b), float64(c*d)
	if math.Abs(lo) >= tiny && math.Abs(hi) >= tiny {
		return Interval{stepIf(lo, math.FMA(a, b, -lo) < 0, -1), stepIf(hi, math.FMA(c, d, -hi) > 0, 1)}
	}
	return Interval{MulDown(a, b), MulUp(c, d)}
}

// Div encloses a / b over the points of b other than 0.
func (a Interval) Div(b Interval) Interval {
	switch {
	case a.IsEmpty() || b.IsEmpty() || b == Interval{}:
		return Empty()
	case a == Interval{}:
		return a
	case b.Lo < 0 && b.Hi > 0:
		return Entire()
	case b.Lo < 0:
		a, b = a.Neg(), b.Neg()
	}
	near := math.Abs(b.Lo) // -0 would turn the sign of an infinite quotient
	switch {
	case a.Lo >= 0:
		return Interval{DivDown(a.Lo, b.Hi), DivUp(a.Hi, near)}
	case a.Hi <= 0:
		return Interval{DivDown(a.Lo, near), DivUp(a.Hi, b.Hi)}
	}
	return Interval{DivDown(a.Lo, near), DivUp(a.Hi, near)}
}

// Sqr encloses the square of a.
func (a Interval) Sqr() Interval {
	if a.IsEmpty() {
		return a
	}
	lo, hi := a.Mig(), a.Mag()
	return products(lo, lo, hi, hi)
}

// PowInt encloses a^n for n >= 0, where 0^0 is 1.
func (a Interval) PowInt(n int) Interval {
	switch {
	case n == 2:
		return a.Sqr()
	case a.IsEmpty():
		return a
	case n == 0:
		return Point(1)
	case n%2 == 0 || a.Lo >= 0:
		return Interval{powDown(a.Mig(), n), powUp(a.Mag(), n)}
	case a.Hi <= 0:
		return Interval{-powUp(-a.Lo, n), 0 - powDown(-a.Hi, n)}
	}
	return Interval{-powUp(-a.Lo, n), powUp(a.Hi, n)}
}

// Abs encloses |a|.
func (a Interval) Abs() Interval { return between(a.Mig(), a.Mag()) }

// Min encloses the lesser of a and b.
func (a Interval) Min(b Interval) Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return Empty()
	}
	return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)}
}

// Max encloses the greater of a and b.
func (a Interval) Max(b Interval) Interval {
	if a.IsEmpty() || b.IsEmpty() {
		return Empty()
	}
	return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)}
}

// Sqrt encloses the square root over the points of a that are at least 0.
func (a Interval) Sqrt() Interval {
	if a.Hi < 0 {
		return Empty()
	}
	lo, _ := sqrtBounds(max(a.Lo, 0))
	_, hi := sqrtBounds(a.Hi)
	return Interval{lo, hi}
}

// Floor encloses a rounded down.
func (a Interval) Floor() Interval { return Interval{math.Floor(a.Lo), math.Floor(a.Hi)} }
