package sat

const (
	// firstModeConflicts is the length of the first focused spell, whose ticks
	// become the unit for all later ones.
	firstModeConflicts = 1000
	// stableShare is how many times longer the stable spells are. On arithmetic
	// circuits that mode is the better one at refuting too.
	stableShare = 8
)

// mode alternates between a focused search, which is good at refuting, and a
// stable one, which is good at finding models (Oh). The spells are measured in
// ticks and grow quadratically.
type mode struct {
	stable   bool
	switches int64
	unit     int64
	until    int64 // search ticks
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
	m.switches++
	m.stable = !m.stable
	round := m.switches/2 + 1
	spell := m.unit * round * round
	if m.stable {
		spell *= stableShare
	}
	m.until = s.searchTicks() + spell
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
