package examples

import (
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

func parse(t *testing.T, name, text string) *expr.Problem {
	t.Helper()
	p, err := read.Parse(t.Context(), name, []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryExampleParses(t *testing.T) {
	for _, e := range List() {
		if p := parse(t, e.Name, e.Text); e.Title == "" || !strings.HasPrefix(p.Title, e.Title) {
			t.Errorf("%s: title %q, but the file's comment is %q", e.Name, e.Title, p.Title)
		}
	}
}

func TestGet(t *testing.T) {
	for name, want := range map[string]bool{"can": true, "Booth.cegio": true, "": false, "../examples.go": false} {
		if _, found := Get(name); found != want {
			t.Errorf("Get(%q) found %v", name, found)
		}
	}
}

func TestAgreeWithSuites(t *testing.T) {
	for _, suite := range []string{"paper", "discrete"} {
		files, _ := filepath.Glob(filepath.Join("../../../testdata", suite, "*.cegio"))
		if len(files) == 0 {
			t.Fatalf("no problems in %s", suite)
		}
		for _, file := range files {
			name := strings.TrimLeft(filepath.Base(file), "0123456789-")
			t.Run(name, func(t *testing.T) {
				src, err := os.ReadFile(file)
				e, found := Get(name)
				if err != nil || !found {
					t.Fatalf("found %v, error %v", found, err)
				}
				compareProblems(t, parse(t, name, e.Text), parse(t, name, string(src)))
			})
		}
	}
}

// compareProblems looks inside the constraints, as a random point is seldom feasible.
func compareProblems(t *testing.T, got, want *expr.Problem) {
	if !slices.EqualFunc(ranges(t, got), ranges(t, want), func(a, b span) bool {
		return a.digits == b.digits && a.first.Cmp(b.first) == 0 && a.last.Cmp(b.last) == 0
	}) || got.Objectives[0].Maximize != want.Objectives[0].Maximize {
		t.Fatal("the variables or the directions differ")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		var point []*big.Rat
		for _, s := range ranges(t, want) {
			point = append(point, s.pick(random))
		}
		a, b := valueAt(t, got, got.Objectives[0].Expr, point), valueAt(t, want, want.Objectives[0].Expr, point)
		if exact.Compare(a, b) != 0 {
			t.Fatalf("at %v the objective is %v, want %v", point, a, b)
		}
		if a, b := sides(t, got, point), sides(t, want, point); !slices.Equal(a, b) {
			t.Fatalf("at %v the constraints come to\n%v, want\n%v", point, a, b)
		}
	}
}

type span struct {
	first, last *big.Int
	digits      int
}

func ranges(t *testing.T, p *expr.Problem) []span {
	var spans []span
	for _, v := range p.Vars {
		var s span
		if v.Kind == expr.Decimal {
			s.digits = 3
		}
		var err error
		if s.first, s.last, err = exact.GridRange(p.Graph, v.Lo, v.Hi, s.digits); err != nil {
			t.Fatal(err)
		}
		spans = append(spans, s)
	}
	return spans
}

func (s span) pick(random *rand.Rand) *big.Rat {
	count := new(big.Int).Sub(s.last, s.first)
	k := new(big.Int).SetUint64(random.Uint64())
	k.Mod(k, count.Add(count, big.NewInt(1))).Add(k, s.first)
	return new(big.Rat).SetFrac(k, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(s.digits)), nil))
}

func valueAt(t *testing.T, p *expr.Problem, id expr.ID, point []*big.Rat) exact.Value {
	v, defined, err := exact.Node(p.Graph, id, point)
	if err != nil || !defined {
		t.Fatalf("at %v: defined %v, error %v", point, defined, err)
	}
	return v
}

// sides writes each constraint with the values of its comparisons' sides, in sorted order.
func sides(t *testing.T, p *expr.Problem, point []*big.Rat) []string {
	var describe func(id expr.ID) []string
	describe = func(id expr.ID) (parts []string) {
		n := p.Graph.Node(id)
		if !n.Op.IsCondition() {
			return []string{valueAt(t, p, id, point).String()}
		}
		for _, a := range n.Args {
			parts = append(parts, describe(a)...)
		}
		if n.Op == expr.AllDifferent {
			return pairs(parts)
		}
		if n.Op == expr.And {
			return parts
		}
		if n.Op == expr.NotEqual {
			slices.Sort(parts)
		}
		return []string{"(" + strings.Join(parts, " "+n.Op.String()+" ") + ")"}
	}
	var all []string
	for _, c := range p.Constraints {
		all = append(all, describe(c.Cond)...)
	}
	slices.Sort(all)
	return all
}

// pairs writes an alldifferent as the suite does, with a != for each pair.
func pairs(values []string) (all []string) {
	for i, a := range values {
		for _, b := range values[:i] {
			all = append(all, "("+min(a, b)+" != "+max(a, b)+")")
		}
	}
	return all
}
