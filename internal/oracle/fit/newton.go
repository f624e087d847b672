package fit

import (
	"iter"
	"math"
)

// Each row of the convex problem is a linear function t with an error e, and
// counts by its excess: how far t is outside [-e, e]. A sum of squared excesses is
// piecewise quadratic, so Newton's method with a line search ends in a few steps.
//
// The other objectives are brought to that form. An absolute value is rounded off
// near 0 as by Huber, less at each stage (Madsen and Nielsen). For the largest
// residual, each stage widens all errors to the bound so far (Morrison).
//
// Nothing here has to be right for a bound to be true.

const (
	maxSteps  = 24 // of Newton's method, in one stage
	maxStages = 24
	// farOut stands for a missing bound.
	farOut = 1e60
)

// cone is a variable u within limits, and further ones of at most base + slope*u in size. That is the chord of |u|.
type cone struct {
	first, end  int // the columns, with u first
	lo, hi      float64
	base, slope float64
}

func (c *cone) limit(x Interval) {
	c.lo, c.hi, c.base, c.slope = max(x.Lo, min(x.Hi, -farOut)), min(x.Hi, max(x.Lo, farOut)), 0, 1
	if c.hi <= 0 {
		c.slope = -1
	} else if c.lo < 0 {
		c.slope = (c.hi + c.lo) / (c.hi - c.lo)
		c.base = -2 * c.lo * (c.hi / (c.hi - c.lo))
	}
}

func (c *cone) reach(v []float64) float64 { return max(0, c.base+float64(c.slope*v[c.first])) }

// level is a row's linear function, its error and its divisor, or a change in those.
type level struct{ t, e, s float64 }

// convex is the convex problem, with its solver's state.
type convex struct {
	fit     *Fit
	cones   []cone
	width   int
	a, e, s []float64 // by row: the coefficients, the error for each cone, and those of the divisor in cone 0
	lost    []bool    // the row says nothing

	v             []float64
	at, move      []level
	y, h          []float64 // the first and second derivative of each row's loss
	value         float64
	rounding, bar float64   // of an absolute value; and what is added to each error
	proved        float64   // a bound for the objective, which the user of stages may raise
	penalties     []float64 // the curvature for each constraint
	brief         bool      // only the point is wanted, and not the multipliers
	quadratic
	work int64
}

func newConvex(f *Fit, cones []cone, quotients bool) convex {
	n, width := len(f.rows), cones[len(cones)-1].end
	p := convex{
		fit: f, cones: cones, width: width,
		a: make([]float64, n*width), e: make([]float64, n*len(cones)), lost: make([]bool, n),
		v: make([]float64, width), at: make([]level, n), move: make([]level, n), y: make([]float64, n), h: make([]float64, n),
		quadratic: newQuadratic(width),
	}
	if quotients {
		p.s = make([]float64, n*cones[0].end)
	}
	return p
}

func (p *convex) row(i int) []float64     { return p.a[i*p.width:][:p.width] }
func (p *convex) errors(i int) []float64  { return p.e[i*len(p.cones):][:len(p.cones)] }
func (p *convex) divisor(i int) []float64 { return p.s[i*p.cones[0].end:][:p.cones[0].end] }

// stages solves the problem ever more exactly, and pauses whenever the multipliers are worth a look.
// It ends once it is clear on which side of the cut the least value lies.
func (p *convex) stages(cut float64) iter.Seq[struct{}] {
	return func(yield func(struct{}) bool) {
		p.start()
		for range maxStages {
			goal := cut
			if p.fit.largest {
				goal = math.Inf(1)
			}
			p.descend(goal)
			if !yield(struct{}{}) || p.fit.smooth || !p.nextStage(cut) {
				return
			}
		}
	}
}

func (p *convex) start() {
	clear(p.v)
	clear(p.side)
	for k, c := range p.cones {
		p.v[c.first] = max(c.lo, min(c.hi, 0))
		p.reaches[k] = c.reach(p.v)
	}
	p.levels(p.at, p.v, p.reaches)
	p.stiffen()
	p.bar, p.rounding, p.proved = 0, tiny, math.Inf(-1)
	for _, l := range p.at {
		p.rounding += max(0, math.Abs(l.t)-l.e) / float64(len(p.at))
	}
}

