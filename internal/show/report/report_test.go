package report

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/read"
)

func parse(t testing.TB, text string) *expr.Problem {
	t.Helper()
	p, err := read.Parse(t.Context(), "test.cegio", []byte(text), read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func surveyed(p *expr.Problem) (*space, *landscape) {
	s, drawn := newSpace(p, Scope{Digits: 3}), &page{Status: "optimal"}
	drawn.survey(s, s.middles(), nil)
	return s, drawn.Landscape
}

// TestSamplesAgreeWithExactEvaluation judges the cells of every heat map: whether
// they are defined and feasible, and that better values never have worse shades.
func TestSamplesAgreeWithExactEvaluation(t *testing.T) {
	for _, text := range []string{
		"int x, y in [-9, 9]; minimize sqrt(x + 5)*y + abs(y); subject to y >= 2; subject to x*y < 30",
		"int x, y, z in [-4, 6]; bool b; maximize x*z + 12/y + b; subject to x + y + z != 3",
		"int x in [2^70, 2^70 + 12]; int y in [0, 12]; minimize (x - 2^70 - 4)^2 + y; subject to x - y == 2^70",
		"var x, y in [0, 0.0205]; minimize sin(400*x)/(y + 1); subject to x + y <= 0.0305",
	} {
		p := parse(t, text)
		s, l := surveyed(p)
		if len(l.Views) < 3 {
			t.Fatalf("%s: %d views", text, len(l.Views))
		}
		for _, v := range l.Views {
			if v.Y != nil {
				judgeView(t, s, v)
			}
		}
	}
}

func judgeView(t *testing.T, s *space, v view) {
	t.Helper()
	var best, worst [worstShade + 1]float64
	for shade := range best {
		best[shade], worst[shade] = math.Inf(1), math.Inf(-1)
	}
	for i, cell := range v.Cells {
		point := s.middles()
		for r, k := range map[ruler]int{v.X: i % v.X.Cells, *v.Y: i / v.X.Cells} {
			at := r.Window[0] + (r.Window[1]-r.Window[0])*(number(k)+0.5)/number(r.Cells)
			axis := s.vars[s.shown[r.Axis]]
			point[s.shown[r.Axis]] = axis.snap(axis.fromPage(float64(at)))
		}
		want, err := exact.New(s.problem, nil).Explain(point)
		if err != nil {
			t.Fatal(err)
		}
		if (cell == undefined) != (want.Objectives[0].Undefined != "") || (cell < undefined) != want.Feasible {
			t.Fatalf("%s at %v: cell %d, want %+v", s.problem.Objectives[0].Text, point, cell, want)
		}
		if shade := cell &^ infeasible; cell != undefined {
			value := float64(s.authors(approximate(want.Objectives[0].Value.Lo)))
			best[shade], worst[shade] = min(best[shade], value), max(worst[shade], value)
		}
	}
	for shade := range worstShade {
		if later := slices.Min(best[shade+1:]); later < worst[shade]-1e-9 {
			t.Fatalf("%s: %v has a worse shade than %v", s.problem.Objectives[0].Text, later, worst[shade])
		}
	}
}

func TestZoomsCloseInOnTheCentre(t *testing.T) {
	_, l := surveyed(parse(t, "int n in [0, 2^80]; minimize n"))
	width := math.Inf(1)
	for _, v := range l.Views {
		lo, hi := v.X.Window[0], v.X.Window[1]
		if centre := l.Columns[0].Centre; lo > centre || hi < centre || float64(hi-lo) >= width {
			t.Errorf("zoom %d shows %v, for the centre %v", v.Zoom, v.X.Window, centre)
		}
		// The objective is the variable, so the first sample tells whether its digits were set well.
		if cell := (hi - lo) / number(v.X.Cells); v.Levels[0] < lo || v.Levels[0] > lo+cell {
			t.Errorf("zoom %d starts at %v with the value %v", v.Zoom, lo, v.Levels[0])
		}
		width = float64(hi - lo)
	}
	if len(l.Views) != maxZooms+1 {
		t.Errorf("%d views", len(l.Views))
	}
}

func recording(t testing.TB, text string, digits int) (*Recorder, *core.Problem) {
	t.Helper()
	p := parse(t, text)
	lowered, err := rewrite.Lower(t.Context(), p, rewrite.Options{Digits: digits})
	if err != nil {
		t.Fatal(err)
	}
	r := NewRecorder(p, Scope{Digits: 3})
	r.Enter(Level{Vars: []int{0, 1}, Digits: digits}, nil, nil)
	return r, lowered
}

func TestCubesAreInTheAuthorsUnits(t *testing.T) {
	r, p := recording(t, "var x in [-5, 5]; int n in [2^70, 2^70 + 9]; minimize x*n", 1)
	r.Closed(p, bound.Box{{Lo: -20, Hi: 12}, {Lo: p.Vars[1].Lo + 2, Hi: p.Vars[1].Lo + 3}}, oracle.BySAT)
	if got, want := fmt.Sprintf("%.6g", r.cubes.rows()), "[[1 1 2 -2.05 1.25 1.5 3.5]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLongRunStaysSmall(t *testing.T) {
	const cubes, points = 200_000, 2000
	r, p := recording(t, "var x, y in [-50, 50]; minimize x*y", 3)
	random := rand.New(rand.NewPCG(1, 2))
	one := big.NewRat(1, 1)
	for i := range cubes {
		if i%(cubes/points) == 0 {
			r.Found([]*big.Rat{one, one}, one, nil)
		}
		x, y := float64(random.IntN(80000)-40000), float64(random.IntN(80000)-40000)
		if i == cubes/2 {
			x, y = 1000, 1000 // at the best point
		}
		r.Closed(p, bound.Box{{Lo: x, Hi: x + 9}, {Lo: y, Hi: y + 9}}, oracle.ByBounds)
		if len(r.cubes.kept) > 2*r.cubes.capacity() || len(r.steps) > maxSteps {
			t.Fatalf("%d cubes and %d steps are held", len(r.cubes.kept), len(r.steps))
		}
	}
	var page strings.Builder
	if err := r.Write(&page, Outcome{Status: "optimal", Parts: []Part{{Vars: []int{0, 1}, Coords: []*big.Rat{one, one}}}}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"of the 200000 closed cubes", "steps are left out", "[100001,1,0,0.9995,", `"number":1,`, `"number":2000,`} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if page.Len() > 1e6 {
		t.Errorf("the page has %d bytes", page.Len())
	}
}

func TestLongListKeepsItsEnds(t *testing.T) {
	front := Front{Problem: parse(t, "int n in [1, 50000]; minimize n; maximize n")}
	for i := range 50000 {
		n := fmt.Sprint(i + 1)
		front.Points = append(front.Points, Point{[]string{n}, []string{n, n}})
	}
	var page strings.Builder
	if err := WriteFront(&page, front); err != nil || page.Len() > 1e6 {
		t.Fatalf("%d bytes, error %v", page.Len(), err)
	}
	for _, want := range []string{"2000 of the 50000 points", `"coords":["1"]`, `"coords":["50000"]`} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	p := parse(b, "var x, y in [-3, 3]; minimize -sin(2*x - pi/2) - 3*cos(y) - x/2")
	for b.Loop() {
		if err := NewRecorder(p, Scope{Digits: 3}).Write(io.Discard, Outcome{Status: "optimal"}); err != nil {
			b.Fatal(err)
		}
	}
}
