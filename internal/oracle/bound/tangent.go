package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/lemma"
)

// Outer approximation (Kelley; Duran and Grossmann): a convex function lies above
// all its tangents, so more of them tighten a relaxation without any split. The
// search names the points of contact, and any points are sound. Each is a run of
// Multipliers, with the number of a shape for Row and the coordinates for Weight.

// addShapes lists the nodes that have tangents.
func (t *Tape) addShapes() {
	for _, id := range t.relaxed {
		switch s := &t.steps[id]; {
		case !s.strict:
		case t.isUnary(s):
			t.set.Shapes = append(t.set.Shapes, lemma.Shape{Node: id, Args: t.argsOf(s)[:1]})
		case s.op == expr.Div && t.steps[t.argsOf(s)[0]].constant:
			t.set.Shapes = append(t.set.Shapes, lemma.Shape{Node: id, Args: t.argsOf(s)[1:]})
		}
	}
}

// Shapes returns how many nodes have tangents.
func (t *Tape) Shapes() int { return len(t.set.Shapes) }

// dimension returns how many coordinates a point of contact has.
func dimension(s *lemma.Shape) int {
	if s.Kind == lemma.Curve || s.Kind == lemma.SquareOver || s.Kind == lemma.Perspective {
		return 1
	}
	return len(s.Args)
}

// Contact appends the point of contact that a shape has where the nodes have the given values.
func (t *Tape) Contact(points []Multiplier, shape int, value func(expr.ID) float64) []Multiplier {
	s := &t.set.Shapes[shape]
	if s.Kind == lemma.SquareOver || s.Kind == lemma.Perspective {
		return append(points, Multiplier{shape, value(s.Args[0]) / max(value(s.Args[1]), 1e-300)})
	}
	for _, a := range s.Args {
		points = append(points, Multiplier{shape, value(a)})
	}
	return points
}

// ValuesAt returns about each node's value at a point.
func (t *Tape) ValuesAt(x []float64) func(expr.ID) float64 {
	values, box := slices.Clone(t.constants), make(Box, len(x))
	for v := range box {
		box[v] = interval.Point(x[v])
	}
	t.load(values, box)
	for _, id := range t.relaxed {
		values[id] = t.image(&t.steps[id], values)
	}
	return func(id expr.ID) float64 { return values[id].Mid() }
}

// CutsOff reports whether the tangent at a point of contact cuts off a solution
// of the relaxation, by more than a linear program would overlook.
func (b *Bounder) CutsOff(point []Multiplier, solution func(expr.ID) float64) bool {
	within, sum, size := b.tangent(point), 0.0, 0.0
	for _, term := range b.plane {
		x := solution(term.Node)
		sum += float64(term.Coef * x)
		size = max(size, math.Abs(term.Coef)*max(1e-3*math.Abs(x), min(b.wanted[term.Node].Width(), 1e3*math.Abs(x))))
	}
	return max(within.Lo-sum, sum-within.Hi) > 1e-9*size
}

// addTangents adds exactly one row for each point. It may say nothing.
func (b *Bounder) addTangents(points []Multiplier) {
	for len(points) > 0 && points[0].Row >= 0 && points[0].Row < b.Shapes() {
		s := &b.set.Shapes[points[0].Row]
		if dimension(s) > len(points) {
			return
		}
		if !b.addRow(b.tangent(points[:dimension(s)]), b.plane...) {
			b.appendRow(interval.Entire(), Term{s.Node, 1})
		}
		points = points[dimension(s):]
	}
}

// tangent leaves the terms of a tangent plane in b.plane, and returns a range for their sum.
func (b *Bounder) tangent(point []Multiplier) Interval {
	s, at := &b.set.Shapes[point[0].Row], point[0].Weight
	b.plane = append(b.plane[:0], Term{s.Node, 1})
	if slices.ContainsFunc(point, func(m Multiplier) bool { return !(math.Abs(m.Weight) < 1e100) }) || b.wanted[s.Node].IsPoint() {
		return interval.Entire()
	}
	b.Work += 3 * callCost * int64(len(point))
	switch s.Kind {
	case lemma.Curve:
		k, within := b.supportLine(s.Node, s.Args[0], at)
		b.plane = append(b.plane, Term{s.Args[0], -k})
		return within
	case lemma.Perspective: // f(u) - k*u >= c, times t >= 0
		u := b.argsOf(&b.steps[s.Args[2]])[0]
		k, within := b.supportLine(s.Args[2], u, max(b.wanted[u].Lo, min(b.wanted[u].Hi, at)))
		if isNumber(within.Lo) {
			b.plane = append(b.plane, Term{s.Args[0], -k}, Term{s.Args[1], -within.Lo})
			return atLeast(0)
		}
		b.plane = append(b.plane, Term{s.Args[0], -k}, Term{s.Args[1], -within.Hi})
		return atMost(0)
	case lemma.SquareOver: // (x - p*t)^2/t >= 0
		b.plane = append(b.plane, Term{s.Args[0], -2 * at}, Term{s.Args[1], interval.MulUp(at, at)})
		return atLeast(0)
	case lemma.LogSumExp:
		return b.touchLogSumExp(s, point)
	case lemma.Norm:
		return b.touchNorm(s, point)
	}
	return b.touchMonomial(s, point)
}

