package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"path/filepath"
	"time"

	"github.com/cegio/cegio/internal/problem/exact"
)

// overtime is how long after its own time limit a solver may take to report, before it is killed.
const overtime = 5 * time.Second

// A pair has something for cegio and for SCIP, in that order.
type pair[T any] [2]T

func racers() pair[string] { return pair[string]{"cegio", "SCIP"} }

// A heat is the race on one model.
type heat struct {
	name      string
	variables int
	entries   pair[entry]
	samples   pair[sample]
}

// scip races cegio and SCIP on each folder of models, one thread each, by the time of the whole process.
func (b *bench) scip(ctx context.Context) ([]table, error) {
	if !b.hasPeer(ctx, "scip") {
		return nil, nil
	}
	folders := b.models
	if len(folders) == 0 {
		folder, err := b.generateModels()
		if err != nil {
			return nil, err
		}
		folders = []string{folder}
	}
	// Every folder is read first, so that a mistake in the last does not waste the race on the others.
	groups := make([][]model, len(folders))
	for i, folder := range folders {
		var err error
		if groups[i], err = b.readModels(ctx, folder); err != nil {
			return nil, err
		}
	}
	var tables []table
	for i, models := range groups {
		heats := make([]heat, len(models))
		for j, m := range models {
			if err := errors.Join(ctx.Err(), b.unpack(m)); err != nil {
				return nil, err
			}
			heats[j] = b.race(ctx, m)
		}
		title := "`" + filepath.Base(folders[i]) + "`"
		tables = append(tables, standings(title, heats), results(title, heats))
	}
	b.note("Each pair of figures is cegio's / SCIP's.")
	return tables, nil
}

// race runs both solvers on a model and judges them. Only a wrong answer of cegio's
// fails the command: SCIP promises no more than floating point can give.
func (b *bench) race(ctx context.Context, m model) heat {
	h := heat{name: m.name, variables: len(m.problem.Vars)}
	var runners []runner
	for i, enter := range []func(context.Context, model) entry{b.cegioEntry, b.scipEntry} {
		runners = append(runners, func(ctx context.Context) sample {
			h.entries[i] = enter(ctx, m)
			return h.entries[i].sample(b.limit.Seconds())
		})
	}
	h.samples = pair[sample](b.measure(ctx, m.name, runners...))
	judgeEntries(m, &h.entries)
	for i, e := range h.entries {
		switch {
		case e.fault != nil && i == 0:
			h.samples[i] = b.fault("cegio on "+m.label(), e.fault)
		case e.fault != nil:
			log.Printf("SCIP is wrong on %s: %v", m.name, e.fault)
			h.samples[i] = b.unsolved(wrong)
		case e.failure != nil && ctx.Err() == nil:
			log.Printf("%s has no answer for %s: %v", racers()[i], m.name, e.failure)
		}
	}
	return h
}

// cegioEntry runs cegio with one thread, and evaluates its point.
func (b *bench) cegioEntry(ctx context.Context, m model) entry {
	in := m.with("--threads", "1", "--timeout", b.limit.String(), "--tolerance", fmt.Sprint(m.tolerance))
	in.path = m.plain
	p := b.executeApart(ctx, b.limit+overtime, append([]string{b.cegio}, in.arguments()...)...)
	e := entry{finding: nothingFound(), seconds: p.seconds, bytes: p.bytes}
	var a answer
	switch {
	case p.stopped:
	case json.Unmarshal([]byte(p.stdout), &a) != nil || a.Status == "":
		e.fault = p.failure() // the model has been read here, so this is no refusal
	default:
		e.finding, e.fault = a.finding(m)
	}
	return e
}

// finding returns an error if the answer's point is infeasible, or has another value.
func (a answer) finding(m model) (finding, error) {
	if a.Status == "infeasible" {
		return provedInfeasible(), nil
	}
	f := nothingFound()
	f.proved = a.Status == "optimal"
	if bound, err := a.Bound.Float64(); err == nil {
		f.bound = m.sign() * bound
	}
	if a.Point == nil {
		return f, nil
	}
	var texts []json.Number
	for _, v := range m.problem.Vars {
		texts = append(texts, a.Point[v.Name])
	}
	point, err := numbers(texts...)
	if err != nil {
		return f, err
	}
	// A point beside a solution of the equalities may miss an inequality by as little as it misses them.
	relaxed := m.with("--real", "--slack", "0")
	relaxed.problem = m.problem.Relaxed(big.NewRat(1, 1e8))
	actual, err := relaxed.valueAt(point)
	if err != nil {
		return f, err
	}
	if f.value = m.sign() * toFloat(actual); m.problem.Satisfy {
		f.bound = f.value
		return f, nil
	}
	if value, err := numbers(a.Value); err != nil || !within(value[0], actual, share(valueNoise, actual)) {
		return f, fmt.Errorf("the objective at the point is %s, not %s", exact.Format(actual), a.Value)
	}
	return f, nil
}
