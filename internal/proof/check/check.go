// Package check verifies a certificate without searching.
//
// It trusts the parser, the exact evaluator, the split into blocks, the
// rewriter, the enclosures of package bound and the encoder. It trusts nothing
// that the search, the linear programs or the SAT solver did, and imports none of them.
package check

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
)

// The ways in which a well-formed certificate can fail.
var (
	ErrOtherProblem = errors.New("the certificate is for another problem")
	ErrOpenCube     = errors.New("the closed cubes do not cover the domain")
	ErrBound        = errors.New("the claimed bound is better than the one proved")
	ErrPoint        = errors.New("the claimed point does not hold up")
	ErrStep         = errors.New("a cube is not closed as claimed")
	ErrClause       = errors.New("an LRAT step does not follow")
)

// Verdict is what an accepted certificate proves.
type Verdict struct {
	cert.Header
	// Claim has a nil Bound if the problem is infeasible.
	cert.Claim
	Value         exact.Value // of the objective at the point
	Cubes, Lemmas int64       // checked
}

type checker struct {
	ctx     context.Context
	problem *expr.Problem
	blocks  []blocks.Block
	proved  []outcome // per block, the best of its sections
	section *section
	verdict Verdict
}

// Check reads a certificate for p to its end.
func Check(ctx context.Context, p *expr.Problem, in io.Reader) (*Verdict, error) {
	reader, err := cert.NewReader(in)
	if err != nil {
		return nil, err
	}
	if reader.Header.Problem != cert.Fingerprint(p) || len(p.Objectives) != 1 {
		return nil, ErrOtherProblem
	}
	c := &checker{ctx: ctx, problem: p, blocks: blocks.Split(p).Blocks, verdict: Verdict{Header: reader.Header}}
	c.proved = make([]outcome, len(c.blocks))
	var record cert.Record
	for n := 1; ctx.Err() == nil; n++ {
		if err := reader.Next(&record); err != nil {
			return nil, err
		}
		if record.Tag == cert.Conclusion {
			c.endSection()
			if err := c.conclude(record.Claim); err != nil {
				return nil, err
			}
			return &c.verdict, nil
		}
		if err := c.apply(&record); err != nil {
			return nil, fmt.Errorf("record %d: %w", n, err)
		}
	}
	return nil, ctx.Err()
}

func (c *checker) apply(r *cert.Record) (err error) {
	switch {
	case r.Tag == cert.Section && r.Index < int64(len(c.blocks)):
		c.endSection()
		c.section, err = c.newSection(int(r.Index))
		return err
	case r.Tag == cert.Section || c.section == nil || c.section.tape == nil:
		return cert.ErrDamaged
	case r.Tag == cert.Ceiling:
		return c.section.lower(r.Value)
	case r.Tag == cert.Cube:
		c.verdict.Cubes++
		return c.section.visitCube(r.Index, &r.Visit)
	case r.Tag == cert.Circuit:
		return c.section.encode(c.ctx, r)
	case r.Tag == cert.Cell:
		c.verdict.Cubes++
	case r.Tag == cert.Clausal && r.Clausal.Deleted == 0:
		c.verdict.Lemmas++
	}
	return c.section.applyToFormula(r)
}

func (c *checker) endSection() {
	if s := c.section; s != nil {
		if o := s.outcome(); !c.proved[s.block].beats(o) {
			c.proved[s.block] = o
		}
	}
	c.section = nil
}

func (c *checker) conclude(claim cert.Claim) error {
	c.verdict.Claim = claim
	if claim.Bound == nil {
		if slices.ContainsFunc(c.proved, func(o outcome) bool { return o.empty }) {
			return nil
		}
		return c.shortfall(fmt.Errorf("%w: it does not show that there is no feasible point", ErrBound))
	}
	maximize := c.problem.Objectives[0].Maximize
	bound := query.Minimized(exact.Value{Lo: claim.Bound, Hi: claim.Bound}, maximize).Lo
	floor := new(big.Rat)
	for _, o := range c.proved {
		if o.floor == nil {
			return c.shortfall(fmt.Errorf("%w: a part of the problem has no bound", ErrOpenCube))
		}
		floor.Add(floor, o.floor)
	}
	if floor.Cmp(bound) < 0 {
		return c.shortfall(fmt.Errorf("%w: it claims %s", ErrBound, exact.Format(claim.Bound)))
	}
	return c.checkPoint(claim.Point, bound)
}

// shortfall blames an open cube for a claim that is not proved, if there is one.
func (c *checker) shortfall(otherwise error) error {
	for block, o := range c.proved {
		if o.open != nil {
			return fmt.Errorf("%w: cube %d of part %d is still open", ErrOpenCube, *o.open, block+1)
		}
	}
	return otherwise
}

// checkPoint checks that the point is feasible, and within the tolerance of the bound to minimize.
func (c *checker) checkPoint(point []*big.Rat, bound *big.Rat) error {
	v := &c.verdict
	if len(point) != len(c.problem.Vars) {
		return fmt.Errorf("%w: it has the wrong number of coordinates", ErrPoint)
	}
	for _, x := range point {
		if digits, decimal := x.FloatPrec(); !decimal || !v.Real && digits > v.Digits {
			return fmt.Errorf("%w: it is off the grid", ErrPoint)
		}
	}
	result, err := exact.New(c.problem, v.Slack).At(point)
	if err != nil || !result.Feasible {
		return fmt.Errorf("%w: it is not feasible", ErrPoint)
	}
	v.Value = result.Values[0]
	value := query.Minimized(v.Value, c.problem.Objectives[0].Maximize).Hi
	allowed := new(big.Rat).Abs(value)
	if one := big.NewRat(1, 1); allowed.Cmp(one) < 0 {
		allowed = one
	}
	if new(big.Rat).Sub(value, bound).Cmp(allowed.Mul(allowed, v.Tolerance)) > 0 {
		return fmt.Errorf("%w: its value %s is not within the tolerance of the bound", ErrPoint, v.Value)
	}
	return nil
}