// nextStage prepares another stage, unless the last one was near enough.
func (p *convex) nextStage(cut float64) bool {
	upper, estimate := p.unsmoothed()
	lower := max(p.proved, estimate)
	if gap := upper - lower; gap <= 1e-13*math.Abs(upper) || upper < cut && gap < 0.1*(cut-upper) && (gap < 0.01*upper || cut < math.Inf(1)) {
		return false
	}
	if !p.fit.largest {
		p.rounding /= 8
		return true
	}
	rises := lower > p.bar
	p.bar = lower
	return rises
}

// unsmoothed returns the objective at the present point, and the bound that the multipliers would give if that were the stage's solution.
func (p *convex) unsmoothed() (upper, lower float64) {
	var weight float64
	for i, l := range p.at[:len(p.at)-len(p.fit.heeded)] {
		x := max(0, math.Abs(l.t)-l.e)
		kind := p.fit.rows[i].loss
		switch kind {
		case plain:
			x = l.t - l.e
		case square:
			x = float64(x*x) / l.s
		}
		switch size := math.Abs(p.y[i]); {
		case p.fit.largest:
			upper, lower, weight = max(upper, x), lower+float64(size*x), weight+size
		case kind == absolute:
			upper, lower = upper+x, lower+float64(size*x)
		default:
			upper, lower = upper+x, lower+x
		}
	}
	if weight > 0 {
		lower /= weight
	}
	return upper, lower
}

// levels computes all rows for a point or a step, given the reach of each cone.
func (p *convex) levels(out []level, v, reaches []float64) {
	for i := range out {
		out[i] = level{t: dot(p.row(i), v), e: dot(p.errors(i), reaches), s: v[0]}
		if p.s != nil {
			out[i].s = dot(p.divisor(i), v)
		}
	}
	p.work += int64(len(out) * (p.width + 8) / 3)
}

// loss returns what a row counts, with two derivatives by t.
func (p *convex) loss(i int, l level) (value, y, h float64) {
	kind := p.fit.rows[i].loss
	x := math.Abs(l.t) - l.e - p.bar
	switch {
	case p.lost[i]:
		return 0, 0, 0
	case kind == plain && !p.fit.largest:
		return l.t - l.e, 1, 0
	case x < 0 || (kind == plain || kind == atMostZero) && l.t < 0:
		return 0, 0, 0
	case kind.isConstraint():
		h = p.penalties[i-(len(p.at)-len(p.penalties))]
	case kind == square || p.fit.largest:
		if h = 2; p.s != nil {
			h = 2 / max(l.s, tiny)
		}
	case x <= p.rounding:
		h = 1 / p.rounding
	default:
		// The true curvature is 0. A little keeps the steps short while few rows have any.
		return x - float64(0.5*p.rounding), math.Copysign(1, l.t), 0.01 * p.rounding / (x * x)
	}
	if y = float64(h * x); kind == absolute && !p.fit.largest {
		y = min(y, 1)
	}
	return float64(0.5 * y * x), math.Copysign(y, l.t), h
}

// descend takes Newton steps, until the least value is known well enough to compare it with the goal.
func (p *convex) descend(goal float64) {
	for step, idle := 0, 0; ; step++ {
		changed := p.differentiate()
		gap := p.gap()
		near := gap <= 1e-13*math.Abs(p.value) && !p.brief || !p.brief && p.value-gap > goal+float64(0.01*gap)
		if p.fit.smooth && p.value < goal && goal < math.Inf(1) {
			near = near || gap < 0.05*min(goal-p.value, max(p.value, 0.1*goal))
		}
		if near || step == maxSteps || !(gap < math.Inf(1)) {
			return
		}
		if changed || step == 0 || !p.fit.smooth || p.s != nil {
			p.curve()
		}
		p.work += p.minimize(p.cones, p.v)
		settled := -dot(p.gradient, p.step) < 1e-15*p.value
		switch {
		case !p.search() || p.brief && p.fit.smooth:
			return
		case settled && (p.brief || idle == 2):
			p.differentiate()
			return
		case settled: // the value is, but the multipliers may still gain
			idle++
		}
	}
}

