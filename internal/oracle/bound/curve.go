package bound

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Near a minimum the objective is convex, and Taylor's theorem puts a bowl
// under it: f(c + d) >= f(c) + g.d + d.M.d/2, with g the gradient at c and M
// below every Hessian in the box. The bottom of the bowl is a Newton step from
// c. The wanted points lie in the ellipsoid where the bowl is under the cut, so
// the box shrinks quadratically, however narrow and slanted the valley.

// maxCurveVars keeps the cubic cost of a factorisation below that of splitting.
const maxCurveVars = 24

type curves struct {
	smooth    []Interval // each node over the box, between grid points too
	axes      []int      // the variables that are not fixed
	gradients []Interval // per node, its slope along each axis
	matrix    []Interval // the lower triangle of the Hessian, then of its factors
	vector    []Interval
	convex    bool
}

// CanCurve reports whether Curve is open to a problem of this size.
func (t *Tape) CanCurve() bool { return len(t.slots) <= maxCurveVars }

// Convex reports whether the last Curve step applied. It left the Newton point as the Centre.
func (b *Bounder) Convex() bool { return b.convex }

// curve narrows the box by a second-order bound, where the objective is convex.
func (b *Bounder) curve() (open bool) {
	if b.convex = b.CanCurve() && b.hessian() && b.factor(); !b.convex {
		return true
	}
	for v, x := range b.box {
		b.point[v] = interval.Point(b.onGrid(v, bestCentre(x, Interval{})))
	}
	for range 2 {
		if open, b.convex = b.cutByBowl(); !open || !b.convex {
			return open
		}
	}
	b.Probe(b.point)
	return true
}

// hessian encloses the second derivatives, and fails if there may be none.
func (b *Bounder) hessian() bool {
	b.axes = b.axes[:0]
	for v, x := range b.box {
		if !x.IsPoint() && b.Uses(v) {
			b.axes = append(b.axes, v)
		}
	}
	n := len(b.axes)
	if n == 0 {
		return false
	}
	if b.smooth == nil {
		b.smooth = slices.Clone(b.constants)
	}
	b.load(b.smooth, b.box)
	for _, id := range b.live {
		b.smooth[id] = b.image(&b.steps[id], b.smooth)
	}
	b.differentiate(b.smooth, b.smooth)
	b.Work += b.cost * int64(2+n+n*n/4)
	b.gradients, b.matrix = zeroed(b.gradients, n*len(b.steps)), zeroed(b.matrix, n*n)
	for i, v := range b.axes {
		b.gradientOf(b.slots[v])[i] = interval.Point(1)
	}
	for _, id := range b.live {
		if b.roles[id]&feedsObjective != 0 && !b.addCurvature(id) {
			return false
		}
	}
	return true
}

