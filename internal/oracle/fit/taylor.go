package fit

import (
	"math"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/power"
)

// A Taylor model (Berz and Makino) is a polynomial with a bound on its distance
// from a function. These have degree 2, in coordinates that run from -1 to 1 over
// the box, so their error falls with the cube of its width. On a box too wide for
// that, a model is just an interval.
//
// Coefficients are rounded to nearest. Each operation adds to the error a multiple
// of the unit roundoff times the size of what it summed, which covers that.
//
// A model holds wherever its function is defined. Where that is not, it holds
// for some made-up value, so that a branch which is not taken does no harm.

const (
	roundoff = 0x1p-53
	// outward makes up for the roundings in a sum of a few hundred positive products.
	outward = 1 + 0x1p-40
	// tiny covers underflow, and keeps clear of the slow subnormal numbers.
	tiny = 0x1p-400
	// vast is the size past which a model is of no use, since its square may overflow.
	vast = 0x1p400
)

type model struct {
	centre       float64
	coefs        []float64 // by a monomial's place
	linear, bent float64   // the sums of the magnitudes of those of degree 1, and of degree 2
	err          float64   // perhaps infinite
	span         Interval  // holds the values too; not empty
	// blame says roughly how much of the error is due to each parameter. It only steers splits.
	blame []float64
}

func newModels(count, parameters int) []model {
	size := parameters * (parameters + 3) / 2
	models, room := make([]model, count), make([]float64, count*(size+parameters))
	for i := range models {
		models[i].coefs, models[i].blame, room = room[:size], room[size:size+parameters], room[size+parameters:]
	}
	return models
}

// size bounds the polynomial.
func (m *model) size() float64 { return math.Abs(m.centre) + m.linear + m.bent }

// midRad returns a number in x, and how far the ends are from it at most.
func midRad(x Interval) (mid, rad float64) {
	if x.Lo == x.Hi {
		return x.Lo, 0
	} else if mid = float64(0.5*x.Lo) + float64(0.5*x.Hi); !(math.Abs(mid) <= math.MaxFloat64) {
		return 0, math.Inf(1)
	}
	return mid, float64(max(x.Hi-mid, mid-x.Lo) * (1 + 4*roundoff))
}

// expander computes the models of a fit's operations over a box.
type expander struct {
	*Fit
	models   []model // by slot
	spare    *model
	variable []Interval
}

func (e *expander) of(o int32) *model { return &e.models[e.ops[o].slot] }

func (e *expander) expand(o *op) {
	z := &e.models[o.slot]
	clear(z.coefs)
	clear(z.blame)
	switch o.code {
	case opParameter:
		z.span, z.err = e.variable[e.nonlinear[o.a]], 0
		if z.centre, z.coefs[o.a] = midRad(z.span); z.coefs[o.a] > vast {
			z.blame[o.a] = vast
		}
	case opConstant:
		z.span, z.err = o.shift, math.Inf(1)
	case opLine:
		z.centre, z.err = midRad(o.shift)
		z.span = o.shift
		z.addTimes(o.k, e.of(o.a), o.support)
	case opAdd:
		z.set(e.of(o.a))
		z.addTimes(o.k, e.of(o.b), o.support)
	case opMul:
		z.product(e.of(o.a), e.of(o.b), o.support)
	case opSquare:
		z.product(e.of(o.a), e.of(o.a), o.support)
		z.span = e.of(o.a).span.Sqr()
	case opPow:
		if a, b := e.of(o.a), e.of(o.b); a.span.Lo > 0 {
			z.set(e.of(o.c))
		} else {
			z.giveUp(power.Enclose(a.span, b.span), o.support, a, b)
		}
	case opAbs:
		z.abs(e.of(o.a), o.support)
	case opStep:
		z.step(e.of(o.a), o.support)
	default:
		e.compose(z, o)
	}
	z.finish(o.support)
}

func (m *model) set(a *model) {
	m.centre, m.err, m.span, m.linear, m.bent = a.centre, a.err, a.span, a.linear, a.bent
	copy(m.coefs, a.coefs)
	copy(m.blame, a.blame)
}

// addTimes adds k*a.
func (m *model) addTimes(k Interval, a *model, s *support) {
	mid, rad := midRad(k)
	size, mag := math.Abs(m.centre), k.Mag()
	m.centre += float64(mid * a.centre)
	for _, u := range s.monomials {
		size += math.Abs(m.coefs[u.place])
		m.coefs[u.place] += float64(mid * a.coefs[u.place])
	}
	for _, j := range s.parameters {
		m.blame[j] += float64(mag * a.blame[j])
	}
	m.err += float64(mag*a.err) + float64((rad+float64(3*roundoff*mag))*a.size()) + float64(2*roundoff*size)
	m.span = m.span.Add(k.Mul(a.span))
}

