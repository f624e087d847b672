package bound

import (
	"iter"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
)

// Box gives a range for each variable of a core problem. The ends of a whole
// variable's range are whole.
type Box []Interval

// Copy returns a copy that is not nil even without variables, since nil stands for no box.
func (box Box) Copy() Box { return append(make(Box, 0, len(box)), box...) }

// Join widens the box to hold another one. A nil box holds nothing.
func (box Box) Join(other Box) Box {
	if box == nil {
		return other.Copy()
	}
	for v, x := range other {
		box[v] = box[v].Hull(x)
	}
	return box
}

// Holds reports whether another box has the same variables and lies within this one.
func (box Box) Holds(other Box) bool {
	return slices.EqualFunc(box, other, func(x, y Interval) bool { return x.Lo <= y.Lo && y.Hi <= x.Hi })
}

// AllWhole reports whether the problem has no real variable.
func (t *Tape) AllWhole() bool {
	return !slices.ContainsFunc(t.problem.Vars, func(v core.Var) bool { return !v.Whole })
}

// Finite reports whether a box of whole variables is one that a circuit can cover.
func (t *Tape) Finite(box Box) bool {
	return !slices.ContainsFunc(box, func(x Interval) bool { return x.Mag() > core.MaxWhole })
}

// Domain returns the box of the variables' bounds.
func (t *Tape) Domain() Box {
	box := make(Box, len(t.problem.Vars))
	for v, variable := range t.problem.Vars {
		box[v] = Interval{Lo: variable.Lo, Hi: variable.Hi}
	}
	return box
}

// IsBox reports whether a box lies in the domain, and has whole ends for its whole variables.
func (t *Tape) IsBox(box Box) bool {
	return slices.EqualFunc(t.problem.Vars, box, func(v core.Var, x Interval) bool {
		return v.Lo <= x.Lo && x.Hi <= v.Hi && (!v.Whole || x == x.Inward())
	})
}

// CanSplit reports whether cutting variable v at a point leaves two parts.
func (t *Tape) CanSplit(box Box, v int, at float64) bool {
	if v >= len(box) || !(at < box[v].Hi) {
		return false
	} else if t.problem.Vars[v].Whole {
		// Further out, the next whole number may be no float64. But those on both sides of a fraction are.
		return at >= box[v].Lo && (math.Abs(at) <= core.MaxWhole || at != math.Floor(at))
	}
	return at > box[v].Lo
}

// Split cuts a box in two along variable v, where CanSplit allows it.
// The box itself becomes the lower part, and the upper part
// is stored in spare. A whole variable's upper part starts at the next whole number.
func (t *Tape) Split(box Box, v int, at float64, spare Box) (upper Box) {
	upper = append(slices.Grow(spare[:0], len(box)), box...)
	box[v].Hi, upper[v].Lo = at, at
	if t.problem.Vars[v].Whole {
		box[v].Hi = math.Floor(at)
		upper[v].Lo = box[v].Hi + 1
	}
	return upper
}

// Count returns the number of points in a box: infinite if it has a real variable, or reaches past core.MaxWhole.
func (t *Tape) Count(box Box) float64 {
	count := 1.0
	for v, x := range box {
		if !t.problem.Vars[v].Whole || x.Mag() > core.MaxWhole {
			return math.Inf(1)
		}
		count *= x.Hi - x.Lo + 1
	}
	return count
}

// Points yields the points of a box of whole variables, all in the same slice.
func Points(box Box) iter.Seq[Box] {
	return func(yield func(Box) bool) {
		point := make(Box, len(box))
		for v, x := range box {
			point[v] = interval.Point(x.Lo)
		}
		for yield(point) {
			v := 0
			for ; v < len(box) && point[v].Lo >= box[v].Hi; v++ {
				point[v] = interval.Point(box[v].Lo)
			}
			if v == len(box) {
				return
			}
			point[v] = interval.Point(point[v].Lo + 1)
		}
	}
}
