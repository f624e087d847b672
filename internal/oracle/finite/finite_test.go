package finite_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/oracle/finite/forward"
	"github.com/cegio/cegio/internal/oracle/finite/lazy"
	"github.com/cegio/cegio/internal/oracle/finite/network"
	"github.com/cegio/cegio/internal/oracle/finite/prefix"
	"github.com/cegio/cegio/internal/oracle/finite/sequence"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

// subject is a random problem in all its forms.
type subject struct {
	randprob.Case
	source *expr.Problem
	core   *core.Problem
	model  *finite.Model // nil if there is none
	scale  finite.Scale
}

func lower(t *testing.T, c randprob.Case) subject {
	t.Helper()
	s := subject{Case: c}
	var err error
	if s.source, err = c.Parse(); err == nil {
		s.core, err = rewrite.Lower(t.Context(), s.source, rewrite.Options{Digits: c.Digits})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, c)
	}
	if !s.core.Empty {
		tape := bound.NewTape(s.core)
		s.model, s.scale = finite.Lower(tape, tape.Domain(), 1e9)
	}
	return s
}

// within returns the subject on a random part of its domain, in which up to four variables are fixed or narrower.
func (s subject) within(random *rand.Rand) subject {
	if s.model == nil || s.model.Vars == 0 {
		return s
	}
	tape := bound.NewTape(s.core)
	box := tape.Domain()
	for i := range 1 + random.IntN(4) {
		x := &box[[...]int{i % len(box), random.IntN(len(box))}[random.IntN(2)]]
		value := func() float64 { return x.Lo + float64(random.IntN(int(x.Hi-x.Lo)+1)) }
		if x.Lo = value(); random.IntN(2) == 0 {
			x.Hi = x.Lo
		}
		x.Hi = value()
	}
	s.Text += fmt.Sprintf("# within %v\n", box)
	s.model, s.scale = finite.Lower(tape, box, 1e9)
	return s
}

// points yields every point of a model's box, in one slice.
func points(m *finite.Model) func(yield func([]int64) bool) {
	return func(yield func([]int64) bool) {
		for point := m.Corner(); yield(point); {
			v := 0
			for ; v < m.Vars && point[v] == m.Nodes[v].Hi; v++ {
				point[v] = m.Nodes[v].Lo
			}
			if v == m.Vars {
				return
			}
			point[v]++
		}
	}
}

// The exact evaluation of the author's formula judges the model, point by point.
func TestModelMeansWhatTheProblemDoes(t *testing.T) {
	t.Parallel()
	models, rounded := 0, 0
	for seed := range seeds(250) {
		s := lower(t, randprob.Generate(seed, randprob.Options{Rational: seed%3 > 0, MaxPoints: 100}))
		if seed%4 == 0 {
			s = s.within(rand.New(rand.NewPCG(seed, 4)))
		}
		if s.model == nil {
			continue
		}
		models, rounded = models+1, rounded+s.scale.Error.Sign()
		judge, at := query.NewJudge(s.source, nil), finite.NewEvaluator(s.model)
		for point := range points(s.model) {
			values := make([]*big.Rat, len(point))
			for v, x := range point {
				values[v] = big.NewRat(x, 1)
			}
			want, err := judge.At(s.core.Point(values))
			if at.Move(point); err != nil || at.Feasible() != (want != nil) {
				t.Fatalf("seed %d: at %v the model's feasibility is %t (%v)\n%s", seed, point, at.Feasible(), err, s)
			}
			if want == nil {
				continue
			}
			got := at.Value(s.model.Objective)
			above := new(big.Rat).Add(want.Value.Hi, new(big.Rat).SetFrac64(1, 1<<60))
			if s.scale.Floor(got).Cmp(want.Value.Hi) > 0 || s.scale.Cut(above) < got {
				t.Fatalf("seed %d: at %v the model gives %v for %v\n%s", seed, point, s.scale.Floor(got), want.Value, s)
			}
		}
	}
	if models < 100 || rounded == 0 {
		t.Errorf("only %d problems had a model, and %d a rounded one", models, rounded)
	}
}