// differentiate finds the value, the multipliers and the gradient. It reports whether a row has passed to another piece of its loss.
func (p *convex) differentiate() (changed bool) {
	clear(p.gradient)
	clear(p.reaches)
	p.value = 0
	var length float64
	for i, l := range p.at {
		value, y, h := p.loss(i, l)
		changed = changed || h != p.h[i] || y*p.y[i] < 0 && l.e > 0.01*math.Abs(y)
		if p.y[i], p.h[i] = y, h; y == 0 {
			continue
		}
		p.value, length = p.value+value, length+float64(y*y)
		addScaled(p.gradient, y, p.row(i))
		addScaled(p.reaches, math.Abs(y), p.errors(i))
		if p.s != nil && p.fit.rows[i].loss == square {
			addScaled(p.gradient, float64(-0.25*y*y), p.divisor(i))
		}
	}
	for k, c := range p.cones {
		// At the solution a slope is 0, give or take rounding. Towards a far limit it had better rise.
		pull := p.reaches[k]
		if u := math.Abs(p.v[c.first]); !p.brief && c.base == 0 && c.hi-c.lo > 1e3*u {
			pull += float64(1e-11 * math.Sqrt(length) * p.norm(c.first))
		}
		p.gradient[c.first] -= float64(c.slope * pull)
	}
	p.work += int64(len(p.at) * (p.width + 16) / 3)
	return changed
}

func (p *convex) norm(column int) float64 {
	var sum float64
	for i, y := range p.y {
		if x := p.a[i*p.width+column]; y != 0 {
			sum += float64(x * x)
		}
	}
	return math.Sqrt(sum)
}

// gap returns how far the tangent plane falls within the limits, which bounds how far the value can.
func (p *convex) gap() (gap float64) {
	for _, c := range p.cones {
		var pull float64
		for j := c.first + 1; j < c.end; j++ {
			pull += math.Abs(p.gradient[j])
			gap += float64(p.gradient[j]*p.v[j]) + float64(math.Abs(p.gradient[j])*c.reach(p.v))
		}
		slope, u := p.gradient[c.first]-float64(c.slope*pull), p.v[c.first]
		gap += max(float64(slope*(u-c.lo)), float64(slope*(u-c.hi)))
	}
	return gap
}

// curve computes the Hessian.
func (p *convex) curve() {
	clear(p.hessian)
	g, n := p.scratch, p.width
	for i, h := range p.h {
		if h == 0 {
			continue
		}
		copy(g, p.row(i))
		sign := math.Copysign(1, p.at[i].t)
		for k, e := range p.errors(i) {
			g[p.cones[k].first] -= float64(sign * e * p.cones[k].slope)
		}
		if p.s != nil && p.fit.rows[i].loss == square {
			addScaled(g, float64(-0.5*p.y[i]), p.divisor(i))
		}
		for j := 1; j < n; j++ {
			if g[j] != 0 {
				addScaled(p.hessian[j*n+1:], float64(h*g[j]), g[1:j+1])
			}
		}
		p.work += int64(n * (n + 8) / 8)
	}
	for j := range n {
		for l := range j {
			p.hessian[l*n+j] = p.hessian[j*n+l]
		}
	}
}

// search goes as far along the step as pays, and reports whether it moved. The levels are
// updated rather than computed anew, so that a short step is not lost in their rounding.
func (p *convex) search() bool {
	for k, c := range p.cones {
		p.reaches[k] = float64(c.slope * p.step[c.first])
	}
	p.levels(p.move, p.step, p.reaches)
	first := dot(p.gradient, p.step)
	if !(first < 0) {
		return false
	}
	// The margin in the gradient is not in the rows.
	bias := first - p.slopeAt(0)
	lo, hi, atLo, atHi, length := 0.0, 1.0, first, p.slopeAt(1)+bias, 1.0
	for try, slope := 0, atHi; try < 48 && !(math.Abs(slope) <= -0.05*first) && !(atHi <= 0); try++ {
		share := atLo / (atLo - atHi)
		if !(share > 0.1) { // a kink lies between
			share = [...]float64{0.1, 0.5, 0.5, 0.5}[try%4]
		}
		length = lo + float64(min(share, 0.9)*(hi-lo))
		if slope = p.slopeAt(length) + bias; slope < 0 {
			lo, atLo = length, slope
		} else {
			hi, atHi = length, slope
		}
	}
	for i := range p.at {
		p.at[i] = p.levelAt(i, length)
	}
	p.take(p.cones, p.v, length)
	return true
}

func (p *convex) levelAt(i int, length float64) level {
	l, d := p.at[i], p.move[i]
	return level{l.t + float64(length*d.t), l.e + float64(length*d.e), l.s + float64(length*d.s)}
}

func (p *convex) slopeAt(length float64) (slope float64) {
	for i, d := range p.move {
		_, y, _ := p.loss(i, p.levelAt(i, length))
		if slope += float64(y*d.t) - float64(math.Abs(y)*d.e); p.s != nil && p.fit.rows[i].loss == square {
			slope -= float64(0.25 * y * y * d.s)
		}
	}
	p.work += int64(3 * len(p.move))
	return slope
}
