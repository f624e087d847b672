// Package lp solves small linear programs in floating point, by the dual simplex
// method on a dense tableau. Its answers only suggest multipliers to package
// bound, which checks them, so it needs to be quick and not exact.
package lp

import (
	"context"
	"math"
	"slices"
)

const (
	feasibilityTolerance = 1e-10
	pivotTolerance       = 1e-9
)

// Program has columns between 0 and 1, and rows with finite bounds. Since every
// variable is boxed, any basis is dual feasible once each nonbasic variable
// sits at the right end; so a new cost restarts from the last basis.
//
// The variables are the columns, then the rows' activities.
type Program struct {
	// Work counts multiplications.
	Work int64

	ctx      context.Context
	n        int
	tableau  []float64 // basic[i] = the sum of tableau[i*n+j]*nonbasic[j]
	basic    []int
	nonbasic []int
	lo, hi   []float64
	value    []float64
	reduced  []float64 // the cost of each nonbasic variable
	duals    []float64
	breaks   []breakpoint
	nonzero  []int
}

// Reset empties the program and gives it n columns. Once ctx is done, Minimize settles for what it has.
func (p *Program) Reset(ctx context.Context, n int) {
	p.ctx = ctx
	p.n, p.tableau, p.basic, p.nonbasic = n, p.tableau[:0], p.basic[:0], p.nonbasic[:0]
	p.lo, p.hi, p.value = p.lo[:0], p.hi[:0], p.value[:0]
	for j := range n {
		p.nonbasic = append(p.nonbasic, j)
		p.addVariable(0, 1)
	}
}

func (p *Program) addVariable(lo, hi float64) {
	p.lo, p.hi, p.value = append(p.lo, lo), append(p.hi, hi), append(p.value, lo)
}

// AddRow requires lo <= coefs.x <= hi. Rows come before the first Minimize, and
// should be scaled to a largest coefficient near 1.
func (p *Program) AddRow(coefs []float64, lo, hi float64) {
	p.basic = append(p.basic, len(p.lo))
	p.tableau = append(p.tableau, coefs...)
	p.addVariable(lo, hi)
}

// Value returns column j of the last solution.
func (p *Program) Value(j int) float64 { return max(0, min(1, p.value[j])) }

func (p *Program) row(i int) []float64 { return p.tableau[i*p.n:][:p.n] }

// Minimize returns a multiplier per row, valid until the next call. If the rows
// look feasible, cost - the multiplied rows gives the best lower bound found.
// If not, the multiplied rows contradict the columns' bounds.
func (p *Program) Minimize(cost []float64) (duals []float64, feasible bool) {
	p.price(cost)
	for range 20 + 3*(p.n+len(p.basic)) {
		i, target := p.leaving()
		if i < 0 || p.ctx.Err() != nil {
			break
		}
		j := p.entering(i, target)
		if j < 0 {
			p.readDuals(p.row(i))
			if v := p.basic[i]; v >= p.n {
				p.duals[v-p.n] = -1
			}
			return p.duals, false
		}
		p.pivot(i, j, target)
	}
	p.readDuals(p.reduced)
	return p.duals, true
}

// price finds the reduced costs, and puts each nonbasic variable at its cheaper end.
func (p *Program) price(cost []float64) {
	p.reduced = p.reduced[:0]
	for _, v := range p.nonbasic {
		c := 0.0
		if v < p.n {
			c = cost[v]
		}
		p.reduced = append(p.reduced, c)
	}
	for i, v := range p.basic {
		if v < p.n && cost[v] != 0 {
			for j, t := range p.row(i) {
				p.reduced[j] += float64(cost[v] * t)
			}
		}
	}
	for j, v := range p.nonbasic {
		if d := p.reduced[j]; d > 0 {
			p.value[v] = p.lo[v]
		} else if d < 0 {
			p.value[v] = p.hi[v]
		}
	}
	for i, v := range p.basic {
		sum := 0.0
		for j, t := range p.row(i) {
			sum += float64(t * p.value[p.nonbasic[j]])
		}
		p.value[v] = sum
	}
	p.Work += int64(len(p.tableau))
}

