package network

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// The quadratic assignment problem is bounded by the dual ascent of Hahn and
// Grant. Costs move from pairs to single choices, and from those to a constant,
// in ways that keep the cost of every permutation and leave nothing negative.
// The constant is then a bound. The first round gives Gilmore and Lawler's.

// maxAssigned bounds the variables, since a node has n^4 costs.
const maxAssigned = 22

// The ascent at a node goes on while it would close the gap in so many more rounds.
const hopefulRounds = 3

// stage is a node of the search: the problem that is left when some variables have their values.
type stage struct {
	vars, values []int // those that are left
	bound        int64
	singles      []int64 // for variable i with value a, at i*n + a
	// pairs has a matrix for each such choice, over the n - 1 other variables and values.
	pairs    []int64
	mirrors  [][]int  // those that leave the values taken in place
	children [][2]int // the choices yet to try, the best last
	split    bool
	taken    [2]int // the choice that is being tried
	rounds   int    // of the ascent
}

type assignment struct {
	*network
	scale  int64
	most   int64 // that a feasible point costs above the constant
	stages []stage
	depth  int
	chosen []int
	matcher
}

func newAssignment(n *network) *assignment {
	return &assignment{network: n, chosen: make([]int, len(n.sizes))}
}

// Share is small where a proof is out of reach.
func (q *assignment) Share() float64 {
	const easy = 18
	if q.partial || len(q.sizes) > easy {
		return 0.5
	}
	return 8
}

func (s *stage) pair(i, a, j, b int) *int64 {
	n := len(s.vars)
	if j > i {
		j--
	}
	if b > a {
		b--
	}
	return &s.pairs[((i*n+a)*(n-1)+j)*(n-1)+b]
}

// start fills the root. A broken constraint costs more than all the rest, and costs are scaled so that they can be shared out.
func (q *assignment) start() {
	size, penalty := len(q.sizes), q.penalty()
	q.scale, q.most = max(1, 1<<40/penalty), penalty-1
	for n := size; n >= 0; n-- {
		q.stages = append(q.stages, stage{vars: make([]int, n), values: make([]int, n), singles: make([]int64, n*n), pairs: make([]int64, n*n*(n-1)*(n-1))})
	}
	root := &q.stages[0]
	root.mirrors = q.mirrors()
	for v := range size {
		root.vars[v], root.values[v] = v, v
	}
	for _, t := range q.tables {
		for k, cost := range t.costs {
			if cost = q.scale * min(cost, penalty); len(t.scope) == 1 {
				root.singles[t.scope[0]*size+k] += cost
			} else if k/size != k%size {
				*root.pair(t.scope[0], k/size, t.scope[1], k%size) += cost
			}
		}
	}
}

func (q *assignment) Advance(state *finite.State) {
	if q.stages == nil {
		q.start()
	}
	for state.Busy() {
		s, limit := &q.stages[q.depth], max(-1, min(q.most, state.Cut-q.constant))*q.scale
		switch n := len(s.vars); {
		case s.bound > limit || s.split && len(s.children) == 0:
			if q.depth--; q.depth < 0 {
				q.depth = 0
				state.Exhaust()
			}
		case n == 0:
			state.Offer(q.point(q.chosen))
			q.depth--
		case s.split:
			last := len(s.children) - 1
			i, a := s.children[last][0], s.children[last][1]
			if s.children = s.children[:last]; s.bound+s.singles[i*n+a] <= limit {
				q.descend(s, i, a)
			}
		default:
			before := s.bound
			if q.ascend(s); q.depth == 0 {
				state.Raise(q.constant + finite.CeilDiv(s.bound, q.scale))
			}
			if n <= 3 || (s.bound-before)*hopefulRounds <= limit-s.bound {
				s.branch(limit)
			}
		}
		state.Work, q.work = state.Work+q.work+10, 0
	}
}

