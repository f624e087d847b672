package oracle

import (
	"context"
	"math"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
	"github.com/cegio/cegio/internal/oracle/mip"
)

// The first cube of a linear problem is visited many times before it is split: to
// probe and strengthen, to add a round of cuts, or to look for a point. What is
// learnt there holds in the whole tree.

const (
	// maxCutRounds bounds the rounds of cuts, and patience those in a row that gain little.
	maxCutRounds, patience = 80, 4
	// mostCuts bounds the cuts of a round.
	mostCuts = 200
	// rootSearches is how many searches for points in a row may fail before the first split.
	rootSearches = 4
)

// root is the state of that work. Only the worker that has the first cube changes it.
type root struct {
	version int
	pool    bound.Pool
	frame   bound.Box
	cuts    []int  // the lines of the pool that are in the program, besides the problem's
	records []byte // its visits as a certificate has them, from which a resumed run makes the pool again
	progress
}

// progress is how far that work has got.
type progress struct {
	free           int  // the whole variables with a choice, at the last presolve
	capped         bool // there was a ceiling then
	rounds, stalls int
	first, last    float64 // the objective before any cuts, and when it last rose notably
	failures       int
}

// adoptRoot takes over the pool and the program from the worker that last changed them.
func (w *worker) adoptRoot() {
	if w.finder == nil {
		if w.separator = mip.NewSeparator(w.bounder); w.costs == nil {
			w.costs = mip.NewCosts(len(w.domain))
		}
		// A resumed run is not to repeat the neighbourhoods of the one before.
		w.finder = mip.NewFinder(w.bounder, w.costs, w.plan.whole, w.index+int(w.habits.visits%(1<<30)))
	}
	if r := &w.root; w.version != r.version {
		w.version, w.bounder.Pool = r.version, r.pool.Copy()
		w.bounder.Load(r.pool.Scope(), w.cut)
		w.buildProgram()
	}
}

func (w *worker) buildProgram() {
	if !w.plan.linear {
		w.shareLines()
		return
	}
	if w.program != nil {
		w.dropped += w.program.Work
	}
	lines := w.bounder.Lines()
	w.program = lp.NewLinear(w.tape, lines[:len(w.tape.ProblemLines())], w.root.frame)
	for _, i := range w.root.cuts {
		w.program.Add(i, &lines[i])
	}
}

func (w *worker) publishRoot(cuts []int) {
	r := &w.root
	r.version++
	w.version, r.pool, r.cuts = r.version, w.bounder.Pool.Copy(), cuts
}

// programCuts lists the cuts that the program has.
func (w *worker) programCuts() []int { return w.program.Lines(len(w.tape.ProblemLines())) }

// nextRound reports whether another round of cuts is due, now that the relaxation has some objective.
func (r *root) nextRound(objective, cut float64, most int) bool {
	if r.rounds == 0 {
		r.first, r.last = objective, objective
	}
	if r.rounds >= most || r.stalls >= patience {
		return false
	}
	r.rounds++
	if r.stalls++; objective-r.last > float64(0.01*min(objective-r.first, cut-objective))+float64(1e-7*math.Abs(objective)) {
		r.stalls, r.last = 0, objective
	}
	return true
}

// choices lists the whole variables that have two values left, and counts those with any choice.
func (w *worker) choices(box bound.Box) (binary []int, free int) {
	for _, v := range w.plan.whole {
		if box[v].Hi == box[v].Lo+1 {
			binary = append(binary, v)
		}
		if !box[v].IsPoint() {
			free++
		}
	}
	return binary, free
}

// presolve probes and strengthens at the start, at the first ceiling, and when a tenth of the whole variables have been fixed.
func (w *worker) presolve(ctx context.Context, box bound.Box) bool {
	r := &w.root
	binary, free := w.choices(box)
	if r.pool.Scope() != nil && 10*free >= 9*r.free && (r.capped || w.ceiling == nil) {
		return true
	}
	if !w.apply(bound.Step{Kind: bound.Slope}) || !w.apply(bound.Step{Kind: bound.Anchor}) {
		return false
	}
	const batch = 16
	for end := w.bounder.Work + 500*w.tape.Cost(); len(binary) > 0 && w.bounder.Work < end && ctx.Err() == nil; {
		some := binary[:min(batch, len(binary))]
		if binary = binary[len(some):]; !w.apply(bound.Step{Kind: bound.Shave, Vars: some}) {
			return false
		}
	}
	if !w.apply(bound.Step{Kind: bound.Tighten}) || !w.apply(bound.Step{Kind: bound.Anchor}) {
		return false
	}
	_, r.free = w.choices(box)
	r.capped = w.ceiling != nil
	r.frame, r.stalls = w.bounder.Pool.Scope(), min(r.stalls, patience/2)
	w.buildProgram()
	w.publishRoot(r.cuts)
	return true
}

// improveRoot does the next thing that is due on the first cube, and returns false if that is to split it.
func (w *worker) improveRoot(ctx context.Context, box bound.Box) bool {
	r := &w.root
	if r.nextRound(w.program.Objective(), w.cut, maxCutRounds) {
		w.addCuts()
		return true
	}
	before := w.program.Size()
	if w.program.Retire(len(w.tape.ProblemLines()), 0); w.program.Size() < before {
		w.publishRoot(w.programCuts())
		return true
	}
	if r.failures >= rootSearches {
		return false
	}
	basis := w.program.Basis()
	if r.failures++; w.findPoint(ctx, box) {
		r.failures = 1
	}
	w.program.Restart(basis)
	return true
}

// addCuts cuts off the program's solution, and drops the cuts that have long been slack.
func (w *worker) addCuts() {
	p := w.program
	steps := w.separator.Cuts(mip.Point{X: p.X, Units: p.Units(), Lines: p.Lines(0), Fractional: w.candidates, Tableau: p.Tableau}, mostCuts)
	if len(steps) == 0 {
		w.root.stalls = patience
	}
	p.Retire(len(w.tape.ProblemLines()), 2)
	for _, step := range steps {
		if number, ok := w.addCut(step); ok {
			p.Add(number, &w.bounder.Lines()[number])
		}
	}
	w.publishRoot(w.programCuts())
}

// addCut takes a Round step, and returns the number of the line that it gave, if any.
func (w *worker) addCut(step bound.Step) (number int, ok bool) {
	number = len(w.bounder.Lines())
	w.apply(step)
	return number, number < len(w.bounder.Lines())
}
