package oracle

import (
	"context"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/state"
)

// A circuit and a specialist work on one box, and gain nothing from a scattered
// share of the tree's cubes. Where they do the work, the hull of those is cut anew
// into a few cells for each share, and each cell gets a search of its own (cube and
// conquer: Heule, Kullmann, Wieringa and Biere). The cell with the most points is
// split next. Specialists search the variables in their order, and lose least if the first
// are fixed. For a circuit, a look ahead finds where propagation leaves the fewest points.

const (
	cellsPerShare = 4
	// lookAhead is how many variables are tried for a split.
	lookAhead = 16
)

// cellKind says whom the cells of a split are for.
type cellKind uint8

const (
	noCells cellKind = iota // the tree does the work
	forCircuit
	forSpecialists
)

// cellKind judges by who has had most of the work, but branch and cut is always slow to start.
// A piece that is itself a cell may have had too little to tell.
func (o *Oracle) cellKind() cellKind {
	switch p := &o.plan; {
	case o.spread.cells != noCells:
		return o.spread.cells
	case o.Engine == Auto && (p.weighted || p.treeSpent >= p.satSpent+p.specialSpent):
		return noCells
	case p.specialSpent > p.satSpent:
		return forSpecialists
	}
	return forCircuit
}

// cutCells returns the cells as pieces, in an order that evens out their sizes.
func (w *worker) cutCells(ctx context.Context) []state.Piece {
	hull := w.tree.hull(w.cut)
	if hull == nil {
		return nil
	}
	w.Proof.Gather(hull)
	// The queue takes the least first, so a cell's bound is its size, negated.
	cells, whole := queue{{box: hull, id: w.tree.lastID.Add(1), depth: 1}}, queue{}
	want := cellsPerShare * w.spread.shares
	for tries := 8 * want; len(cells) > 0 && len(cells)+len(whole) < want && tries > 0 && ctx.Err() == nil; tries-- {
		c, visit := cells.pop(), cert.Visit{Steps: []bound.Step{{Kind: bound.Propagate}}, Outcome: cert.Refuted}
		if !math.IsInf(w.weigh(c.box), -1) {
			visit.Outcome = cert.Kept
			if visit.Var, visit.At = w.chooseCellSplit(c.box); visit.Var >= 0 {
				visit.Outcome = cert.Split
			}
		}
		if w.Proof.Cube(c.id, &visit); visit.Outcome == cert.Kept {
			whole = append(whole, c)
		} else if visit.Outcome == cert.Split {
			c.depth++
			for _, half := range [...]cube{{box: w.tape.Split(c.box, visit.Var, visit.At, nil), id: w.tree.lastID.Add(1), depth: c.depth}, c} {
				// One that propagation refutes comes first, and is gone.
				if half.lower = -w.weigh(half.box.Copy()); math.IsInf(half.lower, 1) {
					half.lower = math.Inf(-1)
				}
				cells.push(half)
			}
		}
	}
	for _, c := range whole {
		cells.push(c)
	}
	notes, n := w.notes(false).encode(), w.spread.shares
	pieces := make([]state.Piece, len(cells))
	for i := range pieces {
		c, at := cells.pop(), i
		if round := i - i%n; round+n <= len(pieces) {
			at = round + backAndForth(i, n)
		}
		pieces[at].Notes = notes
		pieces[at].Cubes.Add(state.Cube{Box: c.box, Lower: math.Inf(-1), Depth: c.depth})
	}
	return pieces
}

// weigh propagates in a box, and returns about the logarithm of the points left: -Inf for none.
func (w *worker) weigh(box bound.Box) (bits float64) {
	if w.bounder.Load(box, w.cut); !w.bounder.Apply(bound.Step{Kind: bound.Propagate}) {
		return math.Inf(-1)
	}
	for v, x := range box {
		if w.decides(v) {
			bits += roughLog(min(x.Hi-x.Lo+1, 1e30))
		}
	}
	return bits
}

// decides reports whether a variable is one to split on. A real one can only be one that stands for the objective.
func (w *worker) decides(v int) bool { return w.tape.Uses(v) && w.tape.Problem().Vars[v].Whole }

// roughLog is about the logarithm to the base 2, and the same on every processor.
func roughLog(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return float64(exponent) + float64(2*fraction) - 2
}

// chooseCellSplit returns a variable and where to cut it, or -1.
func (w *worker) chooseCellSplit(box bound.Box) (best int, at float64) {
	best, least, tried := -1, math.Inf(1), 0
	for v := 0; v < len(box) && tried < lookAhead; v++ {
		cut := splitPoint(box[v])
		if !w.decides(v) || !w.tape.CanSplit(box, v, cut) {
			continue
		}
		if tried++; w.spread.cells == forSpecialists {
			return v, cut
		}
		lower := box.Copy()
		upper := w.tape.Split(lower, v, cut, nil)
		if left := w.weigh(lower) + w.weigh(upper); left < least {
			best, at, least = v, cut, left
		}
	}
	return best, at
}
