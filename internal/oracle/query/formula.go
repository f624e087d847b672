// Package query holds what the search and the certificate checker must do in
// exactly the same way: judging a point, and building the formula that asks for
// a better one.
package query

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
)

// FirstPrecision is the number of fraction bits that a search starts with.
const FirstPrecision = 10

// ErrTooLarge says that a circuit would pass a limit on its size.
var ErrTooLarge = compile.ErrTooLarge

// Formula is a problem's circuit, with the clauses that a search adds to it.
type Formula struct {
	*compile.Circuit
	// Box holds the points that the circuit covers.
	Box  bound.Box
	sink bitblast.Sink
}

// Narrowed returns what propagation under the cut leaves of a box, or nil if nothing.
func Narrowed(t *bound.Tape, box bound.Box, cut float64) bound.Box {
	b, box := bound.NewBounder(t), box.Copy()
	if b.Load(box, cut); !b.Apply(bound.Step{Kind: bound.Propagate}) {
		return nil
	}
	return box
}

// NewFormula writes the circuit for the options' Box of whole variables to the sink. It fills in their Ranges.
func NewFormula(ctx context.Context, t *bound.Tape, sink bitblast.Sink, opts compile.Options) (*Formula, error) {
	opts.Ranges = t.Ranges(ctx, opts.Box)
	circuit, err := compile.New(ctx, t.Problem(), sink, opts)
	if err != nil {
		return nil, err
	}
	return &Formula{circuit, opts.Box, sink}, nil
}

// Assert adds the clause that the objective is below the ceiling.
func (f *Formula) Assert(ceiling *big.Rat) { f.sink.AddClause(f.Below(ceiling)) }

// A cell is a box in which each variable has its high bits fixed and its low
// bits free. It may reach past the Box.

// Root returns the cell in which all bits are free.
func (f *Formula) Root() bound.Box {
	cell := make(bound.Box, len(f.Box))
	for v := range cell {
		lits, base := f.Bits(v)
		cell[v] = bound.Interval{Lo: base, Hi: base + math.Ldexp(1, len(lits)) - 1}
	}
	return cell
}

// Clip returns the part of a cell that is in the Box, or nil if there is none.
func (f *Formula) Clip(cell bound.Box) bound.Box {
	out := make(bound.Box, 0, len(cell))
	for v, x := range cell {
		if x = x.Meet(f.Box[v]); x.IsEmpty() {
			return nil
		}
		out = append(out, x)
	}
	return out
}

// ErrNoCell says that a box is not a cell.
var ErrNoCell = errors.New("the box is not given by fixing high bits")

// Fixed returns the literals that hold exactly in a cell.
func (f *Formula) Fixed(cell bound.Box) ([]bitblast.Lit, error) {
	if len(cell) != len(f.Box) {
		return nil, ErrNoCell
	}
	var fixed []bitblast.Lit
	for v, x := range cell {
		lits, base := f.Bits(v)
		if !(base <= x.Lo && x.Lo <= x.Hi && x.Hi < base+math.Ldexp(1, len(lits))) {
			return nil, ErrNoCell
		}
		first, size := uint64(x.Lo-base), uint64(x.Hi-x.Lo)+1
		if bits.OnesCount64(size) != 1 || first%size != 0 {
			return nil, ErrNoCell
		}
		for i := len(lits) - 1; i >= bits.TrailingZeros64(size); i-- {
			if first>>i&1 == 1 {
				fixed = append(fixed, lits[i])
			} else {
				fixed = append(fixed, -lits[i])
			}
		}
	}
	return fixed, nil
}

// Exclude adds the clause that not all of the literals hold.
func (f *Formula) Exclude(fixed []bitblast.Lit) {
	clause := make([]bitblast.Lit, len(fixed))
	for i, l := range fixed {
		clause[i] = -l
	}
	f.sink.AddClause(clause...)
}
