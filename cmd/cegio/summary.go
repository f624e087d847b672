package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

// summary prints a result, and says in plain words what was proved.
type summary struct {
	out     output
	problem *expr.Problem
	*cegio.Result
}

func (s summary) print(quiet bool) {
	switch {
	case s.Value == nil:
		s.out.printf("%s\n", s.Status)
	case s.problem.Satisfy && s.Status == cegio.Optimal:
		s.out.printf("optimal: a solution\n")
	case s.Stop == cegio.Unbounded && s.Values == nil:
		// Such a point has hundreds of digits, which only JSON gives.
		s.out.printf("%s: about %.9g, at %s\n", s.Status, s.Value.Float64(), approximate(s.Point))
	case s.Values != nil:
		s.out.printf("%s: %s\n", s.Status, joinNumbers(s.Values))
	default:
		s.out.printf("%s: %s\n", s.Status, s.Value)
	}
	for _, c := range slices.Concat(s.Point, withoutVariables(s.Shown, s.Point)) {
		if s.Stop != cegio.Unbounded || s.Values != nil {
			s.out.printf("  %s = %s\n", c.Name, c.Value)
		}
	}
	if !quiet {
		printParagraph(s.out, s.stop(), s.claim(), describeViolation(s.Violation), []string{describeWork(s.Stats)})
	}
}

// withoutVariables returns the shown values that the point does not have itself.
func withoutVariables(shown, point cegio.Point) cegio.Point {
	if shown == nil {
		return nil
	}
	names := make(map[string]bool, len(point))
	for _, c := range point {
		names[c.Name] = true
	}
	return slices.DeleteFunc(slices.Clone(shown), func(c cegio.Coordinate) bool { return names[c.Name] })
}

// printParagraph writes groups of lines after an empty one.
func printParagraph(out output, groups ...[]string) {
	out.printf("\n%s\n", strings.Join(slices.Concat(groups...), "\n"))
}

func (s summary) hasDecimals() bool {
	return slices.ContainsFunc(s.problem.Vars, expr.Variable.FollowsScope)
}

func (s summary) stop() []string { return describeStopNear(s.Stop, s.Near) }

func describeStopNear(stop cegio.Stop, near cegio.Point) []string {
	switch stop {
	case "":
		return nil
	case cegio.Unbounded:
		return []string{
			fmt.Sprintf("Stopped: the objective seems to have no bound near %s.", approximate(near)),
			"That may be a pole, or a missing bound or constraint.",
		}
	case cegio.Unresolved:
		if near != nil {
			return []string{fmt.Sprintf("Stopped: the arithmetic cannot close the gap near %s.", approximate(near))}
		}
	}
	return []string{describeStop(stop)}
}

func describeStop(stop cegio.Stop) string {
	switch stop {
	case cegio.Timeout:
		return "Stopped at the timeout."
	case cegio.Interrupted:
		return "Stopped on request."
	case cegio.OutOfMemory:
		return "Stopped at the memory limit; --memory raises it."
	case cegio.MaxPoints:
		return "Stopped at the limit on points; --max-points raises it."
	case cegio.NotVerified:
		return "Not verified: a better point may lie outside the windows."
	case cegio.TooLarge:
		return "Stopped: the circuit would be too large. Try fewer --digits, or --engine auto."
	}
	return "Stopped: the arithmetic cannot close the gap."
}

func (s summary) claim() []string {
	lines := []string{s.Claim()}
	if s.Status == cegio.Infeasible && s.Scope == cegio.Grid && s.hasDecimals() {
		lines = append(lines, "That is about this grid only. More --digits, or --real, may find a point.")
	}
	return lines
}

func describeViolation(violation *cegio.Number) []string {
	if violation == nil || violation.Rat().Sign() == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Equalities hold within the slack; the largest violation is %.2g.", violation.Float64())}
}

// approximate writes the first few coordinates of a point, briefly.
func approximate(p cegio.Point) string {
	const few = 6
	var parts []string
	for _, c := range p[:min(len(p), few)] {
		parts = append(parts, fmt.Sprintf("%s = %.9g", c.Name, c.Value.Float64()))
	}
	if len(p) > few {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ")
}

func describeWork(s cegio.Stats) string {
	text := fmt.Sprintf("%s, %s; cubes closed: %d by bounds, %d by evaluation, %d by SAT", duration(s.Seconds),
		counted(s.Counterexamples, "counterexample"), s.CubesClosedByBounds, s.CubesClosedByEvaluation, s.CubesClosedBySAT)
	if s.SATCalls > 0 {
		text += fmt.Sprintf(" (%s, %s)", counted(s.SATCalls, "call"), counted(s.Conflicts, "conflict"))
	}
	return text + "."
}

func duration(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%.1f ms", 1000*seconds)
	}
	return fmt.Sprintf("%.2f s", seconds)
}

func counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
