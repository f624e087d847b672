package cegio

import (
	"fmt"
	"strings"
)

// Claim says in plain words what was proved, and for which points, in a line or a few.
func (r *Result) Claim() string {
	side := betterSide(r.Maximize)
	var lines []string
	switch {
	case r.Status == Infeasible:
		lines = append(lines, fmt.Sprintf("Proved: no %s is feasible.", r.point))
	case r.Values != nil:
		lines = r.claimInOrder()
	case r.Bound == nil:
		lines = append(lines, "No bound is known.")
	case r.BoundAssumed:
		lines = append(lines, fmt.Sprintf("This rests on your word that no point is %s %s; that was not proved.", side, r.Bound))
	default:
		lines = append(lines, fmt.Sprintf("Proved: no feasible %s has a value %s %s.", r.point, side, r.Bound))
	}
	if r.RealBound != nil {
		lines = append(lines, fmt.Sprintf("Between the grid points, no value is %s %s.", side, r.RealBound))
	}
	if r.BoundRefuted {
		lines = append(lines, fmt.Sprintf("The bound that you gave is wrong: this point is %s it. It was ignored.", side))
	}
	return strings.Join(lines, "\n")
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
			line = fmt.Sprintf("Proved: %s has objective %d %s %s.", subject, i+1, betterSide(r.objectives[i].Maximize), bound)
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
