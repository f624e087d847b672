package report

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxFitRows is more points than a picture can show apart.
const maxFitRows = 1500

// curveFit is the data of a fit, with what the model misses at the best point.
type curveFit struct {
	Name      string   `json:"name"` // of what was measured
	Rows      int      `json:"rows"` // drawn or not
	Measured  []number `json:"measured"`
	Residuals []number `json:"residuals"` // measured less fitted
	Across    []series `json:"across"`    // what to draw them against, the likeliest first
}

type series struct {
	Name   string   `json:"name"`
	Values []number `json:"values"`
}

// drawFit adds the fit, if the objective is made of one residual for each row of some list of numbers.
func (p *page) drawFit(problem *expr.Problem, point []*big.Rat) {
	if len(problem.Data) == 0 || problem.Objectives[0].Maximize {
		return
	}
	finder := residualFinder{graph: problem.Graph, varies: problem.Graph.Varying(), budget: 16 * problem.Graph.Len()}
	finder.visit(problem.Objectives[0].Expr, false)
	count := len(finder.found)
	rows := make([]int, min(count, maxFitRows))
	for i := range rows {
		rows[i] = int(int64(i) * int64(count-1) / int64(max(1, len(rows)-1)))
	}
	var columns []series
	for _, c := range problem.Data {
		if len(c.Values) == count {
			columns = append(columns, pick(clip(c.Name, maxNumber), rows, func(i int) float64 { return approximate(c.Values[i]) }))
		}
	}
	if len(columns) == 0 {
		return
	}
	residuals, constants := finder.evaluate(problem, point, rows)
	if residuals == nil {
		return
	}
	fit := &curveFit{Rows: count, Residuals: residuals}
	fit.Across = fit.takeMeasured(columns, constants)
	fit.Across = slices.DeleteFunc(fit.Across, func(s series) bool { return !allFinite(s.Values) })
	sorting.Stable(fit.Across, func(a, b series) int { return cmp.Compare(fit.roughness(a), fit.roughness(b)) })
	fit.Across = append(fit.Across, pick("row", rows, func(i int) float64 { return float64(i + 1) }))
	if allFinite(fit.Measured) && allFinite(fit.Residuals) {
		p.Fit = fit
	}
}

func pick(name string, rows []int, value func(row int) float64) series {
	s := series{name, make([]number, len(rows))}
	for i, row := range rows {
		s.Values[i] = number(value(row))
	}
	return s
}

func allFinite(values []number) bool {
	return !slices.ContainsFunc(values, func(x number) bool { return !finite(float64(x)) })
}

// residualFinder lists what is squared, or has its absolute value taken, in a sum or a maximum.
type residualFinder struct {
	graph  *expr.Graph
	varies []bool
	budget int // of visits, since a shared node gets one for each use
	found  []expr.ID
}

// visit looks through weights and roots, both outside a square or absolute value and inside it.
func (f *residualFinder) visit(id expr.ID, inside bool) {
	n := f.graph.Node(id)
	moving := slices.DeleteFunc(slices.Clone(n.Args), func(a expr.ID) bool { return !f.varies[a] })
	weighted := len(moving) == 1 && (n.Op == expr.Mul || n.Op == expr.Div && moving[0] == n.Args[0] ||
		n.Op == expr.Sum && len(n.Args) == 1 && n.Value.Sign() == 0 && n.Coefs[0].Sign() > 0)
	switch f.budget -= 1 + len(n.Args); {
	case f.budget < 0 || !f.varies[id]:
	case weighted:
		f.visit(moving[0], inside)
	case inside:
		f.found = append(f.found, id)
	case n.Op == expr.Abs, n.Op == expr.PowInt && n.N == 2:
		f.visitResidual(n.Args[0])
	case n.Op == expr.Sum, n.Op == expr.Max, n.Op == expr.Call:
		for _, a := range moving {
			f.visit(a, false)
		}
	}
}

// visitResidual is visit for the inside. What is no difference is a model whose measurement is 0, and has no weight to drop.
func (f *residualFinder) visitResidual(id expr.ID) {
	before := len(f.found)
	if f.visit(id, true); len(f.found) > before && f.graph.Node(f.found[before]).Op != expr.Sum {
		f.found[before] = id
	}
}

// evaluate returns the negatives of some residuals at a point, and of their constant terms. Both are nil if that fails.
func (f *residualFinder) evaluate(problem *expr.Problem, point []*big.Rat, rows []int) (residuals, constants []number) {
	q := &expr.Problem{Graph: problem.Graph, Vars: problem.Vars}
	for _, row := range rows {
		for _, id := range append([]expr.ID{f.found[row]}, f.graph.Node(f.found[row]).Args...) {
			q.Objectives = append(q.Objectives, expr.Objective{Expr: id})
		}
	}
	result, err := exact.New(q, nil).At(point)
	if err != nil || !result.Feasible {
		return nil, nil
	}
	values := result.Values
	for _, row := range rows {
		n, constant := f.graph.Node(f.found[row]), 0.0
		if n.Op == expr.Sum {
			constant = approximate(n.Value)
			for i, a := range n.Args {
				if !f.varies[a] {
					constant += float64(approximate(n.Coefs[i]) * approximate(values[1+i].Lo))
				}
			}
		}
		residuals, constants = append(residuals, number(-approximate(values[0].Lo))), append(constants, number(-constant))
		values = values[1+len(n.Args):]
	}
	return residuals, constants
}

// takeMeasured finds the column that the residuals' constant terms come from, whichever way
// round the difference is written, and returns the others. Without one, those terms are the data.
func (c *curveFit) takeMeasured(columns []series, constants []number) (others []series) {
	for k, column := range columns {
		for _, sign := range [...]number{1, -1} {
			if !differByConstant(column.Values, constants, sign) {
				continue
			}
			for i := range c.Residuals {
				c.Residuals[i] *= sign
			}
			c.Name, c.Measured = column.Name, column.Values
			return slices.Delete(columns, k, k+1)
		}
	}
	c.Name, c.Measured = "constant term", constants
	return columns
}

func differByConstant(a, b []number, sign number) bool {
	for i := range a {
		size := math.Abs(float64(a[i])) + math.Abs(float64(a[0])) + math.Abs(float64(b[0]))
		if !(math.Abs(float64(a[i]-a[0]-number(sign*(b[i]-b[0])))) <= 1e-12*size) {
			return false
		}
	}
	return true
}

// roughness returns how far the fitted curve travels up and down along a column.
func (c *curveFit) roughness(across series) (length float64) {
	order := make([]int, len(across.Values))
	for i := range order {
		order[i] = i
	}
	sorting.Stable(order, func(i, j int) int { return cmp.Compare(across.Values[i], across.Values[j]) })
	for n, i := range order[1:] {
		j := order[n]
		step := math.Abs(float64(c.Measured[i] - c.Residuals[i] - c.Measured[j] + c.Residuals[j]))
		if length += step; across.Values[i] == across.Values[j] {
			length += step // the column does not explain this one at all
		}
	}
	return length
}
