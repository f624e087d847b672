package cegio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/internal/problem/expr"
)

// sketch is a random problem that can be written in many ways with the same meaning.
type sketch struct {
	names       []string
	lo, hi      []float64
	objective   string
	constraints [][3]string // left, relation, right
	// If it has a planted solution, that is its one optimum.
	planted []float64
	value   float64
}

func pick(rng *rand.Rand, choices ...string) string { return choices[rng.IntN(len(choices))] }

// newSketch draws a problem. The planted point is feasible in any case.
func newSketch(seed uint64, plant bool) sketch {
	rng := rand.New(rand.NewPCG(seed, 11))
	s := sketch{names: []string{"X", "Y", "Z"}[:1+rng.IntN(3)], value: float64(2*rng.IntN(20)-19) / 8}
	var offsets, terms []string
	for _, name := range s.names {
		at := float64(rng.IntN(401)-200) / 100
		s.planted = append(s.planted, at)
		s.lo, s.hi = append(s.lo, at-float64(rng.IntN(4))), append(s.hi, at+float64(1+rng.IntN(3)))
		offsets = append(offsets, fmt.Sprintf("(%s - (%v))", name, at))
	}
	// Each of these is 0 at the planted point.
	wave := func() string {
		return strings.NewReplacer("U", pick(rng, offsets...), "V", pick(rng, offsets...)).Replace(
			pick(rng, "U", "(U - 2*V^2)", "sin(3*U)", "(exp(U) - 1)", "(U*V)", "atan(U + V/3)", "(U^3 + V)"))
	}
	for _, u := range offsets {
		terms = append(terms, fmt.Sprintf(pick(rng, "%s^2", "abs(%s)", "log(1 + %s^2)"), u))
		if plant {
			terms = append(terms, wave()+"^2")
		} else {
			terms = append(terms, fmt.Sprintf("%d*%s", rng.IntN(7)-3, wave()))
		}
	}
	s.objective = fmt.Sprintf("%s + (%v)", strings.Join(terms, " + "), s.value)
	for i := range rng.IntN(3) {
		relation, right := pick(rng, "<=", ">=", "!=", "=="), "0"
		if relation == "==" && (i > 0 || len(s.names) == 1) {
			relation = "<="
		}
		if relation == "!=" {
			right = "0.37"
		}
		s.constraints = append(s.constraints, [3]string{wave() + " + " + offsets[i%len(offsets)] + "/7", relation, right})
	}
	return s
}

// wording is one way to write a sketch. The zero value is the plainest.
type wording struct {
	objectivePower, constraintPower, unitPower int // of ten
	shiftValue, shiftVariable                  int
	reorder, negate, not, copy, pair           bool
}

func (s sketch) text(w wording) string {
	var lines, constraints, meanings []string
	for i, name := range s.names {
		// The variable is the sketch's, plus the shift, in another unit.
		end := func(x float64) string { return fmt.Sprintf("(%.2f + %d)*1e%d", x, w.shiftVariable, w.unitPower) }
		lines = append(lines, fmt.Sprintf("var %s in [%s, %s]", strings.ToLower(name), end(s.lo[i]), end(s.hi[i])))
		meanings = append(meanings, name, fmt.Sprintf("(%s/1e%d - %d)", strings.ToLower(name), w.unitPower, w.shiftVariable))
	}
	for _, c := range s.constraints {
		write := func(relation string, power int) string {
			return fmt.Sprintf("1e%d*(%s) %s 1e%[1]d*%[4]s", power, c[0], relation, c[2])
		}
		switch {
		case c[1] == "!=" && w.not:
			constraints = append(constraints, "not ("+write("==", w.constraintPower)+")")
		case c[1] == "==" && w.pair:
			constraints = append(constraints, write("<=", w.constraintPower), write(">=", w.constraintPower))
		default:
			constraints = append(constraints, write(c[1], w.constraintPower))
		}
		if w.copy {
			constraints = append(constraints, write(c[1], 1))
		}
	}
	if w.reorder {
		slices.Reverse(lines)
		slices.Reverse(constraints)
	}
	sense := "minimize "
	if w.negate {
		sense = "maximize -"
	}
	lines = append(lines, fmt.Sprintf("%s1e%d*(%s + %d)", sense, w.objectivePower, s.objective, w.shiftValue))
	for _, c := range constraints {
		lines = append(lines, "subject to "+c)
	}
	return strings.NewReplacer(meanings...).Replace(strings.Join(lines, "\n"))
}

