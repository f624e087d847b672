package sat

import "github.com/cegio/cegio/internal/proof/lrat"

// prover turns the solver's steps into lemmas with hints. The hints are found
// after the fact, from the trail or from the resolved clauses, so the search
// itself is the same with and without a proof.
type prover struct {
	sink   Proof
	lemmas int64
	units  []lrat.ID // by variable: the unit clause of its root value
	proved int       // length of the root trail's prefix that has its units

	met     []bool // by variable: needs no further hint in this lemma
	metList []variable
	hints   []lrat.ID
	stack   []visit
	lits    []int32
}

// visit is a clause whose literals before next have been explained.
type visit struct {
	clause ref
	next   int32
}

func (p *prover) grow(n int) { p.units, p.met = extend(p.units, n), extend(p.met, n) }

// meet reports whether v is new to this lemma.
func (p *prover) meet(v variable) bool {
	if p.met[v] {
		return false
	}
	p.met[v] = true
	p.metList = append(p.metList, v)
	return true
}

// emit sends a lemma with the hints gathered since the last one.
func (p *prover) emit(lits []lit) lrat.ID {
	p.lits = p.lits[:0]
	for _, l := range lits {
		p.lits = append(p.lits, int32(l.dimacs()))
	}
	p.sink.AddLemma(p.lits, p.hints)
	for _, v := range p.metList {
		p.met[v] = false
	}
	p.hints, p.metList = p.hints[:0], p.metList[:0]
	p.lemmas++
	return lrat.Lemma(p.lemmas)
}

// proveUnits gives each literal that was propagated at the root a unit lemma.
func (s *CDCL) proveUnits() {
	p := s.proof
	if p == nil {
		return
	}
	for root := s.rootTrail(); p.proved < len(root); p.proved++ {
		v := root[p.proved].variable()
		reason := s.vars[v].reason
		if reason == noClause {
			continue
		}
		for _, l := range s.arena.lits(reason) {
			if l.variable() != v {
				p.hints = append(p.hints, p.units[l.variable()])
			}
		}
		p.hints = append(p.hints, s.arena.id(reason))
		p.units[v] = p.emit(root[p.proved : p.proved+1])
	}
}

// hintUnits adds the hints for those of lits that are false at the root.
func (s *CDCL) hintUnits(lits []lit) {
	p := s.proof
	if p == nil {
		return
	}
	s.proveUnits()
	for _, l := range lits {
		if s.rootValue(l) == isFalse && p.meet(l.variable()) {
			p.hints = append(p.hints, p.units[l.variable()])
		}
	}
}

// proveByClauses proves a lemma that is one clause, or the resolvent of two,
// less the literals that are false at the root.
func (s *CDCL) proveByClauses(lemma []lit, clauses ...ref) lrat.ID {
	if s.proof == nil {
		return 0
	}
	for _, c := range clauses {
		s.hintUnits(s.arena.lits(c))
		s.proof.hints = append(s.proof.hints, s.arena.id(c))
	}
	return s.proof.emit(lemma)
}

// proveByTrail proves a lemma whose variables cut all paths of reasons from the
// decisions to the clause last. A depth-first walk lists each reason after those
// that it depends on.
func (s *CDCL) proveByTrail(lemma []lit, last ref) lrat.ID {
	p := s.proof
	if p == nil {
		return 0
	}
	s.proveUnits()
	for _, l := range lemma {
		p.meet(l.variable())
	}
	p.stack = append(p.stack, visit{clause: last})
	for len(p.stack) > 0 {
		top := &p.stack[len(p.stack)-1]
		if reason := s.nextReason(top); reason != noClause {
			p.stack = append(p.stack, visit{clause: reason})
			continue
		}
		p.hints = append(p.hints, s.arena.id(top.clause))
		p.stack = p.stack[:len(p.stack)-1]
	}
	return p.emit(lemma)
}

// nextReason advances a visit to a literal whose reason is not yet a hint.
func (s *CDCL) nextReason(at *visit) ref {
	p := s.proof
	for _, l := range s.arena.lits(at.clause)[at.next:] {
		at.next++
		if v := l.variable(); p.meet(v) {
			if s.vars[v].level > 0 {
				return s.vars[v].reason
			}
			p.hints = append(p.hints, p.units[v])
		}
	}
	return noClause
}
