package lazy

import (
	"math/bits"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	// restartUnit is the conflicts of the shortest run between restarts.
	restartUnit = 64
	// firstReduction is the conflicts before learnt clauses are first thinned out. The gaps grow.
	firstReduction = 2000
)

// Search is lazy clause generation on one model. It tries the values of the best
// point first (Demirović, Chu and Stuckey), and spends some runs on its neighbourhoods.
type Search struct {
	*encoder
	source    *finite.Model
	objective term
	share     float64
	cut       int64
	rising    []bool // per variable of the model: the objective falls as it rises

	best    []int64 // the point that targets come from
	targets []int64 // per variable, its value at that point, or -1

	runs, runEnd          int64
	reductions, reduction int64
	neighbourhood
}

// New returns a Search that encodes the model when it first advances.
func New(m *finite.Model) *Search { return &Search{source: m, share: shareOf(m)} }

// shareOf is large for disjunctions over wide variables, where a circuit is at its worst. It is
// less for a long sum, which propagation bounds poorly, and little where there are only Booleans or no choices.
func shareOf(m *finite.Model) float64 {
	const fewTerms = 4
	var widest int64
	for v := range finite.ID(m.Vars) {
		widest = max(widest, m.Size(v))
	}
	has := func(ops ...finite.Op) bool {
		return slices.ContainsFunc(m.Nodes, func(n finite.Node) bool { return slices.Contains(ops, n.Op) })
	}
	switch _, terms := m.Terms(m.Objective); {
	case widest <= 2 || !has(finite.Or, finite.Distinct, finite.Equal, finite.Element):
		return 1.0 / 16
	case widest > maxBranched && has(finite.Or):
		return 4
	case len(terms) <= fewTerms:
		return 1
	}
	return 0.5
}

// Share implements finite.Search.
func (s *Search) Share() float64 { return s.share }

func (s *Search) encode() {
	m := s.source.Strengthened()
	s.encoder, s.cut, s.reduction, s.rising = newEncoder(m), finite.Limit+1, firstReduction, make([]bool, m.Vars)
	for _, c := range m.Constraints {
		s.enforce(yes(), c, true)
	}
	s.addMachines()
	s.objective = s.number(m.Objective, notBelow)
	_, terms := m.Terms(m.Objective)
	for _, t := range terms {
		if m.IsVar(t.Node) {
			s.rising[t.Node] = t.Coef < 0
		}
	}
	for v, rising := range s.rising {
		if x := s.numbers[v].view; rising {
			s.saved[x.variable()] = s.upper(x)
		}
	}
	s.work += 20 * int64(len(m.Nodes)+len(s.lower)+len(s.edges))
}

// Advance implements finite.Search.
func (s *Search) Advance(state *finite.State) {
	if s.encoder == nil {
		s.encode()
	}
	for !s.refused && !s.crept && state.Busy() {
		s.step(state)
		if state.Work, s.work = state.Work+s.work, 0; s.refuted {
			state.Exhaust()
		}
	}
	if s.refused || s.crept {
		s.share, s.encoder = 0, nil
	}
}

// step learns one clause or makes one decision.
func (s *Search) step(state *finite.State) {
	if state.Cut < s.cut {
		s.cut = state.Cut
		s.backtrack(0)
		s.addClause(s.objective.atMost(s.cut))
		s.aimAt(state.Best)
	}
	switch {
	case s.refuted:
	case !s.propagate():
		s.learn()
	case s.crept:
	case s.conflicts >= s.runEnd && len(s.levels) > 0:
		s.backtrack(0)
	case s.conflicts >= s.runEnd:
		s.restart()
	default:
		if len(s.levels) == 0 {
			state.Raise(s.least(s.objective))
		}
		if !s.keepNeighbourhood() && !s.branch() {
			// Every constraint holds, so this only guards against a fault.
			s.refused = !state.Offer(s.point())
		}
	}
}

// restart begins a run, whose length follows Luby's sequence unless it searches a neighbourhood.
func (s *Search) restart() {
	if s.conflicts >= s.reduction {
		s.reductions++
		s.reduction = s.conflicts + firstReduction + 100*s.reductions
		s.reduce()
	}
	if s.runEnd = s.conflicts + restartUnit; s.nextNeighbourhood() {
		return
	}
	s.runs++
	i := uint64(s.runs)
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	s.runEnd = s.conflicts + restartUnit*int64(i+1)/2
}

// branch makes a decision, unless every variable has its value.
func (s *Search) branch() bool {
	for ; len(s.heap) > 0; s.pop() {
		v := s.heap[0]
		x, value := view(2*v), s.saved[v]
		if s.work += 10; s.fixed(x) {
			continue
		}
		if s.targets != nil && s.targets[v] >= 0 {
			value = s.targets[v]
		}
		if value > s.lower[x] {
			s.decide(lit{x, min(value, s.upper(x))})
		} else {
			s.decide(lit{x ^ 1, -s.lower[x]})
		}
		return true
	}
	for x := view(2); int(x) < len(s.lower); x += 2 {
		if s.work++; s.fixed(x) {
			continue
		}
		if v := int(x.variable()) - 1; v >= len(s.rising) || !s.rising[v] {
			x ^= 1
		}
		s.decide(lit{x, s.upper(x)})
		return true
	}
	return false
}

func (s *Search) point() []int64 {
	point := make([]int64, s.model.Vars)
	for v := range point {
		point[v] = s.least(s.numbers[v])
	}
	return point
}

// aimAt works out the targets for a point.
func (s *Search) aimAt(point []int64) {
	if point == nil {
		return
	}
	s.best, s.targets = s.model.Canonical(point), padded(s.targets, len(s.saved))
	for v := range s.targets {
		s.targets[v] = -1
	}
	at := finite.NewEvaluator(s.model)
	at.Move(s.best)
	for id := range finite.ID(len(s.model.Nodes)) {
		if t := s.numbers[id]; t.coef != 0 {
			s.targets[t.view.variable()] = at.Value(id) - t.offset
		} else if l := s.truths[id]; l != yes() && !s.plain(&s.model.Nodes[id]) {
			s.targets[l.view.variable()] = at.Value(id)
		}
	}
	for _, q := range s.values {
		if s.targets[q.flag.variable()] = 0; s.targets[q.of.variable()] == q.value {
			s.targets[q.flag.variable()] = 1
		}
	}
	s.work += at.Work + 3*int64(len(s.model.Nodes))
	s.improved()
}
