package rewrite

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

func projectText(t *testing.T, text string) (*core.Problem, *Projection) {
	t.Helper()
	p, err := Lower(t.Context(), parse(t, text), Options{Real: true, Open: true})
	if err != nil {
		t.Fatal(err)
	}
	return p, Project(t.Context(), p)
}

// tie is z*slope + x*y*product + x*linear, whose values are all exact in a float64.
type tie struct{ slope, product, linear float64 }

func newTie(rng *rand.Rand) tie {
	return tie{[]float64{-4, -1, -0.5, 0.5, 1, 2}[rng.IntN(6)], float64(rng.IntN(7) - 3), float64(rng.IntN(7) - 3)}
}

func (f tie) String() string {
	return fmt.Sprintf("(%v)*z + (%v)*x*y + (%v)*x", f.slope, f.product, f.linear)
}

func (f tie) rest(x, y float64) float64 { return f.product*x*y + f.linear*x }

// leastAt returns the least value of a problem where its Coords are those given, or infinity.
func leastAt(p *core.Problem, coords ...float64) (least float64, values []*big.Rat) {
	values = make([]*big.Rat, len(p.Vars))
	for i, x := range coords {
		c, at := p.Coords[i], new(big.Rat).SetFloat64(x)
		if len(c.Vars) == 0 && c.Offset.Cmp(at) != 0 || len(c.Vars) > 0 && (x < p.Vars[c.Vars[0]].Lo || x > p.Vars[c.Vars[0]].Hi) {
			return math.Inf(1), nil
		} else if len(c.Vars) > 0 {
			values[c.Vars[0]] = at
		}
	}
	results := exact.Nodes(p.Graph, append([]expr.ID{p.Objective}, p.Constraints...), values)
	for _, holds := range results[1:] {
		if holds.Lo.Sign() == 0 {
			return math.Inf(1), nil
		}
	}
	least, _ = results[0].Lo.Float64()
	return least, values
}

// TestProjectionKeepsTheBestValues compares, at each whole point, with the range that the constraints leave the real variable.
func TestProjectionKeepsTheBestValues(t *testing.T) {
	projected, reached := 0, 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 3))
		goal, ties, sides := newTie(rng), make([]tie, 1+rng.IntN(3)), []int{}
		bottom, top := []float64{-1e6, -2.5, 0}[rng.IntN(3)], []float64{1e6, 3.5, 8}[rng.IntN(3)]
		text := fmt.Sprintf("int x, y in [-2, 2]; var z in [%v, %v]; minimize %v", bottom, top, goal)
		for i := range ties {
			ties[i], sides = newTie(rng), append(sides, []int{-1, -1, 0, 1, 1}[rng.IntN(5)])
			text += fmt.Sprintf("; subject to %v %s 1", ties[i], []string{"<=", "==", ">="}[1+sides[i]])
		}
		p, projection := projectText(t, text)
		if projection == nil || len(p.Vars) < 3 {
			continue
		}
		projected++
		for k := range 25 {
			x, y, lo, hi := float64(k%5-2), float64(k/5-2), bottom, top
			for i, f := range ties {
				limit, side := (1-f.rest(x, y))/f.slope, float64(sides[i])*f.slope
				if side >= 0 {
					lo = max(lo, limit)
				}
				if side <= 0 {
					hi = min(hi, limit)
				}
			}
			z, inside := lo, lo > p.Vars[2].Lo
			if goal.slope < 0 {
				z, inside = hi, hi < p.Vars[2].Hi
			}
			got, values := leastAt(projection.Problem, x, y)
			switch want := goal.slope*z + goal.rest(x, y); {
			case lo > hi:
			case got > want, inside && got != want:
				t.Fatalf("%s\nat %v, %v the value is %v, want %v", text, x, y, got, want)
			case inside:
				if reached++; projection.Complete(values)[2].Cmp(new(big.Rat).SetFloat64(z)) != 0 {
					t.Fatalf("%s\nat %v, %v the point is %v, want z = %v", text, x, y, projection.Complete(values), z)
				}
			}
		}
	}
	if projected < 150 || reached < 1000 {
		t.Errorf("only %d problems were projected, with %d points", projected, reached)
	}
}

func TestOtherRealVariablesAreNotProjected(t *testing.T) {
	for _, rest := range []string{
		"minimize z; subject to z > x*y",
		"minimize z; subject to z != x*y",
		"minimize z; subject to z*x >= y",
		"minimize z; subject to z >= x*y or z >= x",
		"minimize z; subject to z + if(z >= x, 1, 0) >= y",
		"minimize z; subject to z <= x*y",
		"minimize z + z^2; subject to z >= x*y",
		"minimize x; subject to z >= x*y",
		"var w in [0, 1]; minimize z; subject to z >= x*y + w",
	} {
		if _, projection := projectText(t, "int x, y in [-2, 2]; var z in [-9, 9]; "+rest); projection != nil {
			t.Errorf("%s is projected", rest)
		}
	}
}
