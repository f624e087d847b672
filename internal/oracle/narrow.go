package oracle

import (
	"context"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
	"github.com/cegio/cegio/internal/proof/cert"
)

// visitOverhead is the work of a visit apart from its steps.
const visitOverhead = 60

// narrower chooses the steps for a box. Propagation is cheap and
// always taken. The dearer steps are taken as often as they have lately paid.
type narrower struct {
	log      cert.Visit
	linear   *lp.Relaxation
	solved   bool // the linear program has a solution for this box
	sloped   bool // the box has had a Slope step in this round
	overhead int64
	programs int64 // how many boxes have had a linear program

	fractions bool // that solution has some, so a split is due

	slope, curve, relax gauge
	tightener
	outer
	spatial

	whole, before, mark bound.Box
	suspects            []bound.Suspect
	scores              []float64
	lean                []float64
}

// gauge tracks how often a step pays, and rations one that seldom does.
type gauge struct {
	misses float64 // a running share of tries that did not pay
	credit float64
}

// due reports whether to try now. A step that pays at least as often as need always is.
func (g *gauge) due(need float64) bool {
	rate := (1 - g.misses) / need
	if g.credit += max(min(rate*rate, 1), 1.0/64); g.credit < 1 {
		return false
	}
	g.credit--
	return true
}

func (g *gauge) note(paid bool) {
	const memory = 16
	if g.misses -= float64(g.misses / memory); !paid {
		g.misses += 1.0 / memory
	}
}

// narrow shrinks a box in place, and returns false if it holds no wanted point.
// If scouting, it tries the good points that turn up on the way.
func (w *worker) narrow(ctx context.Context, box bound.Box, scouting bool) (open bool) {
	defer func() { w.settleProbing(open) }()
	w.bounder.Load(box, w.cut)
	w.log.Steps = w.log.Steps[:0]
	w.overhead += visitOverhead
	const maxRounds = 6
	for range maxRounds {
		if w.solved = false; !w.apply(bound.Step{Kind: bound.Propagate}) {
			return false
		}
		if scouting && w.tape.Count(box) <= fewPoints {
			return true
		}
		if open, done := w.tryFit(ctx, box, scouting); done {
			return open
		}
		w.before = append(w.before[:0], box...)
		if !w.tryWords(box) || !w.trySlope(ctx, box, scouting) {
			return false
		}
		if w.settled.Load() {
			return true
		}
		if !w.tryCurve(ctx, box, scouting) || !w.tryLinear(ctx, box, scouting) {
			return false
		}
		if w.settled.Load() || !w.unsettled && (!shrunk(w.before, box, 0.5) || w.solved && w.fractions && w.isLarge()) {
			break
		}
	}
	return true
}

func (w *worker) apply(s bound.Step) bool {
	if w.Proof != nil || w.recording {
		s.Multipliers = slices.Clone(s.Multipliers)
		w.log.Steps = append(w.log.Steps, s)
	}
	return w.bounder.Apply(s)
}

// shrunk reports whether some variable kept less than a share of its width.
func shrunk(before, after bound.Box, share float64) bool {
	for v, x := range after {
		if x.Hi-x.Lo < share*(before[v].Hi-before[v].Lo) {
			return true
		}
	}
	return false
}

// trySlope takes the Slope step. Where every cube gets a linear program, that sees most of what slopes do.
func (w *worker) trySlope(ctx context.Context, box bound.Box, scouting bool) bool {
	if w.sloped = !w.needsPrograms() || w.ceiling == nil || len(w.lean) == 0 || w.slope.due(0.3); !w.sloped {
		for v, x := range box {
			w.lean[v] = max(x.Lo, min(x.Hi, w.lean[v]))
		}
		return true
	}
	open := w.apply(bound.Step{Kind: bound.Slope})
	if w.slope.note(!open || shrunk(w.before, box, 0.5)); open {
		w.takeCentre(ctx, scouting)
	}
	return open
}

