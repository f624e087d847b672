package oracle

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/existence"
	"github.com/cegio/cegio/internal/oracle/fit"
	"github.com/cegio/cegio/internal/oracle/fit/polish"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// startsEach is how many points a search picks its start from. The first search has many
	// times that: each counterexample costs an exact evaluation of all rows, so it had better be good.
	startsEach = 8
	// fitDigits is how many digits of a parameter are kept at least. The value hardly
	// depends on the later ones, but the parameters are what a fit is for.
	fitDigits = 10
)

// fitter is what a worker needs for a curve fit.
type fitter struct {
	polisher  *polish.Search
	started   bool   // it has searched from points all over the box
	draws     uint64 // of random points
	fruitless int64  // the work of searches that found nothing
	// advised says that the last box is to be split at splitAt in splitVar.
	advised  bool
	splitVar int
	splitAt  float64
}

// tryFit bounds a curve fit by its residuals. It is done if the other steps have nothing to add.
func (w *worker) tryFit(ctx context.Context, box bound.Box, scouting bool) (open, done bool) {
	f := w.tape.AsFit()
	if w.advised = false; f == nil {
		return true, false
	}
	if scouting && !w.started {
		w.started = true
		w.polishFrom(ctx, w.spreadOver(box, startsEach*(1+len(f.Nonlinear())*len(f.Nonlinear()))), math.Inf(1))
	}
	if !w.apply(bound.Step{Kind: bound.Fit}) {
		return false, true
	}
	wanted := w.bounder.Wanted(f.Root)
	w.lean = append(w.lean[:0], make([]float64, len(box))...)
	advice := w.bounder.Residuals().Advise(w.lean, min(wanted.Hi, math.MaxFloat64))
	if scouting && !w.settled.Load() {
		w.considerFit(ctx, box, wanted)
	}
	// If the relaxation is tight and the box stays open, constraints or the grid are the cause.
	constrained, tight := w.constrained(), 1e-3
	if constrained || w.hasWhole() {
		tight = 0.1
	}
	if advice.Variable >= 0 && advice.Slack > tight*min(wanted.Hi-wanted.Lo, math.Abs(wanted.Lo)) {
		w.splitVar, w.splitAt = advice.Variable, fitSplitPoint(box, advice)
		w.advised = w.tape.CanSplit(box, w.splitVar, w.splitAt)
	}
	// While the relaxation is very slack, the other steps know even less.
	return true, w.settled.Load() || w.advised && (!constrained || advice.Slack > wanted.Hi-wanted.Lo)
}

func (w *worker) hasWhole() bool {
	return slices.ContainsFunc(w.tape.Problem().Vars, func(v core.Var) bool { return v.Whole })
}

// chooseFitSplit is chooseSplit, unless tryFit has chosen.
func (w *worker) chooseFitSplit(box bound.Box) (v int, at float64) {
	if w.advised && w.tape.CanSplit(box, w.splitVar, w.splitAt) {
		return w.splitVar, w.splitAt
	}
	return w.chooseSplit(box)
}

// constrained reports whether a constraint that the fit's bound ignores may cut off more of the box than a pole.
func (w *worker) constrained() bool {
	w.suspects = w.bounder.Undecided(w.suspects[:0], 1)
	return slices.ContainsFunc(w.suspects, func(s bound.Suspect) bool { return w.restricts(s.Node) && !w.tape.AsFit().Heeds(s.Node) })
}

// restricts reports whether a constraint is more than a "not equal".
func (w *worker) restricts(constraint expr.ID) bool {
	g := w.tape.Problem().Graph
	return g.Node(constraint).Op != expr.Not || g.Node(g.Node(constraint).Args[0]).Op != expr.Equal
}

// fitSplitPoint cuts a rate or a width by its order of magnitude, and a linear parameter by its sign.
func fitSplitPoint(box bound.Box, advice fit.Advice) float64 {
	switch x := box[advice.Variable]; {
	case advice.Linear:
		return 0
	case x.Mig() > 0 && x.Mag() > 8*x.Mig() && x.Mag() < math.Inf(1):
		return math.Copysign(math.Sqrt(max(x.Mig(), 1e-6*x.Mag()))*math.Sqrt(x.Mag()), x.Lo)
	default:
		return splitPoint(x)
	}
}

