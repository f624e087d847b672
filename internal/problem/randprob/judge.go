package randprob

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxJudged is the size of the largest grid that Judge walks.
const maxJudged = 1 << 20

// Point is a grid point with the exact judgement on it.
type Point struct {
	Coords []*big.Rat
	exact.Result
}

// Table is a problem's whole grid.
type Table struct {
	Problem *expr.Problem
	Points  []Point // feasible or not; the last variable changes fastest
}

// Judge evaluates the author's formula at every point of the grid. The error
// wraps exact.ErrTooLarge if some point is beyond evaluation.
func Judge(p *expr.Problem, digits int) (*Table, error) {
	grid := [][]*big.Rat{nil}
	for _, v := range p.Vars {
		values, err := axis(p.Graph, v, digits, maxJudged/max(len(grid), 1))
		if err != nil {
			return nil, err
		}
		var longer [][]*big.Rat
		for _, coords := range grid {
			for _, x := range values {
				longer = append(longer, append(slices.Clip(coords), x))
			}
		}
		grid = longer
	}
	table, evaluator := &Table{Problem: p, Points: make([]Point, len(grid))}, exact.New(p, nil)
	for i, coords := range grid {
		result, err := evaluator.At(coords)
		if err != nil {
			return nil, fmt.Errorf("at %v: %w", coords, err)
		}
		table.Points[i] = Point{coords, result}
	}
	return table, nil
}

// axis returns the grid values of a variable, of which there may be limit.
func axis(g *expr.Graph, v expr.Variable, digits, limit int) ([]*big.Rat, error) {
	if v.Set != nil {
		return v.Set.Values, nil
	}
	if v.Kind != expr.Decimal {
		digits = 0
	}
	first, last, err := exact.GridRange(g, v.Lo, v.Hi, digits)
	if err != nil {
		return nil, err
	}
	if first == nil || last == nil || new(big.Int).Sub(last, first).Cmp(big.NewInt(int64(limit))) >= 0 {
		return nil, fmt.Errorf("with %s the grid has more than %d points", v.Name, maxJudged)
	}
	var values []*big.Rat
	scale := rational.Pow(rational.Int(10), digits)
	for k := first; k.Cmp(last) <= 0; k = new(big.Int).Add(k, big.NewInt(1)) {
		values = append(values, rational.Quo(rational.Of(k), scale))
	}
	return values, nil
}

// Feasible returns the feasible points.
func (t *Table) Feasible() []Point {
	return slices.DeleteFunc(slices.Clone(t.Points), func(p Point) bool { return !p.Feasible })
}

// Optima returns the points that are best for one of the objectives, by its
// index: all of them if they tie, and none if the problem is infeasible.
func (t *Table) Optima(objective int) []Point {
	better := -1
	if t.Problem.Objectives[objective].Maximize {
		better = 1
	}
	var best []Point
	for _, p := range t.Feasible() {
		order := better
		if len(best) > 0 {
			order = exact.Compare(p.Values[objective], best[0].Values[objective])
		}
		switch order {
		case better:
			best = append(best[:0], p)
		case 0:
			best = append(best, p)
		}
	}
	return best
}

// Optimum returns the best value of the first objective, and whether there is one.
func (t *Table) Optimum() (value exact.Value, feasible bool) {
	best := t.Optima(0)
	if len(best) == 0 {
		return exact.Value{}, false
	}
	return best[0].Values[0], true
}