// ascend does one round.
func (q *assignment) ascend(s *stage) {
	n := len(s.vars)
	size := (n - 1) * (n - 1)
	for k := 0; k < n*n && n > 1; k++ {
		share := s.singles[k] / int64(n-1)
		s.singles[k] -= share * int64(n-1)
		for i := range s.pairs[k*size:][:size] {
			s.pairs[k*size+i] += share
		}
	}
	for k := 0; k < n*n && n > 1; k++ {
		block := s.pairs[k*size:][:size]
		s.gather(block, k/n, k%n)
		s.singles[k] += q.reduce(block, n-1)
	}
	s.bound, s.rounds = s.bound+q.reduce(s.singles, n), s.rounds+1
	q.work += 3 * int64(len(s.pairs))
}

// gather moves cost to a choice's matrix from the mirror entries in the matrices of the other choices.
func (s *stage) gather(block []int64, i, a int) {
	n, k := len(s.vars), 0
	for j := range n {
		for b := 0; b < n && j != i; b++ {
			if b == a {
				continue
			}
			mirror := s.pair(j, b, i, a)
			total := block[k] + *mirror
			if *mirror = 0; j > i {
				*mirror = total / 2
			}
			block[k] = total - *mirror
			k++
		}
	}
}

// branch takes the variable or the value whose choices are the nearest to being ruled out.
// While there are symmetries it takes a variable, since they tell of its values.
func (s *stage) branch(limit int64) {
	n, gap := len(s.vars), max(0, limit-s.bound)+1
	choice := func(line, k int) [2]int {
		if line < n {
			return [2]int{line, k}
		}
		return [2]int{k, line - n}
	}
	cost := func(c [2]int) int64 { return s.singles[c[0]*n+c[1]] }
	best, most := 0, int64(-1)
	for line := 0; line < n || line < 2*n && len(s.mirrors) <= 1; line++ {
		var total int64
		for k := range n {
			total += min(gap, cost(choice(line, k)))
		}
		if total > most {
			best, most = line, total
		}
	}
	s.children, s.split = s.children[:0], true
	for k := range n {
		if !s.repeats(k) {
			s.children = append(s.children, choice(best, k))
		}
	}
	sorting.Stable(s.children, func(c, d [2]int) int { return cmp.Compare(cost(d), cost(c)) })
}

// repeats reports whether value a is the mirror image of a lesser one, which serves as well.
func (s *stage) repeats(a int) bool {
	return len(s.mirrors) > 1 && slices.ContainsFunc(s.mirrors, func(m []int) bool { return m[s.values[a]] < s.values[a] })
}

// descend goes to the stage in which variable i has value a.
func (q *assignment) descend(s *stage, i, a int) {
	q.depth++
	n, child := len(s.vars), &q.stages[q.depth]
	q.chosen[s.vars[i]] = s.values[a]
	child.vars = append(append(child.vars[:0], s.vars[:i]...), s.vars[i+1:]...)
	child.values = append(append(child.values[:0], s.values[:a]...), s.values[a+1:]...)
	s.taken, child.bound, child.split, child.rounds = [2]int{i, a}, s.bound+s.singles[i*n+a], false, 0
	child.mirrors = slices.DeleteFunc(append(child.mirrors[:0], s.mirrors...), func(m []int) bool { return m[s.values[a]] != s.values[a] })
	child.singles, child.pairs = child.singles[:0], child.pairs[:0]
	for k, single := range s.singles {
		j, b := k/n, k%n
		if j == i || b == a {
			continue
		}
		child.singles = append(child.singles, single+*s.pair(i, a, j, b)+*s.pair(j, b, i, a))
		row, column := i, a
		if i > j {
			row--
		}
		if a > b {
			column--
		}
		for r := range n - 1 {
			if line := s.pairs[(k*(n-1)+r)*(n-1):][:n-1]; r != row {
				child.pairs = append(append(child.pairs, line[:column]...), line[column+1:]...)
			}
		}
	}
	q.work += int64(len(child.pairs))
}
