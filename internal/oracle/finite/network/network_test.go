package network

import (
	"flag"
	"fmt"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
)

var count = flag.Uint64("problems", 150, "how many random problems to try")

// lowered returns the model of a problem, or nil. It is on the part of the domain in which the given variables have the given ranges.
func lowered(t *testing.T, c randprob.Case, ranges map[int][2]float64) *finite.Model {
	t.Helper()
	source, err := c.Parse()
	if err != nil {
		t.Fatal(err)
	}
	p, err := rewrite.Lower(t.Context(), source, rewrite.Options{})
	if err != nil || p.Empty {
		return nil
	}
	tape := bound.NewTape(p)
	box := tape.Domain()
	for v, x := range ranges {
		if v < len(box) && x[0] <= box[v].Hi && x[1] >= box[v].Lo {
			box[v].Lo, box[v].Hi = max(box[v].Lo, x[0]), min(box[v].Hi, x[1])
		}
	}
	m, _ := finite.Lower(tape, box, 1e9)
	return m
}

// tabulated returns the filled tables of a problem, or nil if it has none.
func tabulated(t *testing.T, c randprob.Case) *tabulator {
	t.Helper()
	return filled(lowered(t, c, nil))
}

func filled(m *finite.Model) *tabulator {
	if m == nil {
		return nil
	}
	tables := newTabulator(m)
	if tables != nil {
		state := finite.NewState(m)
		state.Until, state.Floor = 1e9, state.Cut
		tables.advance(state)
	}
	return tables
}

// In a team, the quickest search would hide the faults of the others. So each
// runs alone, and is held against bucket elimination on the plain tables.
func TestEachSearchAlone(t *testing.T) {
	ran := map[string]int{}
	for seed := range *count {
		c := randprob.Combinatorial(seed, 5+int(seed%2))
		tables := tabulated(t, c)
		if tables == nil {
			continue
		}
		solve := func(search finite.Search, work int64) *finite.State {
			state := finite.NewState(tables.model)
			state.Until = work
			search.Advance(state)
			return state
		}
		want := solve(newBuckets(tables.withDifferences().normalized()), 1e9).Floor
		searches := tables.searches()
		if p := tables.permutation(); p != nil {
			searches = append(searches, newAssignment(p.normalized()))
		}
		for _, search := range searches {
			name, work := fmt.Sprintf("%T", search), int64(1e9)
			_, guesses := search.(*annealer)
			if guesses {
				work = 3e5
			}
			state := solve(search, work)
			if !guesses && state.Floor != want || state.Cut+1 < want {
				t.Fatalf("seed %d: %s has %d to %d, want %d\n%s", seed, name, state.Floor, state.Cut+1, want, c)
			}
			if state.Cut+1 == want {
				ran[name]++
			}
		}
	}
	for _, name := range []string{"network.trip", "*network.assignment", "*network.annealer", "*network.buckets", "*maxsat.Search"} {
		if ran[name] < 10 {
			t.Errorf("%s reached only %d optima", name, ran[name])
		}
	}
}

func TestRoundTripsAreRecognisedInEverySpelling(t *testing.T) {
	const head = "let n = 6\nlet km[a in 1..n, b in 1..n] = mod(7*a*a + 3*b*b*b + a*b, 23)\nint x[1..n] in [1, n]\nsubject to alldifferent(x)\n"
	for text, want := range map[string]bool{
		"minimize sum(i in 1..n, km[x[i], x[mod(i, n) + 1]])":                                                      true,
		"maximize sum(i in 1..n-1, km[x[i], x[i + 1]])":                                                            true,
		"subject to x[1] == 4\nminimize sum(i in 1..n, km[x[i], x[mod(i, n) + 1]])":                                true,
		"minimize sum(i in 1..n, a in 1..n, b in 1..n, if(x[i] == a and x[mod(i, n) + 1] == b, km[a, b], 0))":      true,
		"minimize sum(a in 1..n, b in 1..n, if(mod(x[b] - x[a], n) == 1, km[a, b], 0))":                            true,
		"minimize sum(i in 1..n, i*km[x[i], x[mod(i, n) + 1]])":                                                    false,
		"minimize sum(i in 1..n, km[x[i], x[mod(i, n) + 1]]) + x[3]":                                               false,
		"minimize sum(i in 1..3, km[x[i], x[mod(i, 3) + 1]]) + sum(i in 1..3, km[x[i + 3], x[mod(i, 3) + 1 + 3]])": false,
	} {
		if got := tabulated(t, randprob.Case{Text: head + text}).permutation().roundTrip() != nil; got != want {
			t.Errorf("%s: recognised is %t", text, got)
		}
	}
}

func TestMirrorsOfABoard(t *testing.T) {
	const board = `let d[a in 0..5, b in 0..5] = abs(div(a, 3) - div(b, 3)) + abs(mod(a, 3) - mod(b, 3))
int x[1..6] in [0, 5]
subject to alldifferent(x)
minimize sum(i in 1..6, j in i+1..6, (i + j*j)*d[x[i], x[j]])
`
	for extra, want := range map[string]int{"": 4, "subject to x[2] != 1": 2, "subject to x[1] < x[2]": 1} {
		if got := tabulated(t, randprob.Case{Text: board + extra}).permutation().mirrors(); len(got) != want {
			t.Errorf("with %q the mirrors are %v, want %d", extra, got, want)
		}
	}
}
