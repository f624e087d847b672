package oracle

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/state"
)

// What an Oracle has proved is told by its ceiling, its bound and its open cubes,
// in terms that any release understands. All else that it has learnt only saves
// time, and goes into the notes.

// Ceiling returns the value below which the open cubes hold a best point if there is any, or nil for infinity.
func (o *Oracle) Ceiling() *big.Rat {
	if o.ceiling == nil {
		return nil
	}
	return o.tape.Lift(o.ceiling)
}

// Exhausted reports whether no point is left below the Ceiling.
func (o *Oracle) Exhausted() bool { return o.proves(o.ceiling) }

// Save returns what is open, between two questions. It changes nothing.
func (o *Oracle) Save() state.Piece {
	piece := state.Piece{Floor: o.Bound(), Notes: o.notes(true).encode()}
	var spare bound.Box
	for _, list := range [...][]cube{o.tree.open, o.tree.deep, o.tree.stuck} {
		for _, c := range list {
			if c.packed != nil {
				spare = c.packed.unpack(o.tree.base, spare)
				c.box = spare
			}
			piece.Cubes.Add(state.Cube{Box: c.box, Lower: c.lower, Depth: c.depth})
		}
	}
	return piece
}

// Forgets reports whether most of the work so far is that of a SAT solver that cannot be saved.
func (o *Oracle) Forgets() bool {
	return (o.Proof != nil || o.Gophersat) && o.plan.satSpent > o.plan.treeSpent+o.plan.specialSpent
}

// Resume narrows a new Oracle to a piece, in which only points below a ceiling matter.
func (o *Oracle) Resume(piece state.Piece, ceiling *big.Rat) {
	n := decodeNotes(piece.Notes)
	if n.engine != o.Engine {
		n = notes{}
	}
	if piece.Whole || o.empty {
		o.lowerCeiling(ceiling)
		o.floor = piece.Floor
		return
	}
	var hull bound.Box
	for c := range o.clipped(&piece.Cubes) {
		hull = hull.Join(c.Box)
	}
	if hull == nil {
		o.lowerCeiling(ceiling)
		o.tree.open = nil
		o.raiseFloor(nil)
		return
	}
	o.rehearse(n.root, hull)
	o.lowerCeiling(ceiling)
	o.takeCubes(&piece.Cubes)
	o.domain, o.plan.open, o.floor = hull, !o.tape.Finite(hull), piece.Floor
	o.takeNotes(n)
}

// lowerCeiling takes a ceiling, unless it is nil or no lower than the last.
func (o *Oracle) lowerCeiling(ceiling *big.Rat) {
	if ceiling != nil && (o.ceiling == nil || ceiling.Cmp(o.ceiling) < 0) {
		o.ceiling = ceiling
		o.Proof.Ceiling(ceiling)
	}
}

// clipped yields what saved cubes have of the domain, all in the same box.
func (o *Oracle) clipped(cubes *state.Cubes) iter.Seq[state.Cube] {
	return func(yield func(state.Cube) bool) {
		domain, box := o.tape.Domain(), o.tape.Domain()
		for c := range cubes.All() {
			for v, variable := range o.tape.Problem().Vars {
				if box[v] = domain[v].Meet(c.Box[v]); variable.Whole {
					box[v] = box[v].Inward()
				}
			}
			if c.Box = box; !slices.ContainsFunc(box, bound.Interval.IsEmpty) && !yield(c) {
				return
			}
		}
	}
}

// takeCubes puts saved cubes in place of the domain.
func (o *Oracle) takeCubes(cubes *state.Cubes) {
	f, points := &o.tree, 0.0
	f.open, f.base = nil, o.root.frame
	var before bound.Box
	for saved := range o.clipped(cubes) {
		o.Proof.Take(saved.Box, before)
		before, points = append(before[:0], saved.Box...), points+o.tape.Count(saved.Box)
		c := cube{box: saved.Box, lower: saved.Lower, depth: saved.Depth, id: f.lastID.Add(1)}
		if len(c.box) >= leastPacked && (o.plan.linear || o.plan.mixed) {
			c = f.packed(c)
		} else {
			c.box = c.box.Copy()
		}
		f.open.push(c)
	}
	if !math.IsInf(o.words.points, 1) {
		o.words.points, o.words.share = points, max(f.remaining(), 1e-300)
	}
}
