package cegio_test

import (
	"math"
	"slices"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/examples"
	"github.com/cegio/cegio/model"
)

// These tests hold each worked example against a method that suits it alone.

func builtIn(t testing.TB, name string) *model.Problem {
	t.Helper()
	example, ok := examples.Get(name)
	if !ok {
		t.Fatalf("there is no example %s", name)
	}
	return mustParse(t, example.Text)
}

// solveWorked returns the optimal value and point of an example.
func solveWorked(t *testing.T, name string) (value float64, point []float64) {
	t.Helper()
	t.Parallel()
	result, err := cegio.Solve(t.Context(), builtIn(t, name), cegio.Options{Threads: 1})
	if err != nil || result.Status != cegio.Optimal {
		t.Fatalf("%+v, %v", result, err)
	}
	for _, c := range result.Point {
		point = append(point, c.Value.Float64())
	}
	return result.Value.Float64(), point
}

// The best path runs along three tangents: under the first obstacle, between the two, and over the second.
func TestDetour(t *testing.T) {
	value, p := solveWorked(t, "detour")
	type disc struct{ x, y, r float64 }
	obstacles := []disc{{3, 0.5, 1.5}, {7, -0.6, 1.4}, {5.5, 2.6, 1.2}}
	stops := [][2]float64{{0, 0}, {p[0], p[2]}, {p[1], p[3]}, {10, 0}}
	for i, to := range stops[1:] {
		from := stops[i]
		dx, dy := to[0]-from[0], to[1]-from[1]
		for _, o := range obstacles {
			along := min(1, max(0, ((o.x-from[0])*dx+(o.y-from[1])*dy)/(dx*dx+dy*dy)))
			if math.Hypot(from[0]+along*dx-o.x, from[1]+along*dy-o.y) < o.r {
				t.Errorf("segment %d runs into %v", i+1, o)
			}
		}
	}
	// A radius is negative for a disc on the right. The result is a heading and a length.
	tangent := func(a, b disc) (float64, float64) {
		distance := math.Hypot(b.x-a.x, b.y-a.y)
		turn := math.Asin((b.r - a.r) / distance)
		return math.Atan2(b.y-a.y, b.x-a.x) - turn, distance * math.Cos(turn)
	}
	first, l1 := tangent(disc{}, obstacles[0])
	second, l2 := tangent(obstacles[0], disc{7, -0.6, -1.4})
	third, l3 := tangent(disc{7, -0.6, -1.4}, disc{x: 10})
	want := l1 + l2 + l3 + 2*1.5*math.Tan((second-first)/2) + 2*1.4*math.Tan((second-third)/2)
	if value < want || value > want+0.002 {
		t.Errorf("length %v, but the tangents give %v", value, want)
	}
}

func TestAreaTime(t *testing.T) {
	t.Parallel()
	problem := builtIn(t, "area-time")
	front, err := cegio.Pareto(t.Context(), problem, cegio.Options{Threads: 1}, cegio.ParetoOptions{})
	if err != nil {
		t.Fatal(err)
	}
	g, err := judgeGrid(expr.Unseal(expr.Sealed(*problem)), 0)
	if err != nil {
		t.Fatal(err)
	}
	var all, want, got [][]float64
	for _, point := range g.points {
		area, _ := point.Values[0].Lo.Float64()
		time, _ := point.Values[1].Lo.Float64()
		all = append(all, []float64{area, time})
	}
	slices.SortFunc(all, slices.Compare)
	for _, values := range all {
		if len(want) == 0 || values[1] < want[len(want)-1][1] {
			want = append(want, values)
		}
	}
	for _, point := range front.Points {
		got = append(got, []float64{point.Values[0].Float64(), point.Values[1].Float64()})
	}
	if !front.Complete || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The error is convex in the taps, so rivals lie near the answer. All within 3 of it are tried.
func TestLowpass(t *testing.T) {
	value, taps := solveWorked(t, "lowpass")
	least := math.Inf(1)
	for code := range 7 * 7 * 7 * 7 * 7 * 7 {
		worst := 0.0
		for sample := 0; sample < 26 && worst < least; sample++ {
			w, gain := 0.2*float64(sample)/12, -1.0
			if sample > 12 {
				w, gain = 0.5+0.5*float64(sample-13)/12, 0
			}
			for k, rest := 0, code; k < len(taps); k, rest = k+1, rest/7 {
				gain += float64(min(k+1, 2)) * (taps[k] + float64(rest%7-3)) * math.Cos(float64(k)*w*math.Pi) / 128
			}
			worst = max(worst, math.Abs(gain))
		}
		least = min(least, worst)
	}
	if math.Abs(value-least) > 1e-12 {
		t.Errorf("error %v, want %v", value, least)
	}
}

// The cost grows with the plates and the length, so the radius decides them.
func TestPressureVessel(t *testing.T) {
	value, _ := solveWorked(t, "pressure-vessel")
	least := math.Inf(1)
	for steps := 10_000; steps <= 200_000; steps++ {
		r := float64(steps) / 1000
		shell, head := math.Ceil(0.0193*r*16)/16, math.Ceil(0.00954*r*16)/16
		if length := max(10, math.Ceil(1000*(1296000/(math.Pi*r*r)-4*r/3))/1000); length <= 200 {
			least = min(least, 0.6224*shell*r*length+1.7781*head*r*r+3.1661*shell*shell*length+19.84*shell*shell*r)
		}
	}
	if math.Abs(value-least) > 1e-5 {
		t.Errorf("cost %v, want %v", value, least)
	}
}

// For a given damping and frequency the fit is linear, so a scan of those two finds the best.
func TestRinging(t *testing.T) {
	value, _ := solveWorked(t, "ringing")
	times := []float64{0, 0.4, 1.1, 1.5, 2.3, 2.8, 3.7, 4.1, 5, 5.9, 6.4, 7.6}
	samples := []float64{1.44, -1.0, 0.92, -1.14, -1.29, 0.92, 0.61, -0.74, -0.36, -0.13, -0.34, -0.18}
	least := math.Inf(1)
	for d := range 51 {
		for f := 1; f <= 4000; f++ {
			var ss, sc, cc, sy, cy, yy float64
			for i, time := range times {
				s, c := math.Sincos(float64(f) / 200 * time)
				decay, y := math.Exp(-float64(d)/50*time), samples[i]
				s, c = decay*s, decay*c
				ss, sc, cc, sy, cy, yy = ss+s*s, sc+s*c, cc+c*c, sy+s*y, cy+c*y, yy+y*y
			}
			least = min(least, yy-(cc*sy*sy-2*sc*sy*cy+ss*cy*cy)/(ss*cc-sc*sc))
		}
	}
	if value > least || value < least-0.002 { // the scan is coarser than the grid
		t.Errorf("squared error %v, want %v", value, least)
	}
}
