package sequence

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

const (
	maxJobs = 64 // a set of them is one word
	// never is the gap between two jobs in an order that is ruled out.
	never = 4 * finite.Limit
	// maxListed is the most start times for which a job's costs are kept in a list.
	maxListed = 1 << 13
)

// job is a variable, taken as a start time.
type job struct {
	variable    finite.ID
	first, last int64
	gaps        []int64 // per other job, how much later it starts at least if it comes after this one; for itself, the least of those
	after       uint64  // the jobs that must come before it
	terms       []finite.Term
	costs       []int64 // per start, if they are few
}

// machine is a model whose variables are the starts of jobs that exclude each
// other, and whose objective never falls when a job starts later.
type machine struct {
	model     *finite.Model
	jobs      []job
	constant  int64
	greatest  bool // the objective is the greatest of the jobs' costs and the constant, and not their sum
	uniform   bool // the gap after a job is the same for every next one
	evaluator *finite.Evaluator
	point     []int64
}

// recognize returns nil unless the model is such a machine.
func recognize(m *finite.Model) *machine {
	if m.Vars < 3 || m.Vars > maxJobs {
		return nil
	}
	c := &machine{model: m, evaluator: finite.NewEvaluator(m), point: m.Corner()}
	for v := range finite.ID(m.Vars) {
		c.jobs = append(c.jobs, job{variable: v, first: m.Nodes[v].Lo, last: m.Nodes[v].Hi, gaps: slices.Repeat([]int64{-never}, m.Vars)})
	}
	for _, id := range m.Constraints {
		if !c.takeConstraint(id) {
			return nil
		}
	}
	if !c.takeGaps() || !c.takeObjective() {
		return nil
	}
	return c
}

func (c *machine) takeConstraint(id finite.ID) bool {
	require := func(p finite.Precedence) { c.jobs[p.From].gaps[p.To] = max(c.jobs[p.From].gaps[p.To], p.Gap) }
	if p, ok := c.model.Precedence(id); ok {
		require(p)
		require(finite.Precedence{From: p.To, To: p.From, Gap: never})
		return p.Gap > 0
	}
	n, holds := c.model.Stripped(id)
	if n.Op == finite.AtMost && c.model.IsVar(n.Args[0]) {
		if j := &c.jobs[n.Args[0]]; holds {
			j.last = min(j.last, n.K)
		} else {
			j.first = max(j.first, n.K+1)
		}
		return true
	}
	p, q, ok := c.model.Disjunction(id)
	if ok {
		require(p)
		require(q)
	}
	return ok
}

// takeGaps checks that every pair excludes each other, and that no gap is
// longer than the way through a third job, so that only neighbours matter.
func (c *machine) takeGaps() bool {
	for i, a := range c.jobs {
		for j, b := range c.jobs {
			// The rewriter drops a disjunction that the ranges settle.
			if i != j && a.gaps[j] <= 0 && a.last < b.first {
				a.gaps[j], b.gaps[i] = 1, never
			}
		}
	}
	c.uniform = true
	for i, a := range c.jobs {
		usual := int64(never)
		for j, gap := range a.gaps {
			switch {
			case i == j:
			case gap <= 0:
				return false
			case gap == never:
				c.jobs[i].after |= 1 << j
			default:
				if usual = min(usual, gap); !c.shortcut(i, j) {
					return false
				}
			}
		}
		c.uniform = c.uniform && !slices.ContainsFunc(a.gaps, func(gap int64) bool { return gap > usual && gap != never })
		c.jobs[i].gaps[i] = usual
	}
	return true
}

func (c *machine) shortcut(i, j int) bool {
	for k := range c.jobs {
		if k != i && k != j && c.jobs[i].gaps[j] > c.jobs[i].gaps[k]+c.jobs[k].gaps[j] {
			return false
		}
	}
	return true
}

func (c *machine) takeObjective() bool {
	m := c.model
	var terms []finite.Term
	if goal := &m.Nodes[m.Objective]; goal.Op == finite.Max {
		c.greatest, c.constant = true, goal.Lo
		for _, a := range goal.Args {
			terms = append(terms, finite.Term{Coef: 1, Node: a})
		}
	} else {
		c.constant, terms = m.Terms(m.Objective)
	}
	scopes, trends := m.Scopes(1), trends(m)
	for _, t := range terms {
		scope := scopes[t.Node]
		if scope == nil || trends[t.Node].times(t.Coef)&falls != 0 {
			return false
		}
		j := &c.jobs[0]
		if len(scope) == 1 {
			j = &c.jobs[scope[0]]
		}
		j.terms = append(j.terms, t)
	}
	return true
}

// trend says which ways a node may move when variables rise.
type trend uint8

const (
	rises trend = 1 << iota
	falls
)

func (t trend) times(k int64) trend {
	if k < 0 {
		return t>>1 | t&rises<<1
	}
	return t
}

func trends(m *finite.Model) []trend {
	out := make([]trend, len(m.Nodes))
	for id, n := range m.Nodes {
		for i, a := range n.Args {
			switch t := out[a]; {
			case n.Op == finite.Sum:
				out[id] |= t.times(n.Coefs[i])
			case n.Op == finite.AtMost || n.Op == finite.Not:
				out[id] |= t.times(-1)
			case n.Op == finite.Min, n.Op == finite.Max, n.Op == finite.Quot, n.Op == finite.And, n.Op == finite.Or,
				n.Op == finite.Mul && m.Nodes[n.Args[1-i]].Lo >= 0:
				out[id] |= t
			case t != 0:
				out[id] = rises | falls
			}
		}
		if n.Op == finite.Var {
			out[id] = rises
		}
	}
	return out
}

// join combines two costs.
func (c *machine) join(a, b int64) int64 {
	if c.greatest {
		return max(a, b)
	}
	return a + b
}

// cost returns what a job adds to the objective, for a start within its range.
func (c *machine) cost(j *job, start int64) int64 {
	if j.costs != nil {
		return j.costs[start-j.first]
	}
	c.point[j.variable] = start
	c.evaluator.Move(c.point)
	var total int64
	if c.greatest {
		total = c.constant
	}
	for _, t := range j.terms {
		total = c.join(total, t.Coef*c.evaluator.Value(t.Node))
	}
	return total
}

func (c *machine) listCosts() {
	for i := range c.jobs {
		j := &c.jobs[i]
		var costs []int64
		for start := j.first; start <= j.last && j.last-j.first < maxListed; start++ {
			costs = append(costs, c.cost(j, start))
		}
		j.costs = costs
	}
}
