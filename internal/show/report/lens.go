package report

import (
	"context"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// lens evaluates a problem over the reals by intervals, which is far quicker than exact arithmetic.
type lens struct {
	problem *core.Problem
	bounder *bound.Bounder // nil if the problem has no point
	box     bound.Box
	outside map[int]bool // the variables that are now set beyond their core ranges
}

// setting is a value or a range of one of the author's variables, in a lens's own.
type setting struct {
	variable int
	ranges   []interval.Interval // beside the Vars of its Coord
	outside  bool
}

func newLens(ctx context.Context, p *expr.Problem, slack *big.Rat) (*lens, error) {
	lowered, err := rewrite.Lower(ctx, p, rewrite.Options{Real: true, Slack: slack})
	if err != nil {
		return nil, err
	}
	l := &lens{problem: lowered, outside: make(map[int]bool)}
	if !lowered.Empty {
		l.bounder = bound.NewBounder(bound.NewTape(lowered))
		l.box = l.bounder.Domain()
	}
	return l, nil
}

// cost returns the work of one look.
func (l *lens) cost() int64 {
	if l.bounder == nil {
		return 0
	}
	return l.bounder.Cost()
}

// prepare returns the setting of variable v to the range from lo to hi. A
// variable of several digits has no such box, and is set to lo alone.
func (l *lens) prepare(v int, lo, hi *big.Rat) setting {
	s := setting{variable: v}
	if l.bounder == nil {
		return s
	}
	c := l.problem.Coords[v]
	lo, hi = c.Sum(lo), c.Sum(hi)
	switch len(c.Vars) {
	case 0:
		s.outside = lo.Sign() > 0 || hi.Sign() < 0
	case 1:
		s.ranges = append(s.ranges, interval.FromRat(rational.Quo(lo, c.Scales[0])).Hull(interval.FromRat(rational.Quo(hi, c.Scales[0]))))
	default:
		s.ranges = make([]interval.Interval, len(c.Vars))
		for j := len(c.Vars) - 1; j >= 0; j-- {
			s.ranges[j] = interval.FromRat(rational.Of(rational.Floor(rational.Quo(lo, c.Scales[j]))))
			lo = rational.Mod(lo, c.Scales[j])
		}
	}
	for j, x := range s.ranges {
		own := l.problem.Vars[c.Vars[j]]
		if x = x.Meet(interval.Interval{Lo: own.Lo, Hi: own.Hi}); own.Whole {
			x = x.Inward()
		}
		s.ranges[j], s.outside = x, s.outside || x.IsEmpty()
	}
	return s
}

func (l *lens) set(s setting) {
	if s.outside {
		l.outside[s.variable] = true
		return
	}
	delete(l.outside, s.variable)
	for j, x := range s.ranges {
		l.box[l.problem.Coords[s.variable].Vars[j]] = x
	}
}

// look encloses the objective to minimize, and tells whether a point of the settings may be feasible.
func (l *lens) look() (interval.Interval, bool) {
	if l.bounder == nil || len(l.outside) > 0 {
		return interval.Empty(), false
	}
	return l.bounder.Probe(l.box)
}