// leaving picks the basic variable that is furthest out of bounds for the length
// of its row, and the bound that it must move to. It returns -1 if there is none.
func (p *Program) leaving() (row int, target float64) {
	row, best := -1, 0.0
	for i, v := range p.basic {
		bound := max(p.lo[v], min(p.hi[v], p.value[v]))
		excess := math.Abs(bound - p.value[v])
		if excess <= feasibilityTolerance {
			continue
		}
		norm := 1e-12
		for _, t := range p.row(i) {
			norm += float64(t * t)
		}
		p.Work += int64(p.n)
		if score := excess * excess / norm; score > best {
			row, target, best = i, bound, score
		}
	}
	return row, target
}

// breakpoint is a nonbasic variable that can repair the leaving row, at a price per unit.
type breakpoint struct {
	column      int
	price, size float64
}

// entering buys the repair from the cheapest variables first. One that is used
// up just moves to its other end (the bound flipping ratio test). It returns -1
// if all together fall short.
func (p *Program) entering(i int, target float64) int {
	need := target - p.value[p.basic[i]]
	p.breaks = p.breaks[:0]
	for j, t := range p.row(i) {
		v, size := p.nonbasic[j], math.Abs(t)
		if size > pivotTolerance && p.lo[v] < p.hi[v] && ((t > 0) == (need > 0)) == (p.value[v] == p.lo[v]) {
			// Among equal prices, the small surcharge prefers a large and so safe pivot.
			p.breaks = append(p.breaks, breakpoint{j, (math.Abs(p.reduced[j]) + 1e-12) / size, size})
		}
	}
	for need = math.Abs(need); len(p.breaks) > 0; {
		cheapest := 0
		for k, b := range p.breaks {
			if b.price < p.breaks[cheapest].price {
				cheapest = k
			}
		}
		p.Work += int64(len(p.breaks))
		b := p.breaks[cheapest]
		v := p.nonbasic[b.column]
		if need -= float64(b.size * (p.hi[v] - p.lo[v])); need <= feasibilityTolerance {
			return b.column
		}
		if p.value[v] == p.lo[v] {
			p.move(b.column, p.hi[v])
		} else {
			p.move(b.column, p.lo[v])
		}
		last := len(p.breaks) - 1
		p.breaks[cheapest], p.breaks = p.breaks[last], p.breaks[:last]
	}
	return -1
}

// move sets nonbasic variable j, and the basic ones follow.
func (p *Program) move(j int, to float64) {
	v := p.nonbasic[j]
	step := to - p.value[v]
	for i, u := range p.basic {
		p.value[u] += float64(step * p.tableau[i*p.n+j])
	}
	p.value[v] = to
	p.Work += int64(len(p.basic))
}

// pivot brings basic variable i to its target by moving nonbasic variable j, and swaps them.
func (p *Program) pivot(i, j int, target float64) {
	own := p.row(i)
	inverse := 1 / own[j]
	p.move(j, p.value[p.nonbasic[j]]+float64((target-p.value[p.basic[i]])*inverse))
	p.value[p.basic[i]] = target
	p.basic[i], p.nonbasic[j] = p.nonbasic[j], p.basic[i]

	own[j] = -1
	p.nonzero = p.nonzero[:0]
	for k, t := range own {
		if t != 0 {
			own[k], p.nonzero = -t*inverse, append(p.nonzero, k)
		}
	}
	p.substitute(p.reduced, own, j)
	for r := range p.basic {
		if r != i {
			p.substitute(p.row(r), own, j)
		}
	}
}

// substitute replaces variable j in a row by its definition.
func (p *Program) substitute(row, definition []float64, j int) {
	factor := row[j]
	if factor == 0 {
		return
	}
	row[j] = 0
	for _, k := range p.nonzero {
		row[k] += float64(factor * definition[k])
	}
	p.Work += int64(len(p.nonzero))
}

// readDuals takes the weights of the nonbasic rows from a form over the nonbasic variables.
func (p *Program) readDuals(form []float64) {
	p.duals = slices.Grow(p.duals[:0], len(p.basic))[:len(p.basic)]
	clear(p.duals)
	for j, v := range p.nonbasic {
		if v >= p.n {
			p.duals[v-p.n] = form[j]
		}
	}
}
