package oracle

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/oracle/sweep"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
)

// Integer arithmetic has three tools of its own: affine forms, exact
// cancellation, and sweeps through all the points of a cube. This file says when
// each is worth its cost.

const (
	// maxWordCost is the cost of the largest tape that gets the steps for truncation.
	maxWordCost = 1 << 13
	// cancelAllowance is the work that Cancel steps may waste before they are rationed.
	cancelAllowance = 8 * millisecond
	// maxSweep is the most work in one sweep.
	maxSweep = 10 * millisecond
)

// wordPlan is what a problem's structure says about those tools.
type wordPlan struct {
	truncates bool    // all its variables are whole, and it rounds, divides or works on bits
	binary    bool    // it does so by shifts or masks
	scrambles bool    // among them are xor or popcount, which are dear to cancel bit by bit
	smooth    bool    // it also has an elementary function, whose circuit is slow
	points    float64 // in the cubes at the start; infinite if they are never swept
	share     float64 // of the tree, that those cubes are
}

func newWordPlan(t *bound.Tape) (p wordPlan) {
	g := t.Problem().Graph
	if p.points, p.share = math.Inf(1), 1; !t.AllWhole() || t.Cost() > maxWordCost {
		return p
	}
	p.points = t.Count(t.Domain())
	for id, varies := range g.Varying() {
		op := g.Node(expr.ID(id)).Op
		p.binary = p.binary || varies && op >= expr.BitAnd && op <= expr.Popcount
		p.scrambles = p.scrambles || varies && (op == expr.BitXor || op == expr.Popcount)
		p.smooth = p.smooth || varies && (op == expr.Call || op == expr.Pow || op == expr.Atan2)
		p.truncates = p.truncates || p.binary || varies && (op == expr.Floor || op == expr.Mod)
	}
	return p
}

// wordWorker is a worker's state for those tools.
type wordWorker struct {
	affine      gauge
	cancelWaste int64   // the work of Cancel steps that did not pay, less a bonus for those that did
	cancelWork  int64   // of the last one
	refuting    float64 // a running share of them that refuted their box
	sampled     bool    // the problem has been looked at for an identity
	hasCulprit  bool    // the bounder has one for this box

	sweeper  *sweep.Sweeper // nil until it is needed
	bounding gauge          // pays when a cube is closed without a sweep
	credit   float64        // the work that sweeps may do now
	credited int64          // the other work that has been turned into credit
	swept    int64          // the work of sweeps
	perPoint float64        // of the latest ones, or 0

	lined    []float64 // the best point when lines were last swept through it
	lineWork int64
}

// tryWords takes the steps for truncation, and returns false if they refute the box.
func (w *worker) tryWords(box bound.Box) bool {
	if w.hasCulprit = false; !w.words.truncates || w.settled.Load() {
		return true
	}
	if w.affine.due(0.1) {
		open, paid := w.tryStep(bound.Affine)
		if w.affine.note(paid); !open {
			return false
		}
	}
	if !w.cancelDue(box) {
		return true
	}
	before := w.bounder.Work
	open, paid := w.tryStep(bound.Cancel)
	w.cancelWork = w.bounder.Work - before
	w.refuting -= float64(w.refuting / 16)
	switch work := w.cancelWork; {
	case !open:
		w.refuting += 1.0 / 16
		w.cancelWaste = max(w.cancelWaste-2*work, -4*cancelAllowance)
	case paid:
		w.cancelWaste += work / 8
	default:
		w.cancelWaste += work
	}
	w.hasCulprit = w.bounder.Culprit() >= 0
	return open
}

// cancelDue reports whether to take a Cancel step. Exact arithmetic costs as
// much as sweeping many thousand points, so it is for larger boxes.
func (w *worker) cancelDue(box bound.Box) bool {
	const few, many = 1 << 12, 1 << 18
	count := w.tape.Count(box)
	if count < few || count < many && w.treeWork() < millisecond || count*w.pointWork() < float64(w.cancelWork) {
		return false
	}
	if !w.sampled && w.words.scrambles && !w.seemsIdentity() {
		w.cancelWaste = 2 * cancelAllowance
	}
	w.sampled = true
	return w.cancelWaste <= cancelAllowance+w.treeWork()/32
}

// seemsIdentity reports whether a few random points suggest that two routines
// are being shown equal: they all have one value, or all fail the one constraint.
func (w *worker) seemsIdentity() bool {
	if !w.tape.Finite(w.tape.Domain()) {
		return false
	}
	p, random := w.tape.Problem(), rand.NewPCG(1, 2)
	var samples [4]*query.Point
	for i := range samples {
		point := w.tape.Domain()
		for v, x := range point {
			point[v] = interval.Point(x.Lo + float64(random.Uint64()%uint64(x.Hi-x.Lo+1)))
		}
		samples[i], _ = w.judge.AtGrid(p, point)
		if a, b := samples[0], samples[i]; (a == nil) != (b == nil) || a != nil && a.Value.Lo.Cmp(b.Value.Lo) != 0 {
			return false
		}
	}
	return samples[0] != nil || len(p.Constraints) == 1 && p.Graph.Node(p.Constraints[0]).Op != expr.Equal
}

