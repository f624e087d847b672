package existence

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Krawczyk's test needs independent equations, but the balances of a network
// repeat each other, and so do the constraints that meet at a degenerate vertex.
// Such a side is a linear combination of the solved ones, so its value at the
// solution follows by Gaussian elimination in rational arithmetic. Variables that
// stay where they are count as numbers, and other nonlinear nodes as unknowns.

// maxEliminationWork bounds that, in words of the numbers.
const maxEliminationWork = 2_000_000

// form gives the coefficient of each node in a sum, with the constant under None.
type form map[expr.ID]*big.Rat

// constant returns the value of a form without nodes, or nil.
func (f form) constant() *big.Rat {
	switch len(f) {
	case 0:
		return new(big.Rat)
	case 1:
		return f[expr.None]
	}
	return nil
}

// span holds forms that vanish at the solution. None has the pivot of an earlier one.
type span struct {
	graph  *expr.Graph
	values []*big.Rat
	moved  []bool
	forms  map[expr.ID]form
	rows   []form
	pivots []expr.ID
	work   int64
}

func (s *System) newSpan(solved []equation, values []*big.Rat, moved []bool) *span {
	p := &span{graph: s.problem.Graph, values: values, moved: moved, forms: map[expr.ID]form{}}
	for _, e := range solved {
		row, pivot := p.reduced(e.side), expr.None
		p.add(row, e.target, form{expr.None: rational.Int(-1)})
		for id := range row {
			if id != expr.None && moved[id] {
				pivot = max(pivot, id)
			}
		}
		if pivot != expr.None && p.work < maxEliminationWork {
			p.rows, p.pivots = append(p.rows, row), append(p.pivots, pivot)
		}
	}
	return p
}

func (p *span) add(to form, times *big.Rat, other form) {
	for id, c := range other {
		sum := rational.Mul(times, c)
		if to[id] != nil {
			sum.Add(sum, to[id])
		}
		if to[id], p.work = sum, p.work+1+int64(rational.Size(sum)/64); sum.Sign() == 0 {
			delete(to, id)
		}
	}
}

// reduced returns a form that equals a node at the solution, and has no pivots unless the work ran out.
func (p *span) reduced(id expr.ID) form {
	f := form{}
	p.add(f, rational.Int(1), p.formOf(id))
	for i, pivot := range p.pivots {
		if f[pivot] != nil && p.work < maxEliminationWork {
			p.add(f, rational.Neg(rational.Quo(f[pivot], p.rows[i][pivot])), p.rows[i])
		}
	}
	return f
}

func (p *span) formOf(id expr.ID) form {
	f, ok := p.forms[id]
	if ok {
		return f
	}
	f = form{}
	one := form{expr.None: rational.Int(1)}
	switch n := p.graph.Node(id); {
	case p.work >= maxEliminationWork:
		f[id] = rational.Int(1)
	case n.Op == expr.Sum:
		p.add(f, n.Value, one)
		for i, a := range n.Args {
			p.add(f, n.Coefs[i], p.formOf(a))
		}
	case n.Op == expr.Mul && p.formOf(n.Args[0]).constant() != nil:
		p.add(f, p.formOf(n.Args[0]).constant(), p.formOf(n.Args[1]))
	case n.Op == expr.Mul && p.formOf(n.Args[1]).constant() != nil:
		p.add(f, p.formOf(n.Args[1]).constant(), p.formOf(n.Args[0]))
	case p.moved[id]:
		f[id] = rational.Int(1)
	default:
		if value, defined, err := exact.Node(p.graph, id, p.values); defined && err == nil && value.IsExact() {
			p.add(f, value.Lo, one)
		} else {
			f[id] = rational.Int(1)
		}
	}
	p.forms[id] = f
	return f
}
