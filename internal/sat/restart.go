package sat

const (
	fastWindow    = 33   // conflicts in the recent average of glue
	slowWindow    = 1e5  // conflicts in the long-run average
	restartMargin = 1.1  // by which the recent average must be worse
	minRestartGap = 2    // conflicts
	lubyUnit      = 1024 // conflicts
)

// restarts times the restarts. The focused mode restarts when recent clauses are
// worse than usual (Audemard and Simon), and the stable mode rarely, by Luby's
// sequence in Knuth's form of reluctant doubling.
type restarts struct {
	fast, slow float64
	samples    float64
	last       int64 // conflicts at the last restart
	u, v       int64
}

// observe updates the moving averages, which are plain means until their windows fill.
func (r *restarts) observe(glue int) {
	r.samples++
	r.fast += (float64(glue) - r.fast) / min(r.samples, fastWindow)
	r.slow += (float64(glue) - r.slow) / min(r.samples, slowWindow)
}

func (r *restarts) advanceLuby() {
	if r.u&-r.u == r.v {
		r.u, r.v = r.u+1, 1
	} else {
		r.v *= 2
	}
}

func (s *CDCL) shouldRestart() bool {
	r := &s.restarts
	gap := s.stats.Conflicts - r.last
	if s.mode.stable {
		return gap >= s.style.scaled(lubyUnit)*max(r.v, 1)
	}
	return gap >= minRestartGap && r.fast > restartMargin*r.slow
}

// restart undoes the decisions, except those that would be taken again at once
// (van der Tak, Ramos and Heule).
func (s *CDCL) restart() {
	s.restarts.last = s.stats.Conflicts
	if s.mode.stable {
		s.restarts.advanceLuby()
	}
	level, next := int32(len(s.assumptions)), s.pickVariable()
	for level < s.level && s.outranks(s.frames[level+1].decision.variable(), next) {
		level++
	}
	s.backtrack(level)
	if s.port != nil {
		s.importClauses()
	}
}
