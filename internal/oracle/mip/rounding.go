package mip

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// To round a sum of lines well, each real variable is replaced by its distance from
// the nearest bound, be that a constant or a multiple of a whole variable. Then a
// few divisors are tried, and the other end of each whole variable (the c-MIR
// heuristic of Marchand and Wolsey). Among the results are cover and flow cover inequalities.

// maxDivisors is how many coefficients are tried as divisors.
const maxDivisors = 8

// combination is a weighted sum of lines.
type combination struct {
	weights, coefs []float64 // per line, per variable
	lines, vars    []int
	listed         []bool // per variable
}

func (c *combination) resize(vars, lines int) {
	if c.clear(); c.coefs == nil {
		c.coefs, c.listed = make([]float64, vars), make([]bool, vars)
	}
	c.weights = append(c.weights[:0], make([]float64, lines)...)
}

func (c *combination) clear() {
	for _, i := range c.lines {
		c.weights[i] = 0
	}
	for _, v := range c.vars {
		c.coefs[v], c.listed[v] = 0, false
	}
	c.lines, c.vars = c.lines[:0], c.vars[:0]
}

func (c *combination) add(lines []bound.Line, i int, weight float64) {
	if c.weights[i] == 0 {
		c.lines = append(c.lines, i)
	}
	c.weights[i] += weight
	for _, e := range lines[i].Entries {
		c.addEntry(e.Var, float64(weight*e.Coef.Lo))
	}
}

func (c *combination) addEntry(v int, coef float64) {
	if !c.listed[v] {
		c.listed[v], c.vars = true, append(c.vars, v)
	}
	c.coefs[v] += coef
}

func (c *combination) set(other *combination) {
	c.clear()
	c.lines, c.vars = append(c.lines, other.lines...), append(c.vars, other.vars...)
	for _, i := range c.lines {
		c.weights[i] = other.weights[i]
	}
	for _, v := range c.vars {
		c.coefs[v], c.listed[v] = other.coefs[v], true
	}
}

// term is a variable or a line's sum, as its distance from one end of its range.
type term struct {
	index              int // as in a Round step
	coef, value, width float64
	unit               float64
	whole, upper       bool
}

func (t *term) inside() bool {
	return t.whole && t.value > integrality && t.value < t.width-integrality
}

// flip measures a term from its other end, and returns the change of the right-hand side.
func (t *term) flip() float64 {
	t.coef, t.value, t.upper = -t.coef, t.width-t.value, !t.upper
	return float64(t.coef * t.width)
}

// substitute writes the path as the sum of the terms = total, to be rounded at a scale of
// the given sign. It fails if a variable has no bound.
func (s *Separator) substitute(sign float64) (total float64, ok bool) {
	s.sum.set(&s.path)
	for _, v := range s.path.vars {
		if tie := s.ties[v]; tie.line != 0 && math.Abs(s.sum.coefs[v])*s.Units[v] > 1e-11 {
			// At a constant bound from which rounding drops it, a variable is best left alone.
			drops := sign*s.sum.coefs[v] > 0 && s.X[v] == s.scope[v].Lo || sign*s.sum.coefs[v] < 0 && s.X[v] == s.scope[v].Hi
			if _, tied := s.room(v); tied && !drops {
				s.sum.add(s.lines, tie.line, -s.sum.coefs[v]/tie.coef)
			}
		}
	}
	s.terms = s.terms[:0]
	add := func(t term, within bound.Interval) {
		end := within.Lo
		if t.width, t.upper = within.Hi-within.Lo, within.Hi-t.value < t.value-within.Lo; t.upper {
			end = within.Hi
		}
		total -= float64(t.coef * end)
		if t.value = math.Abs(t.value - end); t.upper {
			t.coef = -t.coef
		}
		if t.width > 0 {
			s.terms = append(s.terms, t)
		}
	}
	for _, v := range s.sum.vars {
		if c := s.sum.coefs[v]; math.Abs(c)*s.Units[v] > 1e-11 {
			add(term{index: v, coef: c, value: s.X[v], unit: s.Units[v], whole: s.whole[v]}, s.scope[v])
		}
	}
	for _, i := range s.sum.lines {
		add(term{index: len(s.X) + i, coef: -s.sum.weights[i], value: s.sums[i].value, unit: s.sums[i].norm, whole: s.lines[i].Whole}, s.lines[i].Range)
	}
	s.Work += 10 * int64(len(s.sum.vars)+len(s.sum.lines))
	return total, math.Abs(total) < math.MaxFloat64
}

