package lazy

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/oracle/finite"
)

// edge says that where its condition holds, to >= from + length.
type edge struct {
	when     lit
	from, to view
	length   int64
}

// product is a positive multiple of a view.
type product struct {
	view view
	coef int64
}

// sum says that where its condition holds, its terms add up to at most a limit.
type sum struct {
	when   lit
	terms  []product // of distinct variables, the widest first
	widths []int64   // per term, how far it can move at most
	limit  int64
	slack  int64 // the limit less the terms' lower bounds, as of the propagated events
	widest int64
	awake  bool
}

// occurrence is a term of a sum, seen from its view.
type occurrence struct {
	sum  int32
	coef int64
}

// addAtMost adds that where a condition holds, a form is at most 0. No decision may have been made.
func (s *solver) addAtMost(when lit, f form) {
	terms, limit := f.merged()
	terms = slices.DeleteFunc(terms, func(t product) bool {
		if s.fixed(t.view) {
			limit -= t.coef * s.lower[t.view]
		}
		return s.fixed(t.view)
	})
	var highest int64
	isClause := true
	for _, t := range terms {
		highest += t.coef * s.upper(t.view)
	}
	for _, t := range terms {
		isClause = isClause && highest-t.coef <= limit
	}
	switch {
	case highest <= limit || s.fails(when):
	case isClause:
		lits := []lit{when.not()}
		for _, t := range terms {
			lits = append(lits, lit{t.view, s.upper(t.view)}.not())
		}
		s.addClause(lits...)
	case len(terms) == 1:
		s.addClause(when.not(), lit{terms[0].view ^ 1, -finite.FloorDiv(limit, terms[0].coef)})
	case len(terms) == 2 && terms[0].coef == terms[1].coef:
		a, b, length := terms[0].view, terms[1].view, -finite.FloorDiv(limit, terms[0].coef)
		s.addEdge(edge{when, a, b ^ 1, length})
		s.addEdge(edge{when, b, a ^ 1, length})
	default:
		s.addSum(sum{when: when, terms: terms, limit: limit})
	}
}

func (s *solver) addEdge(e edge) {
	index := int32(len(s.edges))
	s.edges, s.hooks[e.from].edges = append(s.edges, e), append(s.hooks[e.from].edges, index)
	s.guard(e.when, reason{byEdge, index})
	s.refuted = s.refuted || !s.propagateEdge(index)
}

func (s *solver) propagateEdge(index int32) bool {
	e := &s.edges[index]
	switch reach := s.lower[e.from] + e.length; {
	case reach <= s.lower[e.to]:
	case s.holds(e.when):
		return s.set(lit{e.to, reach}, reason{byEdge, index})
	case reach > s.upper(e.to):
		return s.set(e.when.not(), reason{byEdgeFailing, index})
	}
	return true
}

func (s *solver) addSum(c sum) {
	width := func(t product) int64 { return t.coef * (s.upper(t.view) - s.lower[t.view]) }
	sorting.Stable(c.terms, func(a, b product) int { return cmp.Compare(width(b), width(a)) })
	index := int32(len(s.sums))
	c.slack, c.widest = c.limit, width(c.terms[0])
	for _, t := range c.terms {
		c.slack, c.widths = c.slack-t.coef*s.lowerAt(t.view, int32(s.head)), append(c.widths, width(t))
		s.hooks[t.view].terms = append(s.hooks[t.view].terms, occurrence{index, t.coef})
	}
	s.sums = append(s.sums, c)
	s.guard(c.when, reason{bySum, index})
	s.wake(reason{bySum, index})
}

// propagateSum needs all events to have been propagated.
func (s *solver) propagateSum(index int32) bool {
	c := &s.sums[index]
	if s.work += 4; c.slack < 0 {
		return s.set(c.when.not(), reason{bySumFailing, index})
	}
	if !s.holds(c.when) {
		return true
	}
	for i, t := range c.terms {
		if s.work++; c.widths[i] <= c.slack {
			break
		}
		if lower := s.lower[t.view]; t.coef*(s.upper(t.view)-lower) > c.slack {
			s.set(lit{t.view ^ 1, -lower - c.slack/t.coef}, reason{bySum, index})
		}
	}
	return true
}

