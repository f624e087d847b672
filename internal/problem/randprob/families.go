package randprob

import "fmt"

// A family is a kind of problem. Its declare writes the variables and the
// constraints, and returns a source of objectives.
type family struct {
	name    string
	declare func(*generator) func() string
}

func (g *generator) family() family {
	if g.oneIn(2) {
		return family{"formula", (*generator).freeFormula}
	}
	families := []family{
		{"quadratic", (*generator).quadratic},
		{"polynomial", (*generator).polynomial},
		{"separable", (*generator).separable},
	}
	if !g.opts.Smooth {
		families = append(families,
			family{"cardinality", (*generator).cardinality},
			family{"weighted", (*generator).weighted},
			family{"spins", (*generator).spins},
			family{"schedule", (*generator).schedule},
			family{"parity", (*generator).parity},
			family{"ordering", (*generator).ordering},
			family{"wide", (*generator).wide},
			family{"routine", (*generator).routine},
		)
	}
	return pick(g, families...)
}

func (g *generator) freeFormula() func() string {
	g.mixed(g.between(1, 3))
	for i := range pick(g, 0, 0, 1, 2) {
		name := fmt.Sprintf("t%d", i+1)
		g.line("let %s = %s", name, g.formula(2-i))
		g.lets = append(g.lets, name)
	}
	g.someConstraints()
	return func() string { return fmt.Sprintf("%s + %s", g.formula(3), g.formula(g.between(0, 2))) }
}

func (g *generator) someConstraints() {
	for range pick(g, 0, 0, 1, 1, 2) {
		g.require("%s", g.condition(g.between(0, 2)))
	}
}

// quadratic makes quadratic forms, in variables or their powers, of which most are definite.
func (g *generator) quadratic() func() string {
	g.mixed(g.between(2, 3))
	form := func() string {
		roots := make([]string, len(g.vars))
		for i, x := range g.vars {
			roots[i] = pick(g, x, x, x, x, "("+x+"^2)", "("+x+" - 1)")
		}
		return pick(g, "", "", "-") + "(" + join(len(roots), " + ", func(i int) string {
			u, v := roots[i], roots[(i+1)%len(roots)]
			return fmt.Sprintf("%d*%s + %s*%s*%s + %s*%[4]s", g.between(1, 7), pick(g, u+"^2", u+"*"+u), g.number(), u, v, g.number())
		}) + ")"
	}
	if g.oneIn(3) {
		g.require("%s %s %s", form(), g.relation(), g.number())
	}
	return form
}

// polynomial makes sums of monomials, which often share factors.
func (g *generator) polynomial() func() string {
	g.mixed(g.between(1, 3))
	g.someConstraints()
	power := func(int) string { return fmt.Sprintf("%s^%d", g.variable(), g.between(1, 4)) }
	return func() string {
		return join(g.between(2, 6), " + ", func(int) string { return g.number() + "*" + join(pick(g, 1, 1, 2), "*", power) })
	}
}

// separable makes sums and constraints whose parts hold one variable each.
func (g *generator) separable() func() string {
	g.mixed(g.between(2, 4))
	all := g.vars
	alone := func(i int, text func(depth int) string) string {
		vars, wholes := g.vars, g.wholes
		g.vars, g.wholes = all[i:i+1], nil
		defer func() { g.vars, g.wholes = vars, wholes }()
		return text(2)
	}
	sum := func() string {
		return join(len(all), pick(g, " + ", " - "), func(i int) string { return alone(i, g.formula) })
	}
	if g.oneIn(2) {
		g.require("%s and %s", alone(0, g.condition), alone(1, g.condition))
	}
	g.line("let total = %s", sum())
	return func() string {
		return pick(g, "total", fmt.Sprintf("%s*(total + 1) + (%s)/%s", g.number(), sum(), g.number()))
	}
}

// linear returns a sum of most of the variables with weights from lo to hi.
func (g *generator) linear(lo, hi int) string {
	return join(len(g.vars), " + ", func(i int) string {
		if g.oneIn(5) {
			return "0"
		}
		return g.integerText(lo, hi) + "*" + g.vars[i]
	})
}

