package compile

import (
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Bits returns the bits of variable v, least significant first, for reading
// only. Its value is base plus the unsigned number in them. They are inputs,
// so clauses and assumptions may use them in both polarities.
func (c *Circuit) Bits(v int) (bits []Lit, base float64) {
	w := c.vars[v].word
	base, _ = w.Offset().Float64()
	return w.Bits(), base
}

// Decode returns the point in a model.
func (c *Circuit) Decode(value func(Lit) bool) []float64 {
	point := make([]float64, len(c.vars))
	for i, v := range c.vars {
		point[i], _ = v.word.Decode(value).Float64()
	}
	return point
}

// Assignment returns the literals of Bits that are true at a point of the box.
// For a point outside, it returns just False: no model is there, and a clause
// that blocks it says nothing.
func (c *Circuit) Assignment(point []float64) []Lit {
	var lits []Lit
	for v, x := range point {
		if !spanOf(c.vars[v].word).Contains(x) {
			return []Lit{bitblast.False}
		}
		bits, base := c.Bits(v)
		lits = append(lits, bitblast.Spell(bits, big.NewInt(int64(x-base)))...)
	}
	return lits
}

// Interface returns the literals that later calls are likely to mention: the
// bits of the variables, and those of the words that Below compares.
func (c *Circuit) Interface() []Lit {
	var lits []Lit
	for _, v := range c.vars {
		lits = append(lits, v.word.Bits()...)
	}
	for id, n := range c.nodes {
		op := c.at(expr.ID(id)).Op
		if !c.inObjective[id] || n.word == nil || op == expr.Var || pushable(c.at(expr.ID(id))) {
			continue
		}
		for _, l := range n.word.Bits() {
			if l.Var() != bitblast.True.Var() {
				lits = append(lits, l)
			}
		}
	}
	return lits
}

func truth(holds bool) Lit {
	if holds {
		return bitblast.True
	}
	return bitblast.False
}
