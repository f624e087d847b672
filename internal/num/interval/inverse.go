package interval

import "math"

// MulInverse encloses the points of x whose product with some point of other
// lies in product.
func MulInverse(x, other, product Interval) Interval {
	if other.Contains(0) && product.Contains(0) {
		return x
	}
	if other.Lo < 0 && other.Hi > 0 {
		// The quotient has two pieces, and x may miss one or end in the gap.
		left := x.Meet(product.Div(Interval{other.Lo, 0}))
		return left.Hull(x.Meet(product.Div(Interval{0, other.Hi})))
	}
	return x.Meet(product.Div(other))
}

// AbsInverse encloses the points of x whose absolute value lies in y.
func AbsInverse(x, y Interval) Interval {
	y = y.Meet(Interval{0, inf()})
	return x.Meet(y).Hull(x.Meet(y.Neg()))
}

// PowInverse encloses the points of x whose nth power lies in y, for n >= 0.
func PowInverse(x Interval, n int, y Interval) Interval {
	switch {
	case n == 0 && y.Contains(1):
		return x
	case n == 0:
		return Empty()
	case n%2 == 0:
		return AbsInverse(x, root(y, n))
	}
	return x.Meet(root(y, n)).Hull(x.Meet(root(y.Neg(), n).Neg()))
}

// root encloses the nth root over the points of y that are at least 0.
func root(y Interval, n int) Interval {
	for ; n%2 == 0; n /= 2 {
		y = y.Sqrt()
	}
	y = y.Meet(Interval{0, inf()})
	if n == 1 || y.IsEmpty() {
		return y
	}
	// Trust no guess: move it, by steps that double, until its power is on the
	// right side.
	lo, hi := guessRoot(y.Lo, n), guessRoot(y.Hi, n)
	for step := 0x1p-52; powUp(lo, n) > y.Lo; step *= 2 {
		lo = max(0, MulDown(lo, 1-step))
	}
	for step := 0x1p-52; powDown(hi, n) < y.Hi; step *= 2 {
		hi = MulUp(hi, 1+step)
	}
	return Interval{lo, hi}
}

// guessRoot returns nearly the nth root of y >= 0. The library's Pow would do,
// but it differs between platforms.
func guessRoot(y float64, n int) float64 {
	if y == 0 || y == 1 || y > math.MaxFloat64 {
		return y
	}
	const (
		oneBits = 0x3ff << 52
		// Past this degree the first guess is too far off for Newton's method.
		maxNewtonDegree = 15
		maxNewtonSteps  = 12
	)
	if n > maxNewtonDegree || y < tiny || y > 1/tiny {
		return bisectRoot(y, n)
	}
	// The bits of a float are roughly its logarithm.
	r := math.Float64frombits(uint64(oneBits + (int64(math.Float64bits(y))-oneBits)/int64(n)))
	for range maxNewtonSteps {
		step := (y/powDown(r, n-1) - r) / float64(n)
		if r += step; math.Abs(step) < r*0x1p-30 {
			break
		}
	}
	return r
}

// bisectRoot returns the least float whose nth power, rounded down, reaches y.
func bisectRoot(y float64, n int) float64 {
	lo, hi := uint64(0), math.Float64bits(max(y, 1))
	for hi-lo > 1 {
		if mid := lo + (hi-lo)/2; powDown(math.Float64frombits(mid), n) >= y {
			hi = mid
		} else {
			lo = mid
		}
	}
	return math.Float64frombits(hi)
}
