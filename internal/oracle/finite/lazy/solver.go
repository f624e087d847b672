// Package lazy searches by lazy clause generation (Ohrimenko, Stuckey and Codish).
//
// Propagators tighten the bounds of whole variables, and give their reasons only
// when a conflict asks for them. A literal is a bound, x >= k, and costs nothing
// until a clause mentions it. So a schedule over a long horizon is as cheap as
// one over a short horizon, where a circuit needs a literal for every instant.
package lazy

// view is a variable, or its negative if odd. Only lower bounds are kept, one for each view.
type view int32

func (v view) variable() int32 { return int32(v >> 1) }

// lit says that a view is at least a bound.
type lit struct {
	view  view
	bound int64
}

func (l lit) not() lit { return lit{l.view ^ 1, 1 - l.bound} }

// Variable 0 is fixed at 0, which gives the constant literals.
func yes() lit { return lit{} }
func no() lit  { return yes().not() }

// cause is the kind of constraint that raised a bound.
type cause uint8

const (
	byDecision cause = iota
	byClause
	byEdge
	byEdgeFailing // the edge cannot hold, so its condition is false
	bySum
	bySumFailing
	byChoice
	byMachine // it only ever fails
)

type reason struct {
	cause cause
	index int32
}

// event is a rise of one bound.
type event struct {
	view     view
	previous int32 // the view's event before this one, or -1
	level    int32
	reason   reason
	from, to int64
}

// maxTrail ends a search whose bounds creep round a cycle of constraints in small steps.
const maxTrail = 1 << 19

// solver holds variables, constraints and the trail of the search.
type solver struct {
	lower  []int64 // per view
	latest []int32 // per view, its last event, or -1
	hooks  []hooks // per view
	trail  []event
	levels []int // where on the trail each decision is
	head   int   // the events before it have been propagated

	clauses  []clause
	edges    []edge
	sums     []sum
	choices  []choice
	machines []machine
	woken    []reason // the sums, choices and machines to look at

	conflict []lit // literals that hold, but cannot hold together
	refuted  bool
	crept    bool
	work     int64

	analysis
	order
}

// hooks lists what a rise of one view concerns.
type hooks struct {
	watches []watch
	edges   []int32 // that start at it
	terms   []occurrence
	guards  []guard
}

// guard wakes a constraint when a view reaches a bound, or on any rise if always.
type guard struct {
	bound  int64
	reason reason
	always bool
}

// newVariable returns a variable from 0 to top.
func (s *solver) newVariable(top int64) view {
	v := view(len(s.lower))
	s.lower, s.latest, s.hooks = append(s.lower, 0, -top), append(s.latest, -1, -1), append(s.hooks, hooks{}, hooks{})
	s.grow(top)
	return v
}

func (s *solver) newBoolean() lit { return lit{s.newVariable(1), 1} }

func (s *solver) upper(v view) int64 { return -s.lower[v^1] }
func (s *solver) fixed(v view) bool  { return s.lower[v] == s.upper(v) }
func (s *solver) holds(l lit) bool   { return s.lower[l.view] >= l.bound }
func (s *solver) fails(l lit) bool   { return s.upper(l.view) < l.bound }

// set makes a literal hold, or fills the conflict and returns false.
func (s *solver) set(l lit, why reason) bool {
	if s.holds(l) {
		return true
	}
	if s.fails(l) {
		if why.cause == byEdge || why.cause == bySum || why.cause == byChoice {
			l.bound = s.upper(l.view) + 1
		}
		s.conflict = append(s.explain(s.conflict[:0], l, why, int32(len(s.trail))), l.not())
		return false
	}
	s.trail = append(s.trail, event{l.view, s.latest[l.view], int32(len(s.levels)), why, s.lower[l.view], l.bound})
	s.lower[l.view], s.latest[l.view] = l.bound, int32(len(s.trail)-1)
	return true
}

// decide opens a level with a literal that neither holds nor fails. All events must have been propagated.
func (s *solver) decide(l lit) {
	if len(s.levels) == 0 {
		s.forgetRoot()
	}
	s.levels = append(s.levels, len(s.trail))
	s.set(l, reason{})
}

