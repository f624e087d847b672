package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
)

// Points come from the relaxation in two ways. A dive rounds one variable, propagates
// and solves again, until no fraction is left. A neighbourhood search fixes the
// variables on which the relaxation agrees with the best point (RINS; Danna,
// Rothberg and Le Pape), or to which it gives whole values (RENS; Berthold), and
// runs a short branch and bound on the rest.

// usualShare is how many of the whole variables the first neighbourhood fixes.
const usualShare = 0.6

// rule says which variable a search rounds next, and which way.
type rule int

const (
	fewestLocks rule = iota // the way in which the fewest lines object
	upward                  // the one nearest to its next value
	guided                  // towards the best point, or the nearest value if there is none
	cheapest                // by pseudo-costs, the one whose other side is much the worse
	branching               // as the tree would
)

// Finder looks for points of a linear problem. It serves one goroutine.
type Finder struct {
	// Work counts the effort on programs of its own, in multiplications.
	Work int64

	bounder *bound.Bounder
	costs   *Costs
	whole   []int
	locks   [][2]float64 // per variable and side, the lines that a step that way may break
	random  *rand.Rand
	turn    int
	share   float64 // of the whole variables, how many a neighbourhood fixes at least

	// These are of one search.
	program    *lp.Linear
	rule       rule
	best       []float64
	found      []float64
	cut        float64
	failures   int // how many more dead ends it may meet
	end        int64
	fractional []int
	boxes      []bound.Box
}

// NewFinder returns a Finder for the whole variables of a Bounder's problem.
func NewFinder(b *bound.Bounder, costs *Costs, whole []int, seed int) *Finder {
	f := &Finder{
		bounder: b, costs: costs, whole: whole, locks: make([][2]float64, len(b.Problem().Vars)),
		random: rand.New(rand.NewPCG(uint64(seed), 0)), turn: seed, share: usualShare,
	}
	for _, line := range b.ProblemLines() {
		for _, e := range line.Entries {
			for side, end := range [...]float64{line.Range.Lo, line.Range.Hi} {
				if e.Coef.Lo < 0 {
					side = 1 - side
				}
				if !math.IsInf(end, 0) {
					f.locks[e.Var][side]++
				}
			}
		}
	}
	return f
}

// Task is where and how hard to look.
type Task struct {
	Program *lp.Linear // solved in Box; a search leaves it at another solution
	Box     bound.Box
	Best    []float64 // the best point so far, or nil
	Cut     float64
	Effort  int64
}

// Find tries the next of its methods, and returns a point with an objective up to the cut, or nil.
func (f *Finder) Find(ctx context.Context, t Task) []float64 {
	f.best, f.cut, f.found = t.Best, t.Cut, nil
	if f.turn++; f.turn%2 == 0 {
		f.searchNear(ctx, t)
	} else {
		f.search(ctx, t.Program, t.Box, rule(f.turn/2)%branching, 10, t.Effort)
	}
	return f.found
}

// FixNear makes a neighbourhood of a box. It fixes whole variables at the centre's
// values: first those on which x agrees, and then, if there is a best point, others at random.
func (f *Finder) FixNear(box bound.Box, x, centre, best []float64) {
	free := slices.DeleteFunc(slices.Clone(f.whole), func(v int) bool { return box[v].IsPoint() })
	f.random.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
	left := int(f.share * float64(len(free)))
	for _, agreeing := range [...]bool{true, false} {
		for _, v := range free {
			value := math.Round(centre[v])
			wanted := left > 0 && (agreeing || best != nil) || agreeing && f.share >= usualShare
			if wanted && agreeing == (math.Abs(x[v]-value) <= integrality) && box[v].Contains(value) {
				box[v], left = interval.Point(value), left-1
			}
		}
	}
}

// Adapt makes the next neighbourhood larger if the last was exhausted in vain, and smaller if it was too large for that.
func (f *Finder) Adapt(exhausted, found bool) {
	if exhausted && !found {
		f.share = max(0.2, f.share-0.08)
	} else if !exhausted && !found {
		f.share = min(0.92, f.share+0.08)
	}
}

func (f *Finder) searchNear(ctx context.Context, t Task) {
	box, centre := f.bounder.Domain(), f.best
	copy(box, f.bounder.Pool.Scope()) // a resumed search may have none
	if centre == nil || f.turn%8 == 2 {
		centre = t.Program.X
	}
	f.FixNear(box, t.Program.X, centre, f.best)
	exhausted := true
	if f.bounder.TightenBox(box, f.cut) {
		lines, first := f.bounder.Lines(), len(f.bounder.ProblemLines())
		program := lp.NewLinear(f.bounder.Tape, lines[:first], box)
		for _, i := range t.Program.Lines(first) {
			program.Add(i, &lines[i])
		}
		exhausted = f.search(ctx, program, box, branching, 300, t.Effort)
		f.Work += program.Work
	}
	f.Adapt(exhausted, f.found != nil)
}