// product uses (p + d)*(q + e) = p*q + d*(q + e) + p*e, for polynomials p and q with errors d and e.
func (m *model) product(a, b *model, s *support) {
	if m.span = a.span.Mul(b.span); m.span == (Interval{}) {
		m.err = math.Inf(1)
		return
	}
	m.centre = float64(a.centre * b.centre)
	for _, u := range s.monomials {
		c := float64(a.centre*b.coefs[u.place]) + float64(b.centre*a.coefs[u.place])
		if u.l != none {
			if c += float64(a.coefs[u.j] * b.coefs[u.l]); u.l != u.j {
				c += float64(a.coefs[u.l] * b.coefs[u.j])
			}
		}
		m.coefs[u.place] = c
	}
	dropped := float64(a.linear*b.bent) + float64(a.bent*(b.linear+b.bent))
	reachA, reachB := min(a.size(), vast), min(b.span.Mag(), vast)
	m.err = dropped + float64(a.err*b.span.Mag()) + float64(b.err*a.size()) + float64(5*roundoff*a.size()*b.size())
	for _, j := range s.parameters {
		m.blame[j] = float64(a.blame[j]*reachB) + float64(b.blame[j]*reachA)
	}
	m.accuse(a, float64(0.5*dropped), s)
	m.accuse(b, float64(0.5*dropped), s)
}

// accuse shares out the blame for an error as the parameters move a.
func (m *model) accuse(a *model, err float64, s *support) {
	if !(err > 0) {
		return
	}
	total := tiny
	for _, j := range s.parameters {
		total += math.Abs(a.coefs[j]) + a.blame[j]
	}
	share := min(err, vast) / total
	for _, j := range s.parameters {
		m.blame[j] += float64(share * (math.Abs(a.coefs[j]) + a.blame[j]))
	}
}

// giveUp makes the model an interval, and blames the arguments for its width.
func (m *model) giveUp(span Interval, s *support, arguments ...*model) {
	m.span, m.err = span, math.Inf(1)
	width := span.Width()
	if span.IsEmpty() {
		width = vast
	}
	for _, a := range arguments {
		m.accuse(a, float64(0.5*width), s)
	}
}

func (m *model) abs(a *model, s *support) {
	m.centre, m.err, m.span = 0, 0, Interval{}
	switch {
	case a.span.Lo >= 0:
		m.set(a)
	case a.span.Hi <= 0:
		m.addTimes(interval.Point(-1), a, s)
	case a.span.Mag() > vast:
		m.giveUp(a.span.Abs(), s, a)
	default:
		// For any k from -1 to 1, |x| - k*x is at least 0, and is greatest at an end.
		k := (a.span.Hi + a.span.Lo) / (a.span.Hi - a.span.Lo)
		gap := max(interval.MulUp(a.span.Hi, interval.SubUp(1, k)), interval.MulUp(-a.span.Lo, interval.AddUp(1, k)))
		m.centre, m.err = midRad(Interval{Lo: 0, Hi: gap})
		m.accuse(a, m.err, s)
		m.addTimes(interval.Point(k), a, s)
		m.span = a.span.Abs()
	}
}

func (m *model) step(a *model, s *support) {
	span := Interval{Lo: 0, Hi: 1}
	if a.span.Hi < 0 {
		span.Lo = 1
	} else if a.span.Lo > 0 {
		span.Hi = 0
	}
	m.giveUp(span, s, a)
}