// searches returns those that take a model on.
func searches(m *finite.Model) []finite.Search {
	list := []finite.Search{lazy.New(m)}
	if s := network.New(m); s != nil {
		list = append(list, s)
	}
	if s := sequence.New(m); s != nil {
		list = append(list, s)
	}
	if s := forward.New(m); s != nil {
		list = append(list, s)
	}
	if s := prefix.New(m); s != nil {
		list = append(list, s)
	}
	return list
}

// finish runs a search alone, in short slices. It reports whether the search came to an end.
func finish(m *finite.Model, search finite.Search, check func(*finite.State)) (*finite.State, bool) {
	const slice, budget = 2000, 2e7
	state := finite.NewState(m)
	for state.Floor <= state.Cut && search.Share() > 0 && state.Work < budget {
		state.Until = state.Work + slice
		search.Advance(state)
		check(state)
	}
	return state, state.Floor > state.Cut
}

// enumerate returns the optimum, or one more than the objective can be.
func enumerate(m *finite.Model) int64 {
	at, best := finite.NewEvaluator(m), m.Nodes[m.Objective].Hi+1
	for point := range points(m) {
		if at.Move(point); at.Feasible() {
			best = min(best, at.Value(m.Objective))
		}
	}
	return best
}

func TestSearchesAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	finished, tried, packed := map[string]int{}, map[string]int{}, 0
	for seed := range seeds(420) {
		c := randprob.Generate(seed, randprob.Options{Rational: true, MaxPoints: 2000})
		if seed%3 == 0 {
			c = randprob.Combinatorial(seed, 5)
		}
		s := lower(t, c)
		if s.model == nil {
			continue
		}
		want := enumerate(s.model)
		whole := s.model
		var packing finite.Packing
		if s.model, packing = whole.Packed(); s.model != whole {
			packed++
		}
		for _, search := range searches(s.model) {
			name := reflect.TypeOf(search).String()
			state, done := finish(s.model, search, func(state *finite.State) {
				if state.Floor > want {
					t.Fatalf("seed %d: %s bounds the optimum %d by %d\n%s", seed, name, want, state.Floor, s)
				}
			})
			if tried[name]++; done {
				finished[name]++
			}
			if done && state.Cut+1 != want {
				t.Fatalf("seed %d: %s ends at %d, not %d\n%s", seed, name, state.Cut+1, want, s)
			}
			if state.Best != nil && !finite.NewState(whole).Offer(packing.Unpack(state.Best)) {
				t.Fatalf("seed %d: the point of %s is not feasible\n%s", seed, name, s)
			}
			if done && state.Best == nil && want <= s.model.Nodes[s.model.Objective].Hi {
				t.Fatalf("seed %d: %s ends without a point\n%s", seed, name, s)
			}
			if !done && seed%3 == 0 {
				t.Errorf("seed %d: %s gives up\n%s", seed, name, s)
			}
		}
	}
	if t.Log(finished, tried); packed == 0 {
		t.Error("no model was packed")
	}
	for name, count := range tried {
		if finished[name] < 5 || 5*finished[name] < 4*count {
			t.Errorf("%s finished %d of %d", name, finished[name], count)
		}
	}
}

// Past the reach of enumeration, the searches judge each other.
func TestSearchesAgreeWithEachOther(t *testing.T) {
	t.Parallel()
	for seed := range seeds(12) {
		s := lower(t, randprob.Combinatorial(seed, 7))
		if s.model == nil {
			continue
		}
		optima := map[int64]string{}
		for _, search := range searches(s.model) {
			if state, done := finish(s.model, search, func(*finite.State) {}); done {
				optima[state.Cut+1] += fmt.Sprintf(" %T", search)
			}
		}
		if len(optima) != 1 {
			t.Errorf("seed %d: the optima are %v\n%s", seed, optima, s)
		}
	}
}
