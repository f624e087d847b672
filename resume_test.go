package cegio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/loop"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/proof/check"
	"github.com/cegio/cegio/internal/state"
)

// keep returns a function for Options.Checkpoint that keeps the last state.
func keep(last *[]byte) func(io.WriterTo) error {
	return func(state io.WriterTo) error {
		var out bytes.Buffer
		_, err := state.WriteTo(&out)
		*last = out.Bytes()
		return err
	}
}

// runLeg goes on from a state, if there is one, and replaces it. It is stopped after so many events, unless that is 0.
func runLeg(ctx context.Context, p *expr.Problem, o cegio.Options, state *[]byte, events int) (*cegio.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, hang)
	defer cancel()
	if o.Checkpoint = keep(state); *state != nil {
		o.Resume = bytes.NewReader(*state)
	}
	watch := o.Progress
	o.Progress = func(e cegio.Event) {
		if watch != nil {
			watch(e)
		}
		if e.Kind != cegio.LevelStarted {
			if events--; events == 0 {
				cancel()
			}
		}
	}
	return cegio.Solve(ctx, sealed(p), o)
}

// longRun is one search, made in several runs. It counts those that had work left to do.
type longRun struct {
	*rand.Rand
	ctx     context.Context
	problem *expr.Problem
	options cegio.Options
	warmUp  int64
	proof   *bytes.Buffer // nil for none
	plain   bool          // a certificate would take too long, since it has no use for the specialists
	busy    *int
}

// later returns the options for a run from a state, which knows the terms. It may have another engine.
func (l longRun) later() cegio.Options {
	o := cegio.Options{Engine: l.options.Engine, Algorithm: l.options.Algorithm, Encoding: l.options.Encoding, Threads: 1 + l.IntN(4)/3}
	if o.Engine != cegio.AutoEngine && l.IntN(4) == 0 {
		o.Engine = cegio.Engine(l.IntN(3))
	}
	return o
}

// age now and then takes the notes out of a state, as a later release would.
func (l longRun) age(saved *[]byte) *[]byte {
	if s, err := state.Read(bytes.NewReader(*saved), new(state.Spool)); err == nil && l.IntN(4) == 0 {
		for _, part := range s.Parts {
			for i := range part.Pieces {
				part.Pieces[i].Notes = nil
			}
		}
		_ = keep(saved)(s) // a Buffer takes everything
	}
	return saved
}

func (l longRun) withProof(o cegio.Options) cegio.Options {
	if l.proof != nil {
		l.proof.Reset()
		o.Proof = l.proof
	}
	return o
}

func (l longRun) count(r *cegio.Result) {
	if s := r.Stats; s.CubesClosedByBounds+s.CubesClosedByEvaluation+s.SATCalls > 0 {
		*l.busy++
	}
}

// resumed stops the search again and again, and judges each result on the way.
func (l longRun) resumed(judge func(*cegio.Result) error) error {
	var state []byte
	for leg, o := 0, l.options; ; leg, o = leg+1, l.later() {
		result, err := runLeg(l.ctx, l.problem, l.withProof(o), l.age(&state), 1+l.IntN(2+leg*leg))
		if err != nil {
			return err
		} else if leg > 0 {
			l.count(result)
		}
		if err := judge(result); err != nil || result.Stop != cegio.Interrupted {
			return err
		}
	}
}

// folder is the states of a split by their number, with the board.
type folder struct {
	states map[int][]byte
	point  []byte
}

func (f *folder) Load() []byte       { return f.point }
func (f *folder) Store(point []byte) { f.point = point }

func (f *folder) save(number int, state io.WriterTo) error {
	var saved []byte
	defer func() { f.states[number] = saved }()
	return keep(&saved)(state)
}

func (f *folder) all() iter.Seq2[string, io.Reader] {
	return func(yield func(string, io.Reader) bool) {
		for _, number := range slices.Sorted(maps.Keys(f.states)) {
			if !yield(strconv.Itoa(number), bytes.NewReader(f.states[number])) {
				return
			}
		}
	}
}

// split divides the search, or what is left of it, so early that even a small problem has work for the jobs.
func (l longRun) split(left []byte) (*folder, error) {
	f, o := &folder{states: map[int][]byte{}}, l.options
	options := loop.Options{Digits: o.Digits, Real: o.Real, Tolerance: o.Tolerance, Slack: o.Slack, Engine: oracle.Engine(o.Engine), Encoding: o.Encoding}
	if left != nil {
		options.Resume = bytes.NewReader(left)
	}
	_, err := loop.Split(l.ctx, l.problem, options, loop.SplitOptions{
		Jobs: 1 + l.IntN(5), Proof: l.proof != nil, WarmUp: l.warmUp * l.Int64N(2), Cubes: 1 + l.IntN(2),
		Save: f.save,
	})
	return f, err
}

