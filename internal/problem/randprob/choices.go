package randprob

import "fmt"

// listed declares a variable with at most size listed values, which are often unevenly spaced.
func (g *generator) listed(size int) {
	whole := g.oneIn(2)
	values := join(min(size, 9), ", ", func(int) string {
		if whole {
			return fmt.Sprint(g.between(-4, 9))
		}
		return pick(g, "0", "1", "2", "-1.5", "0.25", "0.125", "2.2e-3", "3.3", "-0.07", "4.7")
	})
	if whole {
		g.line("int %s in {%s}", g.newVariable("n", true), values)
	} else {
		g.line("var %s in {%s}", g.newVariable("x", false), values)
	}
}

// index returns an expression that is mostly whole and from 1 to n.
func (g *generator) index(n, depth int) string {
	a := g.wholeFormula(depth)
	return pick(g, fmt.Sprintf("mod(%s, %d) + 1", a, n), fmt.Sprintf("clamp(%s, 1, %d)", a, n), fmt.Sprintf("abs(%s) + 1", a), a)
}

// lookUp returns an entry of a list or a table. Entries may be undefined, and rows differ in length.
func (g *generator) lookUp(depth int) string {
	entry := func(int) string { return g.number() }
	if g.oneIn(2) {
		entry = func(int) string { return g.formula(depth) }
	}
	list := func(n int) string { return "[" + join(n, ", ", entry) + "]" }
	n := g.between(2, 5)
	if g.oneIn(3) {
		rows := join(3, ", ", func(int) string { return list(n - g.IntN(4)/3) })
		return fmt.Sprintf("[%s][%s + 0*%s, %s]", rows, g.index(3, 0), g.variable(), g.index(n, 0)+" + 0*"+g.variable())
	}
	return fmt.Sprintf("%s[%s + 0*%s]", list(n), g.index(n, depth), g.variable())
}

// choice returns a look-up, a saturation or a wrap.
func (g *generator) choice(depth int) string {
	switch g.IntN(5) {
	case 0:
		return fmt.Sprintf("clamp(%s, %d, %d)", g.formula(depth), g.between(-2, 0), g.between(0, 3))
	case 1:
		return fmt.Sprintf("%s(%s, %d)", pick(g, "signed", "unsigned"), g.wholeFormula(depth), g.between(1, 4))
	}
	return g.lookUp(depth)
}

func (g *generator) allDifferent(depth int) string {
	return "alldifferent(" + join(g.between(2, 4), ", ", func(int) string {
		return pick(g, g.variable(), g.variable(), g.wholeFormula(0), g.formula(depth), g.number())
	}) + ")"
}

// ordering declares places that must differ, and costs that are looked up by them.
func (g *generator) ordering() (objective func() string) {
	n := 2
	for n < 4 && power(n+1, n+1) <= g.room {
		n++
	}
	size := n + g.IntN(2)
	if power(size, n) > g.room {
		size = n
	}
	for range n {
		g.integer(1, size)
	}
	g.require("alldifferent(%s)", join(n, ", ", func(i int) string { return g.vars[i] }))
	if g.oneIn(3) {
		g.require("%s", g.condition(1))
	}
	return func() string {
		row := func(int) string {
			return "[" + join(size, ", ", func(int) string { return fmt.Sprint(g.between(0, 9)) }) + "]"
		}
		table := "[" + join(size, ", ", row) + "]"
		return join(n, " + ", func(i int) string { return fmt.Sprintf("%s[%s, %s]", table, g.vars[i], g.vars[(i+1)%n]) })
	}
}