func zeroed(s []Interval, n int) []Interval {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (b *Bounder) gradientOf(id expr.ID) []Interval {
	n := len(b.axes)
	return b.gradients[int(id)*n:][:n]
}

// addCurvature finds a node's gradient, and adds its share of the Hessian: the
// adjoint, times the node's own second derivatives, times the arguments' gradients.
func (b *Bounder) addCurvature(id expr.ID) bool {
	s, own := &b.steps[id], b.gradientOf(id)
	args, d := b.argsOf(s), b.partial[s.from:s.to]
	varies := false
	for j, a := range args {
		for i, g := range b.gradientOf(a) {
			if g != (Interval{}) {
				own[i], varies = own[i].Add(times(g, d[j])), true
			}
		}
	}
	weight, x := b.adjoint[id], args[0]
	switch {
	case !varies, s.op == expr.Sum:
	case s.op == expr.Mul:
		b.addOuter(weight.Scale(2), x, args[1])
	case s.op == expr.Div:
		b.addOuter(weight.Mul(d[0].Sqr()).Scale(-2), x, args[1])
		b.addOuter(weight.Mul(d[0]).Mul(d[1]).Scale(-2), args[1], args[1])
	case s.op == expr.Atan2:
		b.addAngleCurvature(weight, x, args[1], d[0], d[1])
	case s.hasKink():
		return !slices.ContainsFunc(d, func(slope Interval) bool { return !slope.IsPoint() })
	case b.isUnary(s):
		_, _, bend := b.unary(s, b.smooth[x])
		b.addOuter(weight.Mul(bend), x, x)
	default:
		return false
	}
	// A sum's or a square's own slope may be unbounded on an open box, and matters only if another curve is put on top.
	return !slices.ContainsFunc(own, func(g Interval) bool { return g.IsEmpty() || !finite(g) && s.op != expr.Sum && s.op != expr.PowInt })
}

// addOuter adds the symmetric part of weight times the outer product of two gradients.
func (b *Bounder) addOuter(weight Interval, x, y expr.ID) {
	n, gx, gy := len(b.axes), b.gradientOf(x), b.gradientOf(y)
	for i := range n {
		if gx[i] == (Interval{}) && gy[i] == (Interval{}) {
			continue
		}
		for j := range i + 1 {
			product := gx[i].Mul(gy[j])
			switch {
			case x != y:
				product = product.Add(gx[j].Mul(gy[i])).Scale(0.5)
			case i == j:
				product = gx[i].Sqr()
			}
			b.matrix[i*n+j] = b.matrix[i*n+j].Add(weight.Mul(product))
		}
	}
}

// isUnary reports whether a node is a smooth function of its first argument alone.
func (t *Tape) isUnary(s *step) bool {
	return s.op == expr.Call || s.op == expr.PowInt || s.op == expr.Pow && t.steps[t.args[s.from+1]].constant
}

// unary encloses such a function and its first two derivatives over x. The
// second is unbounded unless the function is defined on all of x.
func (t *Tape) unary(s *step, x Interval) (value, slope, bend Interval) {
	switch s.op {
	case expr.PowInt:
		n := float64(s.n)
		return x.PowInt(s.n), x.PowInt(s.n - 1).Scale(n), x.PowInt(s.n - 2).Scale(n).Scale(n - 1)
	case expr.Call:
		value = s.fn.Enclose(x)
		if !value.IsEmpty() && s.fn.Domain().Covers(x, value) {
			return value, s.fn.Slope(x, value), s.fn.Bend(x, value)
		}
	default:
		one, p := interval.Point(1), t.constants[t.args[s.from+1]]
		if value = power.Enclose(x, p); x.Lo > 0 || x.Lo == 0 && x.Hi > 0 && p.Lo > 0 {
			q := p.Sub(one)
			return value, p.Mul(power.Enclose(x, q)), p.Mul(q).Mul(power.Enclose(x, q.Sub(one)))
		}
	}
	return value, interval.Entire(), interval.Entire()
}

// factor picks M and writes it as L.D.L', and fails unless D is positive.
//
// M is the middle of the Hessian's enclosure with a lowered diagonal: an entry
// that is off by r changes the form by at most r*(k*x^2 + y^2/k), for any k > 0.
func (b *Bounder) factor() bool {
	n, m := len(b.axes), b.matrix
	b.Work += int64(n * n * n)
	for i := range n {
		for j := range i + 1 {
			if !finite(m[i*n+j]) || m[i*n+i].Lo <= 0 {
				return false
			}
		}
	}
	b.vector = zeroed(b.vector, n)
	scale := b.vector
	for i := range n {
		m[i*n+i] = interval.Point(m[i*n+i].Lo)
		scale[i] = interval.Point(m[i*n+i].Sqrt().Hi)
		for j := range i {
			middle := interval.Point(m[i*n+j].Mid())
			r := interval.Point(m[i*n+j].Sub(middle).Mag())
			m[i*n+j] = middle
			m[i*n+i] = m[i*n+i].Sub(r.Mul(scale[i]).Div(scale[j]))
			m[j*n+j] = m[j*n+j].Sub(r.Mul(scale[j]).Div(scale[i]))
		}
	}
	for i := range n {
		for j := range i + 1 {
			x := m[i*n+j]
			for k := range j {
				x = x.Sub(m[i*n+k].Mul(m[j*n+k]).Mul(m[k*n+k]))
			}
			if j < i {
				x = x.Div(m[j*n+j])
			}
			m[i*n+j] = x
		}
		if m[i*n+i].Lo <= 0 || !finite(m[i*n+i]) {
			return false
		}
	}
	return true
}

// inverseForm returns y.(M^-1).y, and leaves (D^-1).(L^-1).y in y.
func (b *Bounder) inverseForm(y []Interval) Interval {
	n, form := len(y), Interval{}
	for i := range n {
		for k := range i {
			y[i] = y[i].Sub(b.matrix[i*n+k].Mul(y[k]))
		}
	}
	for i := range n {
		form = form.Add(y[i].Sqr().Div(b.matrix[i*n+i]))
		y[i] = y[i].Div(b.matrix[i*n+i])
	}
	return form
}

// cutByBowl expands about b.point, and then moves b.point to the bowl's bottom.
func (b *Bounder) cutByBowl() (open, convex bool) {
	value, _ := b.Probe(b.point)
	b.differentiate(b.at, b.smooth)
	n := len(b.axes)
	b.vector = zeroed(b.vector, 2*n)
	newton, column := b.vector[:n], b.vector[n:]
	for i, v := range b.axes {
		if newton[i] = b.gradient(v); !finite(newton[i]) || !finite(value) {
			return true, false
		}
	}
	// A convex function also lies above its tangent plane, which does better at a face.
	bottom := value.Sub(b.inverseForm(newton).Scale(0.5)).Lo
	if !b.raise(bottom) || !b.cutByPlane(value, b.gradient) {
		return false, true
	}
	spare := interval.Point(b.cut).Sub(interval.Point(bottom)).Scale(2)
	for i := n - 1; i >= 0; i-- {
		for k := i + 1; k < n; k++ {
			newton[i] = newton[i].Sub(b.matrix[k*n+i].Mul(newton[k]))
		}
		v := b.axes[i]
		centre := b.point[v].Sub(newton[i])
		if finite(spare) {
			clear(column)
			column[i] = interval.Point(1)
			radius := atMost(spare.Mul(b.inverseForm(column)).Hi).Sqrt().Hi
			if !b.shrink(v, centre.Add(Interval{Lo: -radius, Hi: radius})) {
				return false, true
			}
		}
		b.point[v] = interval.Point(b.onGrid(v, centre.Mid()))
	}
	return true, true
}
