package main

import (
	"context"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
)

// searchFlags holds the flags of the commands that optimize.
type searchFlags struct {
	problemSource
	options            cegio.Options
	timeout            time.Duration
	report             string
	trace, json, quiet bool
}

func (f *searchFlags) addFlags(cmd *cobra.Command) {
	f.addClaimFlags(cmd)
	addChoice(cmd, &f.options.Algorithm, "algorithm", "the order of the questions", "auto", "general", "simplified", "fast")
	f.addEngineFlags(cmd)
	f.addLimitFlags(cmd)
	cmd.Flags().StringVar(&f.report, "report", "", "draw the run as a web page in `OUT.html`")
	cmd.Flags().BoolVar(&f.trace, "trace", false, "print a line for each counterexample and each precision level")
	f.addOutputFlags(cmd)
	cmd.MarkFlagsMutuallyExclusive("trace", "quiet")
}

// addClaimFlags adds the flags that say what is to be proved.
func (f *searchFlags) addClaimFlags(cmd *cobra.Command) {
	f.problemSource.addFlags(cmd)
	o := &f.options
	addCount(cmd, &o.Digits, "digits", "the decimals of the grid (default 3)")
	cmd.Flags().BoolVar(&o.Real, "real", false, "cover every real point, in place of a grid")
	addNumber(cmd, &o.Tolerance, "tolerance", "the relative gap between value and bound (default 1e-9; 1e-6 with --real)")
	addNumber(cmd, &o.Slack, "slack", "with --real, let the sides of an equality differ by this much (default: true solutions)")
}

func (f *searchFlags) addEngineFlags(cmd *cobra.Command) {
	o := &f.options
	addChoice(cmd, &o.Engine, "engine", "what answers the questions", "auto", "sat", "plain")
	addChoice(cmd, &o.Solver, "solver", "the SAT solver", "builtin", "gophersat")
	addEncoding(cmd, &o.Encoding)
}

func (f *searchFlags) addLimitFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.DurationVar(&f.timeout, "timeout", 0, "stop with the best answer so far after this `TIME`, such as 30s")
	flags.IntVar(&o.Threads, "threads", 0, "use `N` threads (default all cores); with 1 a run is repeatable")
	f.addMemoryFlag(cmd)
}

func (f *searchFlags) addMemoryFlag(cmd *cobra.Command) {
	cmd.Flags().Var(parsed{"SIZE", func(text string) (err error) {
		f.options.Memory, err = parseSize(text)
		return err
	}}, "memory", "stay within this memory, such as 512MB (default 4GB, or half the machine's)")
}

func (f *searchFlags) addOutputFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as JSON")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "print only the result")
}

// begin sets up the timeout, the memory limit and the progress display. The
// function that it returns ends them, and must be called before the result is printed.
func (f *searchFlags) begin(cmd *cobra.Command) (ctx context.Context, end func(), err error) {
	if f.timeout < 0 {
		return nil, nil, badInput("the timeout cannot be negative")
	}
	ctx, cancel := cmd.Context(), func() {}
	if f.timeout > 0 {
		ctx, cancel = context.WithTimeout(ctx, f.timeout)
	}
	// The collector must know the limit too, or garbage alone could pass it. A quick run is spared the look-up.
	memory := f.options.Memory
	limit := time.AfterFunc(5*time.Millisecond, func() {
		if memory == 0 {
			memory = cegio.DefaultMemory()
		}
		const program = 8 << 20 // its code and tables
		debug.SetMemoryLimit(memory/5*4 - program)
	})
	display := newProgress(cmd, f)
	f.options.Progress = display.listener()
	return ctx, func() {
		limit.Stop()
		cancel()
		display.close()
	}, nil
}
