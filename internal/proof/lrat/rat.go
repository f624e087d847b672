package lrat

import (
	"errors"
	"fmt"
	"slices"
)

// refuter checks a proof file. Unlike a Checker it admits resolution asymmetric
// tautologies (RAT: Järvisalo, Heule and Biere), which keep a formula
// satisfiable but need not follow from it. So only its empty clause says
// anything, and certificates, which rely on other lemmas, cannot use it.
type refuter struct {
	Checker
	inputs  int64
	lemmas  map[int64]ID     // the live ones, by their number in the file
	holders map[literal][]ID // the clauses of each literal, and some deleted ones; nil until a RAT step
}

// lookup returns the clause that has a number in the file, or zero.
func (r *refuter) lookup(number int64) ID {
	if number <= r.inputs && r.find(Input(number)) != nil {
		return Input(number)
	}
	return r.lemmas[number]
}

func (r *refuter) delete(number int64) {
	r.Delete(r.lookup(number))
	delete(r.lemmas, number)
}

// admit adds a clause if its hints justify it, and reports whether that took RAT.
func (r *refuter) admit(number int64, lits []int32, hints []int64) (rat bool, err error) {
	if r.lookup(number) != 0 {
		return false, errors.New("another clause has its number")
	}
	clause, err := r.convert(lits)
	if err != nil {
		return false, err
	}
	defer r.undo(0)
	units, groups := splitHints(hints)
	conflict := r.assume(clause, noLiteral)
	if !conflict {
		conflict, err = r.propagate(units)
	}
	if err == nil && !conflict {
		err = r.checkResolvents(clause, groups)
	}
	if err != nil {
		return false, err
	}
	r.add(1, clause)
	r.lemmas[number] = Lemma(int64(len(r.clauses[1])))
	if r.holders != nil {
		r.index(r.lemmas[number])
	}
	return !conflict, nil
}

// splitHints cuts hints before the first negative one.
func splitHints(hints []int64) (units, rest []int64) {
	if i := slices.IndexFunc(hints, func(h int64) bool { return h < 0 }); i >= 0 {
		return hints[:i], hints[i:]
	}
	return hints, nil
}

// propagate takes the hints in turn, and reports whether one was false.
func (r *refuter) propagate(hints []int64) (conflict bool, err error) {
	for _, number := range hints {
		hint := r.find(r.lookup(number))
		if hint == nil {
			return false, fmt.Errorf("its hint %d does not exist or was deleted", number)
		}
		if conflict, err = r.useHint(hint); err != nil {
			return false, fmt.Errorf("its hint %d %w", number, err)
		} else if conflict {
			break
		}
	}
	return conflict, nil
}

// checkResolvents shows that a clause, which is assumed false, is RAT on its first
// literal: each clause with that literal's negation must lead to a conflict
// when its other literals are false too. Hints for clause k follow the hint -k.
func (r *refuter) checkResolvents(clause []literal, hints []int64) error {
	if len(clause) == 0 {
		return errNoConflict
	}
	groups := map[ID][]int64{}
	for rest := hints; len(rest) > 0; {
		id := r.lookup(-rest[0])
		groups[id], rest = splitHints(rest[1:])
	}
	negation, shared := clause[0].not(), len(r.trail)
	for _, id := range r.holdersOf(negation) {
		if !r.assume(r.find(id), negation) {
			conflict, err := r.propagate(groups[id])
			switch {
			case err != nil:
				return err
			case !conflict && len(hints) == 0:
				return errNoConflict
			case !conflict:
				other, _ := r.Clause(id)
				return fmt.Errorf("its hints give no conflict for its resolvent with %v", other[:min(len(other), maxQuoted)])
			}
		}
		r.undo(shared)
	}
	return nil
}

func (r *refuter) holdersOf(l literal) []ID {
	if r.holders == nil {
		r.holders = map[literal][]ID{}
		for k := range r.clauses[0] {
			r.index(Input(int64(k) + 1))
		}
		for k := range r.clauses[1] {
			r.index(Lemma(int64(k) + 1))
		}
	}
	r.holders[l] = slices.DeleteFunc(r.holders[l], func(id ID) bool { return r.find(id) == nil })
	return r.holders[l]
}

func (r *refuter) index(id ID) {
	for _, l := range r.find(id) {
		if list := r.holders[l]; len(list) == 0 || list[len(list)-1] != id {
			r.holders[l] = append(list, id)
		}
	}
}
