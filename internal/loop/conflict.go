package loop

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/show/phrase"
)

// To say why a problem is infeasible, drop its constraints and bounds while it
// stays so: the deletion filter of Chinneck and Dravnieks, by halves first. What
// is left is proved to conflict. It is minimal if the allowed work sufficed.

// maxCauses is the size past which a conflict explains nothing.
const maxCauses = 40

// Cause is a constraint or a bound that takes part in a conflict.
type Cause struct {
	Line int
	Text string
}

// demand is a part of a problem that can be dropped.
type demand struct {
	constraint *expr.Constraint
	variable   int // of a bound, if there is no constraint; -1 stands for the objective and the lets being defined
	upper      bool
}

// filter works on the infeasible part.
type filter struct {
	*search
	each, left int64 // the work allowed for one question, and for all
}

func (r *run) explainConflict(result *Result) {
	f := &filter{search: r.troubled, each: r.work.Work + 2*oracle.Millisecond, left: 3*r.work.Work + 20*oracle.Millisecond}
	if r.Real && (r.Slack == nil || r.fallback) && (f.problem.Rounded || f.problem.HasEquality()) {
		switch found, decided := f.ask(f.problem.Relaxed(guarantee.MostViolation())); {
		case found:
			result.warn("nearly-feasible", "some point misses the constraints by less than 1e-8. If their numbers are rounded, --slack 1e-8 allows that for equalities")
		case f.problem.CoarselyRounded():
			result.warn("nearly-feasible", "the file has large rounded numbers, and the constraints may disagree only in their last digits. --slack gives the equalities room")
		case !decided && f.problem.Rounded:
			result.warn("nearly-feasible", "the file's numbers are rounded, and the constraints may disagree only for that reason. --slack 1e-8 gives the equalities room")
		}
	}
	kept := f.demands()
	for size := (len(kept) + 1) / 2; size > 0 && f.left > 0; size /= 2 {
		for i := 0; i < len(kept) && f.left > 0; {
			rest := slices.Concat(kept[:i], kept[min(i+size, len(kept)):])
			if found, decided := f.ask(f.with(rest)); decided && !found {
				kept = rest
			} else {
				i += size
			}
		}
	}
	if causes := f.causes(kept); len(causes) <= maxCauses {
		result.Conflict = causes
	}
}

func (f *filter) demands() []demand {
	list := []demand{{variable: -1}}
	for i := range f.problem.Constraints {
		list = append(list, demand{constraint: &f.problem.Constraints[i]})
	}
	for i, v := range f.problem.Vars {
		if v.Kind != expr.Boolean && v.Lo != expr.None {
			list = append(list, demand{variable: i})
		}
		if v.Kind != expr.Boolean && v.Hi != expr.None {
			list = append(list, demand{variable: i, upper: true})
		}
	}
	return list
}

// with returns the part with only some of its demands.
func (f *filter) with(demands []demand) *expr.Problem {
	p := *f.problem
	p.Vars, p.Constraints, p.Lets, p.Objectives = slices.Clone(p.Vars), nil, nil, nil
	for i := range p.Vars {
		p.Vars[i].Lo, p.Vars[i].Hi = expr.None, expr.None
	}
	for _, d := range demands {
		switch {
		case d.constraint != nil:
			p.Constraints = append(p.Constraints, *d.constraint)
		case d.variable < 0:
			p.Lets, p.Objectives = f.problem.Lets, f.problem.Objectives
		case d.upper:
			p.Vars[d.variable].Hi = f.problem.Vars[d.variable].Hi
		default:
			p.Vars[d.variable].Lo = f.problem.Vars[d.variable].Lo
		}
	}
	return &p
}

// ask looks for any feasible point of a problem, within the allowed work. The objective, if there is one, need only be defined.
func (f *filter) ask(source *expr.Problem) (found, decided bool) {
	const workPerNode = 600 // of rewriting
	p := *source
	p.Graph, p.Lets = p.Graph.Clone(), slices.Clip(p.Lets)
	for _, o := range p.Objectives {
		p.Lets = append(p.Lets, expr.Let{Name: o.Text, Expr: o.Expr})
	}
	p.Objectives = []expr.Objective{{Expr: p.Graph.Int(0)}}
	lowered, err := f.terms().Lower(f.ctx, &p)
	if f.left -= workPerNode * int64(p.Graph.Len()); f.ctx.Err() != nil {
		f.left = 0
	}
	if err != nil || lowered.Empty {
		return false, err == nil
	}
	o := oracle.New(&p, lowered, oracle.Config{Threads: 1, Slack: f.Slack, Budget: f.each, Frugal: &f.frugal})
	point, err := o.Ask(f.ctx, nil, nil)
	f.left -= o.TakeStats().Work
	return point != nil, err == nil
}

// causes describes demands in the order of their lines.
func (f *filter) causes(demands []demand) (causes []Cause) {
	p, used := f.problem, map[int]bool{}
	var roots []expr.ID
	for _, d := range demands {
		if d.constraint != nil {
			roots, causes = append(roots, d.constraint.Cond), append(causes, Cause{d.constraint.Line, d.constraint.Text})
		} else if d.variable < 0 {
			roots, causes = append(roots, p.Objectives[0].Expr), append(causes, Cause{0, "the objective and every let must be defined"})
			for _, l := range p.Lets {
				roots = append(roots, l.Expr)
			}
		}
	}
	for id, reached := range p.Graph.Reachable(roots...) {
		if n := p.Graph.Node(expr.ID(id)); reached && n.Op == expr.Var {
			used[n.N] = true
		}
	}
	for _, d := range demands {
		// If the work ran out, bounds may be left that nothing uses. They matter only if a range is empty.
		if d.constraint != nil || d.variable < 0 || !used[d.variable] && !f.core.Empty {
			continue
		}
		v := p.Vars[d.variable]
		end, relation := v.Lo, " >= "
		if d.upper {
			end, relation = v.Hi, " <= "
		}
		if value, err := exact.Constant(p.Graph, end); err == nil {
			causes = append(causes, Cause{v.Line, v.Name + relation + phrase.Number(value.String())})
		}
	}
	sorting.Stable(causes, func(a, b Cause) int { return cmp.Compare(a.Line, b.Line) })
	return slices.Compact(causes)
}