// spreadOver returns points of a box, of which every other one is drawn by order of magnitude.
func (f *fitter) spreadOver(box bound.Box, count int) [][]float64 {
	f.draws++
	random, points := rand.NewPCG(f.draws, 1), make([][]float64, count)
	for i := range points {
		for _, x := range box {
			near := max(x.Lo, min(x.Hi, 0))
			reach := float64(10 * max(1, math.Abs(near)))
			lo, hi := x.Lo, x.Hi
			if math.IsInf(lo, 0) {
				lo = near - reach
			}
			if math.IsInf(hi, 0) {
				hi = near + reach
			}
			share := float64(float64(random.Uint64()>>11) / (1 << 53))
			at := float64(lo*(1-share)) + float64(hi*share)
			if i%2 == 1 {
				at = near + math.Ldexp(at-near, -int(random.Uint64()%12))
			}
			points[i] = append(points[i], at)
		}
	}
	return points
}

// considerFit searches from the relaxation's solution if that is a better fit, and now and then
// from the box if it is not. While the bound is far off, a better fit is the likelier to exist.
func (w *worker) considerFit(ctx context.Context, box bound.Box, wanted bound.Interval) {
	before, starts, share := w.scoutWork(), [][]float64{w.lean}, int64(scoutShare)
	if wanted.Lo < wanted.Hi/2 && w.fruitless < 300*millisecond {
		share = 1
	}
	if share*w.fruitless <= w.bounder.Work {
		starts = append(starts, w.spreadOver(box, startsEach-1)...)
		if w.draws%4 == 0 && w.best != nil {
			starts = append(starts, w.polisher.Neighbours(w.best)...)
		}
	} else if w.fruitless > w.bounder.Work || !(w.polisher.Value(w.lean) < wanted.Hi) {
		return
	}
	if !w.polishFrom(ctx, starts, wanted.Hi) {
		w.fruitless += w.scoutWork() - before
	}
}

// polishFrom offers the best fit that some starts lead to, and reports whether that is a counterexample.
func (w *worker) polishFrom(ctx context.Context, starts [][]float64, goal float64) bool {
	x, value := w.polish(ctx, starts, goal)
	if !(value < goal) {
		return false
	} else if w.submitFit(x) {
		return true
	}
	for v, variable := range w.tape.Problem().Vars {
		if variable.Whole {
			x[v] = math.Round(x[v])
		}
	}
	return w.submitImproved(ctx, x) // which heeds the constraints and the grid
}

// improveFit is improve for a fit with nothing in the way of its parameters.
func (w *worker) improveFit(ctx context.Context, start []float64) bool {
	if w.tape.AsFit() == nil || w.hasWhole() || slices.ContainsFunc(w.tape.Problem().Constraints, w.restricts) {
		return false
	}
	x, _ := w.polish(ctx, [][]float64{start}, math.Inf(1))
	return w.submitFit(x)
}

func (w *worker) polish(ctx context.Context, starts [][]float64, goal float64) (x []float64, value float64) {
	if w.polisher == nil {
		w.polisher = polish.New(w.tape.AsFit(), w.tape.Domain())
	}
	before := w.polisher.Work()
	x, value = w.polisher.Best(ctx, starts, goal)
	w.judged += w.polisher.Work() - before
	return x, value
}

// submitFit is submit for real parameters, which keep their digits.
func (w *worker) submitFit(x []float64) bool {
	value, feasible := w.probe(x)
	if !feasible || value.Lo > w.cut || w.hasWhole() {
		return false
	}
	limit, rounded := value.Hi+float64(min(1e-12, 0.01*w.Tolerance)*math.Abs(value.Hi)), slices.Clone(x)
	for digits := fitDigits; digits <= maxDecimals; digits++ {
		for v, variable := range w.tape.Problem().Vars {
			rounded[v] = max(variable.Lo, min(variable.Hi, existence.Significant(x[v], digits)))
		}
		if value, feasible := w.probe(rounded); feasible && value.Hi <= limit+value.Width() {
			return w.judgeDecimals(rounded)
		}
	}
	return w.judgeDecimals(x)
}
