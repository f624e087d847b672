package playground

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/explain"
	"github.com/cegio/cegio/internal/show/export"
)

// solverTicks bounds one call of the solver to what a reader will wait for.
const solverTicks = 30_000_000

// Probe is the circuit with its input bits set. Its clauses all hold if any values of the gates make them.
type Probe struct {
	Values  string   `json:"values"` // "0" or "1" for each variable, from 0
	Words   []string `json:"words"`  // beside Circuit.Words; empty for a node that the circuit does not compute
	Verdict string   `json:"verdict"`
}

func (s *subject) probe(ctx context.Context, ones []int) (*Probe, error) {
	var inputs []bitblast.Lit
	for _, v := range s.explained.Variables {
		for _, bit := range v.Bits {
			inputs = append(inputs, signed(bit.Lit, slices.Contains(ones, bit.Lit.Var())))
		}
	}
	free, err := s.settle(ctx, inputs)
	if err != nil {
		return nil, err
	}
	inputs = append(inputs, free...)
	value, known := s.Circuit.Gates().Simulate(inputs...), s.known(inputs)
	digits := []byte{'0'}
	for v := 1; v <= s.Circuit.Vars(); v++ {
		if digits = append(digits, '0'); value(bitblast.Lit(v)) {
			digits[v] = '1'
		}
	}
	p := &Probe{Values: string(digits), Verdict: s.verdict(value)}
	for _, n := range s.explained.Nodes {
		p.Words = append(p.Words, wordValue(n, value, known))
	}
	return p, nil
}

func signed(l bitblast.Lit, holds bool) bitblast.Lit {
	if holds {
		return l
	}
	return -l
}

// settle gives a value to each variable that clauses alone define, such as an
// order literal or a guessed quotient, since no simulation can. It asks a solver
// for one wish after another, and keeps those that the earlier ones leave possible.
func (s *subject) settle(ctx context.Context, inputs []bitblast.Lit) (free []bitblast.Lit, err error) {
	for _, g := range s.explained.Gates {
		if g.Kind == bitblast.Input {
			free = append(free, g.Lit)
		}
	}
	if free == nil {
		return nil, nil
	}
	solver := sat.New(sat.Options{})
	wishes := s.load(solver, free)
	for _, l := range inputs {
		solver.AddClause(sat.Lit(l))
	}
	for _, wish := range wishes {
		solver.SetPhase(wish)
	}
	// The last model meets every wish that was kept, and mostly the next one too.
	model := make([]bool, s.Circuit.Vars()+len(s.explained.Groups)+1)
	value := func(l bitblast.Lit) bool { return model[l.Var()] == (l > 0) }
	try := func(wish sat.Lit) sat.Status {
		status := solver.Solve(ctx, solverTicks, wish)
		for v := 1; status == sat.Satisfiable && v < len(model); v++ {
			model[v] = solver.Value(sat.Lit(v))
		}
		return status
	}
	status := try(sat.Lit(bitblast.True))
	for _, wish := range wishes {
		if status != sat.Unknown && !value(bitblast.Lit(wish)) {
			status = try(wish)
		}
		solver.AddClause(sat.Lit(signed(bitblast.Lit(wish), value(bitblast.Lit(wish)))))
	}
	if status == sat.Unknown {
		return nil, errors.New("the solver found no values for the gates in time")
	}
	for i, l := range free {
		free[i] = signed(l, value(l))
	}
	return free, nil
}

// load gives the clauses to a solver, with a switch for each assertion, and returns the wishes in
// their order: the circuit's own assertions, then the constraints and the threshold, so that
// the blame falls on those. Last, a free variable that is defined in one direction only
// should take the value that says something: x >= 2 is to be true whenever it can be.
func (s *subject) load(solver *sat.CDCL, free []bitblast.Lit) []sat.Lit {
	var wiring, goals, claims []sat.Lit
	next, defined := sat.Lit(s.Circuit.Vars()), map[bitblast.Lit]bool{}
	for _, g := range s.explained.Groups {
		var off []sat.Lit
		if defined[g.If] = true; g.If == 0 {
			next++
			if off = []sat.Lit{-next}; isGoal(g) {
				goals = append(goals, next)
			} else {
				wiring = append(wiring, next)
			}
		}
		for _, c := range g.Clauses {
			lits := slices.Clone(off)
			for _, l := range c.Lits {
				lits = append(lits, sat.Lit(l))
			}
			solver.AddClause(lits...)
		}
	}
	for _, l := range free {
		if defined[l] != defined[-l] {
			claims = append(claims, sat.Lit(signed(l, defined[l])))
		}
	}
	return slices.Concat(wiring, goals, claims)
}

func isGoal(g explain.Group) bool {
	return strings.HasPrefix(g.Statement, "the constraint ") || strings.HasPrefix(g.Statement, "the objective ")
}

// known tells which literals follow from the inputs. The others rest on a variable that no clause mentions.
func (s *subject) known(inputs []bitblast.Lit) func(...bitblast.Lit) bool {
	set := make([]bool, s.Circuit.Vars()+1)
	known := func(lits ...bitblast.Lit) bool {
		return !slices.ContainsFunc(lits, func(l bitblast.Lit) bool { return !set[l.Var()] })
	}
	for _, l := range inputs {
		set[l.Var()] = true
	}
	for v := 1; v < len(set); v++ {
		if g := s.Circuit.Gates().Gate(v); g.Kind != bitblast.Input {
			set[v] = known(g.Args...)
		}
	}
	return known
}

func wordValue(n explain.Node, value func(bitblast.Lit) bool, known func(...bitblast.Lit) bool) string {
	switch word, truth := n.Report.Word, n.Report.Truth; {
	case n.Condition && truth != 0 && known(truth):
		return fmt.Sprint(value(truth))
	case word == nil || !known(word.Bits()...) || !known(word.Wild()):
		return ""
	case value(word.Wild()):
		return "wild"
	case word.Exact():
		return export.Number(word.Decode(value))
	default:
		return "≈ " + export.Rough(word.Decode(value))
	}
}

// verdict says what the formula as written makes of the point in the input bits.
func (s *subject) verdict(value func(bitblast.Lit) bool) string {
	for i, x := range s.Circuit.Decode(value) {
		if v := s.explained.Variables[i]; x < v.Lo || x > v.Hi {
			return fmt.Sprintf("%s = %.0f is outside its range, [%.0f, %.0f].", v.Name, x, v.Lo+0, v.Hi+0)
		}
	}
	point := s.Point(value)
	judged, err := export.Judge(s.Problem, point, s.BetterThan)
	at := "By the formula as written, " + s.place(point)
	switch {
	case err != nil:
		return "The formula as written cannot judge the point: " + err.Error() + "."
	case !judged.Feasible:
		return at + " is not feasible."
	case s.BetterThan == nil:
		return at + " is feasible."
	case judged.Genuine:
		return fmt.Sprintf("%s is feasible, and its value %s is better than %s.", at, judged.Objectives[0].Value, export.Number(s.BetterThan))
	}
	return fmt.Sprintf("%s is feasible, but its value %s is not better than %s.", at, judged.Objectives[0].Value, export.Number(s.BetterThan))
}

func (s *subject) place(point []*big.Rat) string {
	const few = 8
	if len(point) == 0 || len(point) > few {
		return "the point"
	}
	var coords []string
	for i, x := range point {
		coords = append(coords, s.Problem.Vars[i].Name+" = "+export.Number(x))
	}
	return strings.Join(coords, ", ")
}
