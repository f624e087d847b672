// Package migrate carries a certificate over from another revision of the engine.
//
// Records name nodes, rows and clauses by number, so they mean something only to
// the rewriter, steps and encoder that wrote them. No old engine is kept. Today's
// proves the claim again into a new certificate, and the checker verifies that.
// So the search is trusted no more here than elsewhere.
package migrate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/check"
)

// ErrUnproved says that the search could neither confirm nor refute the claim.
var ErrUnproved = errors.New("its claim could not be proved again")

// Migrate proves an old certificate's claim again, and checks the new
// certificate as it is written. That also goes to save, unless it is nil.
//
// The verdict has the old point. It has the old bound too, unless that is nearer
// to the optimum than today's arithmetic resolves; it then has today's, which is
// also within the tolerance.
func Migrate(ctx context.Context, p *expr.Problem, old *check.OtherRevisionError, save io.Writer) (*check.Verdict, error) {
	in, pipe := io.Pipe()
	var out io.Writer = pipe
	if save != nil {
		out = io.MultiWriter(save, pipe)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var verdict *check.Verdict
	var fault error
	var checking sync.WaitGroup
	checking.Go(func() {
		verdict, fault = check.Check(ctx, p, in)
		_, _ = io.Copy(io.Discard, in) // the search may have a better reason to give
	})
	outcome, err := loop.Reprove(ctx, p, old.Terms, old.Claim, out)
	_ = pipe.Close()
	checking.Wait()
	switch {
	case err != nil:
		return nil, err
	case outcome == loop.PointFails:
		return nil, fmt.Errorf("%w: it is not a feasible point", check.ErrPoint)
	case outcome == loop.PointBeaten:
		return nil, fmt.Errorf("%w: there is a better one", check.ErrPoint)
	case outcome == loop.BoundBeaten && old.Bound == nil:
		return nil, fmt.Errorf("%w: there is a feasible point", check.ErrBound)
	case outcome == loop.BoundBeaten:
		return nil, fmt.Errorf("%w: a point beats %s", check.ErrBound, exact.Format(old.Bound))
	case outcome == loop.Undecided:
		return nil, cmp.Or(ctx.Err(), ErrUnproved)
	}
	return verdict, fault
}