// needsPrograms reports whether there are many real variables under constraints,
// which are hopeless without linear programs, however little each gains.
func (w *worker) needsPrograms() bool {
	return w.plan.real && w.isLarge() && len(w.tape.Problem().Constraints) > 0
}

// takeCentre notes the point that the bounder expanded about, which leans downhill.
func (w *worker) takeCentre(ctx context.Context, scouting bool) {
	centre, value, feasible := w.bounder.Centre()
	w.lean = w.lean[:0]
	for _, x := range centre {
		w.lean = append(w.lean, x.Lo)
	}
	if scouting {
		w.consider(ctx, w.lean, feasible && value.Lo <= w.cut)
	}
}

func (w *worker) tryCurve(ctx context.Context, box bound.Box, scouting bool) bool {
	if !w.plan.curved || math.IsInf(w.cut, 1) || !w.curve.due(0.25) {
		return true
	}
	w.mark = append(w.mark[:0], box...)
	open := w.apply(bound.Step{Kind: bound.Curve})
	w.curve.note(!open || shrunk(w.mark, box, 0.5))
	if open && w.bounder.Convex() {
		w.takeCentre(ctx, scouting)
	}
	return open
}

// tryLinear bounds the objective by a linear program, and then perhaps each variable.
func (w *worker) tryLinear(ctx context.Context, box bound.Box, scouting bool) bool {
	if w.needsPrograms() {
		w.relax.misses = 0
	}
	// Without constraints the first cube still gets it, since that is all that a convex problem
	// needs, and since only a lemma may be able to give the variables a range.
	const firstVisits = 1 + maxKept
	first := w.plan.real && (w.isLarge() || !w.tape.Finite(box)) && w.burst.visits <= firstVisits
	if w.settled.Load() || w.overhead < w.plan.linearAfter && !first || !w.relax.due(0.1) {
		return true
	}
	if w.linear == nil {
		w.linear = lp.NewRelaxation(w.bounder)
	}
	// A large program can cost more than many visits, so one that seldom pays is also rationed by its work.
	if w.relax.misses > 0.5 && w.linear.Work() > 8*w.bounder.Work || w.relax.misses > 0.9 && w.linear.Work() > w.bounder.Work {
		return true
	}
	// Nor is one worth more work than to evaluate every point of the box.
	if w.tape.Count(box)*float64(w.tape.Cost()*w.programs) < float64(w.linear.Work()) {
		return true
	}
	w.programs, w.linear.Lines, w.linear.Plain = w.programs+1, w.extra, w.isPlain(box)
	if !w.apply(bound.Step{Kind: bound.Relax}) {
		return false
	}
	if w.addKeptTangents(); !w.linear.Build(ctx) {
		w.relax.note(false)
		return true
	}
	w.mark = append(w.mark[:0], box...)
	lower := w.bounder.Lower()
	step := w.linear.Minimize(bound.Term{Node: w.tape.Problem().Objective, Coef: 1})
	open := w.apply(step)
	if open {
		step, open = w.refine(ctx, step)
	}
	if !open {
		w.relax.note(true)
		return false
	}
	w.settleProbing(true)
	gain := w.bounder.Lower() - lower
	w.relax.note(shrunk(w.mark, box, 0.7) || gain > 0.25*(w.cut-lower) || gain > 0 && math.IsInf(w.cut, 1))
	if w.solved = step.Goal.Coef != 0; !w.solved {
		return true
	}
	w.takeOptimum(step)
	w.fractions = w.hasFraction()
	if scouting {
		w.considerRelaxed(ctx, w.lean)
	}
	if w.settled.Load() {
		return true
	}
	if !w.wanting && len(w.bounder.Rows()) > w.bounder.OwnRows() && !w.gained(lower, 0.9) {
		if w.wanting = true; w.isPlain(box) {
			return w.tryLinear(ctx, box, false)
		}
	}
	return w.probeVariables(box)
}
