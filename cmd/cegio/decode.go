package main

import (
	"bytes"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/export"
)

// maxDecodeInput is more than the text of the largest circuit takes.
const maxDecodeInput = 1 << 30

func newDecodeCommand() *cobra.Command {
	var source problemSource
	cmd := &cobra.Command{
		Use:   "decode [flags] FILE QUERY [ANSWER]",
		Short: "Turn another solver's model back into a point",
		Long: `Turn another solver's model back into a point, and judge it by the problem.

QUERY is the file that cegio encode wrote for FILE. ANSWER, by default standard
input, is the solver's output: the SAT competition's s and v lines, MiniSat's
result file, or an SMT solver's responses.

The exit code is 0 if the point is what the query asked for, 3 if the solver
found that there is none, and 4 if the model is spurious or the solver gave up.`,
		Example: `  cegio encode can.cegio --digits 1 --better-than 265 > query.cnf
  cadical query.cnf | cegio decode can.cegio query.cnf`,
		RunE: func(cmd *cobra.Command, args []string) error {
			p, paths, err := source.read(cmd, args)
			if err != nil {
				return err
			}
			if len(paths) == 1 {
				args, paths = append(args, "-"), append(paths, "-")
			}
			if len(paths) != 2 {
				return badInput("give the problem, the file that encode wrote, and the solver's answer")
			}
			if countOf(args, "-") > 1 {
				return badInput("only one of the problem, the query and the answer can be on standard input")
			}
			return decode(cmd, p, paths[0], paths[1])
		},
	}
	source.addFlags(cmd)
	return cmd
}

func countOf(items []string, item string) (n int) {
	for _, other := range items {
		if other == item {
			n++
		}
	}
	return n
}

func decode(cmd *cobra.Command, p *expr.Problem, queryPath, answerPath string) error {
	name, text, err := readDecodeInput(cmd, queryPath)
	if err != nil {
		return err
	}
	encoding, err := export.ReadEncoding(text, p)
	if err != nil {
		return badInput("%s: %w", name, err)
	}
	if name, text, err = readDecodeInput(cmd, answerPath); err != nil {
		return err
	}
	switch status, point, err := encoding.Decode(string(text)); {
	case err != nil:
		return badInput("%s: %w", name, err)
	case status == sat.Unsatisfiable:
		stdout(cmd).printf("UNSAT: there is no %s.\n", encoding.Sought())
		stdout(cmd).printf("That is the solver's word; it has no model to check.\n")
		return exitCode(exitInfeasible)
	case status == sat.Unknown:
		stdout(cmd).printf("The solver gave up, which proves nothing.\n")
		return exitCode(exitUnproved)
	default:
		return printDecoded(stdout(cmd), p, point, encoding.BetterThan)
	}
}

func printDecoded(out output, p *expr.Problem, point []*big.Rat, betterThan *big.Rat) error {
	for i, x := range point {
		out.printf("%s = %s\n", p.Vars[i].Name, export.Number(x))
	}
	verdict, err := export.Judge(p, point, betterThan)
	if err != nil {
		return err
	}
	printExplanation(out, p, point, verdict.Explanation)
	if out.printf("%s\n", verdict.Text); !verdict.Genuine {
		return exitCode(exitUnproved)
	}
	return nil
}

func readDecodeInput(cmd *cobra.Command, path string) (name string, text []byte, err error) {
	name, in, err := openInput(cmd, path)
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = in.Close() }()
	switch text, err = readAll(cmd.Context(), in, maxDecodeInput+1); {
	case err != nil && cmd.Context().Err() == nil:
		err = badInput("cannot read %s: %w", name, cause(err))
	case len(text) > maxDecodeInput:
		err = badInput("%s is larger than any query or answer", name)
	case err == nil:
		text, err = io.ReadAll(scan.Stream(bytes.NewReader(text))) // PowerShell's > writes UTF-16
	}
	return name, text, err
}
