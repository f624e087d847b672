package compile

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/num/sorting"
	"github.com/cegio/cegio/internal/oracle/compile/unary"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Annotator is told what the circuit's literals and clauses mean. In the texts
// that it gets, @7 stands for node 7 and $2 for variable 2.
type Annotator interface {
	bitblast.Annotator
	// Owner says for which node the compiler works from now on, or expr.None.
	Owner(id expr.ID)
}

// mention returns how an Annotator's texts refer to a node, or "" if there is no Annotator.
func (c *Circuit) mention(id expr.ID) string {
	if c.opts.Annotator == nil {
		return ""
	}
	return "@" + strconv.Itoa(int(id))
}

// note tells the Annotator, if there is one, what a literal means.
func (c *Circuit) note(l Lit, meaning func() string) {
	if c.opts.Annotator != nil {
		c.opts.Annotator.Note(l, meaning())
	}
}

// Addend is a multiple of a node, or else of a literal that counts as 0 or 1.
type Addend struct {
	Coef *big.Rat
	Node expr.ID
	Lit  Lit // 0 for a node
}

// Bound is a literal that stands for "the sum is at most Limit", or below it if Strict.
type Bound struct {
	Lit    Lit
	Sum    []Addend
	Limit  *big.Rat
	Strict bool
}

// Bounds lists the comparisons with constants that have been built: those of
// nodes, and then the order literals of unary numbers and their partial sums.
func (c *Circuit) Bounds() []Bound {
	var bounds []Bound
	thresholds := slices.Collect(maps.Keys(c.thresholds))
	sorting.Sort(thresholds, compareThresholds)
	for _, t := range thresholds {
		limit, _ := new(big.Rat).SetString(t.limit)
		bounds = append(bounds, Bound{c.thresholds[t], []Addend{{Coef: rational.Int(1), Node: t.id}}, limit, t.strict})
	}
	var walk unary.Walk
	owners := map[*unary.Number]expr.ID{}
	for id, n := range c.nodes {
		if n.unary != nil {
			for _, x := range n.unary.numbers {
				owners[x] = expr.ID(id)
				walk.Number(x)
			}
		}
		if n.sum != nil {
			walk.Sum(n.sum.sum)
		}
	}
	for _, found := range walk.Found {
		sum, shift := c.addends(found.Terms, owners)
		for _, b := range found.Bounds {
			bounds = append(bounds, Bound{-b.Lit, sum, rational.Add(rational.Int(b.Least), shift), true})
		}
	}
	return bounds
}

func compareThresholds(s, t threshold) int {
	return cmp.Or(cmp.Compare(s.id, t.id), cmp.Compare(s.limit, t.limit), cmp.Compare(truth(s.strict), truth(t.strict)))
}

// addends writes a sum of unary numbers as a sum of the nodes that own them, which is greater by shift.
func (c *Circuit) addends(terms []unary.Term, owners map[*unary.Number]expr.ID) (sum []Addend, shift *big.Rat) {
	shift = new(big.Rat)
	for _, t := range terms {
		id := owners[t.X]
		f := c.nodes[id].unary
		a := Addend{Coef: rational.Quo(rational.Int(t.Weight), f.scale), Node: id}
		if c.at(id).Op == expr.Popcount {
			a.Lit = t.X.AtLeast(1)
		}
		sum, shift = append(sum, a), rational.Add(shift, rational.Mul(a.Coef, f.offset))
	}
	return sum, shift
}
