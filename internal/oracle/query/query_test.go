package query_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/randprob"
	"github.com/cegio/cegio/internal/problem/rewrite"
	"github.com/cegio/cegio/internal/sat"
)

// trial is a random rational problem, with its value to minimize at each feasible point.
type trial struct {
	*randprob.Table
	rng     *rand.Rand
	tape    *bound.Tape
	values  map[string]*big.Rat
	ceiling *big.Rat // one of the values, or nil
}

func eachTrial(t *testing.T, test func(*testing.T, trial)) {
	for seed := range uint64(80) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := randprob.Generate(seed, randprob.Options{Rational: true, MaxPoints: 100})
			source, err := c.Parse()
			noError(t, err)
			table, err := randprob.Judge(source, c.Digits)
			noError(t, err)
			p, err := rewrite.Lower(t.Context(), source, rewrite.Options{Digits: c.Digits})
			noError(t, err)
			if t.Log(c); p.Empty {
				return
			}
			tr := trial{Table: table, rng: rand.New(rand.NewPCG(seed, 1)), tape: bound.NewTape(p), values: map[string]*big.Rat{}}
			for i, row := range table.Feasible() {
				value := new(big.Rat).Set(row.Values[0].Lo)
				if source.Objectives[0].Maximize {
					value.Neg(value)
				}
				if tr.values[fmt.Sprint(row.Coords)] = value; seed%5 != 0 && tr.rng.IntN(i+1) == 0 {
					tr.ceiling = value
				}
			}
			test(t, tr)
		})
	}
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wanted returns the value at a core point, if that is feasible and below the ceiling.
func (tr trial) wanted(point bound.Box) *big.Rat {
	whole := make([]*big.Rat, len(point))
	for v, x := range point {
		whole[v] = new(big.Rat).SetFloat64(x.Lo)
	}
	if value := tr.values[fmt.Sprint(tr.tape.Problem().Point(whole))]; value != nil && (tr.ceiling == nil || value.Cmp(tr.ceiling) < 0) {
		return value
	}
	return nil
}

// best returns the least wanted value in a box, or nil.
func (tr trial) best(box bound.Box) (best *big.Rat) {
	for point := range bound.Points(box) {
		if value := tr.wanted(point); value != nil && (best == nil || value.Cmp(best) < 0) {
			best = value
		}
	}
	return best
}

func (tr trial) randomBox() bound.Box {
	box := tr.tape.Domain().Copy()
	for v, x := range box {
		a, b := tr.rng.IntN(int(x.Hi-x.Lo)+1), tr.rng.IntN(int(x.Hi-x.Lo)+1)
		box[v] = bound.Interval{Lo: x.Lo + float64(min(a, b)), Hi: x.Lo + float64(max(a, b))}
	}
	return box
}

func TestJudgeAgreesWithTheTable(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		judge := query.NewJudge(tr.Problem, nil)
		for _, row := range tr.Points {
			got, err := judge.At(row.Coords)
			noError(t, err)
			want := tr.values[fmt.Sprint(row.Coords)]
			if (got == nil) != (want == nil) || got != nil && (got.Value.Lo.Cmp(want) != 0 || got.Value.Hi.Cmp(want) != 0 || got.Below(want)) {
				t.Fatalf("at %v: got %v, want %v", row.Coords, got, want)
			}
		}
		for point := range bound.Points(tr.tape.Domain()) {
			got, err := judge.AtGrid(tr.tape.Problem(), point)
			if err != nil || got.Below(tr.ceiling) != (tr.wanted(point) != nil) {
				t.Fatalf("at %v: got %v, %v", point, got, err)
			}
		}
	})
}

