package explain

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/show/export"
)

const (
	// maxSamples points are tried, or fewer if they would visit more than sampleWork nodes.
	maxSamples = 200
	sampleWork = 1 << 18
)

// typicalValue returns a round threshold on the core's objective that some
// points pass and others do not, so that the circuit has to compute it. It is
// nil if the objective is constant.
func typicalValue(ctx context.Context, q export.Question) *big.Rat {
	if values := sampleValues(ctx, q); len(values) > 1 {
		return roundBetween(values[(len(values)-1)/4], values[len(values)/2])
	}
	tape := bound.NewTape(q.Core)
	span := tape.Ranges(ctx, tape.Domain())[q.Core.Objective]
	lo, hi := new(big.Rat).SetFloat64(span.Lo), new(big.Rat).SetFloat64(span.Hi)
	switch {
	case span.IsPoint() || isConstant(q):
		return nil
	case lo == nil || hi == nil || span.IsEmpty():
		return new(big.Rat)
	}
	quarter := rational.Mul(rational.Sub(hi, lo), rational.Pow2(-2))
	return roundBetween(rational.Add(lo, quarter), rational.Sub(hi, quarter))
}

func isConstant(q export.Question) bool {
	for id, used := range q.Core.Graph.Reachable(q.Core.Objective) {
		if used && q.Core.Graph.Node(expr.ID(id)).Op == expr.Var {
			return false
		}
	}
	return true
}

// sampleValues returns the distinct values at some feasible points, in ascending order.
func sampleValues(ctx context.Context, q export.Question) (values []*big.Rat) {
	if q.Empty() {
		return nil
	}
	random, judge := rand.NewPCG(1, 1), query.NewJudge(q.Problem, nil)
	point := make(bound.Box, len(q.Core.Vars))
	for i := 0; i < min(maxSamples, sampleWork/q.Problem.Graph.Len()) && ctx.Err() == nil; i++ {
		for v, x := range q.Core.Vars {
			point[v].Lo = x.Lo + float64(random.Uint64()%(uint64(x.Hi-x.Lo)+1))
			point[v].Hi = point[v].Lo
		}
		// A point too large to evaluate is just no sample.
		if found, err := judge.AtGrid(q.Core, point); err == nil && found != nil {
			values = append(values, found.Value.Hi)
		}
	}
	sorting.Sort(values, (*big.Rat).Cmp)
	return slices.CompactFunc(values, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// roundBetween returns the greatest of the roundest decimals above lo and at most hi, for lo < hi.
func roundBetween(lo, hi *big.Rat) *big.Rat {
	const bitsPerDigit = 3 // a little fewer than there are
	digits := max(0, rational.Log2(rational.Max(rational.Abs(lo), rational.Abs(hi))))/bitsPerDigit + 1
	for step := rational.Pow(rational.Int(10), digits); ; step = rational.Quo(step, rational.Int(10)) {
		if x := rational.Sub(hi, rational.Mod(hi, step)); x.Cmp(lo) > 0 {
			return x
		}
	}
}
