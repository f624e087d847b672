package oracle_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// examiner knows the value to minimize at every feasible point, and judges an oracle's answers.
type examiner struct {
	t      *testing.T
	oracle *oracle.Oracle
	values map[string]*big.Rat
	sorted []*big.Rat
}

func (e *examiner) hasBelow(limit *big.Rat) bool {
	return len(e.sorted) > 0 && (limit == nil || e.sorted[0].Cmp(limit) < 0)
}

func (e *examiner) ask(ceiling, target *big.Rat) *query.Point {
	found, err := e.oracle.Ask(e.t.Context(), ceiling, target)
	switch bound := e.oracle.Bound(); {
	case err != nil:
		e.t.Fatal(err)
	case bound != nil && e.hasBelow(bound):
		e.t.Fatalf("the bound %v is above the optimum %v", bound, e.sorted[0])
	case found == nil && e.hasBelow(target):
		e.t.Fatalf("nothing is found below %v, but the optimum is %v", target, e.sorted[0])
	case found != nil:
		if want := e.values[fmt.Sprint(found.Coords)]; want == nil || want.Cmp(found.Value.Lo) != 0 || ceiling != nil && want.Cmp(ceiling) >= 0 {
			e.t.Fatalf("%v is offered at %v under the ceiling %v, but its value is %v", found.Coords, found.Value.Lo, ceiling, want)
		}
	}
	return found
}

// descend lowers the ceiling to the optimum. On the way it asks for values that
// points have, where "below" and "at most" differ.
func (e *examiner) descend(rng *rand.Rand) {
	var ceiling *big.Rat
	for {
		target := ceiling
		if len(e.sorted) > 0 && rng.IntN(2) == 0 {
			if value := e.sorted[rng.IntN(1+rng.IntN(len(e.sorted)))]; ceiling == nil || value.Cmp(ceiling) < 0 {
				target = value
			}
		}
		if found := e.ask(ceiling, target); found != nil {
			ceiling = found.Value.Lo
		} else if target == ceiling {
			return
		}
	}
}

func examine(t *testing.T, seed uint64, config oracle.Config) {
	c := randprob.Generate(seed, randprob.Options{Rational: true, MaxPoints: 400})
	t.Log(c)
	source, err := c.Parse()
	if err != nil {
		t.Fatal(err)
	}
	table, errJudge := randprob.Judge(source, c.Digits)
	p, errLower := rewrite.Lower(t.Context(), source, rewrite.Options{Digits: c.Digits})
	if errJudge != nil || errLower != nil {
		t.Fatal(errJudge, errLower)
	}
	feasible := table.Feasible()
	if p.Empty {
		if len(feasible) > 0 {
			t.Fatal("a feasible problem is empty")
		}
		return
	}
	e := &examiner{t: t, oracle: oracle.New(source, p, config), values: map[string]*big.Rat{}}
	for _, row := range feasible {
		value := new(big.Rat).Set(row.Values[0].Lo)
		if source.Objectives[0].Maximize {
			value.Neg(value)
		}
		e.values[fmt.Sprint(row.Coords)], e.sorted = value, append(e.sorted, value)
	}
	slices.SortFunc(e.sorted, (*big.Rat).Cmp)
	rng := rand.New(rand.NewPCG(seed, 1))
	if len(feasible) > 0 && rng.IntN(3) == 0 {
		e.oracle.Suggest(feasible[rng.IntN(len(feasible))].Coords)
	}
	e.descend(rng)
}

func TestAnswersAgreeWithEnumeration(t *testing.T) {
	for i, config := range []oracle.Config{
		{Engine: oracle.Auto, Threads: 1},
		{Engine: oracle.SAT, Threads: 1},
		{Engine: oracle.Plain, Threads: 1},
		{Engine: oracle.Auto, Threads: 3},
		{Engine: oracle.Plain, Threads: 3},
		{Engine: oracle.SAT, Threads: 1, Gophersat: true},
	} {
		const each = 25
		for seed := i * each; seed < (i+1)*each; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { examine(t, uint64(seed), config) })
		}
	}
}
