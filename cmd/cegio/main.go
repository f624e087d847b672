// Command cegio finds the global optimum of a formula and proves it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	_ "github.com/cegio/cegio/internal/stack" // a quicker start
)

// The exit codes.
const (
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitUnproved   = 4
)

// exitCode ends the program quietly, after a command has printed its result.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// inputError is a fault in what the user gave.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

func badInput(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	reportBrokenPipes()
	// Watching takes two more threads, and starting those takes longer than a small problem.
	time.AfterFunc(5*time.Millisecond, func() { watchSignals(cancel) })
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// watchSignals cancels at the first of the stopSignals. A second one ends the program at once.
func watchSignals(cancel context.CancelFunc) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, stopSignals()...)
	<-signals
	signal.Stop(signals)
	cancel()
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root, out := newRoot(args), newOutput(stdout)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		if err := cmd.ValidateFlagGroups(); err != nil {
			return err
		}
		started = true
		return checkOverlap(cmd, args)
	}
	cmd, err := root.ExecuteContextC(ctx)
	if failure := out.Flush(); failure != nil {
		err, started = fmt.Errorf("cannot write to standard output: %w", cause(failure)), true
	}
	var code exitCode
	if err == nil || errors.As(err, &code) {
		return int(code)
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		err = errors.New("interrupted") // and no fault of the file that was being read or checked
	}
	_, _ = fmt.Fprintf(stderr, "cegio: %s\n", printable(err.Error()))
	if !started {
		_, _ = fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitBadInput
	}
	if errors.As(err, new(inputError)) || errors.As(err, new(*cegio.InputError)) {
		return exitBadInput
	}
	return exitFailure
}

// newRoot returns the command line. If args name a command, nothing else is set up.
func newRoot(args []string) *cobra.Command {
	if slices.Contains(args, amplFlag) {
		return newAMPLCommand()
	}
	root := &cobra.Command{
		Use:   "cegio",
		Short: "A global optimizer that proves its answers",
		Long: `cegio finds the global optimum of a formula and proves that no point is better.

A problem is a few lines of text:

  var r in [1, 10]
  var h in [1, 30]
  minimize 2*pi*r*(r + h)
  subject to pi*r^2*h >= 330

It also reads .nl, MPS, WCNF, OPB, Minibex and OptCE files. Pyomo, AMPL and JuMP
call it as a solver, with: cegio STUB -AMPL [KEY=VALUE...]`,
		Example: `  cegio solve -e 'var x in [-5, 5]; minimize x^4 - 16*x^2 + 5*x'
  cegio examples branin | cegio solve -
  cegio solve --real --json can.cegio`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	commands := map[string]func() *cobra.Command{
		"solve": newSolveCommand, "split": newSplitCommand, "merge": newMergeCommand, "pareto": newParetoCommand, "eval": newEvalCommand,
		"check":    func() *cobra.Command { return withCNF(newCheckCommand()) },
		"examples": newExamplesCommand, "convert": newConvertCommand, "sat": newSATCommand,
		"explain": newExplainCommand, "encode": newEncodeCommand, "decode": newDecodeCommand,
	}
	if len(args) > 0 && commands[args[0]] != nil {
		root.AddCommand(commands[args[0]]())
		return root
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	// Cobra's own version flag takes a template. Those call methods by name, so
	// the linker would have to keep every exported method in the program.
	asked := root.Flags().BoolP("version", "v", false, "version for cegio")
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		if !*asked {
			return cmd.Help()
		}
		stdout(cmd).printf("cegio %s\n", version())
		return nil
	}
	return root
}
