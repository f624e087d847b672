package lazy

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Large neighbourhood search (Shaw) keeps most of the best point and searches
// the rest for a short run. Of a variable with few values it keeps the value.
// Of times it keeps only the order, so that tasks can move up when a gap opens.
// What is kept enters as decisions, so every learnt clause holds in general.

// patience is how many neighbourhoods in a row may fail before they get less than every other run.
const patience = 40

type neighbourhood struct {
	random   *rand.PCG
	pairs    []pair
	kept     []lit
	next     int // kept[:next] hold, if no conflict has come since
	checked  int64
	freed    int // how many of the model's variables
	active   bool
	searched bool // the last one held no better point
	failures int64
	resumeAt int64 // the conflicts from which the next one is due
}

// pair is a Boolean variable that compares two of the model's.
type pair struct {
	flag view
	of   [2]finite.ID
}

func (n *neighbourhood) improved() {
	n.failures, n.resumeAt, n.kept, n.active = 0, 0, n.kept[:0], false
}

// nextNeighbourhood ends the last one, and reports whether the coming run has another.
func (s *Search) nextNeighbourhood() bool {
	if s.kept = s.kept[:0]; s.active {
		change := 1 + s.freed/8
		if !s.searched {
			change = -change
		}
		s.failures++
		s.freed, s.active = max(2, min(s.model.Vars, s.freed+change)), false
		if !s.searched {
			s.resumeAt = s.conflicts + restartUnit*(s.failures/patience)
		}
	}
	if s.best == nil || s.conflicts < s.resumeAt || s.freed == s.model.Vars && s.searched {
		s.searched = false
		return false
	}
	if s.random == nil {
		s.findPairs()
	}
	s.keep(s.chooseFree())
	s.active, s.searched, s.next = true, false, 0
	return true
}

func (s *Search) findPairs() {
	s.random, s.freed = rand.NewPCG(1, 2), min(s.model.Vars, 2+s.model.Vars/8)
	for id, n := range s.model.Nodes {
		if n.Op != finite.AtMost || s.truths[id] == yes() {
			continue
		}
		if x, y, ok := s.model.Difference(n.Args[0]); ok {
			s.pairs = append(s.pairs, pair{s.truths[id].view, [2]finite.ID{x, y}})
		}
	}
}

// chooseFree picks variables at random, or a run of them by their place or by their values.
func (s *Search) chooseFree() []bool {
	below := func(n int) int { return int(s.random.Uint64() % uint64(n)) }
	order := make([]int, s.model.Vars)
	for v := range order {
		order[v] = v
	}
	if kind := below(4); kind > 0 {
		for i := range order {
			j := below(i + 1)
			order[i], order[j] = order[j], order[i]
		}
		if kind > 1 {
			slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.best[a], s.best[b]) })
		}
	}
	free, first := make([]bool, len(order)), below(len(order))
	for i := range s.freed {
		free[order[(first+i)%len(order)]] = true
	}
	s.work += 30 * int64(len(order))
	return free
}

func (s *Search) keep(free []bool) {
	fix := func(x view) {
		value := s.targets[x.variable()]
		s.kept = append(s.kept, lit{x, value}, lit{x ^ 1, -value})
	}
	timed := make([]bool, len(free))
	for _, p := range s.pairs {
		if timed[p.of[0]], timed[p.of[1]] = true, true; !free[p.of[0]] && !free[p.of[1]] {
			fix(p.flag)
		}
	}
	for v := range finite.ID(len(free)) {
		if !free[v] && (s.model.Size(v) <= maxBranched || !timed[v] && len(s.pairs) == 0) {
			fix(s.numbers[v].view)
		}
	}
}

// keepNeighbourhood decides the next literal that is kept, or ends the run if one fails. It reports whether it did either.
func (s *Search) keepNeighbourhood() bool {
	if s.checked != s.conflicts {
		s.checked, s.next = s.conflicts, 0
	}
	for ; s.next < len(s.kept); s.next++ {
		s.work++
		switch l := s.kept[s.next]; {
		case s.fails(l):
			s.searched, s.runEnd = true, s.conflicts
			return true
		case !s.holds(l):
			s.decide(l)
			return true
		}
	}
	return false
}
