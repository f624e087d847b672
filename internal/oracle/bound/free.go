package bound

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A variable without a bound ruins a combination of rows unless its weight
// cancels exactly: the least rounding error, times infinity, is infinite. So the
// multipliers are corrected in rational arithmetic until it does, as in the
// project-and-shift method of Steffy and Wolter.

// The limits on that work.
const (
	maxFree     = 200
	maxFreeWork = 200_000 // in words of the numbers
)

// linear gives the exact coefficient of each variable's node, or of each multiplier.
type linear map[int]*big.Rat

func (l linear) add(scale *big.Rat, other linear) (work int) {
	for k, c := range other {
		sum := rational.Mul(scale, c)
		if l[k] != nil {
			sum.Add(sum, l[k])
		}
		if l[k], work = sum, work+1+rational.Size(sum)/64; sum.Sign() == 0 {
			delete(l, k)
		}
	}
	return work
}

// expansion returns the coefficients of the variables with open ranges that a node adds up.
func (b *Bounder) expansion(id expr.ID) linear {
	if l, ok := b.expansions[id]; ok {
		return l
	}
	l := linear{}
	switch node := b.problem.Graph.Node(id); node.Op {
	case expr.Var:
		if v := b.problem.Vars[node.N]; math.IsInf(v.Hi-v.Lo, 0) {
			l[int(id)] = rational.Int(1)
		}
	case expr.Sum:
		for i, a := range node.Args {
			l.add(node.Coefs[i], b.expansion(a))
		}
	}
	if b.expansions == nil {
		b.expansions = map[expr.ID]linear{}
	}
	b.expansions[id] = l
	return l
}

// exactTerms returns terms with the exact coefficients of the row or line that a multiplier names.
func (b *Bounder) exactTerms(row int) (terms []Term) {
	if row < len(b.rows) {
		return b.rows[row].Terms
	}
	line := &b.Lines()[row-len(b.rows)]
	if !line.Derived {
		return []Term{{line.sum, 1}}
	}
	for _, e := range line.Entries {
		terms = append(terms, Term{b.slots[e.Var], e.Coef.Lo})
	}
	return terms
}

// cancelFree corrects b.factors so that the unbounded variables whose weights
// are all but 0 get none, and returns those. It returns nil if it cannot.
func (b *Bounder) cancelFree(goal Term, multipliers []Multiplier) (free []expr.ID) {
	if !slices.ContainsFunc(b.slots, func(id expr.ID) bool {
		return id != expr.None && b.weights[id] != (Interval{}) && !finite(b.wanted[id])
	}) {
		return nil
	}
	// Each variable gives an equation in the corrections, with its present weight under the key -1.
	equations, sizes := map[expr.ID]linear{}, map[expr.ID]float64{}
	take := func(key int, term Term, weight float64) {
		for k, c := range b.expansion(term.Node) {
			id, coef := expr.ID(k), rational.Mul(c, new(big.Rat).SetFloat64(term.Coef))
			if finite(b.wanted[id]) {
				continue
			} else if equations[id] == nil {
				equations[id] = linear{}
			}
			share := rational.Mul(coef, new(big.Rat).SetFloat64(weight))
			sizes[id] = max(sizes[id], interval.FromRat(share).Mag())
			if equations[id].add(share, linear{-1: rational.Int(1)}); key >= 0 {
				equations[id].add(coef, linear{key: rational.Int(1)})
			}
		}
	}
	if goal.Coef != 0 {
		take(-1, goal, 1)
	}
	for i, m := range multipliers {
		for _, term := range b.exactTerms(m.Row) {
			if term.Coef != 0 {
				take(i, term, -m.Weight)
			}
		}
	}
	var system []linear
	for _, id := range slices.Sorted(maps.Keys(equations)) {
		if b.weights[id].Mag() <= 1e-7*sizes[id] {
			free, system = append(free, id), append(system, equations[id])
		} else if !isNumber(b.weights[id].Mul(b.wanted[id]).Lo) && goal.Coef != 0 {
			return nil
		}
	}
	if len(free) > maxFree {
		return nil
	}
	corrections, ok := b.solveExactly(system)
	if !ok {
		return nil
	}
	for i, c := range corrections {
		b.factors[i] = interval.FromRat(rational.Add(new(big.Rat).SetFloat64(multipliers[i].Weight), c))
	}
	return free
}

// solveExactly finds x with the sum of e[k]*x[k] = e[-1] for each equation e, by
// Gauss-Jordan elimination. What it leaves out of x is 0. It uses the equations up.
func (b *Bounder) solveExactly(system []linear) (x linear, ok bool) {
	pivots, work := make([]int, len(system)), 0
	defer func() { b.Work += 100 * int64(work) }()
	for i, e := range system {
		pivots[i] = -1
		for k := range e {
			pivots[i] = max(pivots[i], k)
		}
		if pivots[i] < 0 && len(e) > 0 || work > maxFreeWork {
			return nil, false
		}
		for j, other := range system {
			if c := other[pivots[i]]; j != i && pivots[i] >= 0 && c != nil {
				work += other.add(rational.Neg(rational.Quo(c, e[pivots[i]])), e)
			}
		}
	}
	x = linear{}
	for i, e := range system {
		if e[-1] != nil {
			x[pivots[i]] = rational.Quo(e[-1], e[pivots[i]])
		}
	}
	return x, true
}
