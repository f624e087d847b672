package tour

// restrict decides the edges that follow from the legs that are barred: one that
// is barred in each direction that it stands for, and the only way out of a place or into it.
func (s *Search) restrict() {
	n := len(s.Costs)
	decide := func(from, to int, state status) {
		if s.size > n {
			from += n
		}
		if s.states[from][to] == free {
			s.fix(from, to, state)
		}
	}
	exits, entries := make([]int, n), make([]int, n)
	for a, row := range s.Legs {
		for b, possible := range row {
			if possible {
				exits[a]++
				entries[b]++
			}
		}
	}
	for a, row := range s.Legs {
		for b, possible := range row {
			if possible && (exits[a] == 1 || entries[b] == 1) {
				decide(a, b, required)
			} else if !possible && (!s.symmetric || !s.Legs[b][a]) {
				decide(a, b, forbidden)
			}
		}
	}
}

// deter makes the barred legs dear for the walker. The graph has its own copy of the costs.
func (s *Search) deter(penalty int64) {
	for a, row := range s.Legs {
		for b, possible := range row {
			if a != b && !possible {
				s.Costs[a][b], s.symmetric = s.Costs[a][b]+penalty, false
			}
		}
	}
}

// target returns the length that the ascent aims at: that of the shortest trip
// known, unless constraints have already taken the bound past it.
func (s *Search) target() int64 {
	if shortest := s.walker.shortest * s.scale; s.length <= shortest {
		return shortest
	}
	return s.length + s.length/32
}
