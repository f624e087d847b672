package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/state"
)

type mergeCommand struct {
	searchFlags
	jobFolder
	stateFlags
	proof string
}

func newMergeCommand() *cobra.Command {
	c := &mergeCommand{}
	cmd := &cobra.Command{
		Use:   "merge [flags] FILE DIR",
		Short: "Give the result of the jobs in a folder",
		Long: `Give the result of the jobs that cegio split wrote to DIR, with the output and exit
codes of solve. It is optimal only if all jobs are there and finished. Otherwise it
has the best point and the bound so far, and names the jobs that are wanting.`,
		Example: `  cegio merge hard.cegio jobs
  cegio merge --proof hard.proof hard.cegio jobs
  cegio merge --jobs 64 --out round2 hard.cegio jobs`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.proof, "proof", "", "write a certificate to `OUT`, if split was given --proof")
	flags.StringVar(&c.out, "out", "", "split what is left again, into the folder `DIR`")
	flags.IntVar(&c.split.Jobs, "jobs", 0, "for --out: make `N` jobs (default: as many as before)")
	flags.StringVar(&c.checkpoint, "checkpoint", "", "save what is left as one `STATE`, for solve --resume")
	cmd.MarkFlagsMutuallyExclusive("out", "checkpoint")
	c.addClaimFlags(cmd)
	c.addEngineFlags(cmd)
	c.addLimitFlags(cmd)
	c.addOutputFlags(cmd)
	return cmd
}

func (c *mergeCommand) run(cmd *cobra.Command, args []string) error {
	problem, rest, err := c.read(cmd, args)
	switch {
	case err != nil:
		return err
	case len(rest) != 1:
		return badInput("give the problem, and then the folder of its jobs")
	case c.out == "" && cmd.Flags().Changed("jobs"):
		return badInput("--jobs goes with --out")
	}
	names, err := jobFiles(rest[0])
	if err != nil {
		return badInput("cannot read the folder %s: %w", rest[0], cause(err))
	} else if len(names) == 0 {
		return badInput("%s holds no jobs", rest[0])
	} else if err := c.checkFolder(); err != nil {
		return err
	}
	proof, err := createOutput(c.proof)
	if err != nil {
		return err
	}
	defer proof.discard()
	if c.checkpoint != "" {
		if c.saver, err = newSaver(cmd, c.checkpoint, false); err != nil {
			return err
		}
		c.options.Checkpoint = c.saver.save
	}
	c.options.Proof, c.options.RealBound = proof.writer(), !c.quiet || c.json
	ctx, end, err := c.begin(cmd)
	if err != nil {
		return err
	}
	merged, next, err := c.merge(ctx, cmd, statesIn(rest[0], names))
	if end(); err != nil {
		return err
	}
	if out := stdout(cmd); c.json {
		err = printJSON(out, merged)
	} else if (summary{out, problem, &merged.Result}).print(c.quiet); !c.quiet {
		c.describeJobs(out, merged, next)
	}
	printWarnings(cmd, merged.Warnings)
	return cmp.Or(err, commitProof(cmd, proof, &merged.Result), c.saver.failure(), statusExit(merged.Status))
}

// describeJobs says how the jobs stand, and where what is left has gone.
func (c *mergeCommand) describeJobs(out output, merged *cegio.Merged, next *cegio.Result) {
	out.printf("Jobs finished: %d of %d. With the split, they have taken %s.\n", merged.Jobs.Finished, merged.Jobs.Count, duration(merged.Jobs.Seconds))
	switch {
	case next != nil:
		c.describe(out, next)
	case c.out != "" && merged.Stop == "":
		out.printf("Nothing is left to split.\n")
	case merged.Stop != "" && c.saver.failure() == nil:
		c.advise(out)
	}
}

// merge returns the result and, if it has split what is left, the result of that.
func (c *mergeCommand) merge(ctx context.Context, cmd *cobra.Command, states iter.Seq2[string, io.Reader]) (*cegio.Merged, *cegio.Result, error) {
	var spool state.Spool
	defer spool.Close()
	var left io.Reader
	if c.out != "" {
		c.options.Checkpoint = func(content io.WriterTo) error {
			start := spool.Size()
			_, err := content.WriteTo(&spool)
			left = spool.Since(start)
			return err
		}
	}
	merged, err := cegio.Merge(ctx, public(c.problem), c.options, states)
	if err != nil || left == nil || merged.Stop == "" {
		return merged, nil, err
	}
	if !cmd.Flags().Changed("jobs") {
		c.split.Jobs = merged.Jobs.Count
	}
	c.options.Resume, c.options.Checkpoint, c.options.Proof = left, nil, nil
	next, err := c.writeJobs(cmd.Context(), &c.searchFlags) // the timeout was for the merge
	return merged, next, err
}

// statesIn yields some files of a folder, each open in its turn.
func statesIn(dir string, names []string) iter.Seq2[string, io.Reader] {
	return func(yield func(string, io.Reader) bool) {
		for _, name := range names {
			in, _, err := openState(filepath.Join(dir, name))
			if err != nil {
				if !yield(name, unreadable{err}) {
					return
				}
				continue
			}
			more := yield(name, in)
			if in.close(); !more {
				return
			}
		}
	}
}

// unreadable is a file that could not be opened.
type unreadable struct{ err error }

func (u unreadable) Read([]byte) (int, error) { return 0, u.err }
