package sat

const (
	// simplifyInterval is the number of conflicts before the first round of
	// simplification. The gaps grow by as much each time.
	simplifyInterval = 1000

	simplifyTicksPerWord = 10 // see paidFor

	// The efforts are percentages of the search's ticks since the last round.
	vivifyEffort    = 10
	eliminateEffort = 30
)

// schedule times the simplification of the formula between spells of search
// (inprocessing: Järvisalo, Heule and Biere).
type schedule struct {
	idleAt       int64 // conflicts when last no chore was due
	rounds, last int64
	searched     int64 // search ticks at the last round
	spent        int64 // ticks in all rounds
	limit        int64 // ticks at which the running technique must stop
	growth       int   // clauses that an elimination may add
}

// searchTicks is the work done outside simplification.
func (s *CDCL) searchTicks() int64 { return s.stats.Ticks - s.schedule.spent }

func (s *CDCL) shouldSimplify() bool {
	sc := &s.schedule
	return s.stats.Conflicts-sc.last > s.style.scaled(simplifyInterval)*(sc.rounds+1) &&
		s.paidFor(simplifyTicksPerWord, sc.searched)
}

// paidFor reports whether the search has since done so many ticks for each word
// of the arena. Chores that pass over all clauses wait for that, so that easy
// calls on a large formula are not slowed.
func (s *CDCL) paidFor(ticksPerWord, since int64) bool {
	return s.searchTicks()-since > s.style.scaled(ticksPerWord*s.arena.volume())
}

// simplify runs a round of the techniques. Each starts and ends at the root with
// all propagated and no garbage, unless it refutes the formula.
func (s *CDCL) simplify() {
	s.backtrack(0)
	sc := &s.schedule
	start, searched := s.stats.Ticks, s.searchTicks()-sc.searched
	percent := searched << s.style.haste / 100
	if s.allow(eliminateEffort * percent) {
		s.eliminate()
	}
	if s.allow(vivifyEffort * percent) {
		s.vivify()
	}
	sc.rounds++
	sc.last, sc.searched = s.stats.Conflicts, sc.searched+searched
	sc.spent += s.stats.Ticks - start
}

// allow gives the next technique its ticks, and reports whether it should start.
func (s *CDCL) allow(ticks int64) bool {
	s.schedule.limit = s.stats.Ticks + ticks
	return s.mayContinue()
}

func (s *CDCL) mayContinue() bool {
	return !s.refuted && s.stats.Ticks < s.schedule.limit && !s.cancelled()
}
