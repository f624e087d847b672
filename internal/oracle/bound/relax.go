package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A linear relaxation treats each node that is not a sum as an unknown of its
// own, tied to its arguments by rows that hold at every wanted point: McCormick's
// planes for a product, tangents and a secant for a function.

// Term is a multiple of a node's value.
type Term struct {
	Node expr.ID
	Coef float64
}

// Row says that the sum of its terms lies in Range. The first term is the node
// that the row is about. A term with a zero Coef counts for nothing.
type Row struct {
	Terms []Term
	Range Interval
}

type relaxation struct {
	rows       []Row
	ownRows    int
	rowTerms   []Term        // of all the rows
	plane      []Term        // of one tangent
	bends      [][2]Interval // per node: a range, and the second derivative over it
	weights    []Interval    // per node, for Combine
	factors    []Interval    // per multiplier
	expansions map[expr.ID]linear
}

// Rows returns what the last Relax step found, and the Tangent steps since.
func (b *Bounder) Rows() []Row { return b.rows }

// OwnRows returns how many of the Rows come before those of lemmas and tangents.
func (b *Bounder) OwnRows() int { return b.ownRows }

// relax finds the rows for the box as propagation last left it. Lemmas may refute it.
func (b *Bounder) relax() bool {
	if b.rows = b.rows[:0]; !b.encloseLemmas() {
		return false
	}
	for _, id := range b.live {
		if s := &b.steps[id]; s.strict {
			b.relaxNode(id, s)
		}
	}
	b.ownRows = len(b.rows)
	for _, id := range b.extra {
		b.relaxNode(id, &b.steps[id])
	}
	for _, p := range b.set.Products {
		b.relaxProduct(p.Node, p.Node, p.X, p.Y)
	}
	b.Work += 4 * b.cost
	return true
}

// Wanted encloses a node at the wanted points of the box.
func (b *Bounder) Wanted(id expr.ID) Interval { return b.wanted[id] }

// addRow adds a row unless it says nothing.
func (b *Bounder) addRow(within Interval, terms ...Term) (added bool) {
	if within.IsEmpty() || within == interval.Entire() || slices.ContainsFunc(terms, func(t Term) bool { return !isNumber(t.Coef) }) {
		return false
	}
	b.appendRow(within, terms...)
	return true
}

func (b *Bounder) appendRow(within Interval, terms ...Term) {
	if len(b.rows) == 0 {
		b.rowTerms = b.rowTerms[:0]
	}
	b.rowTerms = append(b.rowTerms, terms...)
	b.rows = append(b.rows, Row{b.rowTerms[len(b.rowTerms)-len(terms):], within})
}

func (b *Bounder) relaxNode(z expr.ID, s *step) {
	args, own := b.argsOf(s), Term{z, 1}
	x := args[0]
	switch {
	case s.op == expr.Sum:
		if b.pinned[z] {
			b.addRow(b.wanted[z], own)
		}
	case s.op == expr.Mul:
		b.relaxProduct(z, z, x, args[1])
	case s.op == expr.Div:
		b.relaxProduct(z, x, z, args[1])
		if b.steps[x].constant {
			b.relaxCurve(z, args[1])
		}
	case b.isUnary(s):
		b.relaxCurve(z, x)
	case s.op == expr.Atan2:
		b.relaxAngle(z, x, args[1])
	case s.op == expr.Abs:
		b.addRow(atLeast(0), own, Term{x, -1})
		b.addRow(atLeast(0), own, Term{x, 1})
		a := b.wanted[x]
		b.addChord(z, x, interval.Point(math.Abs(a.Lo)), interval.Point(math.Abs(a.Hi)), atMost(0))
	case s.op == expr.Min, s.op == expr.Max:
		for _, a := range args {
			b.addRow(b.sideOf(s.op, z, a, args), own, Term{a, -1})
		}
	case s.op == expr.Element:
		b.relaxElement(z, args)
	case s.op == expr.Floor:
		b.addRow(Interval{Lo: -1, Hi: 0}, own, Term{x, -1})
	case s.op == expr.Not && !b.wanted[z].IsPoint():
		b.addRow(interval.Point(1), own, Term{x, 1})
	case s.test != nil && !b.wanted[z].IsPoint():
		b.relaxComparison(z, x, s.test)
	}
}

