package fit

import (
	"math"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
)

// Tangent is the residuals' linear model at a point, in plain floating point. It ignores
// the constraints, and serves one goroutine.
type Tangent struct {
	*Fit
	convex
	results []float64 // by slot, a value and its slopes
}

// NewTangent returns a Tangent of a fit.
func NewTangent(f *Fit) *Tangent {
	cones := make([]cone, 1+f.variables)
	for k := range cones {
		cones[k] = cone{first: k, end: k + 1}
	}
	cones[0].limit(interval.Point(1))
	t := &Tangent{Fit: f, convex: newConvex(f, cones, false), results: make([]float64, f.slots*(1+len(f.nonlinear)))}
	for i, row := range f.rows {
		t.lost[i] = row.loss.isConstraint()
	}
	return t
}

// Work returns the effort so far, in units of about 3 ns.
func (t *Tangent) Work() int64 { return t.work }

// MoveTo takes the model at x, and returns the value of the fit's Root there, less a
// constant. That is infinite where it is not defined.
func (t *Tangent) MoveTo(x []float64) float64 {
	clear(t.a)
	var from row
	for i, row := range t.rows {
		for o := from.ops; o < row.ops; o++ {
			t.evaluate(&t.ops[o], x)
		}
		t.buildRow(t.row(i), t.terms[from.terms:row.terms], row.divisor, x)
		t.at[i], from = level{t: t.row(i)[0], s: 1}, row
	}
	t.work += int64(8*len(t.ops) + 4*len(t.terms))
	if value, _ := t.unsmoothed(); value < math.Inf(1) {
		return value
	}
	return math.Inf(1)
}

// Offset returns the constant that MoveTo and Step leave out.
func (t *Tangent) Offset() float64 { return t.offset.Mid() }

// Sensitivity returns the length of the residuals' slope by a variable.
func (t *Tangent) Sensitivity(v int) float64 {
	var sum float64
	for i := range t.rows {
		sum += float64(t.row(i)[1+v] * t.row(i)[1+v])
	}
	return math.Sqrt(sum)
}

// Step finds the best step for the model within limits that hold 0, and returns the value that it expects.
func (t *Tangent) Step(limits []Interval, step []float64) float64 {
	for v, x := range limits {
		t.cones[1+v].limit(x)
	}
	t.brief = true
	for range t.stages(math.Inf(-1)) {
	}
	copy(step, t.v[1:])
	value, _ := t.unsmoothed()
	return value
}

func (t *Tangent) of(o int32) []float64 {
	size := 1 + len(t.nonlinear)
	return t.results[int(t.ops[o].slot)*size:][:size]
}

func (t *Tangent) buildRow(out []float64, terms []term, divisor int32, x []float64) {
	for _, u := range terms {
		k, value, parameter := middle(u.coef), 1.0, 1.0
		v := t.groups[u.group].variable
		if v != none {
			parameter = x[v]
		}
		if u.op != none {
			result := t.of(u.op)
			value = result[0]
			for j, w := range t.nonlinear {
				out[1+w] += float64(k * parameter * result[1+j])
			}
		}
		if out[0] += float64(k * parameter * value); v != none {
			out[1+v] += float64(k * value)
		}
	}
	if divisor != none {
		q := t.of(divisor)
		for j, w := range t.nonlinear {
			out[1+w] -= float64(out[0] / q[0] * q[1+j])
		}
		for j := range out {
			out[j] /= q[0]
		}
	}
	for j, slope := range out[1:] {
		if !(math.Abs(slope) < vast && math.Abs(slope) > tiny) {
			out[1+j] = 0
		}
	}
}

func middle(x Interval) float64 { return float64(0.5*x.Lo) + float64(0.5*x.Hi) }

func (t *Tangent) evaluate(o *op, x []float64) {
	size := 1 + len(t.nonlinear)
	z := t.results[int(o.slot)*size:][:size]
	clear(z)
	switch o.code {
	case opParameter:
		z[0], z[1+o.a] = x[t.nonlinear[o.a]], 1
	case opConstant:
		z[0] = middle(o.shift)
	case opAdd:
		copy(z, t.of(o.a))
		addScaled(z, middle(o.k), t.of(o.b))
	case opMul:
		if a, b := t.of(o.a), t.of(o.b); !isZero(a) && !isZero(b) { // a branch that is not taken may be undefined
			addScaled(z, a[0], b)
			addScaled(z[1:], b[0], a[1:])
		}
	case opPow:
		if a := t.of(o.a)[0]; a != 0 || t.of(o.b)[0] <= 0 {
			copy(z, t.of(o.c))
		}
	default:
		a := t.of(o.a)
		value, slope := o.approximate(a[0])
		z[0] = value
		if slope != 0 {
			addScaled(z[1:], slope, a[1:])
		}
	}
}

func isZero(result []float64) bool {
	for _, x := range result {
		if x != 0 {
			return false
		}
	}
	return true
}

// approximate returns the value and the slope of an operation with one argument.
func (o *op) approximate(a float64) (value, slope float64) {
	switch o.code {
	case opLine:
		return float64(middle(o.k)*a) + middle(o.shift), middle(o.k)
	case opSquare:
		return a * a, 2 * a
	case opInverse:
		return 1 / a, -1 / (a * a)
	case opAbs:
		return math.Abs(a), math.Copysign(1, a)
	case opStep:
		if a <= 0 {
			return 1, 0
		}
		return 0, 0
	}
	if a < -270 && o.fn == elementary.Of(funcs.Exp()) {
		return 0, 0 // below tiny
	}
	return o.fn.Approx(a)
}
