package interval

import "math"

// Go rounds to nearest only. Each operation here rounds to nearest, finds on
// which side the true result lies, and moves by one float if that side is the
// wrong one. So the results are those of IEEE 754 directed rounding.

const (
	// tiny is the size below which the residual of a product, a quotient or a
	// root, some 106 bits further down, might underflow and lose its sign.
	tiny = 0x1p-960
	// lift scales small numbers clear of underflow.
	lift = 0x1p600
	// infBits is +Inf, spelled so that the compiler folds it.
	infBits = 0x7ff << 52
)

func inf() float64 { return math.Float64frombits(infBits) }

// Next returns the least float64 above x, or +Inf.
func Next(x float64) float64 {
	if x == 0 {
		return math.SmallestNonzeroFloat64
	}
	return stepIf(x, x <= math.MaxFloat64, 1)
}

// Prev returns the greatest float64 below x, or -Inf.
func Prev(x float64) float64 {
	if x == 0 {
		return -math.SmallestNonzeroFloat64
	}
	return stepIf(x, x >= -math.MaxFloat64, -1)
}

// stepIf moves x, which is not 0, one float up (1) or down (-1) if move is set.
// Whether to move is as good as random, so it compiles to no branch.
func stepIf(x float64, move bool, direction int64) float64 {
	bits := int64(math.Float64bits(x))
	if !move {
		direction = 0
	}
	return math.Float64frombits(uint64(bits + (bits>>63|1)*direction))
}

// addUp is AddUp, but NaN for opposite infinities. Subtracting the larger
// operand from the sum is exact (Dekker), so one of the two tests sees any
// rounding down; and as rounding is monotone, neither raises a false alarm.
// The conversions keep a caller's product from being fused into the sum.
func addUp(a, b float64) float64 {
	s := float64(a) + float64(b)
	bits := int64(math.Float64bits(s))
	moved := bits + (bits>>63 | 1)
	if s-a < b {
		bits = moved
	}
	if s-b < a {
		bits = moved
	}
	return math.Float64frombits(uint64(bits))
}

// addDown mirrors addUp.
func addDown(a, b float64) float64 {
	s := float64(a) + float64(b)
	bits := int64(math.Float64bits(s))
	moved := bits - (bits>>63 | 1)
	if s-a > b {
		bits = moved
	}
	if s-b > a {
		bits = moved
	}
	return math.Float64frombits(uint64(bits))
}

// AddUp returns a+b rounded up; +Inf for opposite infinities.
func AddUp(a, b float64) float64 {
	if s := addUp(float64(a), float64(b)); !math.IsNaN(s) {
		return s
	}
	return inf()
}

// AddDown returns a+b rounded down; -Inf for opposite infinities.
func AddDown(a, b float64) float64 {
	if s := addDown(float64(a), float64(b)); !math.IsNaN(s) {
		return s
	}
	return -inf()
}

// SubUp returns a-b rounded up; +Inf for equal infinities.
func SubUp(a, b float64) float64 { return AddUp(a, -b) }

// SubDown returns a-b rounded down; -Inf for equal infinities.
func SubDown(a, b float64) float64 { return AddDown(a, -b) }

// MulUp returns a*b rounded up. Zero times infinity is zero.
func MulUp(a, b float64) float64 {
	p := float64(a * b)
	if math.Abs(p) >= tiny {
		return stepIf(p, math.FMA(a, b, -p) > 0, 1)
	}
	if a == 0 || b == 0 {
		return 0
	}
	if tinyResidual(a, b, p) > 0 {
		return Next(p)
	}
	return p
}

// MulDown returns a*b rounded down. Zero times infinity is zero.
func MulDown(a, b float64) float64 {
	p := float64(a * b)
	if math.Abs(p) >= tiny {
		return stepIf(p, math.FMA(a, b, -p) < 0, -1)
	}
	if a == 0 || b == 0 {
		return 0
	}
	if tinyResidual(a, b, p) < 0 {
		return Prev(p)
	}
	return p
}

// tinyResidual has the sign of a*b - p, for a tiny product p.
func tinyResidual(a, b, p float64) float64 {
	return math.FMA(a*lift, b*lift, -float64(p*lift)*lift)
}

// DivUp returns a/b rounded up; +Inf for 0/0 and for two infinities.
func DivUp(a, b float64) float64 {
	q := a / b
	if math.IsNaN(q) {
		return inf()
	}
	r := quotientResidual(a, b, q)
	if q == 0 && r > 0 {
		return Next(q)
	}
	return stepIf(q, r > 0, 1)
}

// DivDown returns a/b rounded down; -Inf for 0/0 and for two infinities.
func DivDown(a, b float64) float64 {
	q := a / b
	if math.IsNaN(q) {
		return -inf()
	}
	r := quotientResidual(a, b, q)
	if q == 0 && r < 0 {
		return Prev(q)
	}
	return stepIf(q, r < 0, -1)
}

// quotientResidual has the sign of a/b - q. It is NaN if a or b is infinite.
func quotientResidual(a, b, q float64) float64 {
	if math.Abs(a) < tiny {
		a, q = a*lift, q*lift
	}
	return math.FMA(-q, b, a) * math.Copysign(1, b)
}

// sqrtBounds returns the root of a >= 0 rounded down and up.
func sqrtBounds(a float64) (down, up float64) {
	scale := 1.0
	if a < tiny {
		a, scale = a*lift, 0x1p-300
	}
	s := math.Sqrt(a)
	r := math.FMA(-s, s, a)
	return float64(stepIf(s, r < 0, -1) * scale), float64(stepIf(s, r > 0, 1) * scale)
}

// powUp returns an upper bound on a^n, for a >= 0 and n >= 1.
func powUp(a float64, n int) float64 {
	if n == 1 {
		return a
	}
	p := powUp(a, n/2)
	if p = MulUp(p, p); n%2 == 1 {
		return MulUp(p, a)
	}
	return p
}

// powDown returns a lower bound on a^n, for a >= 0 and n >= 1.
func powDown(a float64, n int) float64 {
	if n == 1 {
		return a
	}
	p := powDown(a, n/2)
	if p = MulDown(p, p); n%2 == 1 {
		return MulDown(p, a)
	}
	return p
}
