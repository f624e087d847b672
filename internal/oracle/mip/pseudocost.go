// Package mip has the floating-point side of integer programming: which variable
// to branch on, which cuts to ask package bound for, and where good points may
// be. It only suggests; nothing that is proved rests on it.
package mip

import (
	"cmp"
	"math"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// A variable's pseudo-costs are what a unit step down and a unit step up have
// raised the bound so far. Until it has been seen a few times, both steps are
// tried with a few pivots: reliability branching (Achterberg, Koch and Martin).

const (
	// integrality is how far from a whole number a value counts as one.
	integrality = 1e-6
	// reliable is how many observations make a pseudo-cost.
	reliable = 4
	// lookahead is how many trials in a row may bring no better variable.
	lookahead = 8
)

// Fractional appends the variables of a list to which x gives a fraction within the box. Each can be split there.
func Fractional(to, whole []int, box bound.Box, x []float64) []int {
	for _, v := range whole {
		if x[v] > box[v].Lo && x[v] < box[v].Hi && math.Abs(x[v]-math.Floor(x[v]+0.5)) > integrality {
			to = append(to, v)
		}
	}
	return to
}

// Side is one of the two parts of a split.
type Side int

// The sides.
const (
	Down Side = iota
	Up
)

// part returns what a split at x leaves of a range, and how far that is from x.
func (s Side) part(within bound.Interval, x float64) (part bound.Interval, distance float64) {
	floor := math.Floor(x)
	if s == Down {
		return bound.Interval{Lo: within.Lo, Hi: floor}, x - floor
	}
	return bound.Interval{Lo: floor + 1, Hi: within.Hi}, floor + 1 - x
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (m mean) or(other float64) float64 {
	if m.count == 0 {
		return other
	}
	return m.sum / m.count
}

// Costs holds the pseudo-costs of a problem's variables.
type Costs struct {
	rises      [][2]mean
	closures   [][2]mean // 1 for a part that was refuted at once, and else 0
	all        mean
	candidates []candidate
}

type candidate struct {
	v     int
	score float64
}

// NewCosts returns Costs for so many variables.
func NewCosts(n int) *Costs { return &Costs{rises: make([][2]mean, n), closures: make([][2]mean, n)} }

// Note records how much the bound rose on one side of a split of variable v at x: infinity, if that was refuted.
func (c *Costs) Note(v int, side Side, x, rise float64) {
	if math.IsInf(rise, 1) {
		c.closures[v][side].add(1)
		return
	}
	c.closures[v][side].add(0)
	if _, distance := side.part(bound.Interval{}, x); distance > integrality && !math.IsNaN(rise) {
		c.rises[v][side].add(max(0, rise) / distance)
		c.all.add(max(0, rise) / distance)
	}
}

// Rises estimates by how much a split of variable v at x raises the bound on each side.
func (c *Costs) Rises(v int, x float64) [2]float64 {
	usual, fraction := c.usual(), x-math.Floor(x)
	return [2]float64{fraction * c.rises[v][Down].or(usual), (1 - fraction) * c.rises[v][Up].or(usual)}
}

func (c *Costs) usual() float64 { return cmp.Or(c.all.or(0), 1) }

// score is the product of the rises, so that both sides must gain. Where the bound hardly moves, refutations decide.
func (c *Costs) score(v int, rises [2]float64) float64 {
	usual, score := c.usual(), 1.0
	for side, rise := range rises {
		closed := c.closures[v][side].sum / (c.closures[v][side].count + 1)
		score *= float64(rise/usual*(1+closed)) + float64(1e-2*closed) + 1e-5
	}
	return score
}

// Trial returns the rise of the bound if variable v is confined to x, or false if it has no work to spare.
type Trial func(v int, x bound.Interval) (rise float64, ok bool)

// Choose returns the best of some fractional variables to split, and the rises expected. Among
// equals it takes the first. The trial may be nil.
func (c *Costs) Choose(fractional []int, box bound.Box, x []float64, try Trial) (best int, rises [2]float64) {
	c.candidates = c.candidates[:0]
	for _, v := range fractional {
		c.candidates = append(c.candidates, candidate{v, c.score(v, c.Rises(v, x[v]))})
	}
	sorting.Stable(c.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	best, misses := -1, 0
	for _, k := range c.candidates {
		v, own := k.v, c.Rises(k.v, x[k.v])
		if try != nil && min(c.closures[v][Down].count, c.closures[v][Up].count) < reliable {
			for side := range Up + 1 {
				part, _ := side.part(box[v], x[v])
				if rise, ok := try(v, part); ok {
					c.Note(v, side, x[v], rise)
					if own[side] = rise; math.IsInf(rise, 1) {
						return v, own
					}
				}
			}
		}
		if best < 0 || c.score(v, own) > c.score(best, rises) {
			best, rises, misses = v, own, 0
		} else if misses++; misses == lookahead {
			break
		}
	}
	return best, rises
}
