package sat

// simplifyInterval is the number of conflicts before the first simplification.
const simplifyInterval = 2000

// schedule times the simplification of the formula between spells of search.
type schedule struct {
	idleAt       int64 // conflicts when last no chore was due
	rounds, last int64
	spent        int64 // ticks in all rounds
}

// searchTicks is the work done outside simplification.
func (s *CDCL) searchTicks() int64 { return s.stats.Ticks - s.schedule.spent }

func (s *CDCL) shouldSimplify() bool {
	return s.stats.Conflicts-s.schedule.last > s.style.scaled(simplifyInterval)*(s.schedule.rounds+1)
}

func (s *CDCL) simplify() {
	s.backtrack(0)
	s.schedule.rounds++
	s.schedule.last = s.stats.Conflicts
	s.clean()
	s.collect()
}
