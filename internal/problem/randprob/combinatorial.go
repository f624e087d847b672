package randprob

import (
	"fmt"
	"math/rand/v2"
)

// Combinatorial returns a problem of orders, schedules or Booleans with n things
// to arrange, from 4 up. It depends only on its arguments. Its grid may be far too
// large to enumerate; at n = 5 it has fewer than 300,000 points.
func Combinatorial(seed uint64, n int) Case {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	kinds := []struct {
		name      string
		objective func(n int) string
	}{
		{"trip", g.trip}, {"trip", g.trip}, {"queue", g.queue}, {"placement", g.placement}, {"one-machine", g.oneMachine},
		{"shop", g.shop}, {"machines", g.equalMachines}, {"colours", g.colours}, {"clauses", g.softClauses}, {"ruler", g.ruler},
	}
	kind := kinds[g.IntN(len(kinds))]
	g.line("%s", kind.objective(n))
	return Case{Family: kind.name, Text: g.text.String() + g.constraints.String()}
}

func (g *generator) sense() string {
	return pick(g, "minimize ", "minimize ", "minimize ", "maximize ")
}

func (g *generator) list(name string, n, lo, hi int) {
	g.line("let %s = [%s]", name, join(n, ", ", func(int) string { return fmt.Sprint(g.between(lo, hi)) }))
}

// matrix declares a square table, which is symmetric half of the time.
func (g *generator) matrix(name string, n, lo, hi int) {
	entries, symmetric := make([]int, n*n), g.oneIn(2)
	for i := range entries {
		if entries[i] = g.between(lo, hi); symmetric && i%n < i/n {
			entries[i] = entries[i%n*n+i/n]
		}
	}
	g.line("let %s = [%s]", name, join(n, ", ", func(a int) string {
		return "[" + join(n, ", ", func(b int) string { return fmt.Sprint(entries[a*n+b]) }) + "]"
	}))
}

// permutation declares x, whose n entries differ, and sometimes a further constraint.
func (g *generator) permutation(n, values int) {
	g.line("int x[1..%d] in [1, %d]", n, values)
	g.require("%s", pick(g, "alldifferent(x)", fmt.Sprintf("all(i in 1..%d, j in i+1..%[1]d, x[i] != x[j])", n)))
	if g.oneIn(2) {
		g.require("%s", pick(g, "x[1] == 1", "x[1] == 3", "x[2] < x[4]", "x[3] != 2", "x[2] > 2", "x[1] + x[2] + x[3] + x[4] <= 11", "abs(x[1] - x[3]) == 2"))
	}
}

// trip makes round trips and paths, in each of the ways to write them.
func (g *generator) trip(n int) string {
	g.matrix("km", n, pick(g, 0, 1, -9), pick(g, 3, 30, 1000))
	g.list("start", n, 0, 20)
	g.permutation(n, n)
	legs := fmt.Sprintf("i in 1..%d", n-g.IntN(2))
	next := fmt.Sprintf("x[mod(i, %d) + 1]", n)
	pairs := fmt.Sprintf("a in 1..%d, b in 1..%[1]d, a != b", n)
	return g.sense() + pick(g,
		fmt.Sprintf("sum(%s, km[x[i], %s])", legs, next),
		fmt.Sprintf("sum(%s, hypot(start[x[i]] - start[%s], x[i] - %[2]s))", legs, next),
		fmt.Sprintf("sum(%s, km[x[i], %s])/4 + start[x[1]]", legs, next),
		fmt.Sprintf("sum(%s, %s, if(x[i] == a and %s == b, km[a, b], 0))", legs, pairs, next),
		fmt.Sprintf("sum(%s, if(x[b] == x[a] + 1 or x[a] - x[b] == %d, km[a, b], 0))", pairs, n-g.IntN(2)),
		fmt.Sprintf("sum(%s, if(mod(x[b] - x[a], %d) == 1, km[a, b], 0))", pairs, n))
}

