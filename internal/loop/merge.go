package loop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/guarantee"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/state"
)

// The jobs of a split cover its search by construction, and its name is a hash of how.
// So their states together are a state of the whole search, from which a run goes on.
// If all are finished, that run has nothing left to do but to conclude.

// Jobs says how the jobs of a split stand, as cegio.Jobs does.
type Jobs struct {
	Count, Finished     int
	Missing             []int
	Unfinished, Foreign []string
	Seconds             float64
}

// file is a state with the caller's name for it.
type file struct {
	name string
	*state.State
}

// census sorts the files of a merge.
type census struct {
	Jobs
	files    []file
	refusals []string // beside Foreign
	plan     *state.State
	jobs     []file // by number, with the state nil where it is missing
	spare    []*state.State
	stuck    []string // of the Unfinished
}

// Merge puts the jobs of a split together.
func Merge(ctx context.Context, p *expr.Problem, options Options, files iter.Seq2[string, io.Reader]) (*Result, *Jobs, error) {
	if options.Resume != nil || options.Report != nil {
		return nil, nil, inputErrorf("a merge goes on from its jobs alone, and has no run to report")
	}
	h, c := new(history), new(census)
	defer h.spool.Close()
	if err := c.read(ctx, files, &h.spool, cert.Fingerprint(p), options); err != nil {
		return nil, nil, err
	}
	c.sort()
	if h.from = c.states(); options.Proof != nil && c.plan == nil {
		return nil, nil, inputErrorf("a certificate starts with the plan that split wrote beside the jobs, and that is missing")
	}
	s, err := resumeSettings(ctx, p, options, h, options.Proof != nil)
	if err != nil {
		return nil, nil, err
	}
	s.unfinished = c.Finished < c.Count
	result, err := solveFirst(ctx, p, s)
	if err != nil {
		return nil, nil, err
	}
	if !s.unfinished && slices.Contains([]Stop{Timeout, Interrupted, OutOfMemory}, result.Stop) {
		result.warn("second-search", "all jobs are finished, but their result calls for another search, which the merge has begun. Give it more time, or split what is left")
	}
	result.Stats.add(statsOf(h.work))
	result.Warnings, c.Seconds = append(result.Warnings, c.warnings()...), h.work.Seconds
	return result, &c.Jobs, nil
}

// read keeps the files that are jobs or plans for the problem and the options.
func (c *census) read(ctx context.Context, files iter.Seq2[string, io.Reader], spool *state.Spool, problem string, o Options) error {
	for name, in := range files {
		if err := ctx.Err(); err != nil {
			return err
		}
		from, err := readState(in, spool, problem, o)
		switch bad, refused := errors.AsType[*InputError](err); {
		case refused:
			c.refuse(name, bad.Message)
		case err != nil:
			return err
		case from.Job.Count == 0:
			c.refuse(name, "the state is a checkpoint, and no job")
		default:
			c.files = append(c.files, file{name, from})
		}
	}
	switch {
	case len(c.files) > 0:
		return nil
	case len(c.Foreign) > 0:
		return inputErrorf("there is no job to merge. %s: %s", c.Foreign[0], c.refusals[0])
	}
	return inputErrorf("there is no job to merge")
}

func (c *census) refuse(name, reason string) {
	c.Foreign, c.refusals = append(c.Foreign, name), append(c.refusals, reason)
}

// sort chooses the split with the most files, and of two files for one job the one that has got further.
func (c *census) sort() {
	splitOf := func(f file) state.Job { return state.Job{Split: f.Job.Split, Count: f.Job.Count} }
	votes, ours := map[state.Job]int{}, state.Job{}
	for _, f := range c.files {
		if votes[splitOf(f)]++; votes[splitOf(f)] > votes[ours] {
			ours = splitOf(f)
		}
	}
	c.Count, c.jobs = ours.Count, make([]file, ours.Count+1)
	for _, f := range c.files {
		if splitOf(f) != ours {
			c.refuse(f.name, "the state is of another split")
			continue
		}
		own := &c.jobs[f.Job.Number]
		if own.State == nil || !own.Job.Finished && (f.Job.Finished || f.Work.Seconds > own.Work.Seconds) {
			f, *own = *own, f
		}
		if f.State != nil {
			c.spare = append(c.spare, f.State)
		}
	}
	c.plan = c.jobs[0].State
	for i, f := range c.jobs[1:] {
		switch {
		case f.State == nil:
			c.Missing = append(c.Missing, i+1)
		case f.Job.Finished:
			c.Finished++
		default:
			if c.Unfinished = append(c.Unfinished, f.name); f.Job.Stuck {
				c.stuck = append(c.stuck, f.name)
			}
		}
	}
}

// states returns those that hold the whole search between them, with the plan first.
func (c *census) states() (from []*state.State) {
	if c.plan != nil {
		c.plan.Parts = piecesOf(c.plan, func(job int) bool { return job > 0 && job <= c.Count && c.jobs[job].State == nil })
	}
	for _, f := range c.jobs {
		if f.State != nil {
			from = append(from, f.State)
		}
	}
	if c.plan == nil {
		from[0].Revision = 0 // the certificate has lost its start
	}
	// Without a plan, no one knows which cubes a missing job had.
	if c.plan == nil && c.Missing != nil {
		for _, s := range from {
			keepPoints(s)
		}
		for i := range from[0].Parts {
			from[0].Parts[i].Pieces = []state.Piece{{Whole: true}}
		}
	}
	for _, s := range c.spare {
		keepPoints(s)
		s.Work, s.Records = state.Work{}, nil
	}
	return append(from, c.spare...)
}

// keepPoints drops what a state says of its own share.
func keepPoints(s *state.State) {
	for i := range s.Parts {
		s.Parts[i].Pieces, s.Parts[i].Ceiling = nil, nil
	}
}

func (c *census) warnings() (list []guarantee.Warning) {
	warn := func(code, format string, names []string) {
		if len(names) > 0 {
			list = append(list, guarantee.Warning{Code: code, Message: fmt.Sprintf(format, someOf(names))})
		}
	}
	var missing, foreign []string
	for _, number := range c.Missing {
		missing = append(missing, "job "+strconv.Itoa(number))
	}
	for i, name := range c.Foreign {
		foreign = append(foreign, fmt.Sprintf("%s (%s)", name, c.refusals[i]))
	}
	open := slices.DeleteFunc(slices.Clone(c.Unfinished), func(name string) bool { return slices.Contains(c.stuck, name) })
	warn("unfinished-jobs", "not finished: %s. Run them, or split what is left", open)
	if warn("stuck-jobs", "stuck where the gap cannot be closed, or the objective has no bound: %s. Run one to see where", c.stuck); c.plan == nil {
		warn("missing-jobs", "missing: %s. So is the plan, without which another split starts from the whole domain", missing)
	} else {
		warn("missing-jobs", "missing: %s. Put them back, or split what is left", missing)
	}
	warn("foreign-jobs", "left out: %s", foreign)
	return list
}

// someOf lists names, but not hundreds.
func someOf(names []string) string {
	const shown = 20
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
