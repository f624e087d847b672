package bound

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A line leaves each variable what the others do not use up. Only the lines of a
// variable that has narrowed are looked at again. Their sums are taken in plain
// floating point, and widened by the classical bound on the error of a dot
// product (Higham), which is several times quicker than rounding each term.

// tightening is the working memory of propagation on lines.
type tightening struct {
	pooled  bool // the Pool covers the loaded box
	waiting []int32
	queued  []bool
	trail   []change
}

// change is a variable with a range that it had.
type change struct {
	v int
	x Interval
}

// startOnLines makes the Bounder fit for any step without a pass over the graph.
func (b *Bounder) startOnLines() bool {
	copy(b.wanted, b.linearPart().outer)
	clear(b.pinned)
	objective := &b.wanted[b.problem.Objective]
	*objective = objective.Meet(atMost(b.cut))
	return !objective.IsEmpty()
}

// takeBox brings the variables' nodes up to date with the box.
func (b *Bounder) takeBox() bool {
	for v, slot := range b.slots {
		if x := b.box[v]; slot != expr.None && x != b.wanted[slot] {
			if b.wanted[slot] = x.Meet(b.wanted[slot]); b.wanted[slot].IsEmpty() {
				return false
			}
		}
	}
	b.Work += int64(len(b.slots))
	return true
}

// TightenBox narrows a box by the lines of some variables and all that follows, or
// by all lines if none is given. The box must be in the scope of the loaded one's Lines.
func (b *Bounder) TightenBox(box Box, cut float64, vars ...int) bool {
	m := b.linearPart()
	if b.queued == nil {
		b.queued = make([]bool, len(m.lines))
	}
	b.trail, b.waiting = b.trail[:0], b.waiting[:0]
	for _, v := range vars {
		b.wake(m, v)
	}
	for i := 0; len(vars) == 0 && i < len(m.lines); i++ {
		b.queued[i], b.waiting = true, append(b.waiting, int32(i))
	}
	// Ranges may creep for ever, so the visits are limited.
	lines, open, limit := b.Lines(), true, 8*len(m.lines)+32
	for k := 0; k < len(b.waiting); k++ {
		i := b.waiting[k]
		if open && k < limit {
			within := lines[i].Range
			if i == 0 {
				within.Hi = interval.SubUp(cut, m.offset.Lo)
			}
			open = b.tightenSide(m, box, lines[i].Entries, 1, within.Hi) && b.tightenSide(m, box, lines[i].Entries, -1, -within.Lo)
		}
		b.queued[i] = false
	}
	return open
}

func (b *Bounder) wake(m *matrix, v int) {
	for _, i := range m.uses[v] {
		if !b.queued[i] {
			b.queued[i], b.waiting = true, append(b.waiting, i)
		}
	}
}

// tightenSide narrows a box by sign * the sum of the entries <= limit.
func (b *Bounder) tightenSide(m *matrix, box Box, entries []Entry, sign, limit float64) bool {
	if math.Abs(limit) > 1e290 {
		return !math.IsInf(limit, -1)
	}
	b.Work += int64(len(entries)) + 3
	// least leaves out the term, if there is one, that has no least value.
	least, size, widest, endless := 0.0, math.Abs(limit), 0.0, -1
	for k := range entries {
		e := &entries[k]
		a, x := sign*e.Coef.Lo, box[e.Var]
		end := x.Lo
		if a < 0 {
			end = x.Hi
		}
		if reach := math.Abs(a) * (x.Hi - x.Lo); reach > widest {
			widest = reach
		}
		if end == 0 {
			continue
		}
		if term := float64(a * end); math.Abs(term) < 1e290 {
			least, size = least+term, size+math.Abs(term)+1e-290 // the last covers underflow
		} else if endless >= 0 || term > 0 {
			return true
		} else {
			endless = k
		}
	}
	room := limit - least + float64(size*(2*coefError+float64(float64(len(entries)+4)*0x1p-52)))
	switch {
	case endless >= 0:
		e := entries[endless]
		return b.confine(m, box, e.Var, atMost(room).Div(e.Coef.Scale(sign)))
	case room < 0:
		return false
	case room >= widest:
		return true
	}
	return b.shareRoom(m, box, entries, sign, room)
}

// shareRoom keeps each term within room of its least value.
func (b *Bounder) shareRoom(m *matrix, box Box, entries []Entry, sign, room float64) bool {
	b.Work += int64(len(entries))
	for k := range entries {
		e := &entries[k]
		x := box[e.Var]
		if math.Abs(e.Coef.Lo)*(x.Hi-x.Lo) <= room {
			continue
		}
		if reach := interval.DivUp(room, e.Coef.Mig()); sign*e.Coef.Lo > 0 {
			x.Hi = interval.AddUp(x.Lo, reach)
		} else {
			x.Lo = interval.SubDown(x.Hi, reach)
		}
		if !b.confine(m, box, e.Var, x) {
			return false
		}
	}
	return true
}

// confine narrows variable v to x if that gains enough, and reports whether any of it remains.
func (b *Bounder) confine(m *matrix, box Box, v int, x Interval) bool {
	old := box[v]
	if x = x.Meet(old); m.whole[v] {
		x = x.Inward()
	}
	switch width := old.Hi - old.Lo; {
	case x.IsEmpty():
		return false
	case x == old:
		return true
	case math.IsInf(width, 0):
		if math.Abs(x.Lo-old.Lo) <= worthRepeating*math.Abs(old.Lo) && isNumber(old.Lo) && x.Hi == old.Hi ||
			math.Abs(x.Hi-old.Hi) <= worthRepeating*math.Abs(old.Hi) && isNumber(old.Hi) && x.Lo == old.Lo {
			return true
		}
	case !m.whole[v] && (x.Hi-x.Lo > (1-worthRepeating)*width || width < 1e-9*old.Mag()):
		return true
	}
	b.trail, box[v] = append(b.trail, change{v, old}), x
	b.wake(m, v)
	b.Work += 10
	return true
}

func (b *Bounder) shaveEach(vars []int) bool {
	return !slices.ContainsFunc(vars, func(v int) bool { return !b.shave(v) })
}

// shave is probing (Savelsbergh): it tries a whole variable at its least value
// and above that, and keeps of each range only what either case leaves.
func (b *Bounder) shave(v int) bool {
	m := b.linearPart()
	if v < 0 || v >= len(b.box) || !m.whole[v] || !b.CanSplit(b.box, v, b.box[v].Lo) {
		return true
	}
	x := b.box[v]
	above := Interval{Lo: x.Lo + 1, Hi: x.Hi}
	first, open := b.suppose(v, interval.Point(x.Lo))
	if !open {
		b.box[v] = above
		return b.TightenBox(b.box, b.cut, v)
	}
	second, open := b.suppose(v, above)
	if !open {
		b.box[v].Hi = x.Lo
		return b.TightenBox(b.box, b.cut, v)
	}
	for u, y := range first {
		if z, ok := second[u]; ok {
			b.box[u] = y.Hull(z)
		}
	}
	return true
}

// suppose returns the ranges that would narrow if variable v lay in x, or false if it cannot.
func (b *Bounder) suppose(v int, x Interval) (ranges map[int]Interval, open bool) {
	old := b.box[v]
	b.box[v] = x
	open, ranges = b.TightenBox(b.box, b.cut, v), map[int]Interval{}
	for _, c := range b.trail {
		if _, seen := ranges[c.v]; !seen {
			ranges[c.v], b.box[c.v] = b.box[c.v], c.x
		}
	}
	b.box[v] = old
	b.Work += 30 * int64(len(b.trail)+1)
	return ranges, open
}
