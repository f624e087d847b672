package sweep

// A pool hands out the lanes of registers. Those of a result that is no longer
// needed go to the next one, so that a long program works within the fastest cache.
type pool[T int64 | ball] struct{ all, free [][]T }

func (p *pool[T]) reset() { p.free = append(p.free[:0], p.all...) }

func (p *pool[T]) take() (buffer []T) {
	if last := len(p.free) - 1; last >= 0 {
		buffer, p.free = p.free[last], p.free[:last]
		return buffer
	}
	buffer = make([]T, lanes)
	p.all = append(p.all, buffer)
	return buffer
}

// allocate gives each task's result its lanes, from then until its last use.
func (s *Sweeper) allocate() {
	for i := range s.tasks {
		t := &s.tasks[i]
		switch {
		case t.sieve != nil:
			s.release(t.sieve.reg, i)
		case t.op.isBall():
			s.regs[t.to].balls = s.balls.take()
		default:
			s.regs[t.to].low = s.integers.take()
		}
		for _, a := range t.args {
			s.release(a, i)
		}
	}
}

func (s *Sweeper) release(from reg, task int) {
	r := &s.regs[from]
	if r.lastUse != task || r.fixed || !r.planned {
		return
	}
	if r.planned = false; r.balls != nil {
		s.balls.free = append(s.balls.free, r.balls)
	} else {
		s.integers.free = append(s.integers.free, r.low)
	}
}
