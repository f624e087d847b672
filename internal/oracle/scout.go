package oracle

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/existence"
	"github.com/cegio/cegio/internal/oracle/local"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
)

const (
	// scoutShare is how many times more work the tree gets than local searches from unpromising points.
	scoutShare = 6
	// maxDecimals is the most decimals tried before a real point is written in full.
	maxDecimals = 15
)

// scout turns floating-point guesses into counterexamples.
type scout struct {
	search  *local.Search
	near    *query.NearJudge // nil until a point needs it
	ruler   *query.Ruler
	guessed int64 // the work of searches that found nothing
	judged  int64 // the work of exact evaluations
	inVain  int64 // searches from relaxations since the last counterexample
	thin    bool
	trial   []float64
	point   bound.Box
}

func (s *scout) scoutWork() int64 {
	work := s.judged
	if s.search != nil {
		work += s.search.Work()
	}
	if s.near != nil {
		work += s.near.Work()
	}
	return work
}

// scoutFromBest polishes the point that the caller suggested.
func (w *worker) scoutFromBest(ctx context.Context) {
	if w.fresh {
		w.fresh = false
		w.improve(ctx, w.best)
	}
}

// consider searches from a point that looks better than the best, and now and then from one that does not.
func (w *worker) consider(ctx context.Context, x []float64, promising bool) {
	if promising {
		if !w.improve(ctx, x) {
			w.submit(x)
		}
		return
	}
	if before := w.scoutWork(); scoutShare*w.guessed <= w.bounder.Work && !w.improve(ctx, x) {
		w.guessed += w.scoutWork() - before
	}
}

// considerRelaxed is consider for the solution of a linear relaxation.
func (w *worker) considerRelaxed(ctx context.Context, x []float64) {
	w.trial = append(w.trial[:0], x...)
	for v, variable := range w.tape.Problem().Vars {
		if variable.Whole {
			w.trial[v] = math.Round(x[v])
		}
	}
	value, feasible := w.probe(w.trial)
	if feasible && value.Lo <= w.cut && w.submitImproved(ctx, w.trial) {
		return
	}
	// Such a point is nearly feasible and nearly best in its cube, so it gets a larger share.
	// The share of a larger problem shrinks while its best point stands, unless the whole variables are whole.
	share := int64(scoutShare)
	if w.isLarge() && w.ceiling != nil {
		if share = min(scoutShare+w.inVain, 5*scoutShare); !w.fractions && slices.ContainsFunc(w.tape.Problem().Vars, func(v core.Var) bool { return v.Whole }) {
			share = scoutShare
		}
	}
	if before := w.scoutWork(); share*w.guessed <= 2*w.treeWork() && !w.improve(ctx, x) {
		w.guessed += w.scoutWork() - before
		w.inVain++
	}
}

func (w *worker) submitImproved(ctx context.Context, x []float64) bool {
	return w.improve(ctx, x) || w.submit(x)
}

// offerImproved offers a point, or a better one near it.
func (w *worker) offerImproved(ctx context.Context, p *query.Point) {
	w.improve(ctx, query.Locate(w.tape.Problem(), p.Coords))
	w.offer(p)
}

// improve runs local search from x, and reports whether that gave a counterexample.
func (w *worker) improve(ctx context.Context, start []float64) bool {
	if w.improveFit(ctx, start) {
		return true
	}
	if w.search == nil {
		w.search = local.New(w.tape)
	}
	x := append([]float64(nil), start...)
	// Steps along a grid can go on for long to little effect, so they get an effort in proportion.
	w.search.Improve(ctx, x, w.cut, 100*w.tape.Cost()+millisecond/4+(w.bounder.Work+w.satWork())/64)
	return w.submit(x)
}

// probe encloses the objective at the shortest decimals for x.
func (w *worker) probe(x []float64) (value bound.Interval, mayBeFeasible bool) {
	if slices.ContainsFunc(x, func(x float64) bool { return !(math.Abs(x) < math.MaxFloat64) }) {
		return interval.Empty(), false
	}
	w.point = query.Around(w.tape.Problem(), x, w.point)
	return w.bounder.Probe(w.point)
}

