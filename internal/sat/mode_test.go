package sat

import "testing"

func TestStableShareFollowsYield(t *testing.T) {
	const focusedGlue = 5
	for _, tc := range []struct {
		glue  int
		ticks int64 // for as many clauses as the focused mode learnt in 1000
		want  float64
	}{
		{glue: 0, ticks: 0, want: 8}, // before its first spell
		{glue: 6, ticks: 500, want: 8},
		{glue: 6, ticks: 2000, want: 1.5},
		{glue: 9, ticks: 3000, want: 0.125},
		{glue: maxGlue, ticks: 1000, want: 0.125},
	} {
		m := mode{focusedYield: yield{ticks: 1000}, stableYield: yield{ticks: tc.ticks}}
		m.observe(focusedGlue)
		m.stable = true
		m.observe(tc.glue)
		if got := m.stableShare(); got != tc.want {
			t.Errorf("%+v: got %v", tc, got)
		}
	}
}
