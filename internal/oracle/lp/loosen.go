package lp

// Loosen widens the rows that made the last program infeasible, by a share of
// their scale. That is for a contradiction that rigorous arithmetic does not
// confirm: it comes from rounding, in rows whose columns have next to no range.
func (r *Relaxation) Loosen(share float64) {
	p := &r.program
	for i, y := range p.Duals() {
		if y != 0 {
			p.lo[p.n+i], p.hi[p.n+i] = p.lo[p.n+i]-share, p.hi[p.n+i]+share
		}
	}
}
