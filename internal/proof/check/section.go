package check

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/oracle/sweep"
	"github.com/cegio/cegio/internal/proof/cert"
)

// cube is an open part of the domain.
type cube struct {
	box   bound.Box
	lower float64
}

// section follows the proof for one block. Throughout, if a feasible point is
// below the ceiling, then an open cube holds one that is as good. That is so at
// the start, when the one cube is the domain; each step of package bound keeps
// it so, and so do a split and a lower ceiling.
type section struct {
	block   int
	tape    *bound.Tape // nil if the domain is empty
	bounder *bound.Bounder
	judge   *query.Judge
	sweeper *sweep.Sweeper // nil until it is needed

	ceiling *big.Rat // nil for infinity
	cut     float64
	open    map[int64]cube
	lastID  int64

	formula *formula
	known   outcome // apart from the open cubes
	// overall is nil until the section takes a cube. It is then what was known of the whole domain, and the rest speaks of the cubes taken.
	overall *outcome
}

// outcome is what a section proves.
type outcome struct {
	empty bool     // there is no feasible point
	floor *big.Rat // none is below this; nil for no bound
	open  *int64   // a cube that keeps the floor under the ceiling, to name in a message
}

func (o outcome) beats(other outcome) bool {
	return o.empty || !other.empty && o.floor != nil && (other.floor == nil || o.floor.Cmp(other.floor) > 0)
}

func (c *checker) newSection(block int) (*section, error) {
	h, source := c.verdict.Header, c.blocks[block].Problem
	lowered, err := c.core(block)
	if err != nil {
		return nil, err
	}
	s := &section{block: block, cut: math.Inf(1), known: outcome{empty: lowered.Empty}}
	if lowered.Empty {
		return s, nil
	}
	s.tape, s.judge = bound.NewTape(lowered), query.NewJudge(source, h.Slack)
	s.bounder = bound.NewBounder(s.tape)
	s.open = map[int64]cube{0: {s.tape.Domain(), math.Inf(-1)}}
	if value, _ := s.bounder.Probe(s.tape.Domain()); !value.IsEmpty() && !math.IsInf(value.Lo, 0) {
		s.noneBelow(new(big.Rat).SetFloat64(value.Lo))
	}
	return s, nil
}

// lower lowers the ceiling.
func (s *section) lower(ceiling *big.Rat) error {
	if s.ceiling != nil && ceiling.Cmp(s.ceiling) > 0 {
		return fmt.Errorf("%w: the ceiling rises", ErrBound)
	}
	s.takeOpenCubes()
	s.ceiling, s.cut = ceiling, s.tape.Cut(ceiling)
	return nil
}

// noneBelow notes that no feasible point is below both t and the ceiling. Nil is infinity.
func (s *section) noneBelow(t *big.Rat) {
	if t == nil || s.ceiling != nil && s.ceiling.Cmp(t) < 0 {
		t = s.ceiling
	}
	o := outcome{empty: t == nil}
	if t != nil {
		o.floor = s.tape.Lift(t)
	}
	if o.beats(s.known) {
		s.known = o
	}
}

// takeOpenCubes notes the least bound of the open cubes, and returns the cube that has it, or -1.
func (s *section) takeOpenCubes() (worst int64) {
	least, worst := math.Inf(1), -1
	for id, c := range s.open {
		if c.lower < least || c.lower == least && id < worst {
			least, worst = c.lower, id
		}
	}
	if !math.IsInf(least, -1) {
		s.noneBelow(new(big.Rat).SetFloat64(least)) // nil if no cube is open
	}
	return worst
}

func (s *section) outcome() outcome {
	if s.tape == nil {
		return s.known
	}
	worst := s.takeOpenCubes()
	o := s.known
	if !o.empty && worst >= 0 && (s.ceiling == nil || o.floor == nil || o.floor.Cmp(s.ceiling) < 0) {
		o.open = &worst
	}
	return o
}

func (s *section) visitCube(id int64, v *cert.Visit) error {
	c, ok := s.open[id]
	if !ok {
		return fmt.Errorf("%w: there is no open cube %d", ErrOpenCube, id)
	}
	closed, err := s.replay(&c, v)
	switch {
	case err != nil:
		return fmt.Errorf("cube %d: %w", id, err)
	case closed:
		delete(s.open, id)
		return nil
	case v.Outcome == cert.Split:
		if !s.tape.CanSplit(c.box, v.Var, v.At) {
			return fmt.Errorf("%w: cube %d is split outside its range", ErrOpenCube, id)
		}
		s.lastID++
		s.open[s.lastID] = cube{s.tape.Split(c.box, v.Var, v.At, nil), c.lower}
	}
	s.open[id] = c
	return nil
}

// gather replaces the open cubes by a box that holds those that still matter.
func (s *section) gather(box bound.Box) error {
	if !s.tape.IsBox(box) {
		return cert.ErrDamaged
	}
	if err := s.within(box, "the box that replaces it"); err != nil {
		return err
	}
	if s.takeOpenCubes(); s.overall != nil {
		s.known = *s.overall // the box may reach past the cubes that were taken
	}
	s.lastID++
	s.open, s.formula = map[int64]cube{s.lastID: {box, math.Inf(-1)}}, nil
	return nil
}

// within checks that a box holds all open cubes that still matter.
func (s *section) within(box bound.Box, name string) error {
	for id, c := range s.open {
		if c.lower <= s.cut && !box.Holds(c.box) {
			return fmt.Errorf("%w: cube %d is outside %s", ErrOpenCube, id, name)
		}
	}
	return nil
}

// replay repeats a visit's steps on a cube, and reports whether it is closed.
func (s *section) replay(c *cube, v *cert.Visit) (closed bool, err error) {
	s.bounder.Load(c.box, s.cut)
	for _, step := range v.Steps {
		if !s.bounder.Apply(step) {
			return true, nil
		}
	}
	c.lower = max(c.lower, s.bounder.Lower())
	switch v.Outcome {
	case cert.Kept, cert.Split:
		return false, nil
	case cert.Evaluated:
		if s.tape.Count(c.box) > cert.MaxEvaluated {
			if s.judge.RulesOut(s.tape.Problem(), c.box, s.ceiling) {
				return true, nil
			}
			return false, fmt.Errorf("%w: it has too many points to evaluate", ErrStep)
		}
		return noneFound(s.judge.Scan(s.bounder, c.box, s.ceiling, s.cut))
	case cert.Swept:
		if !sweep.Suits(s.tape, c.box) {
			return false, fmt.Errorf("%w: it has too many points to sweep", ErrStep)
		} else if s.sweeper == nil {
			s.sweeper = sweep.New(s.tape)
		}
		return noneFound(s.judge.Sweep(s.sweeper, s.bounder, c.box, s.ceiling, s.cut))
	}
	return false, fmt.Errorf("%w: bounds do not refute it", ErrStep)
}

// noneFound closes a cube if evaluating its points gave no better one.
func noneFound(point *query.Point, err error) (closed bool, _ error) {
	if err != nil {
		return false, fmt.Errorf("%w: %w", ErrStep, err)
	} else if point != nil {
		return false, fmt.Errorf("%w: it holds a better point", ErrStep)
	}
	return true, nil
}