// curveOf returns the function that a node is of one argument, with two derivatives.
func (b *Bounder) curveOf(z expr.ID, a Interval) (value, slope, bend Interval) {
	s := &b.steps[z]
	if s.op != expr.Div {
		return b.unary(s, a)
	} else if a.Contains(0) {
		return interval.Entire(), interval.Entire(), interval.Entire()
	}
	value = b.constants[b.argsOf(s)[0]].Div(a)
	slope = value.Div(a).Neg()
	return value, slope, slope.Div(a).Scale(-2)
}

// supportLine returns a slope k of the curve z = f(x) near p, and bounds z - k*x on one side: below if f is convex.
func (b *Bounder) supportLine(z, x expr.ID, p float64) (k float64, within Interval) {
	a, sign := b.wanted[x], 1.0
	if !a.Contains(p) || a.IsPoint() {
		return 0, interval.Entire()
	}
	switch bend := b.bendOf(z, a); {
	case bend.IsEmpty() || bend.Lo < 0 && bend.Hi > 0:
		return 0, interval.Entire()
	case bend.Lo < 0:
		sign = -1
	}
	k, within, ok := b.secant(z, x, p)
	if !ok {
		k, within = b.touchCurve(z, a, p, sign)
	}
	switch {
	case within.IsEmpty() || !isNumber(k):
		return 0, interval.Entire()
	case sign < 0:
		return k, atMost(within.Hi)
	}
	return k, atLeast(within.Lo)
}

// bendOf encloses a curve's second derivative, and remembers it for the next tangent over the same range.
func (b *Bounder) bendOf(z expr.ID, a Interval) Interval {
	if b.bends == nil {
		b.bends = slices.Repeat([][2]Interval{{interval.Empty()}}, len(b.steps))
	}
	if b.bends[z][0] != a {
		_, _, bend := b.curveOf(z, a)
		b.bends[z] = [2]Interval{a, bend}
	}
	return b.bends[z][1]
}

// touchCurve encloses the tangent at p, less k*x. The slope k is rounded, which an
// open range would magnify without end. But sign*(f(x) - k*x) is convex, so its least
// value lies between two points where its slopes have opposite signs.
func (b *Bounder) touchCurve(z expr.ID, a Interval, p, sign float64) (k float64, within Interval) {
	value, slope, _ := b.curveOf(z, interval.Point(p))
	if !finite(slope) && p == a.Lo {
		p = min(a.Hi, p+float64(1e-6*min(1, a.Width())))
		value, slope, _ = b.curveOf(z, interval.Point(p))
	}
	if k = slope.Mid(); !finite(slope) || !finite(value) {
		return 0, interval.Entire()
	}
	if reach := 1 + math.Abs(p); a.Width() > 1e6*reach {
		tilt := func(x float64) Interval {
			_, slope, _ := b.curveOf(z, interval.Point(x))
			return slope.Sub(interval.Point(k)).Scale(sign)
		}
		if from := p - reach; from > a.Lo && !tilt(from).IsEmpty() && tilt(from).Hi <= 0 {
			a.Lo = from
		}
		if to := p + reach; to < a.Hi && !tilt(to).IsEmpty() && tilt(to).Lo >= 0 {
			a.Hi = to
		}
	}
	return k, value.Sub(interval.Point(p).Scale(k)).Add(slope.Sub(interval.Point(k)).Mul(a.Sub(interval.Point(p))))
}

// lattice writes a node as offset + step*w, for a whole node w with few values.
func (b *Bounder) lattice(x expr.ID) (offset, step, w Interval, ok bool) {
	const few = 1000
	step = interval.Point(1)
	if s := &b.steps[x]; s.op == expr.Sum && s.to-s.from == 1 {
		offset, step, x = s.value, b.coefs[s.from], b.args[s.from]
	}
	w = b.wanted[x].Inward()
	return offset, step, w, b.steps[x].whole && w.Lo < w.Hi && w.Width() <= few && w.Mag() < 1<<40
}

