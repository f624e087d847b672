package local

// maxPairVars is the most variables for which step tries all pairs.
const maxPairVars = 64

// standing orders points by violation first, then by value.
type standing struct{ violation, value float64 }

func (a standing) beats(b standing) bool {
	return a.violation < b.violation || a.violation == b.violation && a.value < b.value
}

func (s *Search) standing(x []float64) standing {
	value := s.evaluate(x)
	return standing{s.violation(), value}
}

// step walks along the grid while moving one variable helps, or failing that two at once.
func (s *Search) step(x []float64) {
	best := s.standing(x)
	for !s.tired() {
		before := best
		for v := range x {
			if !s.stride(x, &best, v, 1, v, 0) {
				s.stride(x, &best, v, -1, v, 0)
			}
		}
		if best == before && len(x) <= maxPairVars {
			s.stepPairs(x, &best)
		}
		if best == before {
			return
		}
	}
}

func (s *Search) stepPairs(x []float64, best *standing) {
	for v := range x {
		for w := 0; w < v && s.work <= s.limit; w++ {
			for _, d := range [...][2]float64{{1, -1}, {-1, 1}, {1, 1}, {-1, -1}} {
				if s.stride(x, best, v, d[0], w, d[1]) {
					break
				}
			}
		}
	}
}

// stride moves variables v and w by dv and dw, doubling the move while that helps.
func (s *Search) stride(x []float64, best *standing, v int, dv float64, w int, dw float64) (moved bool) {
	for ; s.work <= s.limit; dv, dw = 2*dv, 2*dw {
		oldV, oldW := x[v], x[w]
		x[v] += dv
		x[w] += dw
		if s.lo[v] <= x[v] && x[v] <= s.hi[v] && s.lo[w] <= x[w] && x[w] <= s.hi[w] {
			if now := s.standing(x); now.beats(*best) {
				*best, moved = now, true
				continue
			}
		}
		x[v], x[w] = oldV, oldW
		break
	}
	return moved
}
