package expr

import "slices"

// Varying marks the nodes that depend on a variable.
func (g *Graph) Varying() []bool {
	marked := make([]bool, g.Len())
	for id := range marked {
		n := g.Node(ID(id))
		marked[id] = n.Op == Var || slices.ContainsFunc(n.Args, func(a ID) bool { return marked[a] })
	}
	return marked
}
