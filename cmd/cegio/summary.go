package main

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/show/phrase"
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
		s.out.printf("%s: about %s, at %s\n", s.Status, brief(*s.Value), approximate(s.Point))
	case s.Values != nil:
		s.out.printf("%s: %s\n", s.Status, joinNumbers(s.Values))
	default:
		s.out.printf("%s: %s\n", s.Status, s.value())
	}
	for _, c := range slices.Concat(s.Point, withoutVariables(s.Shown, s.Point)) {
		if s.Stop != cegio.Unbounded || s.Values != nil {
			s.out.printf("  %s = %s\n", c.Name, scientific(c.Value))
		}
	}
	if !quiet {
		printParagraph(s.out, s.stop(), s.claim(), describeEqualities(s.Equalities, s.Violation), []string{describeWork(s.Stats)})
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

// value writes the value. A very small or large one has only the digits that the bound confirms.
func (s summary) value() string {
	if s.Bound == nil || s.Status != cegio.Optimal {
		return scientific(*s.Value)
	}
	return phrase.Rounded(s.Value.String(), phrase.Digits(s.Value.Rat(), s.Bound.Rat()), big.ToNearestAway)
}

func scientific(n cegio.Number) string { return phrase.Number(n.String()) }

// brief writes a number to nine digits.
func brief(n cegio.Number) string {
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(new(big.Float).SetRat(n.Rat()).Text('g', 9))
}

func (s summary) stop() []string {
	if len(s.Toward) == 0 {
		return describeStopNear(s.Stop, s.Near)
	}
	lines := []string{"Stopped: the objective seems to have no bound. These feasible points get ever better:"}
	for _, t := range s.Toward {
		lines = append(lines, fmt.Sprintf("  %s at %s", brief(t.Values[0]), joinCoordinates(t.Point, scientific)))
	}
	return append(lines, "That may be a pole, or a missing bound or constraint.")
}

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
	case cegio.JobDone:
		return "This job is finished. It covers only its share; cegio merge gives the result of all."
	case cegio.Unfinished:
		return "Not all jobs are finished."
	case cegio.NotVerified:
		return "Not verified: a better point may lie outside the windows."
	case cegio.TooLarge:
		return "Stopped: the circuit would be too large. Try fewer --digits, or --engine auto."
	}
	return "Stopped: the arithmetic cannot close the gap."
}

func (s summary) claim() []string {
	lines := []string{s.Claim()}
	if len(s.Conflict) == 1 {
		lines = append(lines, "This cannot hold:")
	} else if len(s.Conflict) > 1 {
		lines = append(lines, "These cannot all hold:")
	}
	for _, cause := range s.Conflict {
		if cause.Line == 0 {
			lines = append(lines, "  "+oneLine(cause.Text))
		} else {
			lines = append(lines, fmt.Sprintf("  line %d: %s", cause.Line, oneLine(cause.Text)))
		}
	}
	if s.Status == cegio.Infeasible && s.Scope == cegio.Grid && s.hasDecimals() {
		lines = append(lines, "That is about this grid only. More --digits, or --real, may find a point.")
	}
	return lines
}

func describeEqualities(way cegio.Equalities, violation *cegio.Number) []string {
	if way == "" || violation == nil {
		return nil
	}
	return []string{phrase.Equalities(guarantee.Equalities(way), violation.Rat())}
}

// describeWarnings has a line for each warning.
func describeWarnings(warnings []cegio.Warning) (lines []string) {
	for _, w := range warnings {
		lines = append(lines, "warning: "+printable(w.Message)+".")
	}
	return lines
}

// printWarnings writes to standard error, after all that has been printed so far.
func printWarnings(cmd *cobra.Command, warnings []cegio.Warning) {
	for _, line := range describeWarnings(warnings) {
		_ = stdout(cmd).Flush() // a failure stays in the buffer, for the last flush
		cmd.PrintErrln("cegio:", line)
	}
}

// approximate writes the first few coordinates of a point, briefly.
func approximate(p cegio.Point) string { return joinCoordinates(p, brief) }

func joinCoordinates(p cegio.Point, write func(cegio.Number) string) string {
	const few = 6
	var parts []string
	for _, c := range p[:min(len(p), few)] {
		parts = append(parts, c.Name+" = "+write(c.Value))
	}
	if len(p) > few {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ")
}

func describeWork(s cegio.Stats) string { return "Took " + duration(s.Seconds) + "." }

// describeCounters says who did the work, in the terms of the search, for a trace.
func describeCounters(s cegio.Stats) string {
	text := fmt.Sprintf("%s; cubes closed: %d by bounds, %d by evaluation, %d by SAT",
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
