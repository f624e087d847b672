package playground

import (
	"context"
	"slices"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/export"
)

// Search is the solver's way through a query, and where it ends.
type Search struct {
	sat.Trace
	Answer  string `json:"answer"` // SAT, UNSAT, or empty if the solver's work ran out
	Ones    []int  `json:"ones"`   // the input bits that are 1 in the model
	Verdict string `json:"verdict"`
}

func (s *subject) search(ctx context.Context) *Search {
	// A solver would decide the variables that no clause mentions, too. So they are left out, and the rest close ranks.
	used := []int{0}
	for _, clause := range s.Clauses {
		for _, l := range clause {
			used = append(used, l.Var())
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	dense := func(l bitblast.Lit) (sat.Lit, bool) {
		rank, found := slices.BinarySearch(used, l.Var())
		return sat.Lit(signed(bitblast.Lit(rank), l > 0)), found
	}
	clauses := make([][]sat.Lit, len(s.Clauses))
	for i, clause := range s.Clauses {
		for _, l := range clause {
			lit, _ := dense(l)
			clauses[i] = append(clauses[i], lit)
		}
	}
	trace, solver := sat.Record(ctx, slices.Values(clauses), nil)
	rename(trace, func(l *sat.Lit) { *l = sat.Lit(signed(bitblast.Lit(used[bitblast.Lit(*l).Var()]), *l > 0)) })

	found := &Search{Trace: trace}
	switch solver.Solve(ctx, solverTicks) {
	case sat.Unknown:
		found.Verdict = "The solver has no answer yet. Solve goes on for longer, and closes much of the domain by bounds."
	case sat.Unsatisfiable:
		found.Answer, found.Verdict = "UNSAT", "That proves that there is no such point."
	case sat.Satisfiable:
		value := func(l bitblast.Lit) bool {
			if lit, ok := dense(l); ok {
				return solver.Value(lit)
			}
			return l < 0
		}
		found.Answer, found.Ones, found.Verdict = "SAT", s.ones(value), s.verdict(value)
		if judged, err := export.Judge(s.Problem, s.Point(value), s.BetterThan); err == nil && !judged.Genuine {
			found.Verdict += " The model is spurious: the circuit's rounding let it in."
		}
	}
	return found
}

func (s *subject) ones(value func(bitblast.Lit) bool) (ones []int) {
	for _, v := range s.explained.Variables {
		for _, bit := range v.Bits {
			if value(bit.Lit) {
				ones = append(ones, bit.Lit.Var())
			}
		}
	}
	return ones
}

// rename changes every literal of a trace.
func rename(trace sat.Trace, change func(*sat.Lit)) {
	all := func(lits []sat.Lit) {
		for i := range lits {
			change(&lits[i])
		}
	}
	for _, clause := range trace.Clauses {
		all(clause)
	}
	for i, step := range trace.Steps {
		change(&trace.Steps[i].Lit)
		for k, node := range step.Graph {
			change(&step.Graph[k].Lit)
			all(node.Causes)
		}
	}
}
