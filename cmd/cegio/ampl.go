package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/read/nl"
)

// amplFlag, anywhere among the arguments, says that a modelling language is calling.
const amplFlag = "-AMPL"

// amplCommand answers STUB.nl with STUB.sol, as in Gay's "Hooking Your Solver to AMPL".
type amplCommand struct {
	searchFlags
	objno *int // which objective to optimize, from 1
}

func newAMPLCommand() *cobra.Command {
	c := &amplCommand{}
	cmd := &cobra.Command{Use: "cegio", RunE: c.run, DisableFlagParsing: true, SilenceErrors: true, SilenceUsage: true}
	cmd.CompletionOptions.DisableDefaultCmd = true
	c.addFlags(cmd)
	addCount(cmd, &c.objno, "objno", "")
	return cmd
}

func (c *amplCommand) run(cmd *cobra.Command, args []string) error {
	started := time.Now()
	if args = slices.DeleteFunc(slices.Clone(args), func(a string) bool { return a == amplFlag }); len(args) == 0 {
		return badInput("give a problem: cegio STUB -AMPL [KEY=VALUE...] reads STUB.nl and writes STUB.sol")
	}
	if err := setAMPLOptions(cmd, os.Getenv(amplVariable), args[1:]); err != nil {
		return err
	}
	stub := strings.TrimSuffix(args[0], ".nl")
	name, text, err := readProblemFile(cmd, stub+".nl")
	if err != nil {
		return err
	}
	problem, err := read.Parse(cmd.Context(), name, text, read.Options{Format: read.NL, Files: os.DirFS(filepath.Dir(name))})
	if err != nil {
		return inputError{err}
	}
	objective, notes, err := c.chooseObjective(problem)
	if err != nil {
		return err
	}
	file, err := createOutput(stub + ".sol")
	if err != nil {
		return err
	}
	defer file.discard()

	c.problem = problem
	ctx, end, err := c.begin(cmd)
	if err != nil {
		return err
	}
	result, err := cegio.Solve(ctx, public(problem), c.options)
	if end(); err != nil {
		return err
	}
	result.Stats.Seconds = time.Since(started).Seconds()

	solution := nl.Solution{Message: amplMessage(problem, result, notes), Objective: objective, Code: amplCode(result)}
	for _, x := range result.Point {
		solution.Point = append(solution.Point, x.Value.Float64())
	}
	answer, err := solution.Text(name, text)
	if err == nil {
		_, err = io.WriteString(file, answer)
	}
	if err != nil {
		return err
	}
	// The caller takes any exit code but 0 for a crash, so the outcome is in the file alone.
	return file.commit()
}

// chooseObjective leaves the problem with one objective, as the protocol has it, and returns its number from 0.
func (c *amplCommand) chooseObjective(p *expr.Problem) (index int, notes []string, err error) {
	n := len(p.Objectives)
	if c.objno != nil {
		if index = *c.objno - 1; index < 0 || index >= n {
			return 0, nil, badInput("objno=%d, but the problem has %s", *c.objno, counted(int64(n), "objective"))
		}
	}
	if n > 1 {
		p.Objectives = p.Objectives[index : index+1]
		notes = append(notes, fmt.Sprintf("Of the %d objectives, only number %d was optimized; the option objno chooses.", n, index+1))
	}
	return index, notes, nil
}

// amplMessage says what was proved, without the point.
func amplMessage(p *expr.Problem, r *cegio.Result, notes []string) string {
	release, _, _ := strings.Cut(version(), " ")
	head := fmt.Sprintf("cegio %s: %s", release, r.Status)
	if r.Status == cegio.Feasible && r.Stop == cegio.Timeout {
		head = fmt.Sprintf("cegio %s: time limit, feasible solution", release) // JuMP takes the point only after these words
	}
	if r.Value != nil {
		head += fmt.Sprintf("; objective %v", r.Value.Float64())
	}
	s := summary{problem: p, Result: r}
	return strings.Join(slices.Concat([]string{head}, notes, s.stop(), s.claim(), describeEqualities(r.Equalities, r.Violation), describeWarnings(r.Warnings), []string{describeWork(r.Stats)}), "\n")
}

// amplCode returns solve_result_num. Its hundreds are the protocol's, and the rest follows AMPL's own drivers.
func amplCode(r *cegio.Result) int {
	const (
		solved, infeasible, unbounded, failed = 0, 200, 300, 500
		limitWithPoint, limitWithout          = 400, 470
		interrupt, timeout, memory, other     = 1, 2, 10, 20
	)
	limit := limitWithPoint
	if r.Point == nil {
		limit = limitWithout
	}
	switch {
	case r.Status == cegio.Optimal:
		return solved
	case r.Status == cegio.Infeasible:
		return infeasible
	case r.Stop == cegio.Interrupted:
		return limit + interrupt
	case r.Stop == cegio.Timeout:
		return limit + timeout
	case r.Stop == cegio.OutOfMemory:
		return limit + memory
	case r.Point == nil:
		return failed
	case r.Stop == cegio.Unbounded:
		return unbounded
	}
	return limit + other
}
