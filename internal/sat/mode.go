package sat

const (
	// firstModeConflicts is the length of the first focused spell, whose ticks
	// become the unit for all later ones.
	firstModeConflicts = 1000
	// A stable spell is from 1/maxShare to maxShare times as long as a focused one.
	maxShare = 8
	// evenShare is the share, before those limits, of a stable mode that yields as
	// much as the focused one. It is high since that mode also finds the models,
	// and its rare restarts raise its glue even where it does well.
	evenShare = 24
)

// mode alternates between a focused search, which is good at refuting, and a
// stable one, which is good at finding models (Oh). The spells are measured in
// ticks and grow quadratically.
//
// Either mode can be many times slower than the other at refuting a circuit, so
// no fixed split suits all. A clause of glue g rules out about 2^-g of the space
// of decisions, as a leaf at depth g does in Knuth's estimate of a search tree.
// The sum of that for each tick is a mode's yield, and the stable mode's share
// falls with the square of its yield beside the focused mode's.
type mode struct {
	stable   bool
	switches int64
	unit     int64
	since    int64 // search ticks at the start of the spell
	until    int64 // and at its end

	focusedYield, stableYield yield
}

// yield is what all the spells of a mode have learnt, and at what cost.
type yield struct {
	space float64
	ticks int64
}

func (m *mode) current() *yield {
	if m.stable {
		return &m.stableYield
	}
	return &m.focusedYield
}

// observe credits the running mode with a learnt clause.
func (m *mode) observe(glue int) { m.current().space += 1 / float64(int64(1)<<min(glue, 62)) }

// stableShare returns how many times longer than a focused spell the next stable one is.
func (m *mode) stableShare() float64 {
	stable, focused := m.stableYield, m.focusedYield
	if stable.ticks == 0 || focused.space == 0 {
		return maxShare
	}
	ratio := stable.space / focused.space * float64(focused.ticks) / float64(stable.ticks)
	return max(1.0/maxShare, min(maxShare, evenShare*ratio*ratio))
}

func (s *CDCL) shouldSwitchMode() bool {
	if s.style.modes != alternating {
		return false
	}
	if s.mode.switches == 0 {
		return s.stats.Conflicts >= s.style.scaled(firstModeConflicts)
	}
	return s.searchTicks() >= s.mode.until
}

func (s *CDCL) switchMode() {
	s.backtrack(int32(len(s.assumptions)))
	m := &s.mode
	if m.switches == 0 {
		m.unit = s.searchTicks()
	}
	m.current().ticks += s.searchTicks() - m.since
	m.switches++
	m.stable = !m.stable
	round := m.switches/2 + 1
	spell := m.unit * round * round
	if m.stable {
		spell = int64(float64(spell) * m.stableShare())
	}
	m.since, m.until = s.searchTicks(), s.searchTicks()+spell
	s.restarts.u, s.restarts.v, s.restarts.last = 1, 1, s.stats.Conflicts
	s.queue.next = s.queue.front
	if !m.stable {
		return
	}
	for v := s.queue.front; v != 0; v = s.queue.links[v].older {
		if s.decidable(v) {
			s.heap.push(v)
		}
	}
}
