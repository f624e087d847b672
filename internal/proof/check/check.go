// Package check verifies a certificate without searching.
//
// It trusts the parser, the exact evaluator, the split into blocks, the
// rewriter, the enclosures of package bound and the encoder. It trusts nothing
// that the search, the linear programs or the SAT solver did, and imports none of them.
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
)

// The ways in which a well-formed certificate can fail.
var (
	ErrOtherProblem = errors.New("the certificate is for another problem")
	ErrTerms        = errors.New("solve would refuse its options")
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
	Gap           *big.Rat    // between the Value and the Bound
	Violation     *big.Rat    // the largest difference between the sides of an equality at the point
	Equalities    guarantee.Equalities
	Warnings      []guarantee.Warning
	Cubes, Lemmas int64 // checked
}

// Within reports whether the gap that is proved meets a tolerance, whatever the header's.
func (v *Verdict) Within(tolerance *big.Rat) bool {
	return v.Bound == nil || v.Gap.Cmp(guarantee.Terms{Tolerance: tolerance}.Allowed(rational.Max(rational.Abs(v.Value.Lo), rational.Abs(v.Value.Hi)))) <= 0
}

// OtherRevisionError says that a certificate is whole, and for this problem, but
// repeats the work of another engine. Its claim may well be true.
type OtherRevisionError struct {
	cert.Header
	cert.Claim
}

func (e *OtherRevisionError) Error() string {
	return fmt.Sprintf("its steps are those of engine revision %d, which revision %d cannot repeat", e.Revision, cert.Revision)
}

type checker struct {
	ctx     context.Context
	problem *expr.Problem
	blocks  []blocks.Block
	cores   []*core.Problem // per block, once it is needed
	proved  []outcome       // per block, the best of its sections
	left    []*leftovers    // per block, once it has had a section
	section *section
	tied    bool // some point was judged by the rule for ties
	verdict Verdict
}

// Check reads a certificate for p to its end. Every step is verified here, so
// one of another revision is accepted too if its steps happen to hold.
func Check(ctx context.Context, p *expr.Problem, in io.Reader) (*Verdict, error) {
	reader, err := cert.NewReader(in)
	if err != nil {
		return nil, err
	}
	// A certificate may name the problem as an earlier release read the file. Its claim is held against p all the same.
	misread := p.Misread != nil && reader.Header.Revision < cert.Revision && reader.Header.Problem == cert.Fingerprint(p.Misread)
	if !misread && reader.Header.Problem != cert.Fingerprint(p) || len(p.Objectives) != 1 {
		return nil, ErrOtherProblem
	}
	if err := reader.Header.Check(p); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrTerms, err)
	}
	c := &checker{ctx: ctx, problem: p, blocks: blocks.Split(p).Blocks, verdict: Verdict{Header: reader.Header}}
	c.proved, c.cores = make([]outcome, len(c.blocks)), make([]*core.Problem, len(c.blocks))
	c.left = make([]*leftovers, len(c.blocks))
	current := reader.Header.Revision == cert.Revision
	var record cert.Record
	var fault error // after which only the claim is of interest
	for n := 1; record.Tag != cert.Conclusion; n++ {
		if err := cmp.Or(ctx.Err(), reader.Next(&record)); err != nil {
			return nil, err
		}
		if fault != nil {
			continue
		}
		if record.Tag == cert.Conclusion {
			fault = c.conclude(record.Claim)
		} else if err := c.apply(&record); err != nil {
			fault = fmt.Errorf("record %d: %w", n, err)
		}
		if fault != nil && current {
			return nil, fault
		}
	}
	if fault != nil {
		return nil, &OtherRevisionError{reader.Header, record.Claim}
	}
	v := &c.verdict
	v.Warnings = v.Caveats(c.scale(), v.Gap, v.Equalities, c.tied)
	return v, nil
}

// scale measures the objective at the point of a claim that holds.
func (c *checker) scale() guarantee.Scale {
	if c.verdict.Bound == nil {
		return guarantee.Scale{}
	}
	scales := make([]guarantee.Scale, len(c.blocks))
	for i, block := range c.blocks {
		judge := query.NewJudge(block.Problem.Relaxed(cmp.Or(c.verdict.Slack, guarantee.MostViolation())), nil)
		if point, _ := judge.At(block.Own(c.verdict.Point)); point != nil && !c.cores[i].Empty {
			scales[i] = query.NewRuler(c.cores[i]).At(point)
		}
	}
	return guarantee.Total(query.Minimized(c.verdict.Value, c.problem.Objectives[0].Maximize), scales)
}

// core returns the core form of a block.
func (c *checker) core(block int) (_ *core.Problem, err error) {
	if c.cores[block] == nil {
		c.cores[block], err = c.verdict.Lower(c.ctx, c.blocks[block].Problem)
	}
	return c.cores[block], err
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
	case r.Tag == cert.Take:
		return c.take(r.Box)
	case r.Tag == cert.Gather:
		return c.section.gather(r.Box)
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
		c.tied = c.tied || s.judge != nil && s.judge.Ties > 0
		c.leave(s)
	}
	c.section = nil
}

// note keeps the best that is proved about a block.
func (c *checker) note(block int, o outcome) {
	if !c.proved[block].beats(o) {
		c.proved[block] = o
	}
}

func (c *checker) conclude(claim cert.Claim) error {
	c.endSection()
	for block := range c.left {
		c.noteLeftovers(block)
	}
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
	if !v.Covers(c.problem, point) {
		return fmt.Errorf("%w: it is off the grid", ErrPoint)
	}
	result := query.Appraise(c.ctx, c.problem, v.Terms, point)
	if !result.Feasible {
		return fmt.Errorf("%w: it is not feasible", ErrPoint)
	}
	v.Value, v.Violation = result.Values[0], result.Violation
	v.Equalities, c.tied = result.Equalities, c.tied || result.Tied
	value := query.Minimized(v.Value, c.problem.Objectives[0].Maximize)
	v.Gap = rational.Sub(value.Hi, bound)
	switch {
	case !v.Closes(value, bound, nil):
		return fmt.Errorf("%w: its value %s is not within the tolerance of the bound", ErrPoint, v.Value)
	case !v.Closes(value, bound, guarantee.Step(c.cores...)):
		return fmt.Errorf("%w: the objective moves in steps, and the value %s is not proved to be the best one", ErrPoint, v.Value)
	}
	return nil
}
