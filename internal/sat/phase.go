package sat

// rephaseInterval is the number of conflicts before the first rephasing. The
// gaps grow by as much each time.
const rephaseInterval = 1000

// phases chooses the value of a decision. The stable mode steers towards the
// longest assignment without conflict, and now and then starts afresh from
// other values (target phases and rephasing: Biere and Fleury).
type phases struct {
	saved     []truth // the last value of each variable
	target    []truth // from the longest trail since the last rephasing
	best      []truth // from the longest trail since best was last used
	suggested []truth // by SetPhase

	targetLength, bestLength int
	hasTarget                bool // target may hold a value

	advice  []lit // suggestions that the next call takes up
	advised bool  // SetPhase was called since the last call

	rounds, last int64
}

func (p *phases) grow(n int) {
	p.saved, p.target = extend(p.saved, n), extend(p.target, n)
	p.best, p.suggested = extend(p.best, n), extend(p.suggested, n)
}

// SetPhase suggests that l be true. The next call starts from the suggestions,
// and a long search returns to them now and then.
func (s *CDCL) SetPhase(l Lit) {
	inner := s.mention(l)
	s.phases.advice = append(s.phases.advice, inner)
	s.phases.advised = true
}

func (p *phases) takeAdvice() {
	for _, l := range p.advice {
		v, t := l.variable(), l.sign()
		p.saved[v], p.target[v], p.best[v], p.suggested[v] = t, t, t, t
		p.hasTarget = true
	}
	p.advice, p.advised = p.advice[:0], false
	p.targetLength, p.bestLength = 0, 0
}

func (s *CDCL) pickPhase(v variable) lit {
	if t := s.phases.target[v]; s.mode.stable && t != unassigned {
		return v.with(t)
	}
	return v.with(s.phases.saved[v])
}

// observe takes note of the trail between the assumptions and the level of a conflict.
func (p *phases) observe(trail []lit) {
	if len(trail) > p.targetLength {
		p.targetLength, p.hasTarget = len(trail), true
		record(p.target, trail)
	}
	if len(trail) > p.bestLength {
		p.bestLength = len(trail)
		record(p.best, trail)
	}
}

func record(values []truth, trail []lit) {
	for _, l := range trail {
		values[l.variable()] = l.sign()
	}
}

func (s *CDCL) shouldRephase() bool {
	p := &s.phases
	return s.mode.stable && s.stats.Conflicts-p.last > s.style.scaled(rephaseInterval)*(p.rounds+1)
}

// rephase resets the phases in the cycle best, initial, best, inverted.
func (s *CDCL) rephase() {
	s.backtrack(int32(len(s.assumptions)))
	p := &s.phases
	switch p.rounds % 4 {
	case 1:
		p.fill(s.style.phase)
		p.adopt(p.suggested)
	case 3:
		p.fill(-s.style.phase)
	default:
		p.adopt(p.best)
		p.bestLength = 0
	}
	p.dropTarget()
	p.rounds++
	p.last = s.stats.Conflicts
}

func (p *phases) dropTarget() {
	if p.hasTarget {
		clear(p.target)
	}
	p.targetLength, p.hasTarget = 0, false
}

func (p *phases) fill(t truth) {
	for v := range p.saved {
		p.saved[v] = t
	}
}

func (p *phases) adopt(values []truth) {
	for v, t := range values {
		if t != unassigned {
			p.saved[v] = t
		}
	}
}
