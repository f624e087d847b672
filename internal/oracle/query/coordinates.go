package query

import (
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
)

// Around fills a box that holds the shortest decimals for x, which must be finite.
func Around(p *core.Problem, x []float64, box bound.Box) bound.Box {
	box = box[:0]
	for v, variable := range p.Vars {
		at := interval.Point(x[v])
		if !variable.Whole && (x[v] != math.Round(x[v]) || math.Abs(x[v]) > 1<<53) {
			at = bound.Interval{Lo: interval.Prev(x[v]), Hi: interval.Next(x[v])}
		}
		box = append(box, at)
	}
	return box
}

// Locate returns the values of the core variables nearest to a point of the author's.
func Locate(p *core.Problem, coords []*big.Rat) []float64 {
	x := make([]float64, len(p.Vars))
	for i, c := range p.Coords {
		rest := c.Sum(coords[i])
		for j := len(c.Vars) - 1; j >= 0; j-- {
			v, share := p.Vars[c.Vars[j]], new(big.Rat).Quo(rest, c.Scales[j])
			if v.Whole && !share.IsInt() {
				share.SetInt(new(big.Int).Div(share.Num(), share.Denom()))
			}
			value, _ := share.Float64()
			x[c.Vars[j]] = max(v.Lo, -math.MaxFloat64, min(v.Hi, math.MaxFloat64, value))
			if j > 0 {
				rest.Sub(rest, share.Mul(share, c.Scales[j]))
			}
		}
	}
	return x
}

// Decimals returns the author's coordinates for the shortest decimals that round to x.
func Decimals(p *core.Problem, x []float64) []*big.Rat {
	values := make([]*big.Rat, len(x))
	for v := range x {
		values[v] = rational.Shortest(x[v])
	}
	return p.Point(values)
}