// secant encloses the line through the curve at the two values of x beside p, less
// k*x. No value lies between them, and beyond them the line is on the tangents' side.
func (b *Bounder) secant(z, x expr.ID, p float64) (k float64, within Interval, ok bool) {
	offset, step, w, ok := b.lattice(x)
	j := max(w.Lo, min(w.Hi-1, math.Floor((p-offset.Mid())/step.Mid())))
	if !ok || !isNumber(j) {
		return 0, within, false
	}
	first, second := offset.Add(step.Scale(j)), offset.Add(step.Scale(j+1))
	if a := b.wanted[x]; first.Meet(a) != first || second.Meet(a) != second {
		return 0, within, false
	}
	low, _, _ := b.curveOf(z, first)
	high, _, _ := b.curveOf(z, second)
	if k = (high.Mid() - low.Mid()) / step.Mid(); !finite(low) || !finite(high) || !isNumber(k) {
		return 0, within, false
	}
	low, high = low.Sub(first.Scale(k)), high.Sub(second.Scale(k))
	return k, low.Add(high.Sub(low).Mul(w.Sub(interval.Point(j)))), true
}

// touchNorm uses the inequality of Cauchy and Schwarz: the norm is at least the
// sum of g[i]*a[i], plus sqrt(c[n]*(1 - the sum of g[i]^2/c[i])).
func (b *Bounder) touchNorm(s *lemma.Shape, point []Multiplier) Interval {
	constant := s.Numbers[len(point)]
	square := constant.Mid()
	for i, p := range point {
		square += float64(s.Numbers[i].Mid() * p.Weight * p.Weight)
	}
	rest, length := interval.Point(1), math.Sqrt(square)*(1+float64(1e-15*float64(4+len(point))))
	for i, p := range point {
		g := s.Numbers[i].Mid() * p.Weight / length
		if !isNumber(g) {
			return interval.Entire()
		}
		b.plane, rest = append(b.plane, Term{s.Args[i], -g}), rest.Sub(interval.Point(g).Sqr().Div(s.Numbers[i]))
	}
	if rest.IsEmpty() || !(rest.Lo >= 0) {
		return interval.Entire()
	}
	return atLeast(rest.Mul(constant).Sqrt().Lo)
}

// touchLogSumExp uses Jensen's inequality: for shares p that add up to exactly 1,
// the logarithm of the sum of terms t[i] is at least the sum of p[i]*log(t[i]/p[i]).
func (b *Bounder) touchLogSumExp(s *lemma.Shape, point []Multiplier) (within Interval) {
	exp, log := elementary.Of(funcs.Exp()), elementary.Of(funcs.Log())
	shares, total := make([]float64, len(s.Numbers)), 0.0
	for i, c := range s.Numbers {
		if shares[i] = c.Mid(); i < len(point) {
			e, _ := exp.Approx(max(-500, min(500, point[i].Weight)))
			shares[i] = float64(shares[i] * e)
		}
		total += shares[i]
	}
	if !(total > 0 && total < math.Inf(1)) {
		return interval.Entire()
	}
	largest, rest := slices.Index(shares, slices.Max(shares)), 1.0
	for i := range shares {
		shares[i] = float64(math.Floor(shares[i]/total*0x1p40) / 0x1p40)
		rest -= shares[i]
	}
	shares[largest] += rest
	for i, p := range shares {
		if p > 0 {
			within = within.Add(log.Enclose(s.Numbers[i].Div(interval.Point(p))).Scale(p))
		}
		if p > 0 && i < len(point) {
			b.plane = append(b.plane, Term{s.Args[i], -p})
		}
	}
	if !finite(within) || shares[largest] <= 0 {
		return interval.Entire()
	}
	return atLeast(within.Lo)
}

// touchMonomial is the plain tangent plane, at a point with positive coordinates.
func (b *Bounder) touchMonomial(s *lemma.Shape, point []Multiplier) Interval {
	at := func(i int) Interval {
		return interval.Point(max(point[i].Weight, 1e-6*min(1, b.wanted[s.Args[i]].Hi), 1e-100))
	}
	value := interval.Point(1)
	for i := range point {
		value = value.Mul(power.Enclose(at(i), s.Numbers[i]))
	}
	within := value
	for i, a := range s.Args {
		slope := value.Mul(s.Numbers[i]).Div(at(i))
		if !finite(slope) {
			return interval.Entire()
		}
		// Rounding the slope to the safe side costs nothing far out, as a >= 0.
		k := slope.Lo
		if s.Kind == lemma.ConcaveMonomial {
			k = slope.Hi
		}
		b.plane, within = append(b.plane, Term{a, -k}), within.Sub(slope.Mul(at(i)))
	}
	if s.Kind == lemma.ConcaveMonomial {
		return atMost(within.Hi)
	}
	return atLeast(within.Lo)
}
