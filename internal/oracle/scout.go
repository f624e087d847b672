package oracle

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/local"
	"github.com/cegio/cegio/internal/oracle/query"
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
	ruler   *query.Ruler
	guessed int64 // the work of searches that found nothing
	judged  int64 // the work of exact evaluations
	trial   []float64
	point   bound.Box
}

func (s *scout) scoutWork() int64 {
	if s.search == nil {
		return s.judged
	}
	return s.judged + s.search.Work()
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
	if before := w.scoutWork(); scoutShare*w.guessed <= 2*w.treeWork() && !w.improve(ctx, x) {
		w.guessed += w.scoutWork() - before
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
	if w.search == nil {
		w.search = local.New(w.tape.Problem())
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
	if !feasible || value.Lo > w.cut {
		return false
	}
	limit := value.Hi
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
	return w.judgeDecimals(x)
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
			out[v] = significant(x[v], digits+1) // in such units, decimal places mean nothing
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

// significant rounds x to so many significant digits.
func significant(x float64, digits int) float64 {
	y, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return y
}

// judgeDecimals evaluates the shortest decimals that stand for x, and offers a counterexample.
func (w *worker) judgeDecimals(x []float64) bool {
	values := make([]*big.Rat, len(x))
	for v := range x {
		values[v] = rational.Shortest(x[v])
	}
	const exactCost = 100 // times that of an interval pass
	w.judged += exactCost * w.tape.Cost()
	// A point that is too large to evaluate is just not a candidate.
	p, _ := w.judge.At(w.tape.Problem().Point(values))
	if !p.Below(w.ceiling) {
		return false
	}
	w.offer(p)
	return true
}
