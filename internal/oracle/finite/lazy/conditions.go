package lazy

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// maxListed is the most values for which equality is taken value by value.
const maxListed = 64

// literal returns a literal that implies that a condition holds, or that it fails.
func (e *encoder) literal(id finite.ID, holds bool) lit {
	n := &e.model.Nodes[id]
	if n.Op == finite.Not {
		return e.literal(n.Args[0], !holds)
	}
	d, l := notAbove, e.truths[id]
	if !holds {
		d = notBelow
	}
	if l == yes() {
		if e.plain(n) {
			l, e.defined[id] = e.test(n), exactly
		} else {
			l = e.newBoolean()
		}
		e.truths[id] = l
	}
	if !holds {
		l = l.not()
	}
	if e.defined[id]&d == 0 {
		e.defined[id] |= d
		e.enforce(l, id, holds)
	}
	return l
}

// plain reports whether a condition compares one term with a constant.
func (e *encoder) plain(n *finite.Node) bool {
	if n.Op != finite.AtMost && n.Op != finite.Equal {
		return false
	}
	a := &e.model.Nodes[n.Args[0]]
	return a.Op != finite.Sum || len(a.Args) == 1
}

func (e *encoder) test(n *finite.Node) lit {
	t := e.number(n.Args[0], exactly)
	if n.Op == finite.Equal {
		return e.equal(t, n.K)
	}
	return t.atMost(n.K)
}

// enforce makes a literal imply that a condition holds, or that it fails.
func (e *encoder) enforce(when lit, id finite.ID, holds bool) {
	switch n := &e.model.Nodes[id]; {
	case e.full():
	case n.Op == finite.Not:
		e.enforce(when, n.Args[0], !holds)
	case n.Op == finite.AtMost && holds:
		e.addAtMost(when, e.form(n.Args[0], notBelow).minus(form{}, -n.K))
	case n.Op == finite.AtMost:
		e.addAtMost(when, form{}.minus(e.form(n.Args[0], notAbove), n.K+1))
	case n.Op == finite.Equal && holds:
		e.addZero(when, e.form(n.Args[0], exactly).minus(form{}, -n.K))
	case n.Op == finite.Equal:
		e.addNonZero(when, e.form(n.Args[0], exactly).minus(form{}, -n.K))
	case n.Op == finite.Distinct:
		e.enforceDistinct(when, n, holds)
	case (n.Op == finite.And) == holds:
		for _, a := range n.Args {
			if e.private(a) {
				e.enforce(when, a, holds)
			} else {
				e.addClause(when.not(), e.literal(a, holds))
			}
		}
	case e.holds(when) && len(n.Args) == 2 && e.private(n.Args[0]) && e.private(n.Args[1]):
		// One variable says which of two tasks comes first.
		first := e.literal(n.Args[0], holds)
		e.enforce(first.not(), n.Args[1], holds)
	default:
		lits := []lit{when.not()}
		for _, a := range n.Args {
			lits = append(lits, e.literal(a, holds))
		}
		e.addClause(lits...)
	}
}

// private reports whether a condition has one use, and no literal of its own yet.
func (e *encoder) private(id finite.ID) bool {
	n := &e.model.Nodes[id]
	return e.uses[id] == 1 && !e.plain(n) && (n.Op != finite.Not || e.private(n.Args[0]))
}

func (e *encoder) addZero(when lit, f form) {
	e.addAtMost(when, f)
	e.addAtMost(when, form{}.minus(f, 0))
	if a, b, ok := e.listedPair(f); ok && e.most(a)-e.least(a) > a.coef {
		for _, pair := range [...][2]term{{a, b}, {b, a}} {
			for k := e.least(pair[0]); k <= e.most(pair[0]); k += pair[0].coef {
				e.addClause(when.not(), e.equal(pair[0], k).not(), e.equal(pair[1], k))
			}
		}
	}
}

func (e *encoder) addNonZero(when lit, f form) {
	if terms, limit := f.merged(); len(terms) == 1 {
		e.addClause(when.not(), e.equal(term{product: terms[0]}, limit).not())
		return
	}
	if a, b, ok := e.listedPair(f); ok {
		for k := e.least(a); k <= e.most(a); k += a.coef {
			e.addClause(when.not(), e.equal(a, k).not(), e.equal(b, k).not())
		}
		return
	}
	below := e.newBoolean()
	above := below.not()
	if !e.holds(when) {
		above = e.newBoolean()
		e.addClause(when.not(), below, above)
	}
	e.addAtMost(below, f.minus(form{}, 1))
	e.addAtMost(above, form{}.minus(f, 1))
}

// listedPair writes a form as a - b for two terms with few values.
func (e *encoder) listedPair(f form) (a, b term, ok bool) {
	terms, limit := f.merged()
	if len(terms) != 2 || slices.ContainsFunc(terms, func(t product) bool { return e.upper(t.view)-e.lower[t.view] >= maxListed }) {
		return a, b, false
	}
	return term{terms[0], -limit}, term{product: terms[1]}.times(-1), true
}

func (e *encoder) enforceDistinct(when lit, n *finite.Node, holds bool) {
	terms := make([]term, len(n.Args))
	lo, hi := int64(finite.Limit), int64(-finite.Limit)
	for i, a := range n.Args {
		terms[i] = e.number(a, exactly)
		lo, hi = min(lo, e.least(terms[i])), max(hi, e.most(terms[i]))
	}
	if holds && hi-lo < max(maxListed, 4*int64(len(terms))) {
		e.addValuesOnce(when, terms, lo, hi)
		return
	}
	clashes := []lit{when.not()}
	for i := 0; i < len(terms) && !e.full(); i++ {
		for _, other := range terms[:i] {
			if gap := terms[i].form().minus(other.form(), 0); holds {
				e.addNonZero(when, gap)
			} else {
				clashes = append(clashes, e.newBoolean())
				e.addZero(clashes[len(clashes)-1], gap)
			}
		}
	}
	if !holds {
		e.addClause(clashes...)
	}
}

// addValuesOnce lets at most one term take each value from lo to hi, and at least one if there are no more values than terms.
func (e *encoder) addValuesOnce(when lit, terms []term, lo, hi int64) {
	for k := lo; k <= hi && !e.full(); k++ {
		takers, count := []lit{when.not()}, form{offset: -1}
		for _, t := range terms {
			l := e.equal(t, k)
			takers, count = append(takers, l), count.plus(1, e.counted(l).form())
		}
		if e.addAtMost(when, count); hi-lo < int64(len(terms)) {
			e.addClause(takers...)
		}
	}
}

// counted returns a term that is 1 where a literal holds, and else 0.
func (e *encoder) counted(l lit) term {
	switch {
	case e.holds(l):
		return constant(1)
	case e.fails(l):
		return constant(0)
	case e.lowerAt(l.view, 0)+e.lowerAt(l.view^1, 0) != -1:
		flag, ok := e.flags[l]
		if !ok {
			flag = e.newBoolean()
			e.flags[l] = flag
			e.addClause(flag.not(), l)
			e.addClause(flag, l.not())
		}
		l = flag
	}
	return term{product{l.view, 1}, 1 - l.bound}
}