// compose applies a smooth function, by its Taylor polynomial about the middle of its argument's span.
func (e *expander) compose(z *model, o *op) {
	a, one := e.of(o.a), interval.Point(1)
	x := a.span
	mid, rad := midRad(x)
	at := interval.Point(mid)
	var y, value, slope, bend Interval
	var smooth bool
	if o.code == opInverse {
		y, value, smooth = one.Div(x), one.Div(at), !x.Contains(0)
		slope = value.Sqr().Neg()
		bend = slope.Mul(value).Scale(-2)
	} else if y = o.fn.Enclose(x); y.Mag() > tiny && rad < o.widest() && o.fn.Domain().Covers(x, y) {
		value, smooth = o.fn.Enclose(at), true
		slope, bend = o.fn.Slope(at, value), o.fn.Bend(at, value)
	}
	if !smooth || !(max(rad, y.Mag(), slope.Mag(), bend.Mag()) < vast) || slope.IsEmpty() || bend.IsEmpty() {
		z.giveUp(y, o.support, a)
		return
	}
	bend = bend.Scale(0.5)
	d := x.Sub(at)
	rest := o.remainder(x, y, at, [3]Interval{value, slope, bend})
	if rest.IsEmpty() || !(rest.Width() < y.Width()) {
		z.giveUp(y, o.support, a)
		return
	}
	// The offset from the middle is a with another centre. It is lent for the two products.
	offset, squared := *a, e.spare
	offset.centre, offset.span = a.centre-mid, d
	offset.err += float64(roundoff * math.Abs(offset.centre))
	clear(squared.coefs)
	clear(squared.blame)
	squared.product(&offset, &offset, o.support)
	squared.span = d.Sqr()
	squared.finish(o.support)

	z.centre, z.err = midRad(value.Add(rest))
	z.accuse(a, z.err, o.support)
	z.addTimes(slope, &offset, o.support)
	z.addTimes(bend, squared, o.support)
	z.span = y
}

// widest returns a radius past which a Taylor polynomial of the function is worse than an interval.
func (o *op) widest() float64 {
	switch o.fn {
	case elementary.Of(funcs.Exp()), elementary.Of(funcs.Sin()), elementary.Of(funcs.Cos()):
		return 2.5
	}
	return vast
}

// remainder encloses a function less its Taylor polynomial of degree 2 at a point of x. The function takes the values y.
func (o *op) remainder(x, y, at Interval, coefs [3]Interval) Interval {
	d := x.Sub(at)
	switch o.fn {
	case nil, elementary.Of(funcs.Exp()), elementary.Of(funcs.Log()), elementary.Of(funcs.Sqrt()):
		// The first and third derivatives keep one and the same sign, so the remainder rises or falls with the function.
		least, most := x.Lo, x.Hi
		if o.code == opInverse {
			least, most = most, least
		}
		polynomial := func(end float64) Interval {
			d := interval.Point(end).Sub(at)
			return coefs[2].Mul(d).Add(coefs[1]).Mul(d).Add(coefs[0])
		}
		return Interval{Lo: interval.SubDown(y.Lo, polynomial(least).Hi), Hi: interval.SubUp(y.Hi, polynomial(most).Lo)}
	case elementary.Of(funcs.Sin()), elementary.Of(funcs.Cos()):
		return d.PowInt(3).Mul(Interval{Lo: -1, Hi: 1}).Div(interval.Point(6))
	}
	return o.fn.Bend(x, y).Scale(0.5).Sub(coefs[2]).Mul(d.Sqr())
}

// finish sums the coefficients, narrows the span by the polynomial, and keeps only the span if that says more.
func (m *model) finish(s *support) {
	m.linear, m.bent = 0, 0
	var below, above float64 // how far the terms of degree 2 reach
	for _, j := range s.parameters {
		m.linear += math.Abs(m.coefs[j])
	}
	for _, u := range s.quadratic() {
		c := m.coefs[u.place]
		if m.bent += math.Abs(c); u.j != u.l || c < 0 {
			below += math.Abs(c)
		}
		if u.j != u.l || c > 0 {
			above += math.Abs(c)
		}
	}
	m.err = float64(m.err*outward) + tiny
	if m.size()+m.err < vast {
		reach := m.linear + m.err
		m.span = m.span.Meet(Interval{
			Lo: interval.SubDown(m.centre, float64((reach+below)*outward)), Hi: interval.AddUp(m.centre, float64((reach+above)*outward)),
		})
	}
	if m.span.IsEmpty() {
		m.span = interval.Entire()
	}
	if mid, rad := midRad(m.span); !(m.err < rad && m.size()+m.err < vast) {
		m.flatten(mid, rad, s)
	}
}

func (m *model) flatten(mid, rad float64, s *support) {
	total := tiny
	for _, j := range s.parameters {
		if m.blame[j] += math.Abs(m.coefs[j]); !(m.blame[j] < vast) {
			m.blame[j] = vast
		}
		total += m.blame[j]
	}
	for _, j := range s.parameters {
		m.blame[j] *= min(rad, vast) / total
	}
	clear(m.coefs)
	if m.centre, m.err, m.linear, m.bent = mid, rad, 0, 0; m.span.Mag() < tiny {
		m.centre, m.err = 0, tiny
		clear(m.blame)
	}
}
