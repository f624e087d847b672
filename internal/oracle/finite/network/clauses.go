package network

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite/maxsat"
)

// maxClauses bounds a formula for branch and bound, which looks at all of it in every node.
const maxClauses = 1 << 13

// clauses returns a normalized network of two-valued variables as MaxSAT, or nil. Each entry with a cost is a clause.
func (n *network) clauses() *maxsat.Problem {
	penalty := n.penalty()
	p := &maxsat.Problem{Vars: len(n.sizes), Constant: n.constant, Most: n.constant + penalty - 1, Point: n.point}
	if slices.Max(n.sizes) > 2 || penalty > math.MaxInt64/(4*maxClauses) {
		return nil
	}
	for _, t := range n.tables {
		for i, cost := range t.costs {
			if cost == 0 {
				continue
			}
			c := maxsat.Clause{Weight: min(cost, penalty)}
			for k, v := range t.scope {
				c.Lits = append(c.Lits, maxsat.Lit(2*v+1-i>>(len(t.scope)-1-k)&1))
			}
			if p.Clauses = append(p.Clauses, c); len(p.Clauses) > maxClauses {
				return nil
			}
		}
	}
	return p
}
