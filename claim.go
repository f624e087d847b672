package cegio

import (
	"fmt"
	"strings"

	"github.com/cegio/cegio/internal/show/phrase"
)

// Claim says in plain words what was proved, and for which points, in a line or a few.
func (r *Result) Claim() string {
	side := betterSide(r.Maximize)
	var lines []string
	if r.endless != "" {
		lines = append(lines, fmt.Sprintf("%s has no finite range, so the problem is solved over the reals.", r.endless))
	}
	switch {
	case r.Status == Infeasible:
		lines = append(lines, fmt.Sprintf("Proved: no %s is feasible.", r.point))
	case r.satisfy && r.Point != nil:
		return "This is a solution: it meets every constraint."
	case r.satisfy:
		return "No solution was found, and none is ruled out."
	case r.Values != nil:
		lines = append(lines, r.claimInOrder()...)
	case r.Bound == nil:
		lines = append(lines, "No bound is known.")
	case r.BoundAssumed:
		lines = append(lines, fmt.Sprintf("This rests on your word that no point is %s %s; that was not proved.", side, r.boundText(r.Bound)))
	default:
		lines = append(lines, fmt.Sprintf("Proved: no feasible %s has a value %s %s.", r.point, side, r.boundText(r.Bound)))
	}
	if r.RealBound != nil {
		lines = append(lines, fmt.Sprintf("Between the grid points, no value is %s %s.", side, r.boundText(r.RealBound)))
	}
	if r.BoundRefuted {
		lines = append(lines, fmt.Sprintf("The bound that you gave is wrong: this point is %s it. It was ignored.", side))
	}
	return strings.Join(lines, "\n")
}

// boundText writes a bound with the digits that its distance from the value leaves a meaning.
func (r *Result) boundText(bound *Number) string {
	value := bound
	if r.Value != nil {
		value = r.Value
	}
	return phrase.Bound(bound.String(), phrase.Digits(value.Rat(), bound.Rat()), r.Maximize)
}

// claimInOrder has a line for each of several objectives.
func (r *Result) claimInOrder() (lines []string) {
	for i, bound := range r.Bounds {
		subject := "no feasible " + r.point
		if i > 0 {
			subject = "of those at least as good as this point in the objectives before, none"
		}
		line := fmt.Sprintf("No bound is known for objective %d.", i+1)
		if bound != nil && i < len(r.objectives) {
			line = fmt.Sprintf("Proved: %s has objective %d %s %s.", subject, i+1, betterSide(r.objectives[i].Maximize), phrase.Number(bound.String()))
		}
		lines = append(lines, line)
	}
	return lines
}

func betterSide(maximize bool) string {
	if maximize {
		return "above"
	}
	return "below"
}

// Claim says in plain words what was proved about the front, a sentence to a line.
func (f *Front) Claim() string {
	switch {
	case f.Status == Infeasible:
		return fmt.Sprintf("Proved: no %s is feasible.", f.point)
	case len(f.Points) == 0:
		return "No point is yet proved to be on the front."
	}
	lines := []string{fmt.Sprintf("Proved: no feasible %s dominates a listed point.", f.point)}
	switch {
	case !f.Complete:
		lines = append(lines, "The list is not proved complete: parts of the front may be missing.")
	case f.Epsilon != nil:
		lines = append(lines, fmt.Sprintf("Proved: for each of them, some listed point is at most %s worse in every objective.", f.Epsilon))
	default:
		lines = append(lines, "Proved: for each of them, some listed point is at least as good in every objective.")
	}
	if f.Tolerance != nil {
		kind := "Irrational values"
		if f.Scope == Real {
			kind = "Values"
		}
		lines = append(lines, fmt.Sprintf("%s count as equal within the tolerance, %g.", kind, f.Tolerance.Float64()))
	}
	return strings.Join(lines, "\n")
}

// Claim says in plain words what was proved about the list, in one sentence.
func (o *Optima) Claim() string {
	switch {
	case o.Status == Infeasible:
		return fmt.Sprintf("Proved: no %s is feasible.", o.point)
	case len(o.Points) == 0:
		return "The optimum is not proved, so no points are listed."
	case o.Complete && o.Within != nil:
		return fmt.Sprintf("Proved: each feasible %s whose value is within %s of the optimum lies within %s of a listed point, in every coordinate.",
			o.point, o.Within, o.Separation)
	case o.Complete && o.satisfy:
		return fmt.Sprintf("Proved: no other %s is a solution.", o.point)
	case o.Complete:
		return fmt.Sprintf("Proved: no other %s is optimal.", o.point)
	}
	quality := "optimal"
	if o.satisfy {
		quality = "solutions"
	} else if o.Within != nil {
		quality = fmt.Sprintf("within %s of the optimum", o.Within)
	}
	if o.Stop == MaxPoints {
		return fmt.Sprintf("The list was cut short: its points are %s, and so are others.", quality)
	}
	return fmt.Sprintf("The list is not proved complete: its points are %s, and others may be.", quality)
}