// runJobs runs each job, some twice. Unless this is the last round, it also stops some, skips some and loses some.
func (l longRun) runJobs(f *folder, last bool, judge func(*cegio.Result) error) (finished bool, _ error) {
	finished = true
	for _, i := range l.Perm(len(f.states) - 1) {
		state, done := f.states[i+1], false
		for runs := l.IntN(3); runs > 0 || last && !done; runs-- {
			o := l.later()
			if l.IntN(2) == 0 {
				o.Board = f
			}
			result, err := runLeg(l.ctx, l.problem, o, l.age(&state), l.IntN(3))
			if err != nil {
				return false, err
			} else if result.Status == cegio.Optimal || result.Status == cegio.Infeasible {
				return false, fmt.Errorf("a job says %s", result.Status)
			} else if err := judge(result); err != nil {
				return false, err
			}
			if l.count(result); result.Stop != cegio.JobDone && result.Stop != cegio.Interrupted {
				return false, errStuck
			}
			done = result.Stop == cegio.JobDone
		}
		if f.states[i+1] = state; !last && l.IntN(8) == 0 {
			delete(f.states, i+1)
			done = false
		}
		finished = finished && done
	}
	return finished, nil
}

var errStuck = errors.New("a job cannot finish")

// spread splits and merges in up to three rounds, and judges each result on the way.
func (l longRun) spread(judge func(*cegio.Result) error) error {
	var left []byte
	for rounds := l.IntN(3); ; rounds-- {
		f, err := l.split(left)
		if err != nil {
			return err
		}
		finished, err := l.runJobs(f, rounds == 0, judge)
		if err != nil {
			return err
		}
		merged, err := cegio.Merge(l.ctx, sealed(l.problem), l.withProof(cegio.Options{Threads: 1, Checkpoint: keep(&left)}), f.all())
		if err != nil {
			return err
		} else if finished == (merged.Stop == cegio.Unfinished) {
			return fmt.Errorf("the merge says %s (%s) with %+v", merged.Status, merged.Stop, merged.Jobs)
		}
		if err := judge(&merged.Result); err != nil || finished {
			return err
		}
	}
}

// both makes the search in both ways. The last judge gets the final results, and the first all others.
func (l longRun) both(sofar, final func(*cegio.Result) error) error {
	judge := func(r *cegio.Result) error {
		if r.Stop == cegio.Interrupted || r.Stop == cegio.JobDone || r.Stop == cegio.Unfinished {
			return sofar(r)
		}
		if l.proof != nil && r.Stop == "" {
			if _, err := check.Check(l.ctx, l.problem, l.proof); err != nil {
				return err
			}
		}
		return final(r)
	}
	if l.IntN(2) == 0 && !l.plain {
		l.proof = new(bytes.Buffer)
	}
	if err := l.resumed(judge); err != nil {
		return fmt.Errorf("resumed, with proof %t: %w", l.proof != nil, err)
	} else if err := l.spread(judge); err != nil {
		return fmt.Errorf("split, with proof %t: %w", l.proof != nil, err)
	}
	return nil
}

func requireBusy(t *testing.T, busy, problems int) {
	t.Helper()
	if t.Logf("%d later runs had work, on %d problems", busy, problems); busy < problems {
		t.Error("the searches end too soon to test anything")
	}
}

// TestRandomLongRuns compares resumed and split searches with exhaustive exact evaluation.
func TestRandomLongRuns(t *testing.T) {
	t.Parallel()
	busy, problems := 0, 0
	for seed := range seeds(250) {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 600 << (seed % 3)})
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		table, err := randprob.Judge(p, c.Digits)
		if err != nil {
			continue // a value is too large for the judge
		}
		l := longRun{Rand: rand.New(rand.NewPCG(seed, 3)), ctx: t.Context(), problem: p, warmUp: 1, busy: &busy}
		l.options = cegio.Options{Digits: &c.Digits, Engine: cegio.Engine(l.IntN(5) % 3 * l.IntN(2)), Algorithm: cegio.Algorithm(l.IntN(4)), Threads: 1}
		best, feasible := table.Optimum()
		err = l.both(func(r *cegio.Result) error {
			if feasible && r.Bound != nil && beats(best, r.Bound.Rat(), r.Maximize) {
				return fmt.Errorf("the bound so far, %s, cuts off the optimum %s", r.Bound, best)
			}
			return nil
		}, func(r *cegio.Result) error { return agrees(table, r, nil) })
		if problems++; err != nil {
			t.Errorf("seed %d, %s: %v\n%s", seed, describeOptions(l.options), err, c)
		}
	}
	requireBusy(t, busy, problems)
}

// largerCase returns a problem that takes cuts, specialists or real variables, with its options.
func largerCase(seed uint64) (randprob.Case, cegio.Options) {
	switch seed % 4 {
	case 0:
		return randprob.Combinatorial(seed, 8), cegio.Options{Threads: 1}
	case 1:
		return randprob.Generate(seed, randprob.Options{Smooth: true}), cegio.Options{Threads: 1, Real: true}
	case 2:
		return randprob.Case{Family: "model", Text: randprob.NewModel(seed, 6, seed%8 == 2).Text}, cegio.Options{Threads: 1, Real: true}
	}
	return randprob.Case{Family: "knapsacks", Text: knapsacks(seed), Digits: 3}, cegio.Options{Threads: 1}
}