// forgetRoot drops the events that no decision led to, since they need no reasons.
func (s *solver) forgetRoot() {
	for _, e := range s.trail {
		s.latest[e.view] = -1
	}
	s.trail, s.head = s.trail[:0], 0
}

// backtrack keeps so many decisions.
func (s *solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	keep := s.levels[level]
	for i := len(s.trail) - 1; i >= keep; i-- {
		e := &s.trail[i]
		if i < s.head {
			for _, o := range s.hooks[e.view].terms {
				s.sums[o.sum].slack += o.coef * (e.to - e.from)
			}
		}
		if v := e.view &^ 1; s.fixed(v) {
			s.release(v.variable(), s.lower[v])
		}
		s.lower[e.view], s.latest[e.view] = e.from, e.previous
	}
	s.work += 3 * int64(len(s.trail)-keep)
	s.trail, s.levels, s.head = s.trail[:keep], s.levels[:level], min(s.head, keep)
	for _, r := range s.woken {
		*s.awake(r) = false
	}
	s.woken = s.woken[:0]
}

// propagate runs to a fixed point, cheap constraints first, and returns false at a conflict.
func (s *solver) propagate() bool {
	for {
		for s.head < len(s.trail) {
			if s.crept = len(s.trail) > maxTrail+len(s.lower); s.crept {
				return true
			}
			e := s.trail[s.head]
			if s.head++; !s.notify(&e) {
				return false
			}
		}
		if len(s.woken) == 0 {
			return true
		}
		r := s.woken[0]
		s.woken, *s.awake(r) = s.woken[1:], false
		if r.cause == bySum && !s.propagateSum(r.index) || r.cause == byChoice && !s.propagateChoice(r.index) ||
			r.cause == byMachine && !s.checkMachine(r.index) {
			return false
		}
	}
}

func (s *solver) notify(e *event) bool {
	h := &s.hooks[e.view]
	s.work += int64(8 + len(h.terms) + len(h.guards) + len(h.edges))
	for _, o := range h.terms {
		c := &s.sums[o.sum]
		if c.slack -= o.coef * (e.to - e.from); c.slack < c.widest {
			s.wake(reason{bySum, o.sum})
		}
	}
	if !s.propagateClauses(e) {
		return false
	}
	for _, g := range h.guards {
		switch {
		case !g.always && (g.bound <= e.from || g.bound > e.to):
		case g.reason.cause != byEdge:
			s.wake(g.reason)
		case !s.propagateEdge(g.reason.index):
			return false
		}
	}
	if s.lower[e.view] > e.to {
		return true // a later event will do the rest
	}
	for _, i := range h.edges {
		if !s.propagateEdge(i) {
			return false
		}
	}
	return true
}

func (s *solver) awake(r reason) *bool {
	if r.cause == bySum {
		return &s.sums[r.index].awake
	}
	if r.cause == byMachine {
		return &s.machines[r.index].awake
	}
	return &s.choices[r.index].awake
}

func (s *solver) wake(r reason) {
	if awake := s.awake(r); !*awake {
		*awake, s.woken = true, append(s.woken, r)
	}
}

func (s *solver) guard(l lit, r reason) {
	if !s.holds(l) {
		s.hooks[l.view].guards = append(s.hooks[l.view].guards, guard{bound: l.bound, reason: r})
	}
}

// lowerAt returns a view's bound just before a place on the trail.
func (s *solver) lowerAt(v view, place int32) int64 {
	bound := s.lower[v]
	for i := s.latest[v]; i >= place; i = s.trail[i].previous {
		bound = s.trail[i].from
	}
	return bound
}

// origin returns the event that made a literal hold, or -1 if no decision was needed.
func (s *solver) origin(l lit) int32 {
	i := s.latest[l.view]
	for i >= 0 && s.trail[i].from >= l.bound {
		i = s.trail[i].previous
	}
	return i
}
