package gopher

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/sat"
)

// formula holds the clauses and a partial assignment. Its unit propagation is
// the plainest possible, and shares nothing with the solver that it judges.
type formula struct {
	clauses [][]sat.Lit // without repeated variables
	short   []int       // the clauses of fewer than two literals
	holders [][]int32   // by slot: the clauses with that literal
	holds   []bool      // by slot
	trail   []sat.Lit
}

// slot numbers the literals 1, -1, 2, -2 and so on from 2.
func slot(l sat.Lit) int {
	if l < 0 {
		return 2*int(-l) + 1
	}
	return 2 * int(l)
}

func (f *formula) mention(l sat.Lit) {
	for len(f.holds) <= slot(l)|1 {
		f.holds, f.holders = append(f.holds, false), append(f.holders, nil)
	}
}

func (f *formula) isTrue(l sat.Lit) bool { return slot(l) < len(f.holds) && f.holds[slot(l)] }

func (f *formula) add(lits []sat.Lit) {
	clause := slices.Clone(lits)
	slices.SortFunc(clause, func(a, b sat.Lit) int { return cmp.Compare(slot(a), slot(b)) })
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == -clause[i-1] {
			return
		}
	}
	for _, l := range clause {
		f.mention(l)
		f.holders[slot(l)] = append(f.holders[slot(l)], int32(len(f.clauses)))
	}
	if len(clause) < 2 {
		f.short = append(f.short, len(f.clauses))
	}
	f.clauses = append(f.clauses, clause)
}

// assign makes l true, unless it is false.
func (f *formula) assign(l sat.Lit) bool {
	if !f.isTrue(l) && !f.isTrue(-l) {
		f.holds[slot(l)] = true
		f.trail = append(f.trail, l)
	}
	return f.isTrue(l)
}

// propagate starts afresh from the assumptions, and reports false on a conflict.
func (f *formula) propagate(assumptions []sat.Lit) bool {
	clear(f.holds)
	f.trail = f.trail[:0]
	for _, l := range assumptions {
		if f.mention(l); !f.assign(l) {
			return false
		}
	}
	for _, c := range f.short {
		if !f.enforce(f.clauses[c]) {
			return false
		}
	}
	for i := 0; i < len(f.trail); i++ {
		for _, c := range f.holders[slot(-f.trail[i])] {
			if !f.enforce(f.clauses[c]) {
				return false
			}
		}
	}
	return true
}

// enforce assigns the last literal of a clause, and reports false if there is none.
func (f *formula) enforce(clause []sat.Lit) bool {
	var last sat.Lit
	for _, l := range clause {
		if f.isTrue(-l) {
			continue
		}
		if last != 0 {
			return true
		}
		last = l
	}
	return last != 0 && f.assign(last)
}

// residue returns what the assignment leaves of the clauses, with the variables
// renumbered so that i+1 stands for vars[i].
func (f *formula) residue() (clauses [][]int, vars []sat.Lit) {
	numbers := make([]int, len(f.holds)) // by slot
	for _, clause := range f.clauses {
		if slices.ContainsFunc(clause, f.isTrue) {
			continue
		}
		rest := make([]int, 0, len(clause))
		for _, l := range clause {
			if f.isTrue(-l) {
				continue
			}
			if v := max(l, -l); numbers[slot(v)] == 0 {
				vars = append(vars, v)
				numbers[slot(v)], numbers[slot(-v)] = len(vars), -len(vars)
			}
			rest = append(rest, numbers[slot(l)])
		}
		clauses = append(clauses, rest)
	}
	return clauses, vars
}

// adopt extends the assignment by a model of the residue.
func (f *formula) adopt(vars []sat.Lit, model []bool) {
	for i, v := range vars {
		if i < len(model) && model[i] {
			f.assign(v)
		}
	}
}
