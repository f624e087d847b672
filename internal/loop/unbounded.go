package loop

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
)

// That bounds find no limit proves nothing: they may just be too weak, as they
// are for x*log(x). So a run says "unbounded" only with points to show, whose
// values fall by steps that do not shrink.

// shownPoints is how many such points a result has.
const shownPoints = 3

// enoughPoints is how many it must have seen, unless the values run away.
const enoughPoints = 4

// runaway is the size, as a power of ten, from which a falling value is suspect.
const runaway = 150

// isOpen reports whether the part has points without end, or without end of digits.
func (s *search) isOpen() bool {
	return slices.ContainsFunc(s.core.Vars, func(v core.Var) bool { return !v.Whole || math.IsInf(v.Hi-v.Lo, 0) })
}

// divergence returns ever better points along a ray, towards a pole near the given
// point, or from the search's own counterexamples. It returns nil if there are none.
func (s *search) divergence(near []*big.Rat) []*query.Point {
	starts := [][]*big.Rat{near}
	for _, p := range s.trail {
		starts = append(starts, p.Coords)
	}
	// The steps reach so far that a turn shows in any units.
	far, closer := powersOfTen(1, 2, 4, 8, 16, 32, 64, 128, 256, 512), powersOfTen(-3, -6, -9, -12, -24, -48, -72)
	// A ray is easiest to follow from the origin, or from as near to it as the bounds allow.
	origin := s.core.Point(slices.Repeat([]*big.Rat{new(big.Rat)}, len(s.core.Vars)))
	ray := func(from, direction []*big.Rat) []*query.Point {
		if run := s.along(origin, direction, far); run != nil {
			return run
		}
		from, stride := s.plain(from), rational.Int(1)
		for _, x := range from {
			stride = rational.Max(stride, cmp.Or(magnitudeOf(x), stride))
		}
		strides := slices.Clone(far)
		for i, t := range far {
			strides[i] = rational.Mul(t, stride)
		}
		return s.along(from, direction, strides)
	}
	for _, from := range starts[1:] {
		for _, to := range [][]*big.Rat{starts[len(starts)-1], near} {
			if run := ray(from, s.heading(from, to)); run != nil {
				return run
			}
		}
	}
	const fewAxes = 8
	for i := range min(len(near), fewAxes) {
		for _, sign := range [...]int64{1, -1} {
			axis := slices.Repeat([]*big.Rat{new(big.Rat)}, len(near))
			axis[i] = rational.Int(sign)
			run := ray(starts[min(1, len(starts)-1)], axis)
			if centre := s.plain(near); run == nil && s.Real && rational.Abs(centre[i]).Cmp(rational.Pow10(runaway)) < 0 {
				axis[i] = rational.Mul(axis[i], cmp.Or(magnitudeOf(centre[i]), s.smallUnit(i)))
				steps := closer
				if x := centre[i]; x.Sign() != 0 && rational.Significant(x, 9).Cmp(x) != 0 {
					steps = closer[:enoughPoints] // the pole is not known to more digits
				}
				run = s.along(centre, axis, steps)
			}
			if run != nil {
				return run
			}
		}
	}
	if n := len(s.trail); n >= shownPoints && s.isFarOut() && diverges(s.trail[n-shownPoints:]) {
		return s.trail[n-shownPoints:]
	}
	return nil
}

func powersOfTen(exponents ...int) []*big.Rat {
	powers := make([]*big.Rat, len(exponents))
	for i, e := range exponents {
		powers[i] = rational.Pow10(e)
	}
	return powers
}

// isFarOut reports whether the best point has a huge value, and a huge coordinate where there is no bound.
func (s *search) isFarOut() bool {
	huge := rational.Pow10(50)
	for i, c := range s.core.Coords {
		if len(c.Vars) == 1 && math.IsInf(s.core.Vars[c.Vars[0]].Hi-s.core.Vars[c.Vars[0]].Lo, 0) && rational.Abs(s.best.Coords[i]).Cmp(huge) > 0 {
			return rational.Neg(s.best.Value.Hi).Cmp(huge) > 0
		}
	}
	return false
}

// magnitudeOf returns a power of ten of about x's size, or nil for 0.
func magnitudeOf(x *big.Rat) *big.Rat {
	if x.Sign() == 0 {
		return nil
	}
	return rational.Pow10(rational.Log2(x) * 3 / 10)
}

// smallUnit returns a power of ten that is no larger than about variable i's range, or 1.
func (s *search) smallUnit(i int) *big.Rat {
	if c := s.core.Coords[i]; c.Lo != nil && c.Hi != nil && c.Lo.Cmp(c.Hi) < 0 {
		return rational.Min(rational.Int(1), magnitudeOf(rational.Sub(c.Hi, c.Lo)))
	}
	return rational.Int(1)
}

