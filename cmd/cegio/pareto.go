package main

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/phrase"
)

type paretoCommand struct {
	searchFlags
	pareto cegio.ParetoOptions
	csv    bool
}

func newParetoCommand() *cobra.Command {
	c := &paretoCommand{}
	cmd := &cobra.Command{
		Use:   "pareto [flags] FILE",
		Short: "Find the Pareto front of several objectives and prove it",
		Long: `Find every best trade-off between two or more objectives: the points that no
other point beats in one objective without being worse in another.

The exit code is 0 for a complete front, 3 for infeasible, 4 if the run stopped
with part of the front, 2 for bad input and 1 for any other failure.`,
		Example: `  cegio pareto --digits 1 -e 'var x in [-5, 5]; minimize x^2; minimize (x - 2)^2'
  cegio examples area-time | cegio pareto --csv -
  cegio pareto --real --epsilon 0.1 --report front.html design.cegio`,
		RunE: c.run,
	}
	c.addFlags(cmd)
	addNumber(cmd, &c.pareto.Epsilon, "epsilon", "list only enough points to come within this of the front in every objective")
	cmd.Flags().IntVar(&c.pareto.MaxPoints, "max-points", cegio.DefaultFrontPoints, "stop after `N` points")
	cmd.Flags().BoolVar(&c.csv, "csv", false, "print the front as CSV")
	return cmd
}

func (c *paretoCommand) run(cmd *cobra.Command, args []string) error {
	started := time.Now()
	problem, err := c.readOnly(cmd, args)
	if err != nil {
		return err
	}
	switch {
	case c.csv && c.json:
		return badInput("choose one of --csv and --json")
	case c.pareto.MaxPoints < 1:
		return badInput("--max-points must be at least 1")
	}
	report, err := createOutput(c.report)
	if err != nil {
		return err
	}
	defer report.discard()
	c.options.Report = report.writer()

	flags := c.searchFlags
	flags.json = c.json || c.csv // either way, the trace must stay out of the data
	ctx, end, err := flags.begin(cmd)
	if err != nil {
		return err
	}
	front, err := cegio.Pareto(ctx, public(problem), flags.options, c.pareto)
	if end(); err != nil {
		return err
	}
	front.Stats.Seconds = time.Since(started).Seconds()
	return cmp.Or(c.print(cmd, problem, front), report.commit(), statusExit(front.Status))
}

func (c *paretoCommand) print(cmd *cobra.Command, problem *expr.Problem, front *cegio.Front) error {
	out := stdout(cmd)
	if c.json {
		return printJSON(out, front)
	}
	defer printWarnings(cmd, front.Warnings)
	header, rows := frontTable(problem, front)
	stop := describeStopNear(front.Stop, front.Near)
	if c.csv {
		if stop != nil {
			cmd.PrintErrln("cegio: the front is not complete.", stop[0])
		}
		return writeCSV(out, header, rows)
	}
	if len(rows) == 0 {
		out.printf("%s\n", front.Status)
	} else {
		out.printf("%s: %s on the front\n", front.Status, counted(int64(len(rows)), "point"))
		printTable(out, header, rows)
	}
	if t := front.Candidate; t != nil {
		out.printf("feasible, but not proved to be on the front: %s at %s\n", joinNumbers(t.Values), t.Point)
	}
	if !c.quiet {
		printParagraph(out, stop, []string{front.Claim()}, describeEqualities(front.Equalities, front.Violation), []string{describeWork(front.Stats)})
	}
	return nil
}

// frontTable returns a row for each point: the objectives, and then the variables.
func frontTable(problem *expr.Problem, front *cegio.Front) (header []string, rows [][]string) {
	for _, o := range problem.Objectives {
		header = append(header, describeObjective(o))
	}
	for _, v := range problem.Vars {
		header = append(header, v.Name)
	}
	for _, t := range front.Points {
		rows = append(rows, append(tableRow(t.Point, t.Values...), shownCells(problem, t.Shown)...))
	}
	return append(header, shownNames(problem)...), rows
}

func shownNames(problem *expr.Problem) (names []string) {
	for _, l := range problem.Shown {
		names = append(names, l.Name)
	}
	return names
}

// shownCells runs beside shownNames.
func shownCells(problem *expr.Problem, shown cegio.Point) []string {
	cells := slices.Repeat([]string{"undefined"}, len(problem.Shown))
	for i, l := range problem.Shown {
		if len(shown) > 0 && shown[0].Name == l.Name {
			cells[i], shown = shown[0].Value.String(), shown[1:]
		}
	}
	return cells
}

// describeObjective returns a label such as "min x + y". Like a variable's name
// it starts with a letter, so a spreadsheet never takes it for a formula.
func describeObjective(o expr.Objective) string {
	sense := "min "
	if o.Maximize {
		sense = "max "
	}
	return sense + printable(strings.Join(strings.Fields(o.Text), " "))
}

func tableRow(point cegio.Point, values ...cegio.Number) (row []string) {
	for _, v := range values {
		row = append(row, v.String())
	}
	for _, c := range point {
		row = append(row, c.Value.String())
	}
	return row
}

func joinNumbers(values []cegio.Number) string {
	return strings.Join(forPeople(tableRow(nil, values...)), ", ")
}

// forPeople rewrites the very small and large numbers of a row in scientific notation.
func forPeople(row []string) []string {
	for i, number := range row {
		row[i] = phrase.Number(number)
	}
	return row
}

// printTable writes aligned columns, and shortens a long heading.
func printTable(out output, header []string, rows [][]string) {
	const widest = 32
	header = slices.Clone(header)
	for i, text := range header {
		if runes := []rune(text); len(runes) > widest && strings.Contains(text, " ") {
			header[i] = string(runes[:widest-3]) + "..."
		}
	}
	for _, row := range rows {
		forPeople(row)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	// A failure stays in out, for the last flush.
	for _, row := range slices.Concat([][]string{header}, rows) {
		_, _ = table.Write([]byte("  " + strings.Join(row, "\t") + "\n"))
	}
	_ = table.Flush()
}

func writeCSV(out output, header []string, rows [][]string) error {
	return csv.NewWriter(out).WriteAll(slices.Concat([][]string{header}, rows))
}
