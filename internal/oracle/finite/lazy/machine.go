package lazy

import (
	"slices"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Pairs of tasks that do not overlap never add up their lengths, so a machine with
// too much work would be refuted order by order. Overload checking finds a window
// that is shorter than the tasks that must lie in it, and fails at once.

// fewestTasks and mostTasks bound a machine. A check takes the square of their number.
const fewestTasks, mostTasks = 4, 128

// task starts at an offset plus a variable.
type task struct {
	start  term
	length int64
}

// machine is a set of tasks of which no two overlap.
type machine struct {
	tasks []task // by their latest ends, as of the last check
	awake bool
}

// addMachines covers the model's disjunctions with cliques, greedily.
func (e *encoder) addMachines() {
	gaps, others := map[[2]finite.ID]int64{}, make([][]finite.ID, e.model.Vars)
	for _, c := range e.model.Constraints {
		if p, q, ok := e.model.Disjunction(c); ok {
			gaps[[2]finite.ID{p.From, p.To}], gaps[[2]finite.ID{q.From, q.To}] = p.Gap, q.Gap
			others[p.From], others[q.From] = append(others[p.From], p.To), append(others[q.From], q.To)
		}
	}
	// A task joins only so many machines, since an irregular graph has very many cliques.
	const mostMachines = 4
	covered, joined := map[[2]finite.ID]bool{}, make([]int, len(others))
	for v := range finite.ID(len(others)) {
		for _, first := range others[v] {
			if covered[[2]finite.ID{v, first}] || joined[v] >= mostMachines {
				continue
			}
			clique := []finite.ID{v, first}
			for _, w := range others[v] {
				if len(clique) < mostTasks && !slices.ContainsFunc(clique, func(u finite.ID) bool { return gaps[[2]finite.ID{u, w}] == 0 }) {
					clique = append(clique, w)
				}
			}
			tasks := make([]task, len(clique))
			for i, u := range clique {
				tasks[i] = task{e.numbers[u], finite.Limit}
				joined[u]++
				for _, w := range clique {
					if pair := [2]finite.ID{u, w}; u != w {
						covered[pair], tasks[i].length = true, min(tasks[i].length, gaps[pair])
					}
				}
			}
			if len(tasks) >= fewestTasks {
				e.addMachine(tasks)
			}
		}
	}
}

func (s *solver) addMachine(tasks []task) {
	r := reason{byMachine, int32(len(s.machines))}
	s.machines = append(s.machines, machine{tasks: tasks})
	for _, t := range tasks {
		for _, v := range [...]view{t.start.view, t.start.view ^ 1} {
			s.hooks[v].guards = append(s.hooks[v].guards, guard{reason: r, always: true})
		}
	}
	s.wake(r)
}

// checkMachine fills the conflict and returns false if some window is overloaded.
func (s *solver) checkMachine(index int32) bool {
	tasks := s.machines[index].tasks
	end := func(t task) int64 { return s.most(t.start) + t.length }
	for i := range tasks {
		for j := i; j > 0 && end(tasks[j]) < end(tasks[j-1]); j-- {
			tasks[j], tasks[j-1] = tasks[j-1], tasks[j]
		}
	}
	var starts, ends [mostTasks]int64
	for i, t := range tasks {
		starts[i], ends[i] = s.least(t.start), end(t)
	}
	s.work += int64(len(tasks) * (len(tasks)/2 + 6))
	for _, from := range starts[:len(tasks)] {
		busy := from
		for i, start := range starts[:len(tasks)] {
			if start < from {
				continue
			}
			if busy += tasks[i].length; busy > ends[i] {
				s.explainOverload(tasks[:i+1], from, busy)
				return false
			}
		}
	}
	return true
}

// explainOverload blames the tasks that start no sooner than from, for all ending before the machine can be free.
func (s *solver) explainOverload(tasks []task, from, free int64) {
	s.conflict = s.conflict[:0]
	for _, t := range tasks {
		if s.least(t.start) >= from {
			s.conflict = append(s.conflict, t.start.atLeast(from), t.start.atMost(free-1-t.length))
		}
	}
}
