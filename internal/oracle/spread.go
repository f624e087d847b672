package oracle

import (
	"context"
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/state"
)

// No one knows how much work a cube holds. So where the tree does the work, a share
// is many cubes, dealt out like cards, and chance evens them out (embarrassingly
// parallel search: Régin, Rezgui and Malapert). Before that, those that are likely
// to be the largest are split: the shallowest, and then those with the least bound.

// spread is the state of cutting the open cubes into shares.
type spread struct {
	shares int // 0 while the search is an ordinary one
	cubes  int // that all of them should have
	visits int
	cells  cellKind
}

// Spread makes the next questions only split cubes, until there are some for each of some shares. Ask then returns ErrBudget.
func (o *Oracle) Spread(shares, each int) {
	o.spread = spread{shares: shares, cubes: shares * each, cells: o.cellKind()}
}

func (w *worker) spreadTree(ctx context.Context) error {
	s, f := &w.spread, &w.tree
	for want := s.cubes; s.cells == noCells && s.shares > 1 && s.visits < 16*want; s.visits++ {
		few := len(f.open)+len(f.deep) < want
		if !few && s.visits >= 2*want || w.settled.Load() || ctx.Err() != nil {
			break
		}
		if len(f.deep) == 0 && (few || s.visits < want) {
			f.promoteShallowest(1 + want/8)
		}
		c, ok := f.take(w.index, w.cut)
		if !ok {
			break
		}
		w.dive(ctx, c, 0)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return ErrBudget
}

// promoteShallowest has up to so many cubes of the least depth taken next. No worker may be running.
func (f *frontier) promoteShallowest(most int) {
	least := int32(math.MaxInt32)
	for i := range f.open {
		least = min(least, f.open[i].depth)
	}
	f.open.remove(func(c cube) bool {
		if c.depth > least || len(f.deep) >= most {
			return false
		}
		c.box, c.packed = f.boxOf(c), nil
		f.deep = append(f.deep, c)
		return true
	})
}

// Deal returns what is open as pieces, to be given to the shares in turn. It ends the Oracle's use.
func (o *Oracle) Deal(ctx context.Context) []state.Piece {
	switch {
	case o.spread.shares == 1:
		return []state.Piece{o.Save()}
	case o.spread.cells != noCells:
		return o.workers[0].cutCells(ctx)
	}
	f, notes := &o.tree, o.notes(false).encode()
	for _, c := range append(f.deep, f.stuck...) {
		f.open.push(c)
	}
	pieces := make([]state.Piece, min(o.spread.shares, len(f.open)))
	for i := 0; len(f.open) > 0; i++ {
		c, piece := f.open.pop(), &pieces[backAndForth(i, len(pieces))]
		if piece.Cubes.IsEmpty() {
			piece.Floor, piece.Notes = o.floorOf(c), notes
		}
		piece.Cubes.Add(state.Cube{Box: f.boxOf(c), Lower: c.lower, Depth: c.depth})
	}
	return pieces
}

// backAndForth returns who gets card i among n, so that none is first in each round.
func backAndForth(i, n int) int { return min(i%(2*n), 2*n-1-i%(2*n)) }

func (o *Oracle) floorOf(c cube) *big.Rat {
	if lower := o.lift(c.lower); lower != nil {
		return greater(o.Bound(), o.capped(lower))
	}
	return o.Bound()
}
