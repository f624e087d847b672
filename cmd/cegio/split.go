package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cegio/cegio"
)

// The files in a folder of jobs.
const (
	jobExtension = ".job"
	planName     = "split.plan"
	boardName    = "best.point"
)

type splitCommand struct {
	searchFlags
	jobFolder
	start  []string
	resume string
}

// jobFolder holds the flags that say where jobs go.
type jobFolder struct {
	out   string
	split cegio.SplitOptions
}

func newSplitCommand() *cobra.Command {
	c := &splitCommand{}
	cmd := &cobra.Command{
		Use:   "split --jobs N --out DIR [flags] FILE",
		Short: "Divide a long search into jobs for many machines",
		Long: `Search for a few seconds, and divide what is left into the jobs DIR/1.job to DIR/N.job.
Run each with cegio solve --resume, anywhere and in any order; cegio merge then
gives the result. Jobs that can see one folder share their best point.`,
		Example: `  cegio split --jobs 64 --out jobs hard.cegio
  parallel cegio solve --threads 1 --quiet --resume {} hard.cegio ::: jobs/*.job
  cegio merge hard.cegio jobs`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.IntVar(&c.split.Jobs, "jobs", 0, "make `N` jobs")
	flags.StringVar(&c.out, "out", "", "write them to the folder `DIR`")
	flags.BoolVar(&c.split.Proof, "proof", false, "have each job keep a certificate in its file, for cegio merge --proof")
	flags.StringVar(&c.resume, "resume", "", "divide what is left of the checkpoint `STATE`")
	c.addClaimFlags(cmd)
	c.addEngineFlags(cmd)
	flags.StringArrayVar(&c.start, "start", nil, "begin with a feasible `POINT`, such as x=1,y=2")
	c.addMemoryFlag(cmd)
	c.addOutputFlags(cmd)
	return cmd
}

func (c *splitCommand) run(cmd *cobra.Command, args []string) error {
	if c.out == "" || !cmd.Flags().Changed("jobs") {
		return badInput("say how many jobs to make and where, as in --jobs 64 --out jobs")
	} else if c.split.Proof && len(args) > 1 {
		return badInput("give one problem; here --proof takes no file, since each job keeps its own certificate")
	}
	problem, err := c.readOnly(cmd, args)
	if err != nil {
		return err
	}
	if c.options.Start, err = parseAssignments(problem, c.start...); err != nil {
		return badInput("--start: %w", err)
	}
	if err := c.checkFolder(); err != nil {
		return err
	}
	if c.resume != "" {
		in, _, err := openState(c.resume)
		if err != nil {
			return err
		}
		defer in.close()
		c.options.Resume = in
	}
	ctx, end, err := c.begin(cmd)
	if err != nil {
		return err
	}
	result, err := c.writeJobs(ctx, &c.searchFlags)
	if end(); err != nil {
		return err
	}
	shown := *result
	if shown.Stop == cegio.Unfinished {
		shown.Stop = "" // which goes without saying
	}
	if c.json {
		err = printJSON(stdout(cmd), result)
	} else if (summary{stdout(cmd), problem, &shown}).print(c.quiet); !c.quiet {
		c.describe(stdout(cmd), result)
	}
	printWarnings(cmd, result.Warnings)
	return err
}

// checkFolder refuses a folder that has jobs, which may hold hours of work.
func (f *jobFolder) checkFolder() error {
	if names, _ := jobFiles(f.out); len(names) > 0 {
		return badInput("%s already holds jobs; give a new folder, or remove them", f.out)
	}
	return nil
}

// jobFiles lists the jobs and the plan in a folder.
func jobFiles(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, e := range entries {
		// A Mac leaves a hidden twin of each file that it copies.
		if name := e.Name(); name[0] != '.' && (filepath.Ext(name) == jobExtension || name == planName) {
			names = append(names, name)
		}
	}
	return names, err
}

func (f *jobFolder) writeJobs(ctx context.Context, search *searchFlags) (*cegio.Result, error) {
	f.split.Save = func(number int, content io.WriterTo) error {
		if number > 0 {
			return writeWhole(filepath.Join(f.out, strconv.Itoa(number)+jobExtension), content)
		} else if err := os.MkdirAll(f.out, 0o777); err != nil {
			return fmt.Errorf("cannot make the folder %s: %w", f.out, cause(err))
		}
		return writeWhole(filepath.Join(f.out, planName), content)
	}
	return cegio.Split(ctx, public(search.problem), search.options, f.split)
}

// describe says what has been written, and what to do next.
func (f *jobFolder) describe(out output, result *cegio.Result) {
	out.printf("\nWrote %s to %s. ", counted(int64(f.split.Jobs), "job"), printable(f.out))
	if result.Stop == "" {
		out.printf("They are empty, since the split has solved the problem by itself.\n")
	} else {
		out.printf("Run each with cegio solve --resume, and then cegio merge.\n")
	}
}
