package check

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/lrat"
)

// maxPrecision is above any precision that a search asks for.
const maxPrecision = 256

// formula is the encoder's clauses with the lemmas derived from them. If a
// feasible point is below the ceiling, then a best one extends to a model of all of them.
type formula struct {
	*query.Formula
	proof      lrat.Checker
	thresholds map[string]bitblast.Lit
	lits       []int32
	err        error
}

// AddClause implements bitblast.Sink.
func (f *formula) AddClause(lits ...bitblast.Lit) {
	f.lits = f.lits[:0]
	for _, l := range lits {
		f.lits = append(f.lits, int32(l))
	}
	f.err = cmp.Or(f.err, f.proof.AddInput(f.lits))
}

// denies checks that a clause of the proof says that the literals cannot all hold.
func (f *formula) denies(id lrat.ID, lits ...bitblast.Lit) error {
	clause, ok := f.proof.Clause(id)
	if !ok || slices.ContainsFunc(clause, func(l int32) bool { return !slices.Contains(lits, bitblast.Lit(-l)) }) {
		return fmt.Errorf("%w: %s is not the clause that is needed", ErrClause, id)
	}
	return nil
}

// encode starts a formula for a box that holds all cubes that still matter.
func (s *section) encode(ctx context.Context, r *cert.Record) (err error) {
	box := r.Box
	if !s.tape.AllWhole() || !s.tape.Domain().Holds(box) || r.Precision < 1 || r.Precision > maxPrecision {
		return cert.ErrDamaged
	}
	if err := s.within(box, "the circuit"); err != nil {
		return err
	}
	if r.Narrow {
		if box = query.Narrowed(s.tape, box, s.cut); box == nil {
			return cert.ErrDamaged
		}
	}
	f := &formula{thresholds: map[string]bitblast.Lit{}}
	options := compile.Options{Precision: r.Precision, Box: box, Encoding: r.Encoding}
	if f.Formula, err = query.NewFormula(ctx, s.tape, f, options); err != nil {
		return err
	}
	s.formula = f
	return f.err
}

func (s *section) applyToFormula(r *cert.Record) (err error) {
	f := s.formula
	switch {
	case f == nil, r.Tag == cert.Assert && s.ceiling == nil:
		return cert.ErrDamaged
	case r.Tag == cert.Assert:
		f.Assert(s.ceiling)
	case r.Tag == cert.Threshold:
		f.thresholds[r.Value.String()] = f.Below(r.Value)
	case r.Tag == cert.Cell:
		err = s.excludeCell(r.Box, &r.Visit, r.Lemma)
	case r.Tag == cert.Refutation:
		err = s.refute(r.Value, r.Lemma)
	default:
		if err = f.proof.Apply(&r.Clausal); err != nil {
			err = fmt.Errorf("%w: %w", ErrClause, err)
		}
	}
	return cmp.Or(f.Err(), f.err, err)
}

// excludeCell adds the clause against a cell, once it is shown to hold no point that matters.
func (s *section) excludeCell(cell bound.Box, v *cert.Visit, lemma lrat.ID) error {
	f := s.formula
	fixed, err := f.Fixed(cell)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrStep, err)
	}
	if box := f.Clip(cell); v.Outcome == cert.Solved {
		err = f.denies(lemma, fixed...)
	} else if box != nil {
		var closed bool
		if closed, err = s.replay(&cube{box: box}, v); err == nil && !closed {
			err = fmt.Errorf("%w: a cell is excluded while open", ErrStep)
		}
	}
	if err == nil {
		f.Exclude(fixed)
	}
	return err
}

// refute takes a lemma that denies a threshold, or the empty clause.
func (s *section) refute(t *big.Rat, lemma lrat.ID) error {
	var assumed []bitblast.Lit
	if t != nil {
		if lit, ok := s.formula.thresholds[t.String()]; ok {
			assumed = append(assumed, lit)
		}
	}
	if err := s.formula.denies(lemma, assumed...); err != nil {
		return err
	}
	s.noneBelow(t)
	return nil
}
