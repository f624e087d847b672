package loop

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/state"
)

// leastWarmUp is the work for each piece before it is divided, however many share the warm-up.
const leastWarmUp = 20 * oracle.Millisecond

var (
	errUnfinished = errors.New("jobs have yet to finish")
	errJobDone    = errors.New("the job is finished")
)

// SplitOptions says how to split. The first three are as in cegio.SplitOptions.
type SplitOptions struct {
	Jobs  int
	Proof bool
	Save  func(job int, state io.WriterTo) error
	// WarmUp is the work of an ordinary search at the start, which finds a good point and shows which engine does the work.
	WarmUp int64
	// Cubes is how many of the tree's a job should have.
	Cubes int
}

// The values of WarmUp and Cubes that suit a long search.
const (
	UsualWarmUp = 500 * oracle.Millisecond
	UsualCubes  = 32
)

// Split divides a search into jobs. The result is what is known by then.
func Split(ctx context.Context, p *expr.Problem, options Options, split SplitOptions) (*Result, error) {
	switch {
	case split.Jobs < 1 || split.Jobs > state.MaxJobs:
		return nil, inputErrorf("the number of jobs must be from 1 to %d", state.MaxJobs)
	case split.Save == nil:
		return nil, inputErrorf("a split needs a function that saves its jobs")
	case options.Proof != nil || options.Checkpoint != nil:
		return nil, inputErrorf("a split writes only its plan and its jobs, and no certificate or checkpoint")
	}
	h := new(history)
	defer h.spool.Close()
	s, err := resumeSettings(ctx, p, options, h, split.Proof)
	if err != nil {
		return nil, err
	} else if s.isJob() {
		return nil, inputErrorf("the state is one job of a split; merge can split what is left of all of them")
	}
	s.split, s.Threads = &split, 1
	return solveFirst(ctx, p, s)
}

// splitParts searches each piece for a while, and then deals what is left of it to the jobs.
func (r *run) splitParts() error {
	reason := r.warmUpParts()
	if errors.Is(reason, errUnfinished) && r.foreseeTightening() {
		reason = r.warmUpParts()
	}
	if !errors.Is(reason, errUnfinished) && !isUnresolved(reason) {
		return reason
	}
	open := r.openPieces()
	if open == 0 {
		return r.solveParts()
	} else if slices.ContainsFunc(r.parts, (*search).isEmpty) {
		// The other parts no longer matter, and it is true that they have no point below their bounds.
		for _, s := range r.parts {
			if a := s.agenda; len(a.pieces) > 0 && a.overall != nil {
				a.pieces, a.ceiling = nil, a.overall
			}
		}
		return r.solveParts()
	}
	// Several pieces differ in size, so they are cut finer than one would be.
	shares := (min(open, 2)*r.split.Jobs + open - 1) / open
	for _, s := range r.parts {
		if err := s.deal(shares); err != nil {
			return err
		}
	}
	return reason
}

// warmUpParts returns why the search is not at its end, if that is all that went wrong.
func (r *run) warmUpParts() (reason error) {
	effort, reason := max(r.split.WarmUp/int64(max(1, r.openPieces())), min(r.split.WarmUp, leastWarmUp)), errUnfinished
	for _, s := range r.parts {
		if err := s.warmUp(effort); isUnresolved(err) {
			reason, r.troubled = err, s
		} else if err != nil {
			return err
		}
	}
	return reason
}

// foreseeTightening reports whether the parts' values cancel so far that the merge would have
// to solve them again, all by itself. It then starts them again now, with gaps to spare.
func (r *run) foreseeTightening() bool {
	if len(r.parts) == 1 || r.coords() == nil || r.openPieces() == 0 {
		return false
	}
	floor := new(big.Rat)
	for _, s := range r.parts {
		end := s.agenda.ceiling // the floor that the part will end with
		if len(s.agenda.pieces) > 0 || end == nil {
			end = lesser(end, s.ceiling())
		}
		floor.Add(floor, greater(end, s.floor))
	}
	allowed, wanted := r.smallerGaps(floor, big.NewRat(1, 3))
	if allowed == nil {
		return false
	}
	for _, s := range r.parts {
		if s.allowedGap, s.wantedGap, s.goal = allowed, s.reachable(wanted), nil; !s.meets(s.floor) {
			s.agenda.restart()
		}
	}
	return true
}

func (r *run) openPieces() (n int) {
	for _, s := range r.parts {
		n += len(s.agenda.pieces)
	}
	return n
}

// warmUp gives each piece some work. A piece that gets stuck does not keep the others from theirs.
func (s *search) warmUp(effort int64) (stuck error) {
	a := s.agenda
	for n := len(a.pieces); n > 0 && effort > 0; n-- {
		o := s.lastLevel().oracle
		o.Budget = o.Work() + effort
		err := s.exhaustLast()
		if s.putAside(err == nil) {
			a.pieces = append(a.pieces[1:], a.pieces[0])
		}
		if isUnresolved(err) {
			stuck = err
		} else if err != nil && !errors.Is(err, oracle.ErrBudget) {
			return err
		}
	}
	return stuck
}

// deal cuts each piece for so many shares.
func (s *search) deal(shares int) error {
	a := s.agenda
	for range len(a.pieces) {
		o := s.lastLevel().oracle
		o.Spread(shares, s.split.Cubes)
		if err := s.exhaustLast(); err != nil && !errors.Is(err, oracle.ErrBudget) && !isUnresolved(err) {
			s.putAside(false)
			return err
		}
		a.lowerCeiling(o.Ceiling())
		if a.pieces = a.pieces[1:]; !o.Exhausted() {
			a.pieces = append(a.pieces, o.Deal(s.ctx)...)
		}
		s.finish()
	}
	return s.ctx.Err()
}

// saveJobs saves the plan, and then each job.
func (r *run) saveJobs() error {
	plan, err := r.saved()
	if err != nil {
		return err
	}
	count, next := r.split.Jobs, 0
	for _, part := range plan.Parts {
		for i := range part.Pieces {
			part.Pieces[i].Job, next = next%count+1, next+1
		}
	}
	plan.Job = state.Job{Count: count}
	plan.Job.Split = plan.Name()
	err = r.split.Save(0, plan)
	for number := 1; number <= count && err == nil; number++ {
		job := *plan
		job.Job.Number, job.Work, job.Records = number, state.Work{}, nil
		if job.Parts = piecesOf(plan, func(n int) bool { return n == number }); job.Revision > 0 {
			job.Revision = cert.Revision
		}
		err = r.split.Save(number, &job)
	}
	return err
}

// piecesOf returns a plan's parts with only the pieces of some jobs.
func piecesOf(plan *state.State, wanted func(job int) bool) []state.Part {
	parts := slices.Clone(plan.Parts)
	for i := range parts {
		parts[i].Pieces = nil
		for _, piece := range plan.Parts[i].Pieces {
			if wanted(piece.Job) {
				parts[i].Pieces = append(parts[i].Pieces, piece)
			}
		}
	}
	return parts
}

// solveJob goes through a job's pieces. It proves nothing about the problem, so it ends with a reason all the same.
func (r *run) solveJob() error {
	for _, s := range r.parts {
		if err := s.solve(); err != nil {
			r.troubled, r.history.job.Stuck = s, isUnresolved(err)
			return err
		}
	}
	r.history.job.Finished = true
	return errJobDone
}