func (g *generator) cardinality() func() string {
	g.booleans(g.between(5, 11))
	for range g.between(1, 3) {
		g.require("%s %s %d", g.linear(1, 1), g.relation(), g.between(1, len(g.vars)-2))
	}
	for range g.between(0, 4) {
		g.require("%s + %s %s 1", g.variable(), g.variable(), pick(g, "<=", ">="))
	}
	return func() string { return pick(g, g.linear(1, 1), g.linear(-3, 9)) }
}

func (g *generator) weighted() func() string {
	if g.oneIn(2) {
		size := min(g.share(3), 8)
		g.integer(g.first(size), size)
	}
	g.booleans(g.between(4, 10))
	for range g.between(1, 3) {
		g.require("%s %s %d", g.linear(-10, 40), pick(g, "<=", "<=", g.relation()), g.between(10, 10*len(g.vars)))
	}
	return func() string {
		return pick(g, g.linear(-20, 50), fmt.Sprintf("max(abs(%s - 20), abs(%s))", g.linear(-9, 9), g.linear(-9, 9)))
	}
}

// spins makes sums over pairs of bits, as in cuts and correlations.
func (g *generator) spins() func() string {
	g.booleans(g.between(4, 9))
	pair := func(int) string {
		spelling := pick(g, "if(%s == %s, 1, -1)", "if(%s != %s, 1, 0)", "abs(%s - %s)", "%s*%s", "(2*%s - 1)*(2*%s - 1)", "(1 - %s)^2*%s")
		return g.integerText(-2, 5) + "*" + fmt.Sprintf(spelling, g.variable(), g.variable())
	}
	return func() string {
		return fmt.Sprintf("%s + (%s)^2", join(g.between(2, 8), " + ", pair), join(g.between(1, 3), " + ", pair))
	}
}

// schedule makes disjunctions of differences.
func (g *generator) schedule() func() string {
	for n := g.between(2, 4); n > 0; n-- {
		g.integer(0, min(g.share(n), 16))
	}
	for i, a := range g.vars {
		for _, b := range g.vars[:i] {
			apart := fmt.Sprintf("%s + %d <= %s or %[3]s + %d <= %[1]s", a, g.between(1, 2), b, g.between(1, 2))
			g.require("%s", pick(g, apart, apart, a+" != "+b, fmt.Sprintf("%s - %s %s %d", a, b, g.relation(), g.between(-2, 2))))
		}
	}
	return func() string {
		ends := join(len(g.vars), ", ", func(i int) string { return fmt.Sprintf("%s + %d", g.vars[i], g.between(1, 4)) })
		return pick(g, "max("+ends+")", g.linear(-2, 5))
	}
}

func (g *generator) parity() func() string {
	size := g.share(1)
	g.integer(0, size)
	x := g.vars[0]
	g.line("let mixed = bitxor(%s, %s(%[1]s, %[3]d))", x, pick(g, "shl", "shr"), g.between(1, 3))
	for range g.between(1, 4) {
		count := fmt.Sprintf("popcount(bitand(%s, %#x))", pick(g, x, x, "mixed"), g.between(1, size))
		g.require("%s == %d", pick(g, "bitand("+count+", 1)", "mod("+count+", 2)"), g.IntN(2))
	}
	return func() string { return pick(g, "popcount("+x+")", "mixed", "8*popcount(mixed) - "+x) }
}

// wide makes a narrow range far from 0, where a float64 cannot tell neighbours apart.
func (g *generator) wide() func() string {
	offset := pick(g, "2^53", "2^53", "(-2^53)", "2^50", "2^64", "(-2^63)", "10^30")
	size := min(g.share(2), 64)
	g.mixed(1)
	other := g.vars[0]
	n := g.newVariable("n", true)
	g.line("int %s in [%s - %d, %[2]s + %[4]d]", n, offset, size/2, (size-1)/2)
	near := fmt.Sprintf("(%s - %s)", n, offset)
	part := func() string {
		return pick(g, near, near+"^2", near+"*"+other, fmt.Sprintf("mod(%s, %d)", n, g.between(2, 9)),
			fmt.Sprintf("bitand(%s, %d)", n, g.between(1, 31)), fmt.Sprintf("popcount(abs(%s))", n))
	}
	if g.oneIn(2) {
		g.require("%s %s %s", part(), g.relation(), pick(g, "1", other))
	}
	return func() string {
		return fmt.Sprintf("%s + %s", pick(g, n, fmt.Sprintf("div(%s, 3)", n), part(), part()), pick(g, other, part()))
	}
}