// search goes depth first, and reports whether it has seen the whole box.
func (f *Finder) search(ctx context.Context, program *lp.Linear, box bound.Box, r rule, failures int, effort int64) bool {
	f.program, f.rule, f.failures = program, r, failures
	f.end = f.spent() + effort
	return f.descend(ctx, f.copyAt(0, box), 0, nil)
}

func (f *Finder) spent() int64 { return f.program.Work + 2*f.bounder.Work }

// copyAt returns a copy of a box, in the memory for some depth.
func (f *Finder) copyAt(depth int, box bound.Box) bound.Box {
	if depth == len(f.boxes) {
		f.boxes = append(f.boxes, nil)
	}
	f.boxes[depth] = append(f.boxes[depth][:0], box...)
	return f.boxes[depth]
}

// descend searches a box, and tells its objective to note. It returns false to end the search.
func (f *Finder) descend(ctx context.Context, box bound.Box, depth int, note func(objective float64)) bool {
	const maxRanges = 1 << 21 // in all the boxes, at 32 MB
	if f.failures <= 0 || f.spent() > f.end || depth*len(box) > maxRanges || ctx.Err() != nil {
		return false
	}
	if f.program.Minimize(ctx, box, f.cut) != lp.Optimal {
		f.failures--
		return true
	}
	x, objective := f.program.X, f.program.Objective()
	if note != nil {
		note(objective)
	}
	if f.fractional = Fractional(f.fractional[:0], f.whole, box, x); len(f.fractional) == 0 {
		f.keep(x, objective)
		return f.rule == branching
	}
	f.program.FixByCost(box, f.whole, f.cut)
	v, first := f.pick(box, x)
	at := x[v]
	for _, side := range [...]Side{first, 1 - first} {
		part := f.copyAt(depth+1, box)
		if part[v], _ = side.part(box[v], at); objective > f.cut || !f.bounder.TightenBox(part, f.cut, v) {
			f.failures--
		} else if !f.descend(ctx, part, depth+1, func(below float64) { f.costs.Note(v, side, at, below-objective) }) {
			return false
		}
	}
	return true
}

// keep notes a point, and asks for a better one from then on.
func (f *Finder) keep(x []float64, objective float64) {
	f.found = append(f.found[:0], x...)
	step := float64(1e-5 * math.Abs(objective))
	if p := f.bounder.Problem(); p.Units[p.Objective] != nil {
		step = max(step, 0.99*interval.FromRat(p.Units[p.Objective]).Lo)
	}
	f.cut = min(f.cut, objective-step)
}

// pick returns the fractional variable that the rule likes best, and its side.
func (f *Finder) pick(box bound.Box, x []float64) (best int, side Side) {
	if f.rule == branching {
		best, rises := f.costs.Choose(f.fractional, box, x, nil)
		return best, Prefer(rises, x[best])
	}
	least := math.Inf(1)
	best = f.fractional[0]
	for _, v := range f.fractional {
		if own, penalty := f.judge(v, x[v]); penalty < least {
			best, side, least = v, own, penalty
		}
	}
	return best, side
}

// Prefer returns the side of a split at x on which to look first. Raising a variable decides more than lowering it.
func Prefer(rises [2]float64, x float64) Side {
	if fraction := x - math.Floor(x); fraction > 0.7 || fraction > 0.2 && rises[Up] <= 3*rises[Down] {
		return Up
	}
	return Down
}

// judge returns the way in which the rule rounds a variable, and a penalty for picking it.
func (f *Finder) judge(v int, x float64) (side Side, penalty float64) {
	fraction := x - math.Floor(x)
	distances := [2]float64{fraction, 1 - fraction}
	if fraction >= 0.5 {
		side = Up
	}
	switch locks := f.locks[v]; f.rule {
	case fewestLocks:
		if locks[1-side] < locks[side] {
			side = 1 - side
		}
		// What can be rounded at no risk can wait.
		if locks[side] == 0 {
			return side, 1e6 + distances[side]
		}
		return side, locks[side] + distances[side]
	case upward:
		side = Up
	case guided:
		if f.best != nil {
			if side = Down; f.best[v] > x {
				side = Up
			}
		}
	default:
		rises := f.costs.Rises(v, x)
		side = Prefer(rises, x)
		return side, (rises[side] + float64(1e-3*f.costs.usual())) / (rises[1-side] + float64(1e-3*f.costs.usual()))
	}
	return side, distances[side]
}

// Complete rounds the whole variables of x, and gives the others their best values
// under the problem's own lines, free of the noise in cuts and implied bounds. An
// inset keeps them so far within the inequalities. It returns nil if it cannot.
func (f *Finder) Complete(ctx context.Context, x []float64, inset float64) []float64 {
	box := f.bounder.Domain()
	for _, v := range f.whole {
		box[v] = interval.Point(math.Round(x[v]))
	}
	program := lp.NewLinear(f.bounder.Tape, f.bounder.ProblemLines(), box)
	program.Inset(inset)
	status := program.Minimize(ctx, box, math.Inf(1))
	if f.Work += program.Work; status != lp.Optimal {
		return nil
	}
	program.Refine()
	return program.X
}