// tryStep takes a step, which pays if it closes a good part of the gap.
func (w *worker) tryStep(kind bound.Kind) (open, paid bool) {
	before := w.bounder.Lower()
	open = w.apply(bound.Step{Kind: kind})
	gain := w.bounder.Lower() - before
	return open, !open || gain > 0.5*(w.cut-before) || gain > 0 && math.IsInf(w.cut, 1)
}

// wordSplit amends the choice of a split. Ranges of bit operations are tightest where
// the leading bits are fixed, so a word is cut at a multiple of a power of two.
func (w *worker) wordSplit(box bound.Box, v int, at float64) (int, float64) {
	if c := w.bounder.Culprit(); w.hasCulprit && w.tape.CanSplit(box, c, splitPoint(box[c])) {
		v, at = c, splitPoint(box[c])
	} else if c := w.leadingDigit(box, v); c != v {
		v, at = c, splitPoint(box[c])
	}
	if v < 0 || !w.words.binary || !w.tape.Finite(box) {
		return v, at
	}
	lo, hi := int64(box[v].Lo), int64(box[v].Hi)
	if lo < 0 && hi >= 0 {
		return v, -1
	}
	return v, float64(hi&^(1<<(bits.Len64(uint64(lo^hi))-1)-1) - 1)
}

// leadingDigit returns the most significant open digit of the wide word that
// variable v is a digit of, or else v. Splitting a lower one leaves the word's range as it is.
func (w *worker) leadingDigit(box bound.Box, v int) int {
	if !w.words.truncates || w.words.scrambles {
		return v
	}
	for _, c := range w.tape.Problem().Coords {
		for i := len(c.Vars) - 1; i > 0 && slices.Contains(c.Vars[:i], v); i-- {
			if !box[c.Vars[i]].IsPoint() {
				return c.Vars[i]
			}
		}
	}
	return v
}

// sweepDue reports whether to sweep a cube rather than split it. All other work
// on the tree earns credit for sweeps: as much again while bounds close most
// cubes, and up to eight times as much while they close none. So the search is
// within a small factor of the better of the two ways.
func (w *worker) sweepDue(box bound.Box) bool {
	other := w.treeWork() - w.swept
	earned := float64(other-w.credited) / max(1-w.bounding.misses, 1.0/8)
	w.credited = other
	// Bounds are at home in smooth problems, which get sweeps only once a plain loop is in sight.
	if !w.words.truncates && float64(other) < max(w.loopWork()/16, 2*millisecond) {
		return false
	}
	w.credit = min(w.credit+earned, maxSweep)
	return w.tape.Count(box)*w.pointWork() <= w.credit && sweep.Suits(w.tape, box)
}

// trySweep reports whether a sweep has closed a cube, or found a counterexample in it.
func (w *worker) trySweep(ctx context.Context, box bound.Box) bool {
	if w.settled.Load() || !w.sweepDue(box) {
		return false
	}
	var found *query.Point
	var err error
	before := w.treeWork()
	w.withSweeper(func(s *sweep.Sweeper) { found, err = w.judge.Sweep(s, w.bounder, box, w.ceiling, w.cut) })
	if found != nil {
		if best := w.bestIn(box, w.cut); best != nil {
			if p, _ := w.judge.AtGrid(w.tape.Problem(), best); p.Below(found.Value.Lo) {
				found = p
			}
		}
	}
	work := w.treeWork() - before
	w.credit, w.credited = w.credit-float64(work), w.treeWork()-w.swept
	switch {
	case err != nil:
		w.credit = min(w.credit, 0) - float64(8*work)
		return false
	case found != nil:
		w.offerImproved(ctx, found)
	default:
		w.perPoint = (float64(3*w.pointWork()) + float64(work)/w.tape.Count(box)) / 4
		w.log.Outcome = cert.Swept
		w.bounding.note(false)
	}
	return true
}

// loopWork estimates the work of sweeping the whole domain.
func (w *worker) loopWork() float64 { return w.words.points * w.pointWork() }

func (w *worker) pointWork() float64 { return cmp.Or(w.perPoint, float64(w.tape.Cost())/8) }

// circuitLimit caps the provers' share of the work while the tree is the likelier to finish:
// they have little hope, or have had a fair part of what it takes to sweep the
// open cubes, or cancellation keeps refuting cubes. The caller holds Oracle.mu.
func (w *worker) circuitLimit() float64 {
	hopeless := w.words.truncates && w.words.smooth
	switch {
	case w.perPoint > 0 && (hopeless || float64(w.plan.satSpent) > w.plan.remaining/w.words.share*w.loopWork()/32):
		return 1.0 / 32
	case w.refuting > 0.1:
		return 1.0 / 8
	}
	return math.Inf(1)
}
