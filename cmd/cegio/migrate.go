package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/internal/proof/migrate"
)

// migration is the part of check that proves a claim again.
type migration struct {
	forbidden bool
	save      string
	old       *check.OtherRevisionError // what was proved again, or nil
}

func (m *migration) check(ctx context.Context, p *expr.Problem, in io.Reader, saved *outputFile) (*check.Verdict, error) {
	verdict, err := check.Check(ctx, p, in)
	if err == nil && saved != nil {
		m.old = &check.OtherRevisionError{Header: verdict.Header, Claim: verdict.Claim}
	} else if !errors.As(err, &m.old) {
		return verdict, err
	}
	if m.forbidden {
		return nil, fmt.Errorf("%w; without --no-search, its claim is proved again", err)
	}
	return migrate.Migrate(ctx, p, m.old, saved.writer())
}

func (m *migration) print(out output, p *expr.Problem, v *check.Verdict) {
	if m.old == nil {
		return
	}
	out.printf("The claim, from engine revision %d, was proved again by a search, and that proof was checked.\n", m.old.Revision)
	if v.Bound != nil && v.Bound.Cmp(m.old.Bound) != 0 && (v.Bound.Cmp(m.old.Bound) > 0) == p.Objectives[0].Maximize {
		out.printf("Its own bound, %s, is a little stronger, and was neither confirmed nor refuted.\n", exact.Format(m.old.Bound))
	}
	if m.save == "" {
		out.printf("--save keeps the new certificate, which needs no search.\n")
	}
}
