package sat

import "slices"

// Busiest returns the variable up to limit that comes first in the decision
// order and is not yet settled, nor in the skipped literals; or 0 if there is
// none. It is a good one to split a problem on.
func (s *CDCL) Busiest(limit int, skip []Lit) Lit {
	var best variable
	for v := variable(1); int(v) <= min(limit, s.numVars()); v++ {
		settled := s.values[v.positive()] != unassigned && int(s.vars[v].level) <= len(skip)
		if s.flags[v]&inactive == 0 && !settled && (best == 0 || s.outranks(v, best)) &&
			!slices.Contains(skip, Lit(v)) && !slices.Contains(skip, -Lit(v)) {
			best = v
		}
	}
	return Lit(best)
}
