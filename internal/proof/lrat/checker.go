package lrat

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Checker holds the clauses of a proof so far and admits only lemmas that follow
// from them. Its memory is proportional to what it has been given, whatever the
// numbers in it. The zero value is ready for use.
type Checker struct {
	clauses [2][][]literal // inputs and lemmas, in order; nil once deleted
	names   numbering
	isFalse []bool // by literal; all false between lemmas
	trail   []literal
	refuted bool
}

// AddInput adds a clause on trust, as the next input. It does not keep the slice.
// It fails, and adds nothing, only if a number is no literal.
func (c *Checker) AddInput(lits []int32) error {
	clause, err := c.convert(lits)
	if err != nil {
		return fmt.Errorf("%v: %w", Input(int64(len(c.clauses[0]))+1), err)
	}
	c.add(0, clause)
	return nil
}

// AddLemma adds a clause as the next lemma, if the hints prove it: with all its
// literals false, each hint in turn must have at most one literal that is not
// false, which becomes true, until a hint has none. A tautology needs no hints.
// After an error the checker is as it was. It does not keep the slices.
func (c *Checker) AddLemma(lits []int32, hints []ID) error {
	clause, err := c.convert(lits)
	if err == nil {
		err = c.follows(clause, hints)
		c.undo(0)
	}
	if err != nil {
		return fmt.Errorf("%v: %w", Lemma(int64(len(c.clauses[1]))+1), err)
	}
	c.add(1, clause)
	return nil
}

// Delete forgets a clause. It does nothing if there is no such clause, since
// forgetting can never make a wrong proof pass.
func (c *Checker) Delete(id ID) {
	if c.find(id) != nil {
		c.clauses[id&1][id.Index()-1] = nil
	}
}

// Clause returns a copy of a clause as it was added, or false if there is none.
func (c *Checker) Clause(id ID) ([]int32, bool) {
	clause := c.find(id)
	lits := make([]int32, len(clause))
	for i, l := range clause {
		lits[i] = c.names.dimacs(l)
	}
	return lits, clause != nil
}

// Refuted reports whether the empty clause has been added.
func (c *Checker) Refuted() bool { return c.refuted }

func (c *Checker) add(kind int, clause []literal) {
	c.clauses[kind] = append(c.clauses[kind], clause)
	c.refuted = c.refuted || len(clause) == 0
}

func (c *Checker) find(id ID) []literal {
	list := c.clauses[id&1]
	if k := id.Index(); k >= 1 && k <= int64(len(list)) {
		return list[k-1]
	}
	return nil
}

// convert returns a clause in inner literals. It is not nil, even if empty.
func (c *Checker) convert(lits []int32) ([]literal, error) {
	clause := make([]literal, len(lits))
	for i, l := range lits {
		if l == 0 || l == math.MinInt32 {
			return nil, fmt.Errorf("%d is not a literal", l)
		}
		clause[i] = c.names.literal(l)
	}
	if missing := c.names.literals() - len(c.isFalse); missing > 0 {
		c.isFalse = append(c.isFalse, make([]bool, missing)...)
	}
	return clause, nil
}

func (c *Checker) falsify(l literal) {
	if !c.isFalse[l] {
		c.isFalse[l] = true
		c.trail = append(c.trail, l)
	}
}

// undo takes back all but the first n values.
func (c *Checker) undo(n int) {
	for _, l := range c.trail[n:] {
		c.isFalse[l] = false
	}
	c.trail = c.trail[:n]
}

// assume makes a clause false but for one literal, and reports whether that is a contradiction.
func (c *Checker) assume(clause []literal, except literal) (conflict bool) {
	for _, l := range clause {
		if l == except {
			continue
		}
		if c.isFalse[l.not()] {
			return true
		}
		c.falsify(l)
	}
	return false
}

// useHint makes true the one literal of a hint that is not false, or reports that there is none.
func (c *Checker) useHint(hint []literal) (conflict bool, err error) {
	first := slices.IndexFunc(hint, func(l literal) bool { return !c.isFalse[l] })
	if first < 0 {
		return true, nil
	}
	unit := hint[first]
	for _, l := range hint[first+1:] {
		if !c.isFalse[l] && l != unit {
			return false, fmt.Errorf("is not unit: neither %d nor %d is false", c.names.dimacs(unit), c.names.dimacs(l))
		}
	}
	c.falsify(unit.not())
	return false, nil
}

var errNoConflict = errors.New("its hints end without a conflict")

// follows assumes that the clause is false and seeks a contradiction.
func (c *Checker) follows(clause []literal, hints []ID) error {
	if c.assume(clause, noLiteral) {
		return nil
	}
	for _, id := range hints {
		hint := c.find(id)
		if hint == nil {
			return fmt.Errorf("its hint, %v, does not exist or was deleted", id)
		}
		if conflict, err := c.useHint(hint); err != nil {
			return fmt.Errorf("its hint, %v, %w", id, err)
		} else if conflict {
			return nil
		}
	}
	return errNoConflict
}
