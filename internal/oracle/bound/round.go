package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Mixed-integer rounding (Nemhauser and Wolsey) makes a cut from any weighted sum
// of lines; Gomory's cuts are the case where the weights come from a tableau.
// Each line's own sum counts as one more variable, so that the weighted lines
// give an equation. Each variable is measured from one end of its range in the
// scope, as t >= 0, which gives sum a*t <= b. With f the fraction of b,
//
//	sum g(a)*t <= floor(b),   g(a) = floor(a) + max(0, frac(a) - f)/(1 - f)  if t is whole,
//	                          g(a) = min(0, a)/(1 - f)                       if not.
//
// As t >= 0, each a and g(a) may be rounded down and b up. So the cut is safe for
// any weights (Cook, Dash, Fukasawa and Goycoolea).

// rounding is the working memory of a cut.
type rounding struct {
	dense   []Interval // per variable
	support []int
	flipped []bool // per variable, then per line
}

// distance is a variable or a line's sum, measured from an end: t = sign*(x - end).
type distance struct {
	index     int // a variable, or after those, a line
	sign, end float64
	coef      float64
	whole     bool
}

// addEntries adds a multiple of some entries to the dense row.
func (b *Bounder) addEntries(entries []Entry, weight float64) {
	for _, e := range entries {
		b.addEntry(e.Var, times(e.Coef, interval.Point(weight)))
	}
	b.Work += 4 * int64(len(entries))
}

func (b *Bounder) addEntry(v int, coef Interval) {
	if b.dense[v] == (Interval{}) {
		b.support = append(b.support, v)
	}
	b.dense[v] = b.dense[v].Add(coef)
}

// takeEntries empties the dense row.
func (b *Bounder) takeEntries() []Entry {
	entries := make([]Entry, 0, len(b.support))
	slices.Sort(b.support)
	for _, v := range b.support {
		if c := b.dense[v]; c != (Interval{}) {
			entries, b.dense[v] = append(entries, Entry{v, c}), Interval{}
		}
	}
	b.support = b.support[:0]
	return entries
}

// deriveCut returns the cut of a Round step. Its multipliers number
// the Lines. Its Vars are measured from their upper ends; lines count on from
// the last variable.
func (b *Bounder) deriveCut(s Step) (Line, bool) {
	n := len(b.box)
	if !b.pooled || slices.ContainsFunc(s.Multipliers, func(m Multiplier) bool {
		return m.Row < 0 || m.Row >= len(b.Pool.lines) || !isNumber(m.Weight)
	}) {
		return Line{}, false
	}
	if b.dense == nil {
		b.dense = make([]Interval, n)
	}
	b.flipped = append(b.flipped[:0], make([]bool, n+len(b.Pool.lines))...)
	for _, k := range s.Vars {
		if k >= 0 && k < len(b.flipped) {
			b.flipped[k] = true
		}
	}
	distances, limit := b.measure(s.Multipliers)
	// Only then is the fraction exact and the cut worth having.
	floor := math.Floor(limit)
	if f := limit - floor; !(math.Abs(limit) < 1<<40 && f > 1e-6 && f < 1-1e-9) {
		return Line{}, false
	}
	fraction, total := interval.Point(limit).Sub(interval.Point(floor)), interval.Point(floor)
	for _, d := range distances {
		g := d.sign * roundedCoef(d.coef, fraction, d.whole)
		if g == 0 {
			continue
		} else if !isNumber(g) {
			total = interval.Entire()
		} else if total = total.Add(interval.Point(d.end).Scale(g)); d.index < n {
			b.addEntry(d.index, interval.Point(g))
		} else {
			b.addEntries(b.Pool.lines[d.index-n].Entries, g)
		}
	}
	return b.plainLine(b.takeEntries(), total.Hi)
}

// measure adds up the lines, as sum coef*t <= limit. The limit is infinite if a variable has no end.
func (b *Bounder) measure(multipliers []Multiplier) (distances []distance, limit float64) {
	add := func(index int, coef, within Interval, whole bool) {
		d := distance{index: index, sign: 1, end: within.Lo, coef: coef.Lo, whole: whole}
		if !isNumber(within.Lo) || b.flipped[index] && isNumber(within.Hi) {
			d.sign, d.end, d.coef = -1, within.Hi, -coef.Hi
		}
		if !isNumber(d.end) || !finite(coef) {
			limit = math.Inf(1)
			return
		}
		if limit = interval.SubUp(limit, coef.Scale(d.end).Lo); !within.IsPoint() {
			distances = append(distances, d)
		}
	}
	for _, m := range multipliers {
		line := &b.Pool.lines[m.Row]
		b.addEntries(line.Entries, m.Weight)
		add(len(b.box)+m.Row, interval.Point(-m.Weight), line.Range, line.Whole)
	}
	whole := b.linearPart().whole
	for _, e := range b.takeEntries() {
		add(e.Var, e.Coef, b.Pool.scope[e.Var], whole[e.Var])
	}
	b.Work += 30 * int64(len(distances))
	return distances, limit
}

// roundedCoef returns g(a), rounded down.
func roundedCoef(a float64, f Interval, whole bool) float64 {
	rest := interval.Point(1).Sub(f)
	if !whole {
		return interval.DivDown(min(0, a), rest.Lo)
	}
	floor := math.Floor(a)
	return interval.AddDown(floor, interval.DivDown(max(0, interval.SubDown(interval.SubDown(a, floor), f.Hi)), rest.Hi))
}

// plainLine turns sum entries <= limit into a line whose coefficients are points,
// without those that hardly matter. The limit pays for each change.
func (b *Bounder) plainLine(entries []Entry, limit float64) (Line, bool) {
	const slight = 1e-7 // beside 1, the step of the rounded sum
	kept := entries[:0]
	for _, e := range entries {
		x, coef := b.Pool.scope[e.Var], e.Coef.Lo
		switch {
		case !finite(e.Coef):
			return Line{}, false
		case e.Coef.Mag()*(x.Hi-x.Lo) < slight:
			coef = 0
		case math.Abs(x.Lo) > math.Abs(x.Hi):
			coef = e.Coef.Hi
		}
		if limit = interval.AddUp(limit, interval.Point(coef).Sub(e.Coef).Mul(x).Hi); coef == 0 {
			continue
		} else if !isCoefficient(interval.Point(coef)) {
			return Line{}, false
		}
		kept = append(kept, Entry{e.Var, interval.Point(coef)})
	}
	return b.newLine(kept, atMost(limit), expr.None), isNumber(limit)
}

// round adds a cut to the Pool.
func (b *Bounder) round(s Step) {
	if line, ok := b.deriveCut(s); ok {
		b.Pool.lines = append(b.Pool.lines, line)
	}
}
