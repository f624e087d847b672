package fit

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
)

// A row is a sum of linear parameters c times Taylor models. Each product of a c
// with a monomial becomes a variable of its own, between -|c| and |c|; a square
// is first moved to run from -1 to 1. The row is then linear, up to an error that
// is a sum of multiples of the |c|. So the loss depends on how large a c is, and
// not on how wide its range is, and there is no need to split that range.
//
// Where several c multiply functions of one parameter, their products with it
// would be free to disagree. Such a c is measured from an end of its range, its
// anchor, so that most of it goes to group 0. The freedom then shrinks with the
// range, which dual.go narrows.
//
// For a row n/q, the chord of q^2 takes the place of q^2. A square over a linear
// function is convex, and a pole does it no harm.

// Relaxation bounds a fit over one box at a time. It serves one goroutine.
type Relaxation struct {
	expander
	convex
	anchors []float64
	blame   []float64 // by row, group and nonlinear parameter
	chords  []float64 // likewise for the chord, by row and nonlinear parameter
	unit    model     // the number 1
	solved  bool
	dual
}

// NewRelaxation returns a Relaxation of a fit.
func NewRelaxation(f *Fit) *Relaxation {
	m := len(f.nonlinear)
	models := newModels(f.slots+2, m)
	r := &Relaxation{
		expander: expander{Fit: f, models: models, spare: &models[f.slots]}, unit: models[f.slots+1],
		anchors: make([]float64, len(f.groups)), blame: make([]float64, len(f.rows)*len(f.groups)*m),
	}
	r.unit.centre = 1
	cones := make([]cone, len(f.groups))
	for k, g := range f.groups {
		cones[k] = cone{first: g.first, end: g.end()}
	}
	if r.convex = newConvex(f, cones, f.quotients); f.quotients {
		r.chords = make([]float64, len(f.rows)*m)
	}
	return r
}

// Work returns the effort so far, in units of about 3 ns.
func (r *Relaxation) Work() int64 { return r.work }

// Narrow shrinks the ranges of the linear parameters in place, and returns a number
// that the fit's Root is not below. Both hold for the feasible points where it is at most cut.
func (r *Relaxation) Narrow(box []Interval, cut float64) (lower float64) {
	if r.variable, r.solved = box, false; r.unsigned() != none {
		return math.Inf(-1)
	}
	r.build()
	cut = interval.SubUp(cut, r.offset.Lo)
	lower, r.solved = math.Inf(-1), true
	for range r.stages(cut) {
		if lower = max(lower, r.certify(r.y, cut)); lower > cut {
			break
		}
		r.proved = lower
	}
	if lower <= cut && !r.narrowLoose(lower, cut) {
		lower = math.Inf(1)
	}
	if lower > cut { // by now that is known only of the points up to the cut
		return math.Inf(1)
	}
	return interval.AddDown(lower, r.offset.Lo)
}

// unsigned returns a linear variable that has both signs and no bound, or none.
func (r *Relaxation) unsigned() int {
	for _, g := range r.groups[1:] {
		if x := r.variable[g.variable]; x.Lo < 0 && x.Hi > 0 && x.Mag() > vast {
			return g.variable
		}
	}
	return none
}

// build fills in the convex problem for the box.
func (r *Relaxation) build() {
	r.cones[0].limit(interval.Point(1))
	for k := 1; k < len(r.groups); k++ {
		x := r.variable[r.groups[k].variable]
		if r.anchors[k] = 0; r.groups[k].coupled {
			r.anchors[k] = max(x.Lo, min(x.Hi, 0))
		}
		r.cones[k].limit(x.Sub(interval.Point(r.anchors[k])))
	}
	clear(r.a)
	clear(r.e)
	clear(r.blame)
	var from row
	for i, row := range r.rows {
		for o := from.ops; o < row.ops; o++ {
			r.expand(&r.ops[o])
		}
		r.buildRow(i, r.terms[from.terms:row.terms])
		from = row
	}
	r.work += int64(60*len(r.ops) + 15*len(r.terms))
}

func (r *Relaxation) buildRow(i int, terms []term) {
	// Each term costs a column two roundings, and so does each row of a block in the dual.
	rounding := float64(float64(2*len(terms)+len(r.nonlinear)+blockRows+4) * roundoff)
	size := 0.0
	for _, t := range terms {
		m := &r.unit
		if t.op != none {
			m = r.of(t.op)
		}
		size += r.addTerm(i, int(t.group), t.coef, m, rounding)
		if anchor := r.anchors[t.group]; anchor != 0 {
			size += r.addTerm(i, 0, t.coef.Scale(anchor), m, rounding)
		}
	}
	if r.quotients {
		size += r.buildChord(i)
	}
	if r.lost[i] = !(size < vast); r.lost[i] {
		clear(r.row(i))
		clear(r.errors(i))
		if r.quotients {
			clear(r.divisor(i))
		}
	}
}

// addTerm adds coef*m to a group's part of a row, and returns its size.
func (r *Relaxation) addTerm(i, k int, coef Interval, m *model, rounding float64) float64 {
	g := &r.groups[k]
	mid, rad := midRad(coef)
	mag := coef.Mag()
	m.addTo(r.row(i)[g.first:g.end()], mid, g.support)
	err := float64((float64(mag*m.err)+float64((rad+float64(rounding*mag))*m.size()))*outward) + tiny
	r.errors(i)[k] = float64((r.errors(i)[k] + err) * (1 + 4*roundoff))
	blame := r.blameOf(i, k)
	for _, j := range g.parameters {
		blame[j] += float64(mag * m.blame[j])
	}
	return float64(mag*m.size()) + err
}

// addTo adds k times the polynomial to a group's columns, with x^2 written as 1/2 + (2*x^2 - 1)/2.
func (m *model) addTo(columns []float64, k float64, s *support) {
	centre := m.centre
	if m.linear+m.bent > 0 {
		for n, u := range s.monomials {
			c := m.coefs[u.place]
			if u.j == u.l {
				c = float64(0.5 * c)
				centre += c
			}
			columns[n+1] += float64(k * c)
		}
	}
	columns[0] += float64(k * centre)
}

// buildChord puts a linear function above the square of a row's divisor, and returns its size.
func (r *Relaxation) buildChord(i int) float64 {
	chord, m := r.divisor(i), len(r.nonlinear)
	clear(chord)
	if r.rows[i].divisor == none {
		chord[0] = 1
		return 0
	}
	// With q = centre + d and |d| <= reach, q^2 is at most centre^2 + 2*centre*d + reach^2.
	q := r.of(r.rows[i].divisor)
	reach := float64((q.linear + q.bent + q.err) * outward)
	size := float64((math.Abs(q.centre) + reach) * (math.Abs(q.centre) + reach))
	q.addTo(chord, 2*q.centre, r.groups[0].support)
	chord[0] += float64(reach*reach) - float64(q.centre*q.centre) + float64(2*math.Abs(q.centre)*q.err) + float64(4*(blockRows+16)*roundoff*size) + tiny
	for j := range m {
		r.chords[i*m+j] = float64(reach * (math.Abs(q.coefs[j]) + q.blame[j]))
	}
	return size
}

func (r *Relaxation) blameOf(i, k int) []float64 {
	m := len(r.nonlinear)
	return r.blame[(i*len(r.groups)+k)*m:][:m]
}