// sideOf encloses z - a, for z the least or greatest of args.
func (b *Bounder) sideOf(op expr.Op, z, a expr.ID, args []expr.ID) Interval {
	side := atLeast(0)
	if op == expr.Min {
		side = atMost(0)
	}
	// Among a few arguments, z exceeds a by no more than another one can.
	const few = 8
	if len(args) > few {
		return side.Meet(b.wanted[z].Sub(b.wanted[a]))
	}
	lead := Interval{}
	for _, other := range args {
		if other != a {
			lead = lead.Hull(b.wanted[other].Sub(b.wanted[a]))
		}
	}
	return side.Meet(lead)
}

// relaxProduct relaxes p = x*y by (x - u)*(y - w) = p - w*x - u*y + u*w, at the
// corners (u, w), where the left side has a known sign. The rows are about owner.
func (b *Bounder) relaxProduct(owner, p, x, y expr.ID) {
	rx, ry := b.wanted[x], b.wanted[y]
	add := func(u, w float64) {
		if math.IsInf(u, 0) || math.IsInf(w, 0) {
			return
		}
		pu, pw := interval.Point(u), interval.Point(w)
		within := rx.Sub(pu).Mul(ry.Sub(pw)).Sub(pu.Mul(pw))
		if owner == p {
			b.addRow(within, Term{p, 1}, Term{x, -w}, Term{y, -u})
		} else {
			b.addRow(within, Term{x, -w}, Term{p, 1}, Term{y, -u})
		}
	}
	switch {
	case b.steps[x].constant || b.steps[y].constant || isThin(rx) || isThin(ry):
		add(rx.Mid(), ry.Mid())
	default:
		add(rx.Lo, ry.Lo)
		add(rx.Lo, ry.Hi)
		add(rx.Hi, ry.Lo)
		add(rx.Hi, ry.Hi)
	}
}

// isThin reports whether a range is as good as a point.
func isThin(x Interval) bool { return finite(x) && x.Width() <= 1e-11*x.Mag() }

// relaxCurve relaxes z = f(x). A tangent at p is off by bend*(x - p)^2/2, and the
// chord by bend*(x - lo)*(x - hi)/2, with bend a second derivative within the range.
func (b *Bounder) relaxCurve(z, x expr.ID) {
	a := b.wanted[x]
	if !finite(a) || a.IsPoint() {
		return
	}
	if _, _, w, ok := b.lattice(x); ok && w.Width() == 1 {
		if k, within, ok := b.secant(z, x, a.Lo); ok {
			b.addRow(within, Term{z, 1}, Term{x, -k})
			return
		}
	}
	bend := b.bendOf(z, a)
	if bend == interval.Entire() || bend.IsEmpty() {
		return
	}
	var values [3]Interval
	for i, at := range [...]float64{a.Lo, a.Mid(), a.Hi} {
		p := interval.Point(at)
		value, slope, _ := b.curveOf(z, p)
		if values[i] = value; !finite(slope) || i != 1 && bend.Lo < 0 && bend.Hi > 0 {
			continue
		}
		k, offset := interval.Point(slope.Mid()), a.Sub(p)
		within := value.Sub(k.Mul(p)).Add(slope.Sub(k).Mul(offset)).Add(bend.Mul(offset.Sqr()).Scale(0.5))
		b.addRow(within, Term{z, 1}, Term{x, -k.Lo})
	}
	b.addChord(z, x, values[0], values[2], bend.Mul(Interval{Lo: 0, Hi: a.Width()}.Sqr()).Scale(-0.125))
}

// addChord adds the line through z's values at the ends of x's range, from which z departs by sag.
func (b *Bounder) addChord(z, x expr.ID, first, last, sag Interval) {
	a := b.wanted[x]
	if !finite(a) || a.IsPoint() || !finite(first) || !finite(last) {
		return
	}
	k := (last.Lo - first.Lo) / (a.Hi - a.Lo)
	if math.IsInf(k, 0) || math.IsNaN(k) {
		return
	}
	ends := first.Sub(interval.Point(a.Lo).Scale(k)).Hull(last.Sub(interval.Point(a.Hi).Scale(k)))
	b.addRow(ends.Add(sag), Term{z, 1}, Term{x, -k})
}

// relaxComparison joins the values that x has where z is 0 to those where z is 1.
func (b *Bounder) relaxComparison(z, x expr.ID, test *comparison) {
	no, yes := test.backward(b.wanted[x], false), test.backward(b.wanted[x], true)
	if !finite(no) || !finite(yes) {
		return
	}
	for _, k := range [...]float64{yes.Lo - no.Lo, yes.Hi - no.Hi} {
		if !math.IsInf(k, 0) {
			b.addRow(no.Hull(yes.Sub(interval.Point(k))), Term{z, -k}, Term{x, 1})
		}
	}
}