// rounded returns the coefficient in the cut for a, where the right-hand side has the fraction f = 1 - 1/stretch.
func rounded(a, f, stretch float64, whole bool) float64 {
	if !whole {
		if a > 0 {
			return 0
		}
		return a * stretch
	}
	down := math.Floor(a)
	if a-down > f {
		return down + float64((a-down-f)*stretch)
	}
	return down
}

// depth estimates how far the point is beyond the cut from the terms, each times scale.
func (s *Separator) depth(total, scale float64) float64 {
	total = float64(total * scale)
	floor := math.Floor(total)
	f := total - floor
	if f < 0.01 || f > 1-1e-7 || math.Abs(total) > 1e9 {
		return 0
	}
	excess, norm, stretch := -floor, 1e-12, 1/(1-f)
	for k := range s.terms {
		t := &s.terms[k]
		g := rounded(float64(t.coef*scale), f, stretch, t.whole)
		excess, norm = excess+float64(g*t.value), norm+float64(g*g*t.unit*t.unit)
	}
	s.Work += 3 * int64(len(s.terms))
	return excess / math.Sqrt(norm)
}

// divisors lists the coefficients of the whole variables that are off their bounds.
func (s *Separator) divisors(list []float64) []float64 {
	largest := 0.0
	for k := range s.terms {
		t := &s.terms[k]
		size := math.Abs(t.coef)
		if t.inside() {
			largest = max(largest, size)
		}
		if t.inside() && len(list) < maxDivisors && size > 1e-6 && !slices.ContainsFunc(list, func(d float64) bool { return math.Abs(d-size) < 1e-9*size }) {
			list = append(list, size)
		}
	}
	if largest > 0 {
		list = append(list, 1.01*largest)
	}
	return list
}

// round proposes the best cut from the path, and from its negative.
func (s *Separator) round(tableau bool) {
	s.roundSide(1, tableau)
	s.roundSide(-1, tableau)
}

func (s *Separator) roundSide(sign float64, tableau bool) {
	total, ok := s.substitute(sign)
	if !ok {
		return
	}
	scale, best := 0.0, leastDepth
	try := func(other float64) bool {
		depth := s.depth(total, other)
		if depth <= best*(1+1e-9) {
			return false
		}
		scale, best = other, depth
		return true
	}
	list := make([]float64, 0, maxDivisors+1)
	if tableau {
		list = append(list, 1)
	}
	for _, d := range s.divisors(list) {
		try(sign / d)
	}
	if scale == 0 {
		return
	}
	for _, other := range [...]float64{2 * scale, 4 * scale, 8 * scale} {
		try(other)
	}
	for k, flips := 0, 0; k < len(s.terms) && flips < 20; k++ {
		if t := &s.terms[k]; t.inside() && t.width < 1e6 {
			before, old := total, *t
			if total, flips = total+t.flip(), flips+1; !try(scale) {
				total, *t = before, old
			}
		}
	}
	s.propose(total, scale)
}

func (s *Separator) step(scale float64) bound.Step {
	step := bound.Step{Kind: bound.Round}
	for _, i := range s.sum.lines {
		step.Multipliers = append(step.Multipliers, bound.Multiplier{Row: i, Weight: s.sum.weights[i] * scale})
	}
	for _, t := range s.terms {
		if t.upper {
			step.Vars = append(step.Vars, t.index)
		}
	}
	return step
}