// explainSum appends bounds from before a place under which the terms, but for
// one view, exceed a limit. What they exceed it by is spent on weaker bounds,
// since those make a learnt clause hold more widely.
func (s *solver) explainSum(out []lit, terms []product, except view, limit int64, place int32) []lit {
	start, excess := len(out), -limit-1
	for _, t := range terms {
		bound := s.lowerAt(t.view, place)
		if out = append(out, lit{t.view, bound}); t.view != except {
			excess += t.coef * bound
		}
	}
	s.work += 4 * int64(len(terms))
	for i := len(terms) - 1; i >= 0; i-- {
		t, l := terms[i], &out[start+i]
		if risen := t.coef * (l.bound - s.lowerAt(t.view, 0)); t.view == except {
			*l = yes()
		} else if risen <= excess {
			*l, excess = yes(), excess-risen
		}
	}
	kept := out[:start]
	for i, l := range out[start:] {
		if coef := terms[i].coef; l != yes() {
			if excess >= coef {
				l.bound, excess = l.bound-excess/coef, excess%coef
			}
			kept = append(kept, l)
		}
	}
	return kept
}

// choice says that a result is at least the least of the options that are still open.
type choice struct {
	result  term
	options []option
	awake   bool
}

type option struct {
	when  lit
	value term
}

func (s *solver) addChoice(c choice) {
	r := reason{byChoice, int32(len(s.choices))}
	s.choices = append(s.choices, c)
	for _, o := range c.options {
		s.guard(o.when.not(), r)
		if v := o.value.view; !s.fixed(v) {
			s.hooks[v].guards = append(s.hooks[v].guards, guard{reason: r, always: true})
		}
	}
	s.wake(r)
}

func (s *solver) propagateChoice(index int32) bool {
	c := &s.choices[index]
	known, least, open := s.least(c.result), int64(0), false
	for _, o := range c.options {
		if s.work += 2; s.fails(o.when) {
			continue
		}
		if value := s.least(o.value); value <= known {
			return true
		} else if !open || value < least {
			least, open = value, true
		}
	}
	return !open || s.set(c.result.atLeast(least), reason{byChoice, index})
}

func (s *solver) least(t term) int64 { return t.coef*s.lower[t.view] + t.offset }
func (s *solver) most(t term) int64  { return t.coef*s.upper(t.view) + t.offset }

// explain appends literals that held before a place on the trail, and from which a constraint gives l.
func (s *solver) explain(out []lit, l lit, why reason, place int32) []lit {
	switch why.cause {
	case byClause:
		c := &s.clauses[why.index]
		for _, other := range c.lits {
			if other.view != l.view {
				out = append(out, other.not())
			}
		}
		s.work += int64(len(c.lits))
	case byEdge:
		e := &s.edges[why.index]
		out = append(out, e.when, lit{e.from, l.bound - e.length})
	case byEdgeFailing:
		e := &s.edges[why.index]
		out = s.explainSum(out, []product{{e.from, 1}, {e.to ^ 1, 1}}, -1, -e.length, place)
	case bySum:
		c := &s.sums[why.index]
		own := c.terms[slices.IndexFunc(c.terms, func(t product) bool { return t.view == l.view^1 })]
		out = s.explainSum(append(out, c.when), c.terms, own.view, c.limit-own.coef*l.not().bound, place)
	case bySumFailing:
		c := &s.sums[why.index]
		out = s.explainSum(out, c.terms, -1, c.limit, place)
	case byChoice:
		c := &s.choices[why.index]
		for _, o := range c.options {
			high := o.value.atLeast(c.result.coef*(l.bound-1) + c.result.offset + 1)
			if s.lowerAt(high.view, place) < high.bound {
				high = o.when.not()
			}
			out = append(out, high)
		}
		s.work += 4 * int64(len(c.options))
	}
	return out
}