// solve returns the optimum in the sketch's own terms, and the result. Its certificate is checked.
func (s sketch) solve(t *testing.T, w wording, o cegio.Options) (float64, *cegio.Result) {
	t.Helper()
	r, err := solveChecked(t.Context(), expr.Unseal(expr.Sealed(*mustParse(t, s.text(w)))), o)
	if err != nil || r.Status != cegio.Optimal || hasWarning(r.Warnings, "wide-gap") {
		t.Fatalf("%+v, %v, for\n%s", r, err, s.text(w))
	}
	value := r.Value.Float64() / math.Pow10(w.objectivePower)
	if w.negate {
		value = -value
	}
	return value - float64(w.shiftValue), r
}

func hasWarning(warnings []cegio.Warning, code string) bool {
	return slices.ContainsFunc(warnings, func(w cegio.Warning) bool { return w.Code == code })
}

func wordings(seed uint64) []wording {
	rng := rand.New(rand.NewPCG(seed, 12))
	power := func() int { return rng.IntN(61) - 30 }
	return []wording{
		{objectivePower: power()}, {constraintPower: power()}, {unitPower: power()},
		{shiftValue: 1000, shiftVariable: rng.IntN(20)}, {reorder: true, negate: true, not: true}, {copy: true}, {pair: true},
		{power(), power(), power(), 0, 0, true, true, true, true, false},
	}
}

func TestRandomWordingsAgreeOverTheReals(t *testing.T) {
	t.Parallel()
	real := cegio.Options{Real: true, Threads: 1}
	for seed := range seeds(60) {
		s := newSketch(seed, false)
		want, _ := s.solve(t, wording{}, real)
		for _, w := range wordings(seed) {
			// A large constant may widen the gap as far as the tolerance of the objective's range.
			if got, _ := s.solve(t, w, real); math.Abs(got-want) > 2e-6*(math.Abs(want)+1e-3+float64(w.shiftValue)) {
				t.Fatalf("seed %d: %v, want %v, for\n%s", seed, got, want, s.text(w))
			}
		}
	}
}

func TestRandomPlantedSolutionsAreFound(t *testing.T) {
	t.Parallel()
	for seed := range seeds(60) {
		s := newSketch(seed, true)
		for _, w := range wordings(seed) {
			got, r := s.solve(t, w, cegio.Options{Real: true, Threads: 1})
			for i, name := range s.names {
				x, _ := r.Point.Get(strings.ToLower(name))
				at := x.Float64()/math.Pow10(w.unitPower) - float64(w.shiftVariable)
				if math.Abs(at-s.planted[i]) > 0.01 || math.Abs(got-s.value) > 1e-6*(math.Abs(s.value)+1e-6+float64(w.shiftValue)) {
					t.Fatalf("seed %d: %v at %s, want %v at %v, for\n%s", seed, got, r.Point, s.value, s.planted, s.text(w))
				}
			}
		}
	}
}

func TestRandomUnitsAgreeOnAGrid(t *testing.T) {
	t.Parallel()
	for seed := range seeds(30) {
		s, grid := newSketch(seed, false), cegio.Options{Digits: new(2), Threads: 1}
		s.constraints = slices.DeleteFunc(s.constraints, func(c [3]string) bool { return c[1] == "==" })
		want, _ := s.solve(t, wording{}, grid)
		for _, w := range wordings(seed)[:2] {
			if got, _ := s.solve(t, w, grid); math.Abs(got-want) > 2e-9*(math.Abs(want)+1e-3) {
				t.Fatalf("seed %d: %v, want %v, for\n%s", seed, got, want, s.text(w))
			}
		}
	}
}
