package blocks

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A part of the objective stays in one piece if its weights pass these limits,
// since every term within it would get a copy of them.
const (
	maxWeights    = 4
	maxScalings   = 8
	maxWeightBits = 4096
)

// A scaling multiplies or divides by a constant expression, and then goes on with outer.
type scaling struct {
	op    expr.Op // Mul or Div
	by    expr.ID
	outer *scaling
	depth int
}

// A weight is a rational number and the scalings that follow it, if any.
type weight struct {
	coef    *big.Rat
	scaling *scaling
}

// A term is a weight times a node, or times 1 if that is None. One whose
// weight is 0 is kept, since it may be undefined somewhere.
type term struct {
	weight
	node expr.ID
}

// terms writes an expression as a sum, looking through sums and constant
// factors. Weights flow from users to arguments, so a shared sum is opened once.
func (g graph) terms(root expr.ID) []term {
	var terms []term
	weights := make([][]weight, root+1)
	weights[root] = []weight{{coef: rational.Int(1)}}
	for id := root; id >= 0; id-- {
		if len(weights[id]) == 0 {
			continue
		}
		n, open := g.Node(id), g.isLinear(id) && manageable(weights[id])
		for _, w := range weights[id] {
			switch {
			case !open:
				terms = append(terms, term{w, id})
			case n.Op == expr.Sum:
				if n.Value.Sign() != 0 {
					terms = append(terms, term{w.times(n.Value), expr.None})
				}
				for i, a := range n.Args {
					weights[a] = addWeight(weights[a], w.times(n.Coefs[i]))
				}
			default:
				inner, w := g.throughFactors(n, w)
				weights[inner] = addWeight(weights[inner], w)
			}
		}
	}
	slices.Reverse(terms)
	return terms
}

// isLinear reports whether a node holds variables and is a sum or a constant multiple.
func (g graph) isLinear(id expr.ID) bool {
	n, varying := g.Node(id), 0
	for _, a := range n.Args {
		if !g.isConstant(a) {
			varying++
		}
	}
	switch n.Op {
	case expr.Sum:
		return varying > 0
	case expr.Mul:
		return varying == 1 && len(n.Args) <= maxScalings
	case expr.Div:
		return varying == 1 && g.isConstant(n.Args[1])
	}
	return false
}

func manageable(weights []weight) bool {
	return len(weights) <= maxWeights && !slices.ContainsFunc(weights, func(w weight) bool {
		return rational.Size(w.coef) > maxWeightBits || w.scaling != nil && w.scaling.depth >= maxScalings
	})
}

// throughFactors returns the varying argument of a constant multiple, and its weight.
func (g graph) throughFactors(n *expr.Node, w weight) (expr.ID, weight) {
	inner := expr.None
	for _, a := range n.Args {
		switch c := g.Node(a); {
		case !g.isConstant(a):
			inner = a
		case c.Op == expr.Const && n.Op == expr.Mul:
			w = w.times(c.Value)
		case c.Op == expr.Const && c.Value.Sign() != 0:
			w.coef = rational.Quo(w.coef, c.Value)
		case w.scaling == nil:
			w.scaling = &scaling{n.Op, a, nil, 1}
		default:
			w.scaling = &scaling{n.Op, a, w.scaling, w.scaling.depth + 1}
		}
	}
	return inner, w
}

func (w weight) times(c *big.Rat) weight { return weight{rational.Mul(w.coef, c), w.scaling} }

func addWeight(weights []weight, w weight) []weight {
	for i, known := range weights[:min(len(weights), maxWeights)] {
		if known.scaling == w.scaling {
			weights[i].coef = rational.Add(known.coef, w.coef)
			return weights
		}
	}
	return append(weights, w)
}