func TestScanAndNarrowedLoseNothing(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		judge, cut := query.NewJudge(tr.Problem, nil), tr.tape.Cut(tr.ceiling)
		for _, box := range []bound.Box{tr.tape.Domain(), tr.randomBox(), tr.randomBox(), tr.randomBox()} {
			best := tr.best(box)
			got, err := judge.Scan(bound.NewBounder(tr.tape), box, tr.ceiling, cut)
			if err != nil || (got == nil) != (best == nil) || got != nil && (!got.Below(tr.ceiling) || tr.values[fmt.Sprint(got.Coords)] == nil) {
				t.Fatalf("in %v the best below %v is %v, but Scan gives %v, %v", box, tr.ceiling, best, got, err)
			}
			left := query.Narrowed(tr.tape, box, cut)
			if left == nil && best != nil || left != nil && (!box.Holds(left) || fmt.Sprint(tr.best(left)) != fmt.Sprint(best)) {
				t.Fatalf("%v is narrowed to %v, but its best is %v", box, left, best)
			}
		}
	})
}

// solver is the project's solver as a sink.
type solver struct{ cdcl *sat.CDCL }

func satLits(lits []bitblast.Lit) (out []sat.Lit) {
	for _, l := range lits {
		out = append(out, sat.Lit(l))
	}
	return out
}

func (s solver) AddClause(lits ...bitblast.Lit) { s.cdcl.AddClause(satLits(lits)...) }

// randomCell halves the root a few times.
func (tr trial) randomCell(f *query.Formula) bound.Box {
	cell := f.Root()
	for v := range cell {
		for x := &cell[v]; x.Lo < x.Hi && tr.rng.IntN(3) > 0; {
			if half := (x.Hi - x.Lo + 1) / 2; tr.rng.IntN(2) == 0 {
				x.Lo += half
			} else {
				x.Hi -= half
			}
		}
	}
	return cell
}

func TestFormulaAdmitsTheWantedPointsOutsideACell(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		s := solver{sat.New(sat.Options{})}
		f, err := query.NewFormula(t.Context(), tr.tape, s, compile.Options{Precision: query.FirstPrecision, Box: tr.tape.Domain()})
		noError(t, err)
		if tr.ceiling != nil {
			f.Assert(tr.ceiling)
		}
		cell := tr.randomCell(f)
		fixed, err := f.Fixed(cell)
		noError(t, err)
		f.Exclude(fixed)
		noError(t, f.Err())
		clipped := f.Clip(cell)
		if clipped != nil && !f.Box.Holds(clipped) {
			t.Fatalf("%v is clipped to %v, outside %v", cell, clipped, f.Box)
		}
		for point := range bound.Points(f.Box) {
			lits, err := f.Fixed(point)
			noError(t, err)
			inCell := cell.Holds(point)
			if inCell != (clipped != nil && clipped.Holds(point)) || inCell == slices.ContainsFunc(fixed, func(l bitblast.Lit) bool { return !slices.Contains(lits, l) }) {
				t.Fatalf("at %v: the cell %v, its part %v and its literals %v disagree", point, cell, clipped, fixed)
			}
			got, want := s.cdcl.Solve(t.Context(), 0, satLits(lits)...) == sat.Satisfiable, !inCell && tr.wanted(point) != nil
			if got != want && (want || inCell || f.Exact()) {
				t.Fatalf("at %v: admitted is %t, wanted is %t", point, got, want)
			}
		}
	})
}

func TestOnlyCellsHaveLiterals(t *testing.T) {
	source, err := randprob.Case{Text: "int n in [3, 9]; minimize mod(5*n, 7)"}.Parse()
	noError(t, err)
	p, err := rewrite.Lower(t.Context(), source, rewrite.Options{})
	noError(t, err)
	tape := bound.NewTape(p)
	f, err := query.NewFormula(t.Context(), tape, solver{sat.New(sat.Options{})}, compile.Options{Precision: query.FirstPrecision, Box: tape.Domain()})
	noError(t, err)
	root, cells := f.Root()[0], 0
	for lo := root.Lo - 2; lo <= root.Hi+2; lo++ {
		for hi := lo - 1; hi <= root.Hi+2; hi++ {
			if _, err := f.Fixed(bound.Box{{Lo: lo, Hi: hi}}); !errors.Is(err, query.ErrNoCell) {
				cells++
			}
		}
	}
	if want := 2*int(root.Hi-root.Lo+1) - 1; cells != want { // the nodes of a binary tree
		t.Errorf("%d ranges of %v are cells, want %d", cells, root, want)
	}
}
