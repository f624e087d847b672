package oracle

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/mip"
	"github.com/cegio/cegio/internal/proof/cert"
)

const (
	// fewPoints is the size of a cube that is quicker evaluated than bounded.
	fewPoints = 6
	// maxStuck is how many cubes may be stuck before the search gives up.
	maxStuck = 500
	// maxKept is how many counterexamples a cube may give before it is split. The
	// lower ceiling often closes it whole, but may instead lead to a crawl.
	maxKept = 2
	// maxBurst is the most cubes that a worker visits depth first before it goes back to the best one.
	maxBurst = 128
	// plungeShare is how much of the gap a dive in a linear problem may use up.
	plungeShare = 0.5
)

// UnresolvedError says that the search cannot close the gap near a point.
type UnresolvedError struct {
	Near      []*big.Rat // in the author's coordinates
	Unbounded bool       // the objective has no bound there
}

func (e *UnresolvedError) Error() string { return "the gap cannot be closed" }

// burst is a depth-first run from one cube.
type burst struct {
	stack     []cube
	stuck     []cube
	parked    []cube // too good to close, and not good enough for the target
	spare     []bound.Box
	visits    int64
	farVisits int
	lost      bool // the last far cube was given up
}

// growTree works on the tree until the effort is spent or the question is settled.
func (w *worker) growTree(ctx context.Context, effort int64) error {
	if w.index == 0 {
		w.scoutFromBest(ctx)
		w.sweepLines()
	}
	for end := w.treeWork() + effort; w.treeWork() < end && !w.settled.Load() && ctx.Err() == nil; {
		c, ok := w.tree.take(w.index, w.targetCut)
		if !ok {
			if !w.tree.survey(w.targetCut).workable {
				break
			}
			time.Sleep(20 * time.Microsecond) // another worker is about to share its cubes
			continue
		}
		w.dive(ctx, c, end)
	}
	s := w.noteTree()
	if !w.settled.Load() && s.stuck > 0 && (s.stuck > maxStuck || !s.workable || w.burst.lost && w.ceiling != nil && s.worst.lower <= w.targetCut) {
		return w.unresolved(s.worst)
	}
	return nil
}

// dive visits a cube and some of its descendants. Diving finds feasible points
// and spares the shared queue; the best bound first wastes no work. So dives
// start short and grow with the search.
func (w *worker) dive(ctx context.Context, c cube, end int64) {
	b := &w.burst
	b.stack, b.stuck, b.parked = append(b.stack[:0], c), b.stuck[:0], b.parked[:0]
	length := min(1+b.visits/32, maxBurst)
	if w.ceiling == nil {
		length = min(1+b.visits/2, maxBurst)
	}
	// A program restarts most cheaply in the cube next to the last, so a dive along fractions goes on while the bound is good.
	limit := math.Inf(1)
	if !math.IsInf(w.cut-c.lower, 0) {
		limit = c.lower + float64(plungeShare*max(0, w.cut-c.lower))
	}
	for depth := int64(0); depth < maxBurst && len(b.stack) > 0 && !w.settled.Load() && ctx.Err() == nil; depth++ {
		last := len(b.stack) - 1
		if next := &b.stack[last]; depth > 0 && (next.parent != nil && next.lower > limit || next.parent == nil && depth >= length) {
			break
		}
		c, b.stack = b.stack[last], b.stack[:last]
		b.visits++
		if w.visit(ctx, c); w.plan.mixed && w.log.Outcome == cert.Split && w.parent != nil && w.pointsDue() {
			w.findMixedPoint(ctx, b.stack[len(b.stack)-1].box)
		}
		if len(b.stack) > 1 && w.Threads > 1 && w.tree.hungry.Load() || w.treeWork() >= end {
			break
		}
	}
	w.tree.giveBack(w.index, b, w.frugal())
}

// visit closes a cube, or leaves its parts on the stack.
func (w *worker) visit(ctx context.Context, c cube) {
	b, log := &w.burst, &w.log
	if w.Observer != nil {
		w.whole = append(w.whole[:0], c.box...)
	}
	w.recording = c.depth == 0 && w.Pause != nil && (w.plan.linear || w.plan.mixed)
	stuck := w.examine(ctx, &c)
	if w.Proof.Cube(c.id, log); w.recording {
		w.recordRoot()
	}
	switch {
	case stuck:
		b.stuck = append(b.stuck, c)
	case log.Outcome == cert.Kept && w.plan.linear && c.lower > w.targetCut:
		b.parked = append(b.parked, c)
	case log.Outcome == cert.Kept:
		b.stack = append(b.stack, c)
	case log.Outcome == cert.Split:
		w.split(c, log.Var, log.At)
	default:
		by := ByBounds
		if log.Outcome == cert.Evaluated || log.Outcome == cert.Swept {
			by = ByEvaluation
		}
		w.closed(w.whole, by)
		b.spare = append(b.spare[:min(len(b.spare), 2*maxBurst)], c.box)
	}
}

