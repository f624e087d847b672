package report

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// sampler evaluates a problem near a centre, with only the axes free to move.
//
// It looks through two lenses, since the core form does not tell where the
// objective is undefined from where a constraint fails, and may simplify the
// objective by what the constraints imply.
type sampler struct {
	*space
	centre []*big.Rat
	free   *lens // the problem without its constraints
	whole  *lens // nil if it has none
	// thin says that there is an equality, which no sample would meet. A cell
	// then counts as feasible unless intervals refute it.
	thin bool
}

// tick is one place on an axis.
type tick struct{ free, whole setting }

func newSampler(ctx context.Context, s *space, centre []*big.Rat, axes []column) (*sampler, error) {
	p := *s.problem
	p.Graph, p.Vars = p.Graph.Clone(), slices.Clone(p.Vars)
	for i := range p.Vars {
		if k := slices.Index(s.shown[:s.axes], i); k < 0 {
			p.Vars[i].Lo = p.Graph.Const(centre[i])
			p.Vars[i].Hi = p.Vars[i].Lo
		} else if axes[k].Open {
			p.Vars[i].Lo = p.Graph.Const(s.vars[i].fromPage(float64(axes[k].Lo)))
			p.Vars[i].Hi = p.Graph.Const(s.vars[i].fromPage(float64(axes[k].Hi)))
		}
	}
	m := &sampler{space: s, centre: centre, thin: hasEquality(&p)}
	var err error
	if len(p.Constraints) > 0 {
		if m.whole, err = newLens(ctx, &p, s.Slack); err != nil {
			return nil, err
		}
	}
	p.Constraints = nil
	m.free, err = newLens(ctx, &p, s.Slack)
	return m, err
}

// hasEquality reports whether a constraint is an equality, or a conjunction with one.
func hasEquality(p *expr.Problem) bool {
	isEquality := func(id expr.ID) bool { return p.Graph.Node(id).Op == expr.Equal }
	return slices.ContainsFunc(p.Constraints, func(c expr.Constraint) bool {
		n := p.Graph.Node(c.Cond)
		return isEquality(c.Cond) || n.Op == expr.And && slices.ContainsFunc(n.Args, isEquality)
	})
}

// cost returns the work of one sample.
func (m *sampler) cost() int64 {
	if m.whole == nil {
		return m.free.cost()
	}
	return m.free.cost() + m.whole.cost()
}

// tickAt prepares the sample at x of a cell that reaches so far to either side.
func (m *sampler) tickAt(v int, x, reach *big.Rat) tick {
	t := tick{free: m.free.prepare(v, x, x)}
	switch {
	case m.whole == nil:
	case m.thin:
		t.whole = m.whole.prepare(v, rational.Sub(x, reach), rational.Add(x, reach))
	default:
		t.whole = m.whole.prepare(v, x, x)
	}
	return t
}

// ticks divides a window of an axis into at most n cells. If it holds no more
// grid points than that, each gets a cell, and the window is trimmed to fit.
func (m *sampler) ticks(axis int, window span, n int) ([]tick, ruler) {
	index := m.shown[axis]
	v, r := m.vars[index], ruler{Axis: axis, Window: window, Cells: n}
	lo, hi := v.fromPage(float64(window[0])), v.fromPage(float64(window[1]))
	if v.step != nil {
		// The hair keeps a grid point that rounding put just outside.
		hair := big.NewRat(1, 1000)
		first := rational.Of(rational.Ceil(rational.Sub(rational.Quo(lo, v.step), hair)))
		last := rational.Of(rational.Floor(rational.Add(rational.Quo(hi, v.step), hair)))
		if count := approximate(rational.Sub(last, first)) + 1; count >= 1 && count <= float64(n) {
			half := big.NewRat(1, 2)
			lo, hi = rational.Mul(rational.Sub(first, half), v.step), rational.Mul(rational.Add(last, half), v.step)
			r.Window, r.Cells, r.Grid = span{number(v.toPage(lo)), number(v.toPage(hi))}, int(count), true
		}
	}
	ticks := make([]tick, r.Cells)
	reach := rational.Quo(rational.Sub(hi, lo), rational.Int(int64(2*r.Cells)))
	for i := range ticks {
		x := rational.Add(lo, rational.Mul(reach, rational.Int(int64(2*i+1))))
		if v.kind != expr.Decimal {
			x = v.snap(x)
		}
		if r.Grid {
			ticks[i] = m.tickAt(index, x, new(big.Rat))
		} else {
			ticks[i] = m.tickAt(index, x, reach)
		}
	}
	return ticks, r
}

// recentre puts every axis at the centre.
func (m *sampler) recentre() {
	for _, v := range m.shown[:m.axes] {
		m.move(m.tickAt(v, m.centre[v], new(big.Rat)))
	}
}

func (m *sampler) move(t tick) {
	if m.free.set(t.free); m.whole != nil {
		m.whole.set(t.whole)
	}
}

// sample is the objective to minimize at one place: NaN where it is undefined.
type sample struct {
	value    float64
	feasible bool
}

func (m *sampler) sample() sample {
	value, defined := m.free.look()
	if !defined {
		return sample{value: math.NaN()}
	}
	s := sample{value.Mid(), true}
	if math.IsInf(value.Lo, -1) && math.IsInf(value.Hi, 1) {
		s.value = math.NaN() // too near a pole to tell
	}
	if m.whole != nil {
		_, s.feasible = m.whole.look()
	}
	return s
}