// submit offers x if it is a counterexample, with as few digits as keep it about as good.
func (w *worker) submit(x []float64) bool {
	value, feasible := w.probe(x)
	if value.IsEmpty() || value.Lo > w.cut {
		return false
	}
	if !w.lands() {
		return feasible && w.submitShort(x, value.Hi)
	}
	landed := slices.Clone(x)
	if !w.near.Land(landed) {
		return false
	}
	// Landing takes what is all but 0 to 0, and so may give up the room that the search left inside an inequality.
	there, _ := w.probe(landed)
	return w.submitShort(landed, there.Hi) || feasible && !slices.Equal(landed, x) && w.near.Near(x) && w.submitShort(x, value.Hi)
}

// submitShort is submit for a point that needs no landing, and whose value is at most a limit.
func (w *worker) submitShort(x []float64, limit float64) bool {
	if w.plan.real {
		unit := max(1, math.Abs(limit))
		if w.Relative {
			unit = min(math.Abs(limit), w.ruler.Size(x, limit))
		}
		limit += float64(0.1 * w.Tolerance * unit)
	}
	rounded, refusals := make([]float64, len(x)), 0
	for digits := 0; digits <= maxDecimals && refusals < 2 && w.round(rounded, x, digits); digits++ {
		if value, feasible := w.probe(rounded); feasible && value.Lo <= w.cut && value.Hi <= limit {
			if w.judgeDecimals(rounded) {
				return true
			}
			refusals++
		}
	}
	if !w.lands() {
		return w.judgeDecimals(x)
	}
	return w.judgeNear(x)
}

// thinAfter is the work without any point after which inequalities are suspected of leaving no interior.
const thinAfter = 20 * millisecond

// lands reports whether points are moved onto the constraints, and may then miss them by a hair.
func (w *worker) lands() bool {
	if w.near == nil && w.plan.real && w.Slack == nil && (w.plan.equalities || w.source.Rounded || w.isThin()) {
		w.near = query.NewNearJudge(w.source, w.tape)
	}
	return w.near != nil
}

func (w *worker) isThin() bool {
	w.thin = w.thin || w.ceiling == nil && w.treeWork() > thinAfter
	return w.thin
}

// judgeNear is judgeDecimals for a point that has landed.
func (w *worker) judgeNear(x []float64) bool {
	// Most vertices of linear constraints are short decimals under a little noise.
	clean := slices.Clone(x)
	for v, variable := range w.tape.Problem().Vars {
		if !variable.Whole {
			clean[v] = existence.Significant(x[v], 13)
		}
	}
	if value, feasible := w.probe(clean); feasible && value.Lo <= w.cut && w.judgeDecimals(clean) {
		return true
	}
	return w.offerIfBelow(w.near.Refine(w.decimals(x), w.isThin()))
}

// round sets out to x with the author's variables cut to some digits, and reports whether that changes it.
func (w *worker) round(out, x []float64, digits int) (changed bool) {
	p := w.tape.Problem()
	copy(out, x)
	for _, c := range p.Coords {
		if len(c.Vars) != 1 || c.Offset.Sign() != 0 {
			continue
		}
		v, power := c.Vars[0], math.Pow10(digits)
		if reach := max(-p.Vars[v].Lo, p.Vars[v].Hi); !p.Vars[v].Whole && (reach < 1e-3 || math.Abs(x[v]) > 1e9) {
			out[v] = existence.Significant(x[v], digits+1) // in such units, decimal places mean nothing
		} else if !p.Vars[v].Whole && math.Abs(x[v]*power) < 1e15 {
			out[v] = math.Round(x[v]*power) / power
		} else if quantum := math.Round(1 / (power * interval.FromRat(c.Scales[0]).Lo)); p.Vars[v].Whole && quantum > 1 {
			out[v] = math.Round(x[v]/quantum) * quantum
		}
		out[v] = max(p.Vars[v].Lo, min(p.Vars[v].Hi, out[v]))
		changed = changed || out[v] != x[v]
	}
	return changed
}

// judgeDecimals evaluates the shortest decimals that stand for x, and offers a counterexample.
func (w *worker) judgeDecimals(x []float64) bool {
	p, _ := w.judge.At(w.decimals(x)) // a point that is too large to evaluate is just not a candidate
	return w.offerIfBelow(p)
}

// decimals returns the author's coordinates for x, and charges for evaluating them.
func (w *worker) decimals(x []float64) []*big.Rat {
	const exactCost = 100 // times that of an interval pass
	w.judged += exactCost * w.tape.Cost()
	return query.Decimals(w.tape.Problem(), x)
}

func (w *worker) offerIfBelow(p *query.Point) bool {
	if !p.Below(w.ceiling) {
		return false
	}
	w.offer(p)
	w.inVain = 0
	return true
}
