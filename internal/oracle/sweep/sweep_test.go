package sweep_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/oracle/sweep"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

type judged struct {
	key   string
	value *big.Rat
}

// feasiblePoints evaluates the author's formula exactly on the whole domain, and returns the best points first.
func feasiblePoints(judge *query.Judge, tape *bound.Tape) (points []judged, ok bool) {
	for point := range bound.Points(tape.Domain()) {
		p, err := judge.AtGrid(tape.Problem(), point)
		if err != nil {
			return nil, false
		} else if p != nil {
			points = append(points, judged{keyOf(point), p.Value.Hi})
		}
	}
	slices.SortFunc(points, func(a, b judged) int { return a.value.Cmp(b.value) })
	return points, true
}

func keyOf(point bound.Box) (key string) {
	for _, x := range point {
		key += fmt.Sprint(int64(x.Lo), " ")
	}
	return key
}

func TestSweepKeepsTheWantedPointsAndFewOthers(t *testing.T) {
	t.Parallel()
	sweeps, sharp := 0, 0
	for seed := range uint64(300) {
		c := randprob.Routine(seed, 100+300*int(seed%3/2))
		if seed%4 == 0 {
			c = randprob.Generate(seed, randprob.Options{MaxPoints: 100})
		}
		source, err := c.Parse()
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, c)
		}
		p, err := rewrite.Lower(t.Context(), source, rewrite.Options{Digits: c.Digits})
		if err != nil || p.Empty {
			continue
		}
		tape := bound.NewTape(p)
		points, ok := feasiblePoints(query.NewJudge(source, nil), tape)
		if !ok || len(points) == 0 {
			continue
		}
		s := sweep.New(tape)
		for _, last := range []int{len(points) - 1, len(points) / 3, 0} {
			for last+1 < len(points) && points[last+1].value.Cmp(points[last].value) == 0 {
				last++
			}
			cut, _ := points[last].value.Float64()
			if !s.Load(tape.Domain(), math.Nextafter(cut, math.Inf(1))) {
				continue
			}
			kept := map[string]bool{}
			for point := range s.Survivors() {
				kept[keyOf(point)] = true
			}
			for _, point := range points[:last+1] {
				if !kept[point.key] {
					t.Fatalf("seed %d: the cut %v drops %s\n%s", seed, cut, point.key, c)
				}
			}
			if sweeps++; len(kept) == last+1 {
				sharp++
			}
		}
	}
	if t.Log(sweeps, sharp); sweeps < 550 || 10*sharp < 8*sweeps {
		t.Errorf("of %d sweeps, only %d kept nothing but wanted points", sweeps, sharp)
	}
}