// knapsacks returns an integer program that takes some hundred cubes.
func knapsacks(seed uint64) string {
	rng, text := rand.New(rand.NewPCG(seed, 4)), "bool x[1..20]\nmaximize 0"
	for row := range 4 {
		for i := 1; i <= 20; i++ {
			text += fmt.Sprintf(" + %d*x[%d]", 40+rng.IntN(60), i)
		}
		if row > 0 {
			text += " <= 660"
		}
		if row < 3 {
			text += "\nsubject to 0"
		}
	}
	return text + "\n"
}

// TestRandomLongRunsOfLargerProblems holds them against a run without a break.
func TestRandomLongRunsOfLargerProblems(t *testing.T) {
	t.Parallel()
	busy, problems := 0, 0
	for seed := range seeds(48) {
		c, o := largerCase(seed)
		p, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var state []byte
		want, err := runLeg(t.Context(), p, o, &state, 60)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		} else if want.Stop != "" {
			continue
		}
		// Each result's bound must hold at the other's point.
		consistent := func(r *cegio.Result) error {
			for _, pair := range [...][2]*cegio.Result{{r, want}, {want, r}} {
				if value, bound := pair[0].Value, pair[1].Bound; value != nil && (pair[1].Status == cegio.Infeasible || bound != nil && passes(value.Rat(), bound.Rat(), r.Maximize)) {
					return fmt.Errorf("%s with the value %v and the bound %v, but without a break %s, %v and %v", r.Status, r.Value, r.Bound, want.Status, want.Value, want.Bound)
				}
			}
			return nil
		}
		l := longRun{Rand: rand.New(rand.NewPCG(seed, 3)), ctx: t.Context(), problem: p, options: o, warmUp: 8 * oracle.Millisecond, plain: seed%4 == 0, busy: &busy}
		err = l.both(consistent, func(r *cegio.Result) error {
			if r.Status != want.Status {
				return fmt.Errorf("%s (%s), want %s", r.Status, r.Stop, want.Status)
			}
			return consistent(r)
		})
		if problems++; err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, c)
		}
	}
	requireBusy(t, busy, problems)
}

// passes reports whether a value is beyond a bound, by more than a point that lies beside a solution can be.
func passes(value, bound *big.Rat, maximize bool) bool {
	beyond, _ := new(big.Rat).Sub(bound, value).Float64()
	size, _ := new(big.Rat).Abs(value).Float64()
	if maximize {
		beyond = -beyond
	}
	return beyond > 1e-12*max(1, size)
}

// The gap that each part is allowed by itself is too wide for a total in which they cancel. The jobs must close a smaller one.
func TestMergeNeedNotSearchWherePartsCancel(t *testing.T) {
	c := randprob.Case{Family: "parts", Text: `var x[1..5], y in [-4, 4]
		minimize sum(i in 1..5, (x[i] - i/3)^2/10) + sum(i in 1..4, sin(2*x[i] + x[i+1])*cos(x[i] - 2*x[i+1])) + 3.1*cosh(y - 1)`}
	p, err := c.Parse()
	if err != nil {
		t.Fatal(err)
	}
	f := &folder{states: map[int][]byte{}}
	_, err = loop.Split(t.Context(), p, loop.Options{Real: true}, loop.SplitOptions{Jobs: 2, WarmUp: 40 * oracle.Millisecond, Cubes: 1, Save: f.save})
	if err != nil {
		t.Fatal(err)
	}
	l := longRun{Rand: rand.New(rand.NewPCG(1, 2)), ctx: t.Context(), problem: p, busy: new(0)}
	if _, err := l.runJobs(f, true, func(*cegio.Result) error { return nil }); err != nil || *l.busy == 0 {
		t.Fatalf("%d runs had work: %v", *l.busy, err)
	}
	searched := false
	merged, err := cegio.Merge(t.Context(), sealed(p), cegio.Options{Progress: func(cegio.Event) { searched = true }}, f.all())
	if err != nil || merged.Status != cegio.Optimal || searched {
		t.Errorf("got %v, %v; searched: %t", merged, err, searched)
	}
}

// Branch and cut must set itself up when the state comes from another engine.
func TestLinearProblemChangesEngine(t *testing.T) {
	p, err := randprob.Case{Family: "knapsacks", Text: knapsacks(3)}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	want, _ := cegio.Solve(t.Context(), sealed(p), cegio.Options{Threads: 1})
	// A circuit that is stopped at once leaves the first cube, and no point.
	var state []byte
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := func(cegio.Event) { cancel() }
	if _, err := cegio.Solve(ctx, sealed(p), cegio.Options{Engine: cegio.SATEngine, Checkpoint: keep(&state), Progress: stop}); err != nil {
		t.Fatal(err)
	}
	if got, err := runLeg(t.Context(), p, cegio.Options{Threads: 1}, &state, 0); err != nil || got.Status != cegio.Optimal || got.Value.String() != want.Value.String() {
		t.Errorf("got %v, %v; want %v", got, err, want.Value)
	}
}
