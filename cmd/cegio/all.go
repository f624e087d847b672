package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

// shownOptima is how many points of a list go to the terminal, unless --max-points is given.
const shownOptima = 40

// allFlags holds the flags of solve that ask for a list of points.
type allFlags struct {
	all  bool
	list cegio.AllOptions
}

func (f *allFlags) addAllFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.all, "all", false, "list every optimal point")
	addNumber(cmd, &f.list.Within, "within", "for --all: cover the points whose value is within this of the optimum")
	addNumber(cmd, &f.list.Separation, "separation", "for --all: let a point stand for those within this of it in every coordinate")
	cmd.Flags().IntVar(&f.list.MaxPoints, "max-points", cegio.DefaultOptimaPoints, "for --all: stop after `N` points")
}

// checkAllFlags takes --within or --separation to mean --all.
func (f *allFlags) checkAllFlags(cmd *cobra.Command) error {
	f.all = f.all || f.list.Within != nil || f.list.Separation != nil
	switch {
	case !f.all && cmd.Flags().Changed("max-points"):
		return badInput("--max-points goes with --all")
	case f.list.MaxPoints < 1:
		return badInput("--max-points must be at least 1")
	}
	return nil
}

// printOptima prints a list of points as a table, or as many as are asked for.
func printOptima(out output, problem *expr.Problem, optima *cegio.Optima, most int, quiet bool) {
	s := summary{out, problem, &optima.Result}
	if len(optima.Points) == 0 {
		if s.print(quiet); !quiet && !optima.Complete {
			out.printf("%s\n", optima.Claim())
		}
		return
	}
	count := counted(int64(len(optima.Points)), "point")
	if !optima.Complete {
		count += ", not complete"
	}
	if problem.Satisfy {
		out.printf("%s: %s\n", optima.Status, strings.Replace(count, "point", "solution", 1))
	} else {
		out.printf("%s: %s (%s)\n", optima.Status, s.value(), count)
	}
	header, rows := optimaTable(problem, optima, most)
	printTable(out, header, rows)
	if hidden := len(optima.Points) - len(rows); hidden > 0 {
		out.printf("  and %d more, which --json or --max-points %d shows\n", hidden, len(optima.Points))
	}
	if !quiet {
		printParagraph(out, s.stop(), s.claim(), []string{optima.Claim()}, describeEqualities(s.Equalities, s.Violation), []string{describeWork(s.Stats)})
	}
}

// optimaTable returns a row for each of the first points. Representatives differ in value, so they get a column for it.
func optimaTable(problem *expr.Problem, optima *cegio.Optima, most int) (header []string, rows [][]string) {
	valued := 0
	if optima.Within != nil {
		header, valued = []string{"value"}, 1
	}
	for _, v := range problem.Vars {
		header = append(header, v.Name)
	}
	for i, point := range optima.Points[:min(most, len(optima.Points))] {
		row := tableRow(point, optima.PointValues[i:i+valued]...)
		if optima.PointsShown != nil {
			row = append(row, shownCells(problem, optima.PointsShown[i])...)
		}
		rows = append(rows, row)
	}
	return append(header, shownNames(problem)...), rows
}
