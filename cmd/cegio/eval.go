package main

import (
	"maps"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/phrase"
)

func newEvalCommand() *cobra.Command {
	var source problemSource
	var slack *big.Rat
	cmd := &cobra.Command{
		Use:   "eval [flags] FILE NAME=VALUE...",
		Short: "Evaluate the objective and each constraint at a point",
		Long: `Evaluate the objective and each constraint at a point, in exact arithmetic.

The exit code is 0 if the point is feasible, and 3 if it is not.`,
		Example: "  cegio eval can.cegio r=3.7 h=7.7",
		RunE: func(cmd *cobra.Command, args []string) error {
			p, assignments, err := source.read(cmd, args)
			if err != nil {
				return err
			}
			point, err := readPoint(p, assignments)
			if err != nil {
				return err
			}
			explanation, err := exact.New(p, slack).Explain(point)
			if err != nil {
				return inputError{err}
			}
			if printExplanation(stdout(cmd), p, point, explanation); !explanation.Feasible {
				return exitCode(exitInfeasible)
			}
			return nil
		},
	}
	source.addFlags(cmd)
	addNumber(cmd, &slack, "slack", "how far an equality may be off (default 0)")
	return cmd
}

func readPoint(p *expr.Problem, assignments []string) ([]*big.Rat, error) {
	values, err := parseAssignments(p, assignments...)
	if err != nil {
		return nil, inputError{err}
	}
	point := make([]*big.Rat, len(p.Vars))
	for i, v := range p.Vars {
		point[i] = values[v.Name]
		delete(values, v.Name)
	}
	if len(values) > 0 {
		return nil, badInput("%s is not a variable of the problem", slices.Sorted(maps.Keys(values))[0])
	}
	if i := slices.Index(point, nil); i >= 0 {
		return nil, badInput("give a value for every variable, as in %s=1", p.Vars[i].Name)
	}
	return point, nil
}

func printExplanation(out output, p *expr.Problem, point []*big.Rat, e exact.Explanation) {
	describe := func(o exact.Outcome) string {
		if o.Undefined != "" {
			return "undefined (" + o.Undefined + ")"
		}
		return o.Value.String()
	}
	for _, o := range e.Objectives {
		out.printf("objective: %s\n", describe(o))
	}
	for i, fault := range e.Faults {
		if fault != "" {
			out.printf("%s = %s is %s\n", p.Vars[i].Name, exact.Format(point[i]), fault)
		}
	}
	for i, o := range e.Lets {
		out.printf("let %s = %s\n", p.Lets[i].Name, describe(o))
	}
	for i, v := range e.Constraints {
		verdict, detail := "fails", ""
		switch {
		case v.Undefined != "":
			verdict, detail = "undefined", " ("+v.Undefined+")"
		case v.Holds:
			verdict = "holds"
		}
		if v.Left != nil && v.Right != nil {
			detail = " (" + v.Left.String() + " " + v.Op.String() + " " + v.Right.String() + ")"
		}
		out.printf("%s: %s%s\n", verdict, oneLine(p.Constraints[i].Text), detail)
	}
	if e.Feasible {
		out.printf("The point is feasible.\n")
	} else {
		out.printf("The point is not feasible.\n")
	}
}

// oneLine returns a user's text on one short line.
func oneLine(text string) string { return printable(phrase.Excerpt(text)) }
