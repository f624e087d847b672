package exact

import "github.com/cegio/cegio/internal/problem/expr"

// passing marks the nodes of a large problem whose only use is in plain arithmetic. To keep
// the value of each in a fit to many rows would take more memory than the graph does.
func passing(p *expr.Problem) []bool {
	const large = 10_000
	g := p.Graph
	if g.Len() < large {
		return nil
	}
	once, used := make([]bool, g.Len()), make([]bool, g.Len())
	for id := range expr.ID(g.Len()) {
		n := g.Node(id)
		plain := n.Op >= expr.Sum && n.Op <= expr.Call || n.Op == expr.Abs
		for _, a := range n.Args {
			once[a], used[a] = plain && !used[a], true
		}
	}
	for _, let := range p.Lets {
		once[let.Expr] = false
	}
	for _, o := range p.Objectives {
		once[o.Expr] = false
	}
	for _, c := range p.Constraints {
		once[c.Cond] = false
	}
	return once
}