// examine narrows a cube and notes in w.log what is to become of it.
func (w *worker) examine(ctx context.Context, c *cube) (stuck bool) {
	log := &w.log
	log.Steps, log.Outcome = log.Steps[:0], cert.Kept
	w.parent, w.origin = nil, origin{}
	if w.lostFarOut(c.box) {
		return true
	}
	if w.plan.linear && !c.general && w.tape.Count(c.box) > fewPoints {
		w.examineLinear(ctx, c)
		return false
	}
	if w.tape.Count(c.box) > fewPoints {
		if !w.narrowCube(ctx, c) {
			return false
		}
	}
	switch {
	case w.settled.Load() && c.kept < maxKept:
		c.kept++
	case w.tape.Count(c.box) <= fewPoints:
		switch found, err := w.judge.Scan(w.bounder, c.box, w.ceiling, w.cut); {
		case err != nil:
			return true
		case found != nil:
			w.offerImproved(ctx, found)
		default:
			log.Outcome = cert.Evaluated
		}
	case w.trySweep(ctx, c.box):
	default:
		v, at := w.chooseFitSplit(c.box)
		if log.Var, log.At = w.wordSplit(c.box, v, at); log.Var < 0 {
			return !w.lastResort(c.box)
		}
		log.Outcome = cert.Split
	}
	return false
}

// lostFarOut gives up on cubes at absurd distances in variables that have no bound, once they have had their chance.
// Next to the largest float64 that is soon, as every operation overflows.
func (w *worker) lostFarOut(box bound.Box) bool {
	for v, variable := range w.tape.Problem().Vars {
		if far := box[v].Mig(); far > 1e50 && math.IsInf(variable.Hi-variable.Lo, 0) {
			w.burst.farVisits++
			w.burst.lost = w.burst.farVisits > 20_000 || far > 1e300 && w.burst.farVisits > 30
			return w.burst.lost
		}
	}
	return false
}

// narrowCube narrows a cube, and reports whether anything is left to decide in this visit.
func (w *worker) narrowCube(ctx context.Context, c *cube) bool {
	if w.plan.mixed {
		w.adoptRoot()
	}
	if c.parent != nil && w.linear != nil {
		w.linear.Restart(c.parent.marks)
	}
	open, again := w.narrow(ctx, c.box, true), false
	if open && w.plan.mixed && c.depth == 0 {
		open, again = w.improveMixedRoot(ctx, c.box)
	}
	if !open {
		w.log.Outcome = cert.Refuted
		w.noteRise(c, math.Inf(1))
		w.noteYield(c, math.Inf(1))
		return false
	}
	if c.parent != nil {
		w.tryChoice(ctx)
	}
	w.noteYield(c, w.bounder.Lower())
	c.lower = max(c.lower, w.bounder.Lower())
	w.noteRise(c, c.lower)
	return !again
}

// lastResort tries a cube that cannot be split for a counterexample, or else closes it if it is one point.
func (w *worker) lastResort(box bound.Box) bool {
	middle := make([]float64, len(box))
	for v, x := range box {
		if middle[v] = x.Mid(); w.tape.Problem().Vars[v].Whole {
			middle[v] = math.Round(middle[v])
		}
	}
	if w.thin = w.thin || w.ceiling == nil; w.submit(middle) {
		return true
	}
	if w.judge.RulesOut(w.tape.Problem(), box, w.ceiling) {
		w.log.Outcome = cert.Evaluated
	}
	return w.log.Outcome == cert.Evaluated
}

// split stacks both parts of a cube, with the more promising one on top.
func (w *worker) split(c cube, v int, at float64) {
	b := &w.burst
	var spare bound.Box
	if last := len(b.spare) - 1; last >= 0 {
		spare, b.spare = b.spare[last], b.spare[:last]
	}
	c.depth, c.kept, c.general, c.parent = c.depth+1, 0, false, w.parent
	c.origin = w.origin
	upper := cube{origin: c.origin, box: w.tape.Split(c.box, v, at, spare), lower: c.lower, id: w.tree.lastID.Add(1), depth: c.depth, parent: c.parent}
	if w.parent != nil && w.first == mip.Up || w.parent == nil && w.leaning(v) > at {
		b.stack = append(b.stack, c, upper)
	} else {
		b.stack = append(b.stack, upper, c)
	}
}

// noteTree raises the floor to the least bound of the open cubes.
func (o *Oracle) noteTree() survey {
	s := o.tree.survey(o.targetCut)
	if math.IsInf(s.lower, 1) {
		o.raiseFloor(nil)
	} else if lower := new(big.Rat).SetFloat64(s.lower); lower != nil {
		o.raiseFloor(lower)
	}
	return s
}

func (o *Oracle) dropCubesAboveCut() {
	o.tree.purge(o.cut, func(box bound.Box) { o.workers[0].closed(box, ByBounds) })
}

func (o *Oracle) unresolved(c cube) error {
	values := make([]*big.Rat, len(c.box))
	for v, x := range c.box {
		values[v] = rational.Shortest(x.Mid())
	}
	return &UnresolvedError{o.tape.Problem().Point(values), math.IsInf(c.lower, -1)}
}