// queue makes orders in which each place depends on all those before it.
func (g *generator) queue(n int) string {
	g.list("takes", n, 1, 9)
	g.list("other", n, 1, 4*n)
	g.permutation(n, n)
	g.line("let ends[k in 1..%d] = sum(i in 1..k, takes[x[i]])", n)
	if g.oneIn(3) {
		g.require("all(k in 1..%d, ends[k] <= 2*other[x[k]] + 9)", n)
	}
	cost := pick(g, "max(0, ends[k] - other[x[k]])", "takes[x[k]]*abs(ends[k] - other[x[k]])", fmt.Sprintf("ends[k] + sum(i in k..%d, other[x[i]])", n))
	return fmt.Sprintf("%s%s(k in 1..%d, %s)", g.sense(), pick(g, "sum", "max"), n, cost)
}

func (g *generator) placement(n int) string {
	slots := n + g.IntN(2)
	g.matrix("apart", slots, 0, 9)
	g.matrix("flow", n, pick(g, 0, -2), pick(g, 1, 6))
	g.permutation(n, slots)
	distance := pick(g, "apart[x[i], x[j]]", "abs(x[i] - x[j])", "min(abs(x[i] - x[j]), 5 - abs(x[i] - x[j]))", "popcount(bitxor(x[i], x[j]))", "x[i]/x[j]", "if(x[i] < x[j], 1, 0)")
	return g.sense() + fmt.Sprintf("sum(i in 1..%d, j in i+1..%[1]d, flow[i, j]*%s)%s", n, distance, pick(g, "", " + apart[2, x[1]]"))
}

// oneMachine makes jobs with due dates, and sometimes with set-up times, releases or precedences.
func (g *generator) oneMachine(n int) string {
	longest := max(2, 2*n-8)
	g.list("takes", n, 1, longest)
	g.list("due", n, 1, n*longest/2)
	g.list("weight", n, 1, 5)
	g.matrix("setup", n, 0, pick(g, 0, 0, 1, longest))
	g.line("int s[1..%d] in [0, %d]", n, n*longest+1)
	g.require("all(i in 1..%d, j in i+1..%[1]d, s[i] + takes[i] + setup[i, j] <= s[j] or s[j] + takes[j] + setup[j, i] <= s[i])", n)
	for range g.IntN(4) {
		i, j := g.between(1, n), g.between(1, n)
		g.require("%s", pick(g, fmt.Sprintf("s[%d] >= %d", i, j), fmt.Sprintf("s[%d] <= %d", i, j*longest), fmt.Sprintf("s[%d] + 2 <= s[%d]", i, i%n+1)))
	}
	late := "s[i] + takes[i] - due[i]"
	cost := pick(g, "weight[i]*max(0, "+late+")", "weight[i]*s[i]", "if("+late+" > 0, weight[i], 0)", late, "abs("+late+")", "max(0, "+late+")^2")
	return fmt.Sprintf("minimize %s(i in 1..%d, %s)", pick(g, "sum", "sum", "max"), n, cost)
}

// shop makes tasks of which most pairs exclude each other, so that they form several machines.
func (g *generator) shop(n int) string {
	longest := max(3, 2*n-8)
	g.list("takes", n, 1, longest)
	g.line("int s[1..%d] in [0, %d]", n, n*(longest-1))
	for i := 1; i <= n; i++ {
		for j := i + 1; j <= n; j++ {
			if !g.oneIn(8) {
				g.require("s[%d] + takes[%[1]d] + %d <= s[%d] or s[%[3]d] + takes[%[3]d] <= s[%[1]d]", i, g.IntN(4)/3, j)
			}
		}
	}
	return fmt.Sprintf("minimize %s(i in 1..%d, s[i] + takes[i] + mod(i, 3))", pick(g, "max", "max", "sum"), n)
}

