package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/expr"
)

// summary prints a result, and says in plain words what was proved.
type summary struct {
	out     output
	problem *expr.Problem
	*cegio.Result
}

func (s summary) print(quiet bool) {
	if s.Value == nil {
		s.out.printf("%s\n", s.Status)
	} else {
		s.out.printf("%s: %s\n", s.Status, s.Value)
	}
	for _, c := range s.Point {
		s.out.printf("  %s = %s\n", c.Name, c.Value)
	}
	if quiet {
		return
	}
	s.out.printf("\n")
	for _, line := range slices.Concat(s.stop(), s.claim(), s.notes()) {
		s.out.printf("%s\n", line)
	}
	s.out.printf("%s\n", describeWork(s.Stats))
}

func (s summary) hasDecimals() bool {
	return slices.ContainsFunc(s.problem.Vars, func(v expr.Variable) bool { return v.Kind == expr.Decimal })
}

// points names the points that the result speaks of.
func (s summary) points() string {
	switch {
	case !s.hasDecimals():
		return "point"
	case s.Scope == cegio.Real:
		return "real point"
	case s.Digits == 0:
		return "whole-number point"
	}
	return fmt.Sprintf("point with up to %s", counted(int64(s.Digits), "decimal"))
}

func (s summary) beyond() string {
	if s.Maximize {
		return "above"
	}
	return "below"
}

func (s summary) stop() []string {
	switch s.Stop {
	case "":
		return nil
	case cegio.Unbounded:
		return []string{
			fmt.Sprintf("Stopped: the objective seems to have no bound near %s.", approximate(s.Near)),
			"That may be a pole, or a missing bound or constraint.",
		}
	case cegio.Unresolved:
		if s.Near != nil {
			return []string{fmt.Sprintf("Stopped: the arithmetic cannot close the gap near %s.", approximate(s.Near))}
		}
	}
	return []string{describeStop(s.Stop)}
}

func describeStop(stop cegio.Stop) string {
	switch stop {
	case cegio.Timeout:
		return "Stopped at the timeout."
	case cegio.Interrupted:
		return "Stopped on request."
	case cegio.OutOfMemory:
		return "Stopped at the memory limit; --memory raises it."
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
	case s.Bound == nil:
		return []string{"No bound is known."}
	case s.BoundAssumed:
		return []string{fmt.Sprintf("This rests on your word that no point is %s %s; that was not proved.", s.beyond(), s.Bound)}
	}
	return []string{fmt.Sprintf("Proved: no feasible %s has a value %s %s.", s.points(), s.beyond(), s.Bound)}
}

func (s summary) notes() (lines []string) {
	if s.RealBound != nil {
		lines = append(lines, fmt.Sprintf("Between the grid points, no value is %s %s.", s.beyond(), s.RealBound))
	}
	if s.Violation != nil && s.Violation.Rat().Sign() > 0 {
		lines = append(lines, fmt.Sprintf("Equalities hold within the slack; the largest violation is %.2g.", s.Violation.Float64()))
	}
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
