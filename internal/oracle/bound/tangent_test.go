package bound_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// TestRowsHoldAtAFeasiblePoint judges lemmas and tangents by exact evaluation. Some
// tangents touch right at the point, where a rounding to the wrong side shows.
func TestRowsHoldAtAFeasiblePoint(t *testing.T) {
	t.Parallel()
	tangents := 0
	for seed := range uint64(400) {
		m, rng := randprob.NewModel(seed, 3+int(seed%4), false), rand.New(rand.NewPCG(seed, 1))
		_, p := lower(t, m.Text, rewrite.Options{Real: true})
		tape, coords := bound.NewTape(p), make([]*big.Rat, len(m.Point))
		for i, x := range m.Point {
			coords[i] = new(big.Rat).SetFloat64(x)
		}
		x, box := query.Locate(p, coords), tape.Domain()
		values, other := make([]*big.Rat, len(x)), make([]float64, len(x))
		for v := range box {
			if values[v] = new(big.Rat).SetFloat64(x[v]); !p.Vars[v].Whole && seed%2 == 0 {
				box[v] = box[v].Meet(bound.Interval{Lo: x[v] - rng.Float64(), Hi: x[v] + rng.Float64()})
			}
			other[v] = box[v].Lo + rng.Float64()*box[v].Width()
		}
		b := bound.NewBounder(tape)
		if b.Load(box, math.Inf(1)); !b.Apply(bound.Step{Kind: bound.Propagate}) || !b.Apply(bound.Step{Kind: bound.Relax}) {
			t.Fatalf("seed %d: the box %v is refuted\n%s", seed, box, m.Text)
		}
		var points []bound.Multiplier
		for _, at := range []func(expr.ID) float64{tape.ValuesAt(x), tape.ValuesAt(other), func(expr.ID) float64 { return 3 * rng.NormFloat64() }} {
			for shape := range tape.Shapes() {
				points = tape.Contact(points, shape, at)
			}
		}
		own := len(b.Rows())
		if b.Apply(bound.Step{Kind: bound.Tangent, Multipliers: points}); len(b.Rows()) != own+3*tape.Shapes() {
			t.Fatalf("seed %d: %d rows for %d points", seed, len(b.Rows())-own, 3*tape.Shapes())
		}
		g := tape.Problem().Graph.Clone()
		var sums []expr.ID
		for i, row := range b.Rows() {
			var coefs []*big.Rat
			var args []expr.ID
			for _, term := range row.Terms {
				coefs, args = append(coefs, new(big.Rat).SetFloat64(term.Coef)), append(args, term.Node)
			}
			if sums = append(sums, g.Sum(new(big.Rat), coefs, args)); i >= own && len(args) > 1 {
				tangents++
			}
		}
		for i, v := range exact.Nodes(g, sums, values) {
			row := b.Rows()[i]
			lo, hi := new(big.Rat).SetFloat64(row.Range.Lo), new(big.Rat).SetFloat64(row.Range.Hi)
			if v == nil || lo != nil && v.Hi.Cmp(lo) < 0 || hi != nil && v.Lo.Cmp(hi) > 0 {
				t.Fatalf("seed %d: row %d of %d, %v, is %v at %v\n%s", seed, i, own, row, v, x, m.Text)
			}
		}
	}
	if tangents < 3000 {
		t.Errorf("only %d tangents said anything", tangents)
	}
}
