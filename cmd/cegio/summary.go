package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/internal/phrase"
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
	case s.Values != nil:
		s.out.printf("%s: %s\n", s.Status, joinNumbers(s.Values))
	default:
		s.out.printf("%s: %s\n", s.Status, s.Value)
	}
	for _, c := range s.Point {
		s.out.printf("  %s = %s\n", c.Name, c.Value)
	}
	if !quiet {
		printParagraph(s.out, s.stop(), s.claim(), s.notes(), []string{describeWork(s.Stats)})
	}
}

// printParagraph writes groups of lines after an empty one.
func printParagraph(out output, groups ...[]string) {
	out.printf("\n%s\n", strings.Join(slices.Concat(groups...), "\n"))
}

func (s summary) hasDecimals() bool {
	return slices.ContainsFunc(s.problem.Vars, func(v expr.Variable) bool { return v.Kind == expr.Decimal })
}

// points names the points that the result speaks of.
func (s summary) points() string { return phrase.Point(s.problem, s.Scope == cegio.Real, s.Digits) }

func (s summary) beyond() string { return betterSide(s.Maximize) }

func betterSide(maximize bool) string {
	if maximize {
		return "above"
	}
	return "below"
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
	switch {
	case s.Status == cegio.Infeasible:
		lines := []string{fmt.Sprintf("Proved: no %s is feasible.", s.points())}
		if s.Scope == cegio.Grid && s.hasDecimals() {
			lines = append(lines, "That is about this grid only. More --digits, or --real, may find a point.")
		}
		return lines
	case s.Values != nil:
		return s.claimInOrder()
	case s.Bound == nil:
		return []string{"No bound is known."}
	case s.BoundAssumed:
		return []string{fmt.Sprintf("This rests on your word that no point is %s %s; that was not proved.", s.beyond(), s.Bound)}
	}
	return []string{fmt.Sprintf("Proved: no feasible %s has a value %s %s.", s.points(), s.beyond(), s.Bound)}
}

// claimInOrder has a line for each of several objectives.
func (s summary) claimInOrder() (lines []string) {
	for i, bound := range s.Bounds {
		subject := "no feasible " + s.points()
		if i > 0 {
			subject = "of those at least as good as this point in the objectives before, none"
		}
		line := fmt.Sprintf("No bound is known for objective %d.", i+1)
		if bound != nil {
			line = fmt.Sprintf("Proved: %s has objective %d %s %s.", subject, i+1, betterSide(s.problem.Objectives[i].Maximize), bound)
		}
		lines = append(lines, line)
	}
	return lines
}

func describeViolation(violation *cegio.Number) []string {
	if violation == nil || violation.Rat().Sign() == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Equalities hold within the slack; the largest violation is %.2g.", violation.Float64())}
}

func (s summary) notes() (lines []string) {
	if s.RealBound != nil {
		lines = append(lines, fmt.Sprintf("Between the grid points, no value is %s %s.", s.beyond(), s.RealBound))
	}
	lines = append(lines, describeViolation(s.Violation)...)
	if s.BoundRefuted {
		lines = append(lines, fmt.Sprintf("Your --lower-bound is wrong: this point is %s it. It was ignored.", s.beyond()))
	}
	return lines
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
