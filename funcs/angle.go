package funcs

import (
	"math"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/num/rational"
)

// This file reduces angles for sin, cos and tan.

const (
	// pi/2 = halfPi1 + halfPi2 + halfPi3, to within 2^-163.
	halfPi1 = 0x1.921fb54442d18p+0
	halfPi2 = 0x1.1a62633145c07p-54
	halfPi3 = -0x1.f1976b7ed8fbcp-110
	// farAngle bounds the angles that those three parts can reduce. Floats
	// beyond it are 1/128 apart, and enclosures there are the whole range.
	farAngle = 0x1p45
	// minRest is the least rest whose relative error is known to be small.
	minRest = 0x1p-62
)

// angle is quarters*pi/2 + rest, with |rest| < 0.8.
type angle struct {
	quarters int64
	rest     float64
}

// reduce finds the rest of x to within 2.5u, or reports that it cannot.
//
// The first step is exact, being a multiple of 2^-53 below 1. The other two
// each round by u of the rest, and what is left, under |k|*2^-161, is at most
// u/2 of a rest above minRest.
func reduce(x float64) (a angle, ok bool) {
	if !(math.Abs(x) <= farAngle) {
		return angle{}, false
	}
	k := math.RoundToEven(x * (2 / math.Pi))
	r := math.FMA(-k, halfPi3, math.FMA(-k, halfPi2, math.FMA(-k, halfPi1, x)))
	return angle{int64(k), r}, k == 0 || math.Abs(r) >= minRest
}

// reduceEnds reduces both ends of x.
func reduceEnds(x enclosure) (lo, hi angle, ok bool) {
	if lo, ok = reduce(x.Lo); !ok || x.IsPoint() {
		return lo, lo, ok
	}
	hi, ok = reduce(x.Hi)
	return lo, hi, ok
}

// reduceRoughly reduces any x, with no promise of accuracy far out.
func reduceRoughly(x float64) angle {
	if math.Abs(x) > farAngle {
		x = math.Mod(x, 2*math.Pi)
	}
	if math.IsNaN(x) {
		return angle{rest: x}
	}
	a, _ := reduce(x)
	return a
}

// quadrant returns the number of whole quarter turns in a, rounded down.
func (a angle) quadrant() int64 {
	if a.rest < 0 {
		return a.quarters - 1
	}
	return a.quarters
}

// turned returns a plus n quarter turns.
func (a angle) turned(n int64) angle { return angle{a.quarters + n, a.rest} }

// sin returns the sine of a within 5u.
//
// Both series are cut off at under u/20. The terms after the first make up at
// most 0.12 of the sine and 0.44 of the cosine, so with the last rounding they
// are within 1.6u and 2.3u. Neither enlarges the relative error of the rest.
func (a angle) sin() float64 {
	r := a.rest
	z := r * r
	var y float64
	if a.quarters&1 == 0 {
		y = math.FMA(r*z, horner(z, 1.0/355687428096000, -1.0/1307674368000, 1.0/6227020800,
			-1.0/39916800, 1.0/362880, -1.0/5040, 1.0/120, -1.0/6), r)
	} else {
		y = horner(z, 1.0/20922789888000, -1.0/87178291200, 1.0/479001600, -1.0/3628800,
			1.0/40320, -1.0/720, 1.0/24, -1.0/2, 1)
	}
	if a.quarters&2 != 0 {
		return -y
	}
	return y
}

// preciseSine encloses sin(x + quarters*pi/2).
func preciseSine(x precise.Interval, quarters int64) precise.Interval {
	if !x.Known() {
		return x
	}
	if x.MagExp() > int64(x.Bits()) || x.WidthExp() > -4 {
		return precise.Int(1).PlusMinus()
	}
	k, r := reduceBy(x, preciseHalfPi)
	quarters += int64(k.Bit(0) + 2*k.Bit(1))
	odd := quarters & 1
	y := precise.Series(r.Mul(r).Neg(), func(k int64) (p, q int64) { return 1, 2 * k * (2*k + 1 - 2*odd) })
	if odd == 0 {
		y = y.Mul(r)
	}
	if quarters&2 != 0 {
		return y.Neg()
	}
	return y
}

func preciseHalfPi(bits int) precise.Interval { return precise.Pi(bits).Shift(-1) }

// meetBranches encloses the points of x in any of the intervals
// (n + offset)*pi + branch(n), where branch(n) is within about pi/2 of 0.
func meetBranches(x enclosure, offset float64, branch func(n int64) enclosure) enclosure {
	piece := func(n int64) enclosure { return interval.Pi().Scale(float64(n) + offset).Add(branch(n)) }
	// Each search starts where all the branches behind it lie outside x.
	if math.Abs(x.Lo) <= farAngle {
		n := int64(math.Floor(x.Lo/math.Pi)) - 1
		for piece(n).Hi < x.Lo {
			n++
		}
		x.Lo = max(x.Lo, piece(n).Lo)
	}
	if math.Abs(x.Hi) <= farAngle {
		n := int64(math.Ceil(x.Hi/math.Pi)) + 1
		for piece(n).Lo > x.Hi {
			n--
		}
		x.Hi = min(x.Hi, piece(n).Hi)
	}
	return x.Meet(interval.Entire())
}

// folded is an angle in a circuit, brought into the first quadrant.
type folded struct {
	acute       fixedpoint.Word // from 0 to pi/2, and mirrored in the odd quadrants
	odd, behind bitblast.Lit    // the low two bits of the quadrant's number
}

// fold reduces x + quarters*pi/2, with an error of about 2^-frac.
//
// Counted in quarter turns, an angle has its quadrant in the two bits before the
// point, and the bits above them, however many, are never used. The mirror image
// 1 - r of the fraction is its complement plus a unit; adding half a unit in
// either case misses by half a unit. An error in x that crosses into the next
// quadrant does no harm, as each quadrant's identity holds for any angle.
func fold(b *builder, x fixedpoint.Word, quarters int64, frac int) folded {
	defer b.Gates().Part("the reduction to an acute angle")()
	frac++
	turns := b.Round(timesConstant(x, inverseOf(preciseHalfPi), frac).Plus(rational.Int(quarters)), frac)
	bits := registerOf(b, turns, frac).shifted(0, frac+2)
	for i := range frac {
		bits[i] = b.Gates().Xor(bits[i], bits[frac])
		b.Gates().Note(bits[i], "bit %d of the angle, mirrored in an odd quadrant", i)
	}
	b.Gates().Note(bits[frac], "the quadrant is odd")
	b.Gates().Note(bits[frac+1], "the angle is in the second half of the turn")
	half := rational.Pow2(-frac - 1)
	r := fraction(bits[:frac], frac).Plus(half).Widen(half).Widen(turns.ErrorBound())
	return folded{b.WildIf(x.Wild(), timesConstant(r, preciseHalfPi, frac)), bits[frac], bits[frac+1]}
}

// foldCost estimates fold, and the change of sign that follows it.
func foldCost(x fixedpoint.Word, frac int) float64 {
	// Bits of x that are worth many turns still count, modulo a turn.
	far := max(min(sizeBits(x.Magnitude())-3, len(x.Bits())), 0)
	return scalingCost(len(x.Bits())-far, frac+3) + float64(far*(frac+6)*adderCost/3+frac*(xorCost+adderCost))
}
