package oracle

import (
	"math/big"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/sat"
)

const (
	precisionStep = 8
	maxPrecision  = 106
	// firstPatience is how many spurious models the first precision is allowed.
	firstPatience = 24
	// firstClauseLimit bounds the circuit that the auto engine tries first; it doubles when missed.
	firstClauseLimit = 1 << 20
)

// encoding says which circuit the provers build. Those with the same edition
// make the same first calls, so their variables agree and they can share clauses.
type encoding struct {
	edition   int
	precision int
	hull      bound.Box // holds all open cubes
	box       bound.Box // the hull, narrowed; nil if nothing is left
	ceiling   *big.Rat
	exchange  *sat.Exchange
	division  *division
	saved     *savedCircuit // what an earlier run has learnt about this edition, or nil

	outdated    bool  // the next prover to look starts a new edition
	spurious    int   // models at this precision that were no counterexamples
	cost        int64 // the work of building it
	checked     int64 // the provers' work when the box was last reconsidered
	clauseLimit int
}

// currentEncoding returns the encoding to use, after renewing it if that is due.
func (o *Oracle) currentEncoding() encoding {
	o.mu.Lock()
	defer o.mu.Unlock()
	e := &o.encoding
	if e.edition == 0 {
		e.precision, e.outdated, e.clauseLimit = query.FirstPrecision, true, firstClauseLimit
	}
	// The objective's gates come with the first threshold, and only then can they be shared.
	e.outdated = e.outdated || e.ceiling == nil && o.ceiling != nil && o.Threads > 1
	if !e.outdated && (o.Engine != Auto || o.plan.satSpent < e.checked+max(2*e.cost, e.checked/4)) {
		return *e
	}
	hull, box := o.domain.Copy(), o.domain.Copy()
	if o.Engine == Auto {
		if hull, box = o.tree.hull(o.cut), nil; hull != nil {
			box = query.Narrowed(o.tape, hull, o.cut)
		}
	}
	if e.checked = o.plan.satSpent; e.outdated || box != nil && muchSmaller(box, e.box) {
		e.edition++
		e.hull, e.box, e.ceiling, e.outdated = hull, box, o.ceiling, false
		e.exchange, e.division, e.saved = nil, nil, nil
	}
	return *e
}

// muchSmaller reports whether a box saves enough to give up the clauses learnt on the old one.
func muchSmaller(box, old bound.Box) bool {
	saved := 0.0
	for v, x := range box {
		saved += roughLog((old[v].Hi - old[v].Lo + 1) / (x.Hi - x.Lo + 1))
	}
	return saved >= max(4, 0.75*float64(len(box)))
}

// noteSpurious counts a model that was no counterexample, and asks for more precision when that recurs.
func (o *Oracle) noteSpurious(edition int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	e := &o.encoding
	if edition != e.edition || e.precision >= maxPrecision {
		return
	}
	if e.spurious++; e.spurious >= firstPatience<<min(6, (e.precision-query.FirstPrecision)/precisionStep) {
		e.precision, e.spurious, e.outdated = e.precision+precisionStep, 0, true
	}
}

// join ties a prover to the others of its edition.
func (o *Oracle) join(p *prover) *sat.Port {
	o.mu.Lock()
	defer o.mu.Unlock()
	e := &o.encoding
	if o.Threads <= 1 || p.edition != e.edition {
		return nil
	}
	if e.exchange == nil {
		e.exchange = sat.NewExchange(p.formula.Vars())
		e.division = &division{variables: p.formula.Vars(), open: []*portion{{}}}
	}
	p.division = e.division
	return e.exchange.Port()
}
