package algebra

import (
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// culprit returns the variable that accounts for most of the width of the
// objective and the tested values, or -1. Remainders keep their width when a box
// is split, so they do not count. A hidden atom may depend on any variable, so
// the culprit must outweigh those.
func (p *pass) culprit() int {
	id := p.problem.Objective
	for n := p.graph.Node(id); len(n.Args) == 1 && (n.Op == expr.Sum || n.Op == expr.Abs); n = p.graph.Node(id) {
		id = n.Args[0]
	}
	shares, unseen := make([]float64, len(p.problem.Vars)), 0.0
	for _, v := range append(p.tested, p.values[id]) {
		if v.lo == nil || v.isPoint() {
			continue
		}
		for _, t := range v.form {
			size := interval.FromRat(t.coef).Mag() / v.approximate().Width()
			for _, a := range t.of.atoms() {
				size *= p.atoms[a].approximate().Mag()
			}
			for _, a := range t.of.atoms() {
				x := p.atoms[a].approximate()
				if share, source := size*x.Width()/x.Mag(), p.atoms[a].source; source == hidden {
					unseen += share
				} else if source != noise {
					shares[source] += share
				}
			}
		}
	}
	if len(shares) == 0 || !(slices.Max(shares) > unseen) {
		return -1
	}
	return slices.Index(shares, slices.Max(shares))
}

func (s span) approximate() interval.Interval {
	return interval.FromRat(s.lo).Hull(interval.FromRat(s.hi))
}
