package explain

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/sat"
	"github.com/cegio/cegio/internal/show/export"
)

// solverTicks is the solver's budget: short enough to wait for in a lecture,
// and counted in ticks so that the lesson is the same everywhere.
const solverTicks = 30_000_000

// model runs the solver, and decodes and judges what it finds.
func (l *lesson) model(ctx context.Context) error {
	l.heading("The solver's answer")
	status, solver := l.Solve(ctx, solverTicks)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	effort := fmt.Sprintf(", after %s.", export.Count(int(solver.Stats().Conflicts), "conflict"))
	switch status {
	case sat.Unknown:
		l.paragraph("No answer" + effort + " cegio solve goes on for longer, and closes much of the domain by bounds.")
		return nil
	case sat.Unsatisfiable:
		l.paragraph("UNSAT" + effort + " That proves that there is no such point.")
		return nil
	}
	l.paragraph("SAT" + effort)
	l.gap()
	value := func(lit bitblast.Lit) bool { return solver.Value(sat.Lit(lit)) }
	point := l.Point(value)
	var rows [][]string
	for i, c := range l.Core.Coords {
		var digits, wholes []string
		for _, v := range slices.Backward(c.Vars) {
			bits, base := l.Circuit.Bits(v)
			n := bitblast.Decode(bits, value).Int64()
			digits = append(digits, fmt.Sprintf("%0*b", len(bits), n))
			wholes = append(wholes, fmt.Sprintf("%s = %d", l.Names()[v], int64(base)+n))
		}
		rows = append(rows, []string{
			strings.Join(digits, " "), strings.Join(wholes, ", "), l.Problem.Vars[i].Name + " = " + export.Number(point[i]),
		})
	}
	l.table("><<", []string{"bits, highest first", "whole number", "point"}, rows)
	l.judgePoint(point)
	return nil
}

// judgePoint says what the formula as written makes of a point.
func (l *lesson) judgePoint(point []*big.Rat) {
	verdict, err := export.Judge(l.Problem, point, l.BetterThan)
	if err != nil {
		l.paragraph("The formula as written cannot judge that point: " + err.Error() + ".")
		return
	}
	if verdict.Feasible {
		l.paragraph("By the formula as written, the point is feasible and its objective is " + verdict.Objectives[0].Value.String() + ".")
	} else {
		l.gap()
	}
	if l.wrapped(verdict.Text); !verdict.Genuine {
		l.line("A search would exclude the point and ask again, with more precision if that recurs.")
	}
}
