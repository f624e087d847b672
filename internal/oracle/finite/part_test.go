package finite_test

import (
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/problem/randprob"
)

// Three tasks go on four equal machines. Of the points of a part, one must be left for each way to group the tasks on the machines that it tells apart.
func TestPartsKeepTheSymmetryThatIsLeft(t *testing.T) {
	t.Parallel()
	const head = "let size = [3, 5, 9]\n"
	const values = head + "int m[1..3] in [1, 4]\nminimize max(c in 1..4, sum(i in 1..3, if(m[i] == c, size[i], 0)))"
	const booleans = head + "bool on[1..3, 1..4]\nsubject to all(i in 1..3, sum(c in 1..4, on[i, c]) == 1)\nminimize max(c in 1..4, sum(i in 1..3, size[i]*on[i, c]))"
	for _, c := range []struct {
		text   string
		ranges map[int][2]float64
		want   int
	}{
		{values, nil, 5},
		{values, map[int][2]float64{0: {2, 2}}, 5},
		{values, map[int][2]float64{0: {2, 2}, 1: {3, 3}}, 3},
		{values, map[int][2]float64{0: {1, 2}}, 10},
		{booleans, nil, 5},
		{booleans, map[int][2]float64{1: {1, 1}}, 5},
		{booleans, map[int][2]float64{0: {0, 0}, 2: {0, 0}}, 10},
	} {
		tape := bound.NewTape(lower(t, randprob.Case{Text: c.text}).core)
		box := tape.Domain()
		for v, x := range c.ranges {
			box[v].Lo, box[v].Hi = x[0], x[1]
		}
		m, _ := finite.Lower(tape, box, 1e9)
		m, _ = m.Packed()
		strong := m.Strengthened()
		plain, kept, got := finite.NewEvaluator(m), finite.NewEvaluator(strong), 0
		for point := range points(m) {
			if plain.Move(point); !plain.Feasible() {
				continue
			}
			canonical := strong.Canonical(point)
			if kept.Move(canonical); !kept.Feasible() {
				t.Errorf("%v: %v, which stands for %v, is ruled out", c.ranges, canonical, point)
			}
			if kept.Move(point); kept.Feasible() {
				if got++; !slices.Equal(point, canonical) {
					t.Errorf("%v: both %v and %v are left", c.ranges, point, canonical)
				}
			}
		}
		if m.Vars != 3 || got != c.want {
			t.Errorf("%v: %d points of %d variables are left, want %d of 3\n%s", c.ranges, got, m.Vars, c.want, c.text)
		}
	}
}
