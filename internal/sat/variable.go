package sat

import "slices"

// lit is the inner form of a literal: twice the variable, plus one if negated.
// The zero value is no literal.
type lit uint32

func toLit(l Lit) lit {
	if l < 0 {
		return lit(-l)<<1 | 1
	}
	return lit(l) << 1
}

func (l lit) variable() variable { return variable(l >> 1) }
func (l lit) not() lit           { return l ^ 1 }
func (l lit) sign() truth        { return 1 - 2*truth(l&1) }
func (l lit) dimacs() Lit        { return Lit(l>>1) * Lit(l.sign()) }

// variable counts from 1. The zero value is no variable.
type variable uint32

func (v variable) positive() lit { return lit(v) << 1 }

// with returns the literal of v that is true when v has the value t.
func (v variable) with(t truth) lit { return lit(v)<<1 | lit(uint8(t)>>7) }

// truth is the value of a literal. Negating the number negates the value.
type truth int8

const (
	isFalse    truth = -1
	unassigned truth = 0
	isTrue     truth = 1
)

// assignment tells when and why a variable got its value. Conflict analysis
// reads the mark together with the rest, so they share a cache line.
type assignment struct {
	level    int32
	position int32 // on the trail
	reason   ref   // noClause for a decision
	mark     mark
}

// varFlags is what simplification knows about a variable.
type varFlags uint8

const (
	frozen     varFlags = 1 << iota // must not be eliminated
	eliminated                      // occurs in no clause
	unused                          // is in no clause or assumption yet
	settled                         // its clauses are as they were when elimination last failed

	inactive = eliminated | unused // is never decided
)

func (s *CDCL) numVars() int { return len(s.vars) - 1 }

// mention converts a literal and makes sure that its variable exists.
func (s *CDCL) mention(l Lit) lit {
	inner := toLit(l)
	if v := inner.variable(); v == 0 {
		panic("sat: a literal without a variable")
	} else if int(v) > s.numVars() {
		s.growTo(v)
	}
	return inner
}

func (s *CDCL) growTo(last variable) {
	first, n := variable(max(len(s.vars), 1)), int(last)+1
	s.values = extend(s.values, 2*n)
	s.marked = extend(s.marked, 2*n)
	s.watches.lists = extend(s.watches.lists, 2*n)
	s.vars = extend(s.vars, n)
	s.flags = extend(s.flags, n)
	s.phases.grow(n)
	s.queue.links = extend(s.queue.links, n)
	s.heap.grow(n)
	s.trail = reserve(s.trail, n)
	if s.proof != nil {
		s.proof.grow(n)
	}
	for v := first; v <= last; v++ {
		s.phases.saved[v] = s.style.phase
		s.queue.pushFront(v)
		s.flags[v] = unused
		s.inactive++
	}
}

// enliven lets an inactive variable be decided.
func (s *CDCL) enliven(v variable) {
	s.flags[v] &^= inactive | settled
	s.inactive--
	s.queue.release([]lit{v.positive()})
	if s.mode.stable {
		s.heap.push(v)
	}
}

// reserve makes room for n elements in all. It doubles, where append would add
// a quarter and so copy a large slice many more times.
func reserve[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, 2*cap(s))-len(s))
}

// extend lengthens a slice that has never been longer with zeros, to n elements.
func extend[T any](s []T, n int) []T { return reserve(s, n)[:n] }
