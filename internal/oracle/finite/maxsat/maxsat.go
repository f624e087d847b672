// Package maxsat solves weighted MaxSAT by branch and bound, with the lower bounds
// of Li, Manyà and Planes. It suits small dense formulas, of which many clauses
// must fail, so that cores found by a SAT solver grow too large.
package maxsat

import "github.com/cegio/cegio/internal/oracle/finite"

// Lit is 2v + x, and says that variable v has the value x.
type Lit int32

// Clause costs its weight if none of its literals holds. They are of distinct variables.
type Clause struct {
	Lits   []Lit
	Weight int64
}

// Problem is a model's objective as a constant plus clauses, whose weights add up within an int64.
type Problem struct {
	Vars     int
	Clauses  []Clause
	Constant int64
	Most     int64 // no feasible point costs more
	// Point returns the model's point for the variables' values.
	Point func(values []int) []int64
}

// Search solves a Problem.
type Search struct {
	Problem
	uses  [][]int32 // per literal, its clauses
	holds []bool    // per literal
	// Per clause, how many of its literals hold, and how many do not fail.
	met, left []int32
	units     []int64 // per literal, the weight of the clauses that are down to it
	cost      int64   // the constant, and the clauses that fail
	trail     []Lit
	stack     []branch
	work      int64
	simulation
}

// branch is a decision, with the length of the trail before it.
type branch struct {
	lit    Lit
	trail  int
	second bool
}

// New returns a Search.
func New(p Problem) *Search {
	s := &Search{Problem: p, uses: make([][]int32, 2*p.Vars), holds: make([]bool, 2*p.Vars), units: make([]int64, 2*p.Vars), cost: p.Constant}
	for i, c := range p.Clauses {
		if s.met, s.left = append(s.met, 0), append(s.left, int32(len(c.Lits))); len(c.Lits) == 1 {
			s.units[c.Lits[0]] += c.Weight
			continue
		}
		for _, l := range c.Lits {
			s.uses[l] = append(s.uses[l], int32(i))
		}
	}
	s.simulation = newSimulation(p)
	return s
}

// Share implements finite.Search. The first branches are the hardest, so a small formula gets more than its outlook.
func (s *Search) Share() float64 {
	const small = 100
	closed, weight := 0.0, 1.0
	for _, b := range s.stack {
		if weight = float64(weight / 2); b.second {
			closed += weight
		}
	}
	share := finite.Outlook(closed, s.work)
	if s.Vars <= small {
		return max(share, 1)
	}
	return share / 2
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	for state.Busy() {
		before := s.work
		s.step(state)
		state.Work += s.work - before
	}
}

func (s *Search) step(state *finite.State) {
	cut := min(state.Cut, s.Most)
	bound := s.bound(cut)
	if len(s.stack) == 0 {
		state.Raise(bound)
	}
	switch {
	case bound > cut:
		s.backtrack(state)
	case len(s.trail) == s.Vars:
		values := make([]int, s.Vars)
		for _, l := range s.trail {
			values[l>>1] = int(l & 1)
		}
		state.Offer(s.Point(values))
		s.backtrack(state)
	case !s.force(cut - bound):
		l := s.choose(cut - s.cost + 1)
		s.stack = append(s.stack, branch{lit: l, trail: len(s.trail)})
		s.assign(l)
	}
}

func (s *Search) open(l Lit) bool { return !s.holds[l] && !s.holds[l^1] }

// force assigns the literals whose unit clauses weigh more than the room, even after the bound has had its part.
func (s *Search) force(room int64) (forced bool) {
	for l := range Lit(len(s.holds)) {
		if s.open(l) && s.spareUnits[l] > room {
			s.assign(l)
			forced = true
		}
	}
	return forced
}

// choose returns a literal of the variable that weighs most in short clauses of both signs. No weight counts for more than the limit.
func (s *Search) choose(limit int64) (best Lit) {
	score := func(l Lit) float64 {
		total := 2 * float64(min(s.units[l], limit))
		for _, c := range s.uses[l] {
			if s.met[c] == 0 && s.left[c] > 1 {
				total += float64(float64(min(s.Clauses[c].Weight, limit)) * float64(int32(256)>>min(8, 2*s.left[c]-4)) / 64)
			}
		}
		s.work += int64(len(s.uses[l]))
		return total
	}
	most := -1.0
	for l := Lit(0); int(l) < len(s.holds); l += 2 {
		if !s.open(l) {
			continue
		}
		a, b := score(l), score(l+1)
		if total := float64(a*b) + a + b; total > most {
			if best, most = l, total; b > a {
				best++
			}
		}
	}
	return best
}

func (s *Search) backtrack(state *finite.State) {
	for len(s.stack) > 0 && s.stack[len(s.stack)-1].second {
		s.stack = s.stack[:len(s.stack)-1]
	}
	if len(s.stack) == 0 {
		state.Exhaust()
		return
	}
	top := &s.stack[len(s.stack)-1]
	for len(s.trail) > top.trail {
		s.unassign()
	}
	top.second = true
	s.assign(top.lit ^ 1)
}

func (s *Search) assign(l Lit) {
	s.holds[l], s.trail, s.cost = true, append(s.trail, l), s.cost+s.units[l^1]
	for _, c := range s.uses[l] {
		s.met[c]++
	}
	for _, c := range s.uses[l^1] {
		if s.left[c]--; s.left[c] == 1 && s.met[c] == 0 {
			s.units[s.remaining(c)] += s.Clauses[c].Weight
		}
	}
	s.work += 2 * int64(len(s.uses[l])+len(s.uses[l^1]))
}

func (s *Search) unassign() {
	l := s.trail[len(s.trail)-1]
	for _, c := range s.uses[l^1] {
		if s.left[c] == 1 && s.met[c] == 0 {
			s.units[s.remaining(c)] -= s.Clauses[c].Weight
		}
		s.left[c]++
	}
	for _, c := range s.uses[l] {
		s.met[c]--
	}
	s.holds[l], s.trail, s.cost = false, s.trail[:len(s.trail)-1], s.cost-s.units[l^1]
}

// remaining returns the one literal of a clause that does not fail.
func (s *Search) remaining(c int32) (left Lit) {
	for _, l := range s.Clauses[c].Lits {
		if !s.holds[l^1] {
			left = l
		}
	}
	return left
}
