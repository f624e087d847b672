package sat

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/proof/wire"
)

// An image is a solver as it would be after a restart. Its learnt clauses alone would
// not do: a solver that must simplify its formula again, and find out again which
// variables and which mode suit it, took 40% longer over five breaks.

var errImage = errors.New("sat: the image does not fit")

func (s *CDCL) counters() []*int64 {
	m, sc := &s.mode, &s.schedule
	return []*int64{
		&s.stats.Conflicts, &s.stats.Decisions, &s.stats.Propagations, &s.stats.Ticks,
		&m.switches, &m.unit, &m.since, &m.until, &m.focusedYield.ticks, &m.stableYield.ticks,
		&sc.rounds, &sc.last, &sc.searched, &sc.spent, &s.reducer.rounds, &s.reducer.last, &s.reducer.searched,
		&s.phases.rounds, &s.phases.last, &s.restarts.last, &s.restarts.u, &s.restarts.v,
	}
}

func (s *CDCL) averages() []*float64 {
	return []*float64{&s.mode.focusedYield.space, &s.mode.stableYield.space, &s.restarts.fast, &s.restarts.slow, &s.restarts.samples, &s.heap.increment}
}

func (p *phases) all() [4][]truth { return [...][]truth{p.saved, p.target, p.best, p.suggested} }

// Image returns all that the solver knows, for Restore. It changes nothing.
func (s *CDCL) Image() []byte {
	b := wire.AppendCount(wire.AppendCount(wire.AppendFlag(nil, s.mode.stable), s.schedule.growth), s.numVars())
	for _, n := range s.counters() {
		b = binary.AppendVarint(b, *n)
	}
	for _, x := range s.averages() {
		b = wire.AppendFloat(b, *x)
	}
	pivots := make([]variable, len(s.archive.entries))
	for v := variable(1); int(v) <= s.numVars(); v++ {
		b = wire.AppendFloat(append(b, byte(s.flags[v])), s.heap.scores[v])
		for _, values := range s.phases.all() {
			b = append(b, byte(values[v]-isFalse))
		}
		if s.flags[v]&eliminated != 0 {
			pivots[s.archive.entryOf[v]] = v
		}
	}
	var order []lit
	for v := s.queue.front; v != 0; v = s.queue.links[v].older {
		order = append(order, v.positive())
	}
	b = appendLits(b, order)
	for i, e := range s.archive.entries {
		if pivots[i] != 0 {
			b = wire.AppendCount(b, int(pivots[i]))
			for c := e.start; c < e.end; c = s.archive.clauses.after(c) {
				b = appendLits(b, s.archive.clauses.lits(c))
			}
			b = appendLits(b, nil)
		}
	}
	b = wire.AppendCount(b, 0)
	for c := range s.arena.live() {
		b = appendLits(binary.AppendUvarint(b, uint64(s.arena.info(c))), s.arena.lits(c))
	}
	for _, l := range s.rootTrail() {
		b = appendLits(append(b, 0), []lit{l})
	}
	if s.refuted {
		b = appendLits(append(b, 0), nil)
	}
	return b
}

func appendLits(b []byte, lits []lit) []byte {
	b = wire.AppendCount(b, len(lits))
	for _, l := range lits {
		b = binary.AppendUvarint(b, uint64(l))
	}
	return b
}

// Restore returns a solver that goes on from an Image with at most so many variables. It
// returns nil if the bytes are no such image, or if the options ask for a proof.
func Restore(opts Options, image []byte, variables int) *CDCL {
	s, r := New(opts), wire.FromBytes(image, errImage)
	stable, growth, count := r.Flag(), r.Count(), r.Count()
	if opts.Proof != nil || count > variables {
		return nil
	}
	if s.schedule.growth = min(growth, maxGrowth); s.style.modes == alternating {
		s.mode.stable = stable
	}
	for _, n := range s.counters() {
		*n = r.Signed()
		r.Require(*n >= 0 && *n < 1<<58)
	}
	for _, x := range s.averages() {
		*x = readScore(r)
	}
	s.growTo(variable(count))
	flags := s.readVariables(r)
	for _, l := range slices.Backward(s.readLits(r)) {
		s.queue.moveToFront(l.variable())
	}
	s.readArchive(r, flags)
	for r.Err == nil && !r.AtEnd() && !s.refuted {
		i, lits := info(r.Unsigned())&^(garbage|archived), s.readLits(r)
		if r.Require(s.allActive(lits)); r.Err == nil {
			s.insert(lits, i, 0)
		}
	}
	if r.Err != nil || !slices.EqualFunc(s.flags[1:], flags[1:], func(f, g varFlags) bool { return f&inactive == g&inactive }) {
		return nil
	}
	s.flags, s.queue.next, s.phases.hasTarget = flags, s.queue.front, true
	return s
}

func readScore(r *wire.Reader) float64 {
	x := r.Float()
	r.Require(x >= 0 && x < math.Inf(1))
	return x
}

// readVariables makes active those that were, and returns the flags that all should end up with.
func (s *CDCL) readVariables(r *wire.Reader) []varFlags {
	flags := make([]varFlags, len(s.flags))
	for v := variable(1); int(v) <= s.numVars() && r.Err == nil; v++ {
		flags[v], s.heap.scores[v] = varFlags(r.Byte()), readScore(r)
		for _, values := range s.phases.all() {
			values[v] = truth(r.Byte()%3) + isFalse
		}
		if r.Require(s.phases.saved[v] != unassigned); flags[v]&inactive == 0 {
			s.enliven(v)
		}
	}
	return flags
}

// readLits reads literals of distinct variables into the scratch space.
func (s *CDCL) readLits(r *wire.Reader) []lit {
	lits := s.scratch[:0]
	for range r.Each {
		l := lit(r.Count())
		if r.Require(l.variable() > 0 && int(l.variable()) <= s.numVars() && !s.marked[l] && !s.marked[l.not()]); r.Err == nil {
			s.marked[l], lits = true, append(lits, l)
		}
	}
	s.setMarks(lits, false)
	s.scratch = lits
	return lits
}

func (s *CDCL) readArchive(r *wire.Reader, flags []varFlags) {
	a := &s.archive
	a.entryOf = map[variable]int{}
	for v := variable(r.Count()); v != 0; v = variable(r.Count()) {
		if r.Require(int(v) <= s.numVars() && s.flags[v] == unused); r.Err != nil {
			return
		}
		start := a.clauses.end()
		for lits := s.readLits(r); len(lits) > 0 && r.Err == nil; lits = s.readLits(r) {
			r.Require(lits[0].variable() == v && !slices.ContainsFunc(lits, func(l lit) bool { return flags[l.variable()]&unused != 0 }))
			a.clauses.add(lits, 0, 0)
		}
		s.flags[v], a.entryOf[v] = eliminated, len(a.entries)
		a.entries = append(a.entries, archiveEntry{start, a.clauses.end()})
	}
}