// plain rids a point of the last digits of a float64, and of numbers that only stand for 0.
func (s *search) plain(coords []*big.Rat) []*big.Rat {
	out := slices.Clone(coords)
	for i, x := range coords {
		if rational.Abs(x).Cmp(rational.Pow10(-100)) < 0 {
			out[i] = new(big.Rat)
		} else if !x.IsInt() && s.Real {
			out[i] = rational.Significant(x, 13)
		}
	}
	return out
}

// heading returns the direction from one point to another, in small whole numbers, and never towards a bound.
func (s *search) heading(from, to []*big.Rat) []*big.Rat {
	d, longest := make([]*big.Rat, len(from)), new(big.Rat)
	for i, c := range s.core.Coords {
		d[i] = rational.Sub(to[i], from[i])
		if len(c.Vars) != 1 || d[i].Sign() > 0 && !math.IsInf(s.core.Vars[c.Vars[0]].Hi, 0) || d[i].Sign() < 0 && !math.IsInf(s.core.Vars[c.Vars[0]].Lo, 0) {
			d[i] = new(big.Rat)
		}
		longest = rational.Max(longest, rational.Abs(d[i]))
	}
	const steps = 2520 // a multiple of all small numbers, so that simple slopes stay exact
	common := new(big.Rat)
	for i := 0; i < len(d) && longest.Sign() > 0; i++ {
		d[i] = rational.Of(rational.Nearest(rational.Mul(d[i], rational.Quo(rational.Int(steps), longest))))
		common = rational.GCD(common, d[i])
	}
	for i := 0; i < len(d) && longest.Sign() > 0; i++ {
		d[i] = rational.Quo(d[i], common)
	}
	return d
}

// along returns some of the points origin + t*direction, if the values diverge over all the last that can be evaluated.
func (s *search) along(origin, direction, ts []*big.Rat) []*query.Point {
	var run []*query.Point
	judge := query.NewJudge(s.problem, s.Slack)
	at := func(t *big.Rat) (*query.Point, error) {
		coords := make([]*big.Rat, len(origin))
		for i, x := range origin {
			coords[i] = rational.Add(x, rational.Mul(t, direction[i]))
		}
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		return judge.At(coords)
	}
	for i, t := range ts {
		point, err := at(t)
		if err != nil {
			if s.ctx.Err() != nil || len(run) >= shownPoints && turns(at, run[len(run)-1], ts[i-1], t) {
				return nil
			}
			break
		}
		if point == nil || !allDecimal(point.Coords) {
			run = nil
			continue
		}
		for run = append(run, point); !diverges(run); {
			run = run[1:]
		}
	}
	if len(run) < min(enoughPoints, len(ts)-1) && (len(run) < shownPoints || run[len(run)-1].Value.Hi.Cmp(rational.Neg(rational.Pow10(runaway))) > 0) {
		return nil
	}
	return run[:shownPoints]
}

// turns reports whether the values stop falling after the point at one step, on the way to a step that
// cannot be evaluated. The term that is too large there may be the one that bounds the objective.
func turns(at func(t *big.Rat) (*query.Point, error), last *query.Point, from, to *big.Rat) bool {
	factor := rational.Int(10)
	if to.Cmp(from) < 0 {
		factor = big.NewRat(1, 10)
	}
	for t := rational.Mul(from, factor); t.Cmp(to) == from.Cmp(to); t = rational.Mul(t, factor) {
		point, err := at(t)
		if err != nil {
			break
		} else if !point.Below(last.Value.Lo) {
			return true
		}
		last = point
	}
	return false
}

// diverges reports whether values fall, each time by about as much as before or more.
func diverges(run []*query.Point) bool {
	last := new(big.Rat)
	for i := 1; i < len(run); i++ {
		fall := rational.Sub(run[i-1].Value.Lo, run[i].Value.Hi)
		if fall.Cmp(rational.Mul(last, big.NewRat(9, 10))) <= 0 {
			return false
		}
		last = fall
	}
	return true
}

// showUnbounded makes the stop Unbounded, if the troubled part diverges and the others have points.
func (r *run) showUnbounded(result *Result, near []*big.Rat) {
	s := r.troubled
	run := s.divergence(near)
	if s.best == nil && run != nil {
		s.best = run[0]
	}
	if run == nil || r.coords() == nil {
		return
	}
	best := s.best
	for _, s.best = range run {
		result.Toward = append(result.Toward, Tradeoff{namedPoint(r.whole, r.coords()), []string{r.valueNumber(r.total())}})
	}
	s.best, result.Stop = best, Unbounded
}
