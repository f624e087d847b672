package exact

import (
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Nodes evaluates several nodes at a point, with no slack, and works out their
// shared parts once. One that is undefined, or too large to evaluate, gets nil.
func Nodes(g *expr.Graph, ids []expr.ID, point []*big.Rat) []*Value {
	m := machine{graph: g}
	m.start(point)
	values := make([]*Value, len(ids))
	for i, id := range ids {
		if v, err := m.value(id); err == nil {
			values[i] = &v
		}
	}
	return values
}