// equalMachines makes loads on machines, which are sometimes not quite equal.
func (g *generator) equalMachines(n int) string {
	machines := g.between(2, 4)
	g.list("size", n+2, 1, 30)
	if g.oneIn(3) {
		return g.machineMatrix(n, min(machines, 3))
	}
	g.line("int m[1..%d] in [1, %d]", n+2, machines)
	g.line("let load[c in 1..%d] = sum(i in 1..%d, if(m[i] == c, size[i], 0))", machines, n+2)
	if g.oneIn(2) {
		g.require("%s", pick(g, "m[1] != m[2]", "m[1] == m[3]", "m[2] != 1", "m[3] == 2 or m[4] == 1", "m[1] < m[2]", "load[1] <= 25", "alldifferent(m[1], m[2], 1)"))
	}
	each := fmt.Sprintf("(c in 1..%d, ", machines)
	if g.oneIn(4) {
		g.require("all%sload[c] <= %d)", each, g.between(8, 12)*n)
		return "minimize sum" + each + "if(load[c] > 0, 1, 0))"
	}
	return pick(g, "minimize max"+each+"load[c])", "maximize min"+each+"load[c])", "minimize max"+each+"load[c] + c)", "minimize max"+each+"load[c]) - min"+each+"load[c])")
}

// machineMatrix has a Boolean for each task and machine.
func (g *generator) machineMatrix(n, machines int) string {
	tasks := min(n, 2*n-machines-3)
	g.line("bool on[1..%d, 1..%d]", tasks, machines)
	g.line("let load[c in 1..%d] = sum(i in 1..%d, size[i]*on[i, c])", machines, tasks)
	g.require("all(i in 1..%d, sum(c in 1..%d, on[i, c]) == 1)", tasks, machines)
	if g.oneIn(3) {
		g.require("on[1, 1] + on[2, %d] <= 1", g.between(1, 2))
	}
	if g.oneIn(2) {
		return fmt.Sprintf("minimize max(c in 1..%d, load[c])", machines)
	}
	g.line("int limit in [0, 15]")
	g.require("all(c in 1..%d, load[c] <= 5*limit)", machines)
	return "minimize limit"
}

func (g *generator) colours(n int) string {
	n += 2
	g.line("int c[1..%d] in [1, %d]", n, g.between(3, 4))
	ends := func() (int, int) {
		a := g.between(1, n)
		return a, (a+g.IntN(n-1))%n + 1
	}
	for range 2 * n {
		a, b := ends()
		g.require("c[%d] != c[%d]", a, b)
	}
	clashes := join(n, " + ", func(int) string {
		a, b := ends()
		return fmt.Sprintf("%d*if(c[%d] == c[%d], 1, 0)", g.between(1, 9), a, b)
	})
	return g.sense() + pick(g, fmt.Sprintf("max(i in 1..%d, c[i])", n-g.IntN(2)), clashes, "sum(c)")
}

func (g *generator) softClauses(n int) string {
	n = 4*n - 8
	g.line("bool b[1..%d]", n)
	clause := func() string {
		return join(g.between(2, 3), " or ", func(int) string { return fmt.Sprintf("b[%d] == %d", g.between(1, n), g.IntN(2)) })
	}
	for range g.IntN(n) {
		g.require("%s", clause())
	}
	if g.oneIn(4) {
		g.require("sum(b) <= %d", n/2)
	}
	heaviest := pick(g, 1, 9, 5000)
	return "minimize " + join(5*n, " + ", func(int) string { return fmt.Sprintf("if(%s, 0, %d)", clause(), g.between(1, heaviest)) })
}

// ruler makes marks whose distances differ.
func (g *generator) ruler(n int) string {
	n = min(n, 5+n/4) - g.IntN(2)
	g.line("int m[1..%d] in [0, %d]", n, n*(n-1)/2+max(1, 4*n-20))
	g.require("all(i in 2..%d, m[i-1] < m[i])", n)
	g.require("%s", pick(g,
		fmt.Sprintf("all(i in 1..%d, j in i+1..%[1]d, k in i+1..%[1]d, l in k+1..%[1]d, m[j] - m[i] != m[l] - m[k])", n),
		fmt.Sprintf("alldifferent(i in 1..%d, j in i+1..%[1]d, m[j] - m[i])", n),
		fmt.Sprintf("alldifferent(i in 1..%d, j in i+1..%[1]d, m[j] + m[i])", n)))
	return pick(g, fmt.Sprintf("minimize m[%d]", n), fmt.Sprintf("minimize m[%d] - m[1]", n), "minimize sum(m)", "maximize m[2] - 2*m[3]")
}
