package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/lp"
)

// Cuts come from sums of lines that rounding may make violated: rows of the
// tableau (Gomory), and short paths of lines along which real variables cancel
// (Marchand and Wolsey). Of those found, the deepest that are not nearly
// parallel are kept.

const (
	// maxPath is the most lines in a path.
	maxPath = 6
	// leastDepth is the least distance of a cut from the point, in the program's units.
	leastDepth = 1e-4
	// mostParallel is the greatest cosine between two cuts of a round.
	mostParallel = 0.9
)

// Point is a solution of a relaxation.
type Point struct {
	X, Units   []float64 // per variable: its value, and a size that suits it
	Lines      []int     // the lines that the relaxation has
	Fractional []int
	// Tableau, if not nil, gives the weights of a basic variable's row.
	Tableau func(v int) []bound.Multiplier
}

// Separator finds cuts. It serves one goroutine.
type Separator struct {
	// Work counts the effort so far, in multiplications.
	Work int64

	Point
	bounder *bound.Bounder
	lines   []bound.Line
	scope   bound.Box
	whole   []bool
	sums    []lineSum // per line
	links   [][]link  // per real variable, the lines that it is in
	ties    []link    // per real variable, the nearest variable bound; line 0 for none

	path, sum, preview combination
	terms              []term
	found              []cut
}

// lineSum describes a line at the point.
type lineSum struct {
	value, norm float64
	slack       float64 // from the nearer end of its range
	upper       bool    // that is the upper one
}

// link is a variable's coefficient in a line.
type link struct {
	line int
	coef float64
}

type cut struct {
	step        bound.Step
	entries     []lp.Entry // in the units
	depth, norm float64
}

// NewSeparator returns a Separator for the lines of a Bounder's Pool.
func NewSeparator(b *bound.Bounder) *Separator {
	vars := b.Problem().Vars
	s := &Separator{bounder: b, whole: make([]bool, len(vars)), links: make([][]link, len(vars)), ties: make([]link, len(vars))}
	for v := range vars {
		s.whole[v] = vars[v].Whole
	}
	return s
}

// Cuts returns up to so many Round steps that cut off a point. The Bounder must have a box in its Pool's scope.
func (s *Separator) Cuts(p Point, most int) []bound.Step {
	s.Point, s.lines, s.scope, s.found = p, s.bounder.Lines(), s.bounder.Pool.Scope(), s.found[:0]
	s.survey()
	s.path.resize(len(p.X), len(s.lines))
	s.sum.resize(len(p.X), len(s.lines))
	s.preview.resize(len(p.X), len(s.lines))
	// Long lines could make each stage quadratic.
	allowance := 400 * (s.bounder.Cost() + 1000)
	end := s.Work + allowance
	for _, i := range p.Lines {
		if i < len(s.bounder.ProblemLines()) && s.sums[i].slack < 0.5*s.sums[i].norm && s.Work < end {
			s.followPath(i)
		}
	}
	if p.Tableau != nil {
		s.roundTableau(most, s.Work+allowance)
	}
	return s.choose(most)
}

// IsSlack reports whether the last point was well within one of its Lines.
func (s *Separator) IsSlack(line int) bool { return s.sums[line].slack > 1e-3*s.sums[line].norm }

// measure returns the value of a line at the point, and its length in the units.
func (s *Separator) measure(line *bound.Line) (value, norm float64) {
	for _, e := range line.Entries {
		if value += float64(e.Coef.Lo * s.X[e.Var]); !s.scope[e.Var].IsPoint() {
			c := e.Coef.Lo * s.Units[e.Var]
			norm += float64(c * c)
		}
	}
	s.Work += 2 * int64(len(line.Entries))
	return value, math.Sqrt(norm)
}

// survey measures the lines, and finds those that tie a real variable to one whole variable.
func (s *Separator) survey() {
	s.sums = append(s.sums[:0], make([]lineSum, len(s.lines))...)
	for v := range s.links {
		s.links[v], s.ties[v] = s.links[v][:0], link{}
	}
	for _, i := range s.Lines {
		line, sum := &s.lines[i], &s.sums[i]
		sum.value, sum.norm = s.measure(line)
		sum.upper = line.Range.Hi-sum.value < sum.value-line.Range.Lo
		sum.slack = max(0, min(line.Range.Hi-sum.value, sum.value-line.Range.Lo))
		reals, wholes, last := 0, 0, bound.Entry{}
		for _, e := range line.Entries {
			switch {
			case s.scope[e.Var].IsPoint():
			case s.whole[e.Var]:
				wholes++
			default:
				reals, last = reals+1, e
			}
		}
		if reals == 1 && wholes == 1 {
			if own, old := (link{i, last.Coef.Lo}), s.ties[last.Var]; old.line == 0 || s.reach(own) < s.reach(old) {
				s.ties[last.Var] = own
			}
			continue
		}
		for _, e := range line.Entries {
			if !s.whole[e.Var] && i < len(s.bounder.ProblemLines()) {
				s.links[e.Var] = append(s.links[e.Var], link{i, e.Coef.Lo})
			}
		}
	}
}

// reach returns how far a variable is from the bound that a line sets it.
func (s *Separator) reach(l link) float64 { return s.sums[l.line].slack / math.Abs(l.coef) }

