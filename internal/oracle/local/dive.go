package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Rounding all whole variables at once seldom leaves a feasible point. So they
// are fixed one by one, the surest first, and propagation says what follows
// (Achterberg, Berthold and Hendel). Where the relaxation is solved again on the
// way, that is nonlinear diving (Bonami and Gonçalves). Propagation also finds
// the real variables that are switched off, and the rows that can no longer fail.

// diver is the state of a search by the barrier method.
type diver struct {
	bounder   *bound.Bounder
	enclosure *bound.Enclosure
	box       bound.Box
	cut       float64
	dives     int
}

// dive is Improve by the barrier method. It reports whether x is then feasible.
func (s *Search) dive(x []float64, cut float64) bool {
	if s.bounder == nil {
		s.bounder, s.enclosure = bound.NewBounder(s.tape), bound.NewEnclosure(s.tape)
	}
	s.dives++
	if s.box, s.cut = s.tape.Domain(), cut; !s.propagate() {
		return false
	}
	// A large mu finds its way from anywhere, and a small one stays near the start.
	mu := [...]float64{1e-3, 1e-1, 1e-5, 1e-2}[s.dives%4]
	if !s.fixWhole(x) {
		return false
	}
	b, ok := s.solveWithin(x, mu, leastMu)
	// Scales from a start where the objective was far steeper leave the point short of the minimum.
	for tries := 0; ok && tries < 3 && b.hasFlattened(); tries++ {
		b, ok = s.solveWithin(x, mu, leastMu)
	}
	return ok && s.land(b)
}

func (s *Search) propagate() bool {
	s.bounder.Load(s.box, s.cut)
	open := s.bounder.Apply(bound.Step{Kind: bound.Propagate})
	s.work, s.bounder.Work = s.work+s.bounder.Work, 0
	return open
}

// solveWithin minimizes over the box, with its whole variables taken as real.
func (s *Search) solveWithin(x []float64, mu, finalMu float64) (*barrier, bool) {
	for v, r := range s.box {
		s.lo[v], s.hi[v] = tidy(r, s.problem.Vars[v].Lo, s.problem.Vars[v].Hi)
		x[v] = max(s.lo[v], min(s.hi[v], x[v]))
	}
	s.enclosure.Over(s.box, nil)
	rows, _ := s.rowsOf(s.problem.Constraints)
	rows = slices.DeleteFunc(rows, func(r row) bool {
		value := s.enclosure.Value(r.node)
		return !r.equality && (r.scale > 0 && value.Hi < r.target || r.scale < 0 && value.Lo > r.target)
	})
	p := newProgram(&s.model, rows, s.lo, s.hi)
	if p == nil {
		s.sparse = false
		return nil, false
	}
	return s.minimize(p, x, mu, finalMu, s.cut)
}

// tidy undoes the outward rounding of a range within lo and hi, where its ends
// are all but short decimals. A range of a few rounding errors becomes a point.
func tidy(r bound.Interval, lo, hi float64) (from, to float64) {
	short := func(x float64) float64 {
		if y := math.Round(x*1e6) / 1e6; math.Abs(x-y) <= 1e-14*max(math.Abs(x), min(1, hi-lo)) {
			return max(lo, min(hi, y))
		}
		return max(-math.MaxFloat64, min(math.MaxFloat64, x))
	}
	if from, to = short(r.Lo), short(r.Hi); to-from <= 1e-14*math.Abs(to) {
		from = short(r.Mid())
		to = from
	}
	return from, to
}

// fixWhole narrows the box until no whole variable has a choice, and fails at a dead end.
func (s *Search) fixWhole(x []float64) bool {
	open := s.openWhole(x)
	fractions := func() int {
		return len(slices.DeleteFunc(slices.Clone(open), func(v int) bool { return isWhole(x[v]) }))
	}
	if fractions() == 0 {
		if fixed := s.fix(x, open...); fixed || s.dives%4 > 0 && !math.IsInf(s.cut, 1) {
			return fixed
		}
	}
	// Every other dive solves relaxations, each time after a third of the fractions.
	const maxRelaxations = 12
	relaxations, due, batch := maxRelaxations*(s.dives%2), 0, 8
	for len(open) > 0 && !s.tired() {
		if due <= 0 && relaxations > 0 {
			if _, ok := s.solveWithin(x, 1e-2, 1e-6); !ok {
				return false
			}
			open = s.openWhole(x)
			if relaxations, due = relaxations-1, (fractions()+2)/3; due == 0 && s.fix(x, open...) {
				return true
			}
		}
		// Those that are whole already go in batches, which grow until one fails.
		whole := 0
		for whole < min(batch, len(open)) && isWhole(x[open[whole]]) && s.box[open[whole]].Contains(math.Round(x[open[whole]])) {
			whole++
		}
		switch {
		case whole > 1 && s.fix(x, open[:whole]...):
			batch *= 2
		case whole > 1:
			batch = whole / 2
		case !s.fixNear(x, open[0]):
			return false
		case whole == 0:
			due--
		default:
			batch = 2
		}
		open = slices.DeleteFunc(open, func(v int) bool { return s.box[v].IsPoint() })
	}
	return len(open) == 0
}

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-4 }

// openWhole lists the whole variables that have a choice. Those that x has least
// below a value come first, and those at their lowest last: a 1 decides more than a 0.
func (s *Search) openWhole(x []float64) (open []int) {
	for v, r := range s.box {
		if x[v] = max(r.Lo, min(r.Hi, x[v])); s.problem.Vars[v].Whole && !r.IsPoint() {
			open = append(open, v)
		}
	}
	doubt := func(v int) float64 {
		if above := x[v] - s.box[v].Lo; above < 0.5 {
			return 1 - above
		}
		return math.Abs(x[v] - math.Round(x[v]))
	}
	sorting.Stable(open, func(v, w int) int { return cmp.Compare(doubt(v), doubt(w)) })
	return open
}

// fixNear fixes a variable at the nearest value, or else keeps to the other side of that.
// Now and then the nearest value is passed over for the one above.
func (s *Search) fixNear(x []float64, v int) bool {
	if x[v] = max(s.box[v].Lo, min(s.box[v].Hi, x[v])); s.dives%8 < 4 {
		x[v] = min(s.box[v].Hi, x[v]+0.499)
	}
	if s.fix(x, v) {
		return true
	}
	r, failed := &s.box[v], math.Round(x[v])
	if failed == r.Lo || failed < r.Hi && x[v] > failed {
		r.Lo = failed + 1
	} else {
		r.Hi = failed - 1
	}
	return s.propagate()
}

// fix rounds some variables, unless propagation refutes that.
func (s *Search) fix(x []float64, vars ...int) bool {
	before := s.box.Copy()
	for _, v := range vars {
		s.box[v] = interval.Point(math.Round(x[v]))
	}
	if len(vars) > 0 && !s.propagate() {
		s.box = before
		return false
	}
	return true
}

// suitsBarrier reports whether all constraints are comparisons, and no step has a real variable beneath it.
func (s *Search) suitsBarrier() bool {
	if _, ok := s.rowsOf(s.problem.Constraints); !ok || !s.real || len(s.sides) == 0 {
		return false
	}
	moves := make([]bool, len(s.nodes))
	for id, n := range s.nodes {
		moves[id] = n.Op == expr.Var && !s.problem.Vars[n.N].Whole || slices.ContainsFunc(n.Args, func(a expr.ID) bool { return moves[a] })
		if moves[id] && (n.Op == expr.Floor || n.Op == expr.Mod) {
			return false
		}
	}
	return true
}
