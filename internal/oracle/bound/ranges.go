package bound

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxPieces is how many pieces of a variable's range are spent on one end of one term's range.
const maxPieces = 400

// Ranges encloses every node over a box, wherever it is defined. A term in one
// variable, such as x^4 - 4*x, gets close to its true range, which word
// arithmetic cannot find since it takes the two x for strangers.
func (t *Tape) Ranges(ctx context.Context, box Box) []Interval {
	terms := t.oneVariableTerms()
	v := slices.Clone(t.constants)
	t.load(v, box)
	for _, id := range t.live {
		v[id] = t.rounded(&t.steps[id], v)
		if variable := terms[id]; variable >= 0 && ctx.Err() == nil && !v[id].IsEmpty() {
			v[id] = v[id].Meet(Interval{
				Lo: t.term(id, variable, 1).least(box[variable]),
				Hi: -t.term(id, variable, -1).least(box[variable]),
			})
		}
	}
	return v
}

// oneVariableTerms gives the variable of each largest node that depends on one
// variable alone, by more than one path. It gives a negative number for the other nodes.
func (t *Tape) oneVariableTerms() []int {
	const none, several = -1, -2
	variable, repeats := make([]int, len(t.steps)), make([]bool, len(t.steps))
	for id := range t.steps {
		s := &t.steps[id]
		if variable[id] = none; s.op == expr.Var {
			variable[id] = s.n
		}
		for _, a := range t.argsOf(s) {
			switch {
			case variable[a] == none:
			case variable[id] == none:
				variable[id], repeats[id] = variable[a], repeats[a]
			case variable[id] == variable[a]:
				repeats[id] = true
			default:
				variable[id] = several
			}
		}
	}
	terms := slices.Repeat([]int{none}, len(t.steps))
	mark := func(id expr.ID) {
		if repeats[id] && !t.steps[id].op.IsCondition() {
			terms[id] = variable[id]
		}
	}
	mark(t.problem.Objective)
	for _, id := range t.live {
		if s := &t.steps[id]; variable[id] == several || s.op.IsCondition() {
			for _, a := range t.argsOf(s) {
				mark(a)
			}
		}
	}
	return terms
}

// term returns a Bounder for the problem of minimizing sign times a node in one variable.
func (t *Tape) term(root expr.ID, variable int, sign int64) *Bounder {
	p := &core.Problem{Graph: new(expr.Graph), Vars: t.problem.Vars[variable : variable+1]}
	copies := map[expr.ID]expr.ID{}
	var copyOf func(id expr.ID) expr.ID
	copyOf = func(id expr.ID) expr.ID {
		if c, ok := copies[id]; ok {
			return c
		}
		node := *t.problem.Graph.Node(id)
		if node.Args = slices.Clone(node.Args); node.Op == expr.Var {
			node.N = 0
		}
		for i, a := range node.Args {
			node.Args[i] = copyOf(a)
		}
		copies[id] = p.Graph.Add(node)
		p.Units = append(p.Units, t.problem.Units[id])
		return copies[id]
	}
	p.Objective = p.Graph.Sum(new(big.Rat), []*big.Rat{big.NewRat(sign, 1)}, []expr.ID{copyOf(root)})
	p.Units = append(p.Units, nil)
	return NewBounder(NewTape(p))
}

// least bounds a problem in one variable from below, by halving the piece with the lowest bound.
func (b *Bounder) least(x Interval) float64 {
	type piece struct {
		box   Box
		lower float64
	}
	pieces, cut := []piece{{Box{x}, math.Inf(-1)}}, math.Inf(1)
	lowest := func() int {
		best := 0
		for i, p := range pieces {
			if p.lower < pieces[best].lower {
				best = i
			}
		}
		return best
	}
	for range maxPieces {
		i := lowest()
		p := &pieces[i]
		if b.Load(p.box, cut); !b.Apply(Step{Kind: Propagate}) || !b.Apply(Step{Kind: Slope}) {
			if pieces = slices.Delete(pieces, i, i+1); len(pieces) == 0 {
				return min(cut, math.MaxFloat64)
			}
			continue
		}
		if _, value, _ := b.Centre(); !value.IsEmpty() {
			cut = min(cut, value.Hi)
		}
		stuck := p.box[0].IsPoint() && b.lower <= p.lower
		if p.lower = max(p.lower, b.lower); stuck {
			break
		}
		if !p.box[0].IsPoint() {
			pieces = append(pieces, piece{b.Split(p.box, 0, min(p.box[0].Mid(), p.box[0].Hi-1), nil), p.lower})
		}
	}
	return min(cut, pieces[lowest()].lower)
}
