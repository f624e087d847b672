package sat_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/proof/lrat"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/sat/gopher"
)

type clauses [][]sat.Lit

func (cs clauses) addTo(s sat.Solver) {
	for _, c := range cs {
		s.AddClause(c...)
	}
}

func (cs clauses) holdIn(value func(sat.Lit) bool) bool {
	return !slices.ContainsFunc(cs, func(c []sat.Lit) bool { return !slices.ContainsFunc(c, value) })
}

func (cs clauses) with(units []sat.Lit) clauses {
	all := slices.Clone(cs)
	for _, l := range units {
		all = append(all, []sat.Lit{l})
	}
	return all
}

// maxEnumerated is the most variables for which all assignments are tried.
const maxEnumerated = 10

// satisfiable judges by enumeration, or else by gophersat.
func (cs clauses) satisfiable(t *testing.T, vars int) bool {
	if vars > maxEnumerated {
		g := gopher.New()
		cs.addTo(g)
		status := g.Solve(t.Context(), 0)
		if status == sat.Unknown {
			t.Fatal("gophersat gave no answer")
		}
		return status == sat.Satisfiable
	}
	for bits := range 1 << vars {
		if cs.holdIn(func(l sat.Lit) bool { return (bits>>(max(l, -l)-1)&1 == 1) == (l > 0) }) {
			return true
		}
	}
	return false
}

// checkedProof fails the test at the first step that does not hold.
type checkedProof struct {
	t       *testing.T
	checker lrat.Checker
}

func (p *checkedProof) input(lits []sat.Lit) {
	if err := p.checker.AddInput(scale(lits, 1)); err != nil {
		p.t.Fatal(err)
	}
}

func (p *checkedProof) AddLemma(lits []int32, hints []lrat.ID) {
	if err := p.checker.AddLemma(lits, hints); err != nil {
		p.t.Fatal(err)
	}
}

func (p *checkedProof) Delete(id lrat.ID) {
	if _, ok := p.checker.Clause(id); !ok {
		p.t.Fatalf("%v is deleted, but does not exist", id)
	}
	p.checker.Delete(id)
}

func (p *checkedProof) checkConclusion(s *sat.CDCL) {
	got, ok := p.checker.Clause(s.Conclusion())
	if want := scale(s.Failed(), -1); !ok || !s.Conclusion().IsLemma() || !slices.Equal(got, want) {
		p.t.Fatalf("the conclusion, %v, is %v; want %v", s.Conclusion(), got, want)
	}
}

func scale(lits []sat.Lit, sign int32) []int32 {
	out := make([]int32, len(lits))
	for i, l := range lits {
		out[i] = sign * int32(l)
	}
	return out
}

func randomLits(rng *rand.Rand, vars, n int) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		lits[i] = sat.Lit((1 + rng.IntN(vars)) * (1 - 2*rng.IntN(2)))
	}
	return lits
}

// randomGate defines one random literal by others.
func randomGate(rng *rand.Rand, vars int) clauses {
	l := randomLits(rng, vars, 4)
	o, a, b, c := l[0], l[1], l[2], l[3]
	return []clauses{
		{{-o, a}, {o, -a}},
		{{-o, a}, {-o, b}, {o, -a, -b}},
		xorGate(o, a, b),
		{{-a, -b, o}, {-a, b, -o}, {a, -c, o}, {a, c, -o}},
		majorityGate(o, a, b, c),
	}[rng.IntN(5)]
}

func random3SAT(rng *rand.Rand, vars int) clauses {
	cs := make(clauses, vars*43/10)
	for i := range cs {
		cs[i] = randomLits(rng, vars, 3)
	}
	return cs
}

// pigeonhole puts one pigeon more than there are holes into the holes.
func pigeonhole(holes int) (cs clauses) {
	in := func(pigeon, hole int) sat.Lit { return sat.Lit(1 + pigeon*holes + hole) }
	for p := range holes + 1 {
		var somewhere []sat.Lit
		for h := range holes {
			somewhere = append(somewhere, in(p, h))
			for q := range p {
				cs = append(cs, []sat.Lit{-in(p, h), -in(q, h)})
			}
		}
		cs = append(cs, somewhere)
	}
	return cs
}
