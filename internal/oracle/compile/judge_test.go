package compile_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
	"github.com/cegio/cegio/internal/sat"
)

// solver is the project's solver as a sink.
type solver struct{ *sat.CDCL }

func satLits(lits []compile.Lit) []sat.Lit {
	out := make([]sat.Lit, len(lits))
	for i, l := range lits {
		out[i] = sat.Lit(l)
	}
	return out
}

func (s solver) AddClause(lits ...compile.Lit) { s.CDCL.AddClause(satLits(lits)...) }

func (s solver) value(l compile.Lit) bool { return s.Value(sat.Lit(l)) }

func (s solver) admits(t testing.TB, lits ...compile.Lit) bool {
	return s.Solve(t.Context(), 0, satLits(lits)...) == sat.Satisfiable
}

func lower(t testing.TB, text string, digits int) *core.Problem {
	t.Helper()
	written, err := read.Parse(t.Context(), "test.cegio", []byte(text), read.Options{})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	p, err := rewrite.Lower(t.Context(), written, rewrite.Options{Digits: digits})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func build(t testing.TB, p *core.Problem, opts compile.Options) (*compile.Circuit, solver) {
	t.Helper()
	s := solver{sat.New(sat.Options{})}
	c, err := compile.New(t.Context(), p, s, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c, s
}

// verdict is what exact arithmetic says of a point.
type verdict struct {
	point    []float64
	feasible bool
	value    exact.Value
}

func rats(point []float64) []*big.Rat {
	out := make([]*big.Rat, len(point))
	for i, x := range point {
		out[i] = new(big.Rat).SetFloat64(x)
	}
	return out
}

func evaluate(t testing.TB, p *core.Problem, point []float64) verdict {
	t.Helper()
	v := verdict{point: point}
	for _, id := range append(slices.Clone(p.Constraints), p.Objective) {
		value, defined, err := exact.Node(p.Graph, id, rats(point))
		if err != nil {
			t.Skip(err)
		}
		if !defined || id != p.Objective && value.Lo.Sign() == 0 {
			return v
		}
		v.value = value
	}
	v.feasible = !slices.Contains(p.Constraints, p.Objective) || v.value.Lo.Sign() != 0
	return v
}

func wholeBox(p *core.Problem) []interval.Interval {
	box := make([]interval.Interval, len(p.Vars))
	for i, v := range p.Vars {
		box[i] = interval.Interval{Lo: v.Lo, Hi: v.Hi}
	}
	return box
}

func points(box []interval.Interval) [][]float64 {
	all := [][]float64{nil}
	for _, side := range box {
		var longer [][]float64
		for _, p := range all {
			for x := side.Lo; x <= side.Hi; x++ {
				longer = append(longer, append(slices.Clone(p), x))
			}
		}
		all = longer
	}
	return all
}

// judge checks the package's guarantee at every point of the box.
func judge(t *testing.T, p *core.Problem, opts compile.Options) *compile.Circuit {
	t.Helper()
	if opts.Box == nil {
		return judgeAt(t, p, opts, points(wholeBox(p)))
	}
	return judgeAt(t, p, opts, points(opts.Box))
}

// judgeAt checks the guarantee at some points, with limits just above each
// point's value, at it, and at the values of other points.
func judgeAt(t *testing.T, p *core.Problem, opts compile.Options, sample [][]float64) *compile.Circuit {
	t.Helper()
	c, s := build(t, p, opts)
	if p.Empty {
		if s.admits(t) {
			t.Fatal("an empty problem has a model")
		}
		return c
	}
	var feasible []verdict
	for _, point := range sample {
		v := evaluate(t, p, point)
		if got := s.admits(t, c.Assignment(point)...); got != v.feasible && (v.feasible || c.Exact()) {
			t.Fatalf("at %v: admitted is %t, feasible is %t", point, got, v.feasible)
		} else if got && !slices.Equal(c.Decode(s.value), point) {
			t.Fatalf("%v decodes as %v", point, c.Decode(s.value))
		}
		if v.feasible {
			feasible = append(feasible, v)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, v := range feasible {
		if floor := c.Floor(); floor != nil && floor.Cmp(v.value.Hi) > 0 {
			t.Fatalf("at %v: the value %v is below the floor %v", v.point, v.value, floor)
		}
		other := feasible[random.IntN(len(feasible))].value.Hi
		for _, limit := range []*big.Rat{rational.Add(v.value.Hi, rational.Pow2(-70)), v.value.Lo, other} {
			judgeBelow(t, c, s, v, limit)
		}
	}
	if err := c.Err(); err != nil {
		t.Fatal(err)
	}
	return c
}

func judgeBelow(t *testing.T, c *compile.Circuit, s solver, v verdict, limit *big.Rat) {
	t.Helper()
	below := v.value.Hi.Cmp(limit) < 0
	if !below && !c.Exact() {
		return
	}
	if got := s.admits(t, append(c.Assignment(v.point), c.Below(limit))...); got != below {
		t.Fatalf("at %v with the value %v: admitted below %v is %t", v.point, v.value, limit, got)
	}
}
