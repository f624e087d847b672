package report

import (
	"fmt"
	"io"
	"math/big"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Point is one point of a list, in decimal text.
type Point struct {
	Coords []string // beside the problem's variables
	Values []string // beside its objectives; for Optima, the first alone
}

// Front is a Pareto front, or as much of one as was found.
type Front struct {
	Problem *expr.Problem
	Status  string // one word, as in the JSON result
	Summary string // what was proved, in sentences
	Points  []Point
}

// Optima is a list of the optimal points of a problem's first objective.
type Optima struct {
	Problem *expr.Problem
	Status  string // one word, as in the JSON result
	Summary string // what was proved, in sentences
	Digits  int    // of the grid
	Points  []Point
}

// WriteFront writes a page that plots a front and lists its points.
func WriteFront(w io.Writer, f Front) error {
	p := &page{Status: f.Status, Summary: []string{f.Summary}, Problem: state(f.Problem)}
	p.tabulate(f.Problem, f.Points)
	return p.write(w)
}

// WriteOptima writes a page that marks the points on the objective's curve or heat map, and lists them.
func WriteOptima(w io.Writer, o Optima) error {
	p := &page{Status: o.Status, Summary: []string{o.Summary}, Problem: state(o.Problem)}
	s := newSpace(o.Problem, Scope{Digits: o.Digits})
	vars := make([]int, len(s.vars))
	for i := range vars {
		vars[i] = i
	}
	centre := s.middles()
	var marks [][]number
	for i, point := range p.tabulate(o.Problem, o.Points) {
		coords, err := parseAll(point.Coords)
		if err != nil {
			return err
		}
		if i == 0 {
			centre = coords
		}
		m := s.mark(p.Table.Rows[i].Number, vars, coords)
		m.Text = "" // the table has it
		p.Marks, marks = append(p.Marks, m), append(marks, m.At)
	}
	p.survey(s, centre, marks)
	return p.write(w)
}

func parseAll(numbers []string) ([]*big.Rat, error) {
	parsed := make([]*big.Rat, len(numbers))
	for i, text := range numbers {
		var ok bool
		if parsed[i], ok = new(big.Rat).SetString(text); !ok {
			return nil, fmt.Errorf("writing the report: %q is not a number", text)
		}
	}
	return parsed, nil
}

// Limits that keep a table quick to draw, and to a few hundred kilobytes.
const (
	maxRows    = 2000
	maxColumns = 64
	maxCells   = 20000
)

// table lists points.
type table struct {
	Names []string `json:"names"`
	Rows  []row    `json:"rows"`
}

type row struct {
	Number int      `json:"number"` // from 1, in the whole list
	Coords []string `json:"coords"`
	Values []string `json:"values"`
}

// tabulate lists the points, or an even choice of them, and returns those that it listed.
func (p *page) tabulate(problem *expr.Problem, points []Point) (listed []Point) {
	columns := min(len(problem.Vars), maxColumns)
	rows := min(len(points), maxRows, max(2, maxCells/(columns+len(problem.Objectives))))
	p.Table = &table{Names: variableNames(problem)[:columns], Rows: []row{}}
	for i := range rows {
		at := int(int64(i) * int64(len(points)-1) / int64(max(1, rows-1)))
		listed = append(listed, points[at])
		p.Table.Rows = append(p.Table.Rows, row{at + 1, clipAll(points[at].Coords[:columns]), clipAll(points[at].Values)})
	}
	if rows < len(points) {
		p.omit("The page shows %d of the %d points, evenly spread over the list.", rows, len(points))
	}
	if columns < len(problem.Vars) {
		p.omit("The table shows the first %d of the %d variables.", columns, len(problem.Vars))
	}
	return listed
}

func clipAll(numbers []string) []string {
	clipped := make([]string, len(numbers))
	for i, text := range numbers {
		clipped[i] = clip(text, maxLine)
	}
	return clipped
}
