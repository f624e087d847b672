package blocks

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
)

func parse(t testing.TB, text string) *expr.Problem {
	t.Helper()
	p, err := randprob.Case{Text: text}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkSplit holds the blocks against the whole problem at every grid point.
func checkSplit(t *testing.T, text string, digits int) Parts {
	t.Helper()
	p := parse(t, text)
	table, err := randprob.Judge(p, digits)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	parts := Split(p)
	var vars []int
	var evaluators []*exact.Evaluator
	for _, b := range parts.Blocks {
		vars, evaluators = append(vars, b.Vars...), append(evaluators, exact.New(b.Problem, nil))
		if b.Problem.Objectives[0].Maximize != p.Objectives[0].Maximize || len(parts.Blocks) == 1 && b.Problem != p {
			t.Fatalf("a block has the wrong problem\n%s", text)
		}
	}
	if slices.Sort(vars); len(vars) != len(p.Vars) || len(slices.Compact(vars)) != len(p.Vars) {
		t.Fatalf("the blocks have variables %v\n%s", vars, text)
	}
	for _, point := range table.Points {
		feasible, total := true, exact.Value{Lo: new(big.Rat), Hi: new(big.Rat)}
		for i, b := range parts.Blocks {
			var coords []*big.Rat
			for _, v := range b.Vars {
				coords = append(coords, point.Coords[v])
			}
			r, err := evaluators[i].At(coords)
			if err != nil {
				t.Fatal(err)
			}
			if feasible = feasible && r.Feasible; feasible {
				total = exact.Value{Lo: rational.Add(total.Lo, r.Values[0].Lo), Hi: rational.Add(total.Hi, r.Values[0].Hi)}
			}
		}
		if feasible != point.Feasible || feasible && exact.Compare(total, point.Values[0]) != 0 {
			t.Fatalf("at %v the blocks give %v, %v; want %+v\n%s", point.Coords, feasible, total, point.Result, text)
		}
	}
	return parts
}

func TestSplit(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"minimize 1", "[[0 1 2]]"},
		{"minimize x*y*z", "[[0 1 2]]"},
		{"maximize x^2 + y^2 - z + 7", "[[0] [1] [2]]"},
		{"minimize y + z", "[[0 1] [2]]"},
		{"minimize x*z + y", "[[0 2] [1]]"},
		{"minimize pi*(x + 2*(y + 1)/sqrt(2)) + z/3 + e", "[[0] [1] [2]]"},
		{"minimize (x + y + z)/log(1)", "[[0] [1] [2]]"},
		{"minimize x + y + z; subject to x <= y", "[[0 1] [2]]"},
		{"minimize x; subject to y != 0 and 1/y < 1 and z > 0", "[[0] [1] [2]]"},
		{"minimize x; subject to y > 0 or z > 0", "[[0] [1 2]]"},
		{"minimize x + y + z; subject to pi < 3", "[[0] [1] [2]]"},
		{"let s = 1/x + y^2 + sqrt(z); minimize s + pi*s", "[[0] [1] [2]]"},
		{"let s = 1/x + y; minimize s - s + z", "[[0] [1] [2]]"},
		{"let unused = x*y/z; minimize x + y + z", "[[0] [1] [2]]"},
		{"let unused = sqrt(x + y); minimize x + y + z", "[[0 1] [2]]"},
		{"let s = x + y; minimize s + s^2 + z", "[[0 1] [2]]"},
	} {
		var got [][]int
		for _, b := range checkSplit(t, "var x, y, z in [-1, 2]; "+c.text, 0).Blocks {
			got = append(got, b.Vars)
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: blocks %v, want %s", c.text, got, c.want)
		}
	}
}

func TestRandomProblems(t *testing.T) {
	const cases = 600
	split := 0
	for seed := range uint64(cases) {
		c := randprob.Generate(seed, randprob.Options{MaxPoints: 40})
		if len(checkSplit(t, c.Text, c.Digits).Blocks) > 1 {
			split++
		}
	}
	if split < cases/10 {
		t.Errorf("only %d of %d problems split", split, cases)
	}
}

const manyBlocks = "var x[1..10000] in [-pi, pi]; let s = sum(i in 1..10000, x[i]^2 - cos(2*pi*x[i])); minimize s/pi"

func TestBlocksStaySmall(t *testing.T) {
	parts := Split(parse(t, manyBlocks))
	if len(parts.Blocks) != 10000 {
		t.Fatalf("%d blocks", len(parts.Blocks))
	}
	for _, b := range parts.Blocks {
		if b.Problem.Graph.Len() > 16 {
			t.Fatalf("a block has %d nodes", b.Problem.Graph.Len())
		}
	}
}

func BenchmarkSplit(b *testing.B) {
	p := parse(b, manyBlocks)
	for b.Loop() {
		Split(p)
	}
}