// room returns how far a real variable is from its nearest bound, and whether that is a variable bound.
func (s *Separator) room(v int) (distance float64, tied bool) {
	distance = min(s.X[v]-s.scope[v].Lo, s.scope[v].Hi-s.X[v])
	if tie := s.ties[v]; tie.line != 0 && s.reach(tie) <= distance+float64(1e-9*s.Units[v]) {
		return s.reach(tie), true
	}
	return distance, false
}

// followPath rounds a line, and then adds others that cancel the real variable which is furthest from its bounds.
func (s *Separator) followPath(first int) {
	s.path.clear()
	s.path.add(s.lines, first, 1/s.sums[first].norm)
	for length := 1; ; length++ {
		if s.round(false); length == maxPath {
			return
		}
		next, by, furthest := link{}, 0, 1e-6
		for _, v := range s.path.vars {
			room, _ := s.room(v)
			room += float64(0.01 * min(s.X[v]-s.scope[v].Lo, s.scope[v].Hi-s.X[v])) // one at a variable bound comes last
			if room /= s.Units[v]; s.whole[v] || room <= furthest || math.Abs(s.path.coefs[v])*s.Units[v] < 1e-9 {
				continue
			}
			if l, ok := s.tightest(v); ok {
				next, by, furthest = l, v, room
			}
		}
		if next.line == 0 {
			return
		}
		s.path.add(s.lines, next.line, -s.path.coefs[by]/next.coef)
	}
}

// tightest returns the line of a variable with the least slack, or else the shortest, that is not yet on the path.
func (s *Separator) tightest(v int) (best link, ok bool) {
	least := math.Inf(1)
	for _, l := range s.links[v] {
		cost := s.reach(l)/s.Units[v] + float64(1e-6*float64(len(s.lines[l.line].Entries)))
		if s.path.weights[l.line] == 0 && cost < least {
			best, least = l, cost
		}
	}
	s.Work += 2 * int64(len(s.links[v]))
	return best, best.line != 0
}

// roundTableau rounds the rows of the most fractional variables.
func (s *Separator) roundTableau(most int, end int64) {
	off := func(v int) float64 { return math.Abs(s.X[v] - math.Floor(s.X[v]) - 0.5) }
	vars := slices.SortedStableFunc(slices.Values(s.Fractional), func(u, v int) int { return cmp.Compare(off(u), off(v)) })
	for _, v := range vars[:min(most, len(vars))] {
		if off(v) > 0.495 || s.Work > end {
			break
		}
		s.path.clear()
		for _, m := range s.Tableau(v) {
			s.path.add(s.lines, m.Row, m.Weight)
			s.Work += int64(len(s.lines[m.Row].Entries))
		}
		s.round(true)
	}
}

// propose keeps the cut that the terms give at a scale, if it is deep and short. This is only a
// preview in plain floating point: the Bounder works out those that are chosen.
func (s *Separator) propose(total, scale float64) {
	total = float64(total * scale)
	limit := math.Floor(total)
	f := total - limit
	s.preview.clear()
	for _, t := range s.terms {
		g := rounded(float64(t.coef*scale), f, 1/(1-f), t.whole)
		if g == 0 {
			continue
		}
		if limit -= float64(g * t.value); t.upper {
			g = -g
		}
		if t.index < len(s.X) {
			s.preview.addEntry(t.index, g)
		} else {
			s.preview.add(s.lines, t.index-len(s.X), g)
			s.Work += 2 * int64(len(s.lines[t.index-len(s.X)].Entries))
		}
	}
	c := cut{}
	for _, v := range s.preview.vars {
		if size := s.preview.coefs[v] * s.Units[v]; math.Abs(size) > 1e-9 && !s.scope[v].IsPoint() {
			c.entries, c.norm = append(c.entries, lp.Entry{Index: int32(v), Value: size}), c.norm+float64(size*size)
		}
	}
	c.norm = math.Sqrt(c.norm)
	if c.depth = -limit / c.norm; c.depth > leastDepth && c.norm > 0 && len(c.entries) <= s.longest() {
		c.step = s.step(scale)
		s.found = append(s.found, c)
	}
}

// longest returns the most entries in a cut. Long ones slow every pivot, and beget more.
func (s *Separator) longest() int { return 50 + len(s.X)/10 }

// choose takes the cuts in order of depth, with some favour for short ones.
func (s *Separator) choose(most int) (steps []bound.Step) {
	worth := func(c cut) float64 { return c.depth / math.Sqrt(10+float64(len(c.entries))) }
	sorting.Stable(s.found, func(a, b cut) int { return cmp.Compare(worth(b), worth(a)) })
	dense, chosen, size := make([]float64, len(s.X)), s.found[:0], int64(0)
	for _, c := range s.found {
		if len(chosen) == most || size > s.bounder.Cost()+500 {
			break
		}
		for _, e := range c.entries {
			dense[e.Index] = e.Value / c.norm
		}
		parallel := slices.ContainsFunc(chosen, func(other cut) bool {
			product := 0.0
			for _, e := range other.entries {
				product += float64(dense[e.Index] * e.Value)
			}
			return product > mostParallel*other.norm
		})
		for _, e := range c.entries {
			dense[e.Index] = 0
		}
		if s.Work += size; !parallel {
			chosen, steps, size = append(chosen, c), append(steps, c.step), size+int64(len(c.entries))
		}
	}
	return steps
}
