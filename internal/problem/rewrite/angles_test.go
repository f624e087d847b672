package rewrite

import (
	"strings"
	"testing"
)

func TestAnglesAreJoinedAndKeepTheirValues(t *testing.T) {
	for formula, joined := range map[string]bool{
		"cos(u)*cos(v) + sin(u)*sin(v)":                    true,
		"3*sin(u)*sin(v) - 3*cos(v)*cos(u) + w":            true,
		"acos(sin(u)*sin(1) + cos(u)*cos(1)*cos(w - 0.5))": true,
		"cos(u)*cos(v)*cos(w) - sin(u)*sin(v)":             true,
		"2*cos(u)*cos(v) + sin(u)*sin(v)":                  false,
		"cos(u)*cos(w) + sin(u)*sin(v)":                    false,
		"cos(u)^2*cos(v) + sin(u)*sin(v)":                  false,
		"cos(u)*cos(v)*w + sin(u)*sin(v)":                  false,
	} {
		text := "int u, v, w in [-3, 3]; minimize " + formula
		if got := showProblem(lower(t, text, Options{})); strings.Contains(got, "sin") == joined {
			t.Errorf("%s became %s", formula, got)
		}
		p := parse(t, text)
		compareAt(t, text, p, Options{}, sample(t, p, 0, 20))
	}
}
