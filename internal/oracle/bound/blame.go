package bound

import (
	"math"

	"github.com/cegio/cegio/internal/problem/expr"
)

// Suspect is a node whose width keeps a box open, and by how much.
type Suspect struct {
	Node   expr.ID
	Weight float64
}

// Blame says how much each variable's width contributes to that of the
// suspects, to guide a split; nothing rests on it. Each node shares its blame
// among its arguments in proportion to slope times width, as the last Slope
// step found them. The result is in scores.
func (b *Bounder) Blame(suspects []Suspect, scores []float64) {
	b.Work += b.cost
	if b.blame == nil {
		b.blame = make([]float64, len(b.steps))
	}
	clear(b.blame)
	for _, s := range suspects {
		b.blame[s.Node] += s.Weight
	}
	b.blameLemmas()
	for i := len(b.live) - 1; i >= 0; i-- {
		if id := b.live[i]; b.blame[id] != 0 {
			b.handDown(id, b.free)
		}
	}
	for v, slot := range b.slots {
		if scores[v] = 0; slot != expr.None {
			scores[v] = b.blame[slot]
		}
	}
}

// handDown shares a node's blame among its arguments.
func (b *Bounder) handDown(id expr.ID, ranges []Interval) {
	s, total := &b.steps[id], 0.0
	for j := s.from; j < s.to; j++ {
		total += b.smear(s, j, ranges)
	}
	for j := s.from; j < s.to && total > 0; j++ {
		b.blame[b.args[j]] += float64(b.blame[id] * (b.smear(s, j, ranges) / total))
	}
}

// smear estimates how much argument j of the tape moves its node s.
func (b *Bounder) smear(s *step, j int32, ranges []Interval) float64 {
	const huge = 1e150
	a := b.args[j]
	x, slope := ranges[a], b.partial[j].Mag()
	if b.steps[a].constant || x.IsEmpty() || slope == 0 {
		return 0
	}
	if math.IsInf(slope, 0) {
		// A jump or a pole: all arguments that vary notably share alike.
		if width := x.Hi - x.Lo; s.op == expr.Div || width <= 1e-13*x.Mag() {
			return min(huge, width/(x.Mig()+1/huge))
		}
		return 1
	}
	return float64(min(huge, slope) * min(huge, x.Hi-x.Lo))
}

// Undecided appends the constraints that the last Slope step could not settle, with equal weights.
func (b *Bounder) Undecided(suspects []Suspect, weight float64) []Suspect {
	for _, c := range b.problem.Constraints {
		if mayFail(b.free[c]) {
			suspects = append(suspects, Suspect{c, weight})
		}
	}
	return suspects
}

// Departure returns how far a node is from the value that its arguments give
// it, at a solution of a relaxation. Like Probe, it overwrites the Centre.
func (b *Bounder) Departure(id expr.ID, solution func(expr.ID) float64) float64 {
	s := &b.steps[id]
	if s.op == expr.Sum || s.op == expr.Var || s.constant {
		return 0
	}
	for _, a := range b.argsOf(s) {
		if x := solution(a); !b.steps[a].constant && isNumber(x) {
			b.at[a] = Interval{Lo: x, Hi: x}
		}
	}
	value := b.image(s, b.at)
	if !finite(value) {
		return b.wanted[id].Width()
	}
	return math.Abs(value.Mid() - solution(id))
}
