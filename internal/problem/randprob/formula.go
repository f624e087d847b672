package randprob

import "fmt"

// number returns a short constant; whole ones are common, to make ties.
func (g *generator) number() string {
	if !g.opts.Rational && g.oneIn(12) {
		return pick(g, "pi", "e", "sqrt(2)")
	}
	if g.oneIn(3) {
		return pick(g, "0.5", "0.1", "0.25", "1.5", "(-0.5)", "0.3", "2.7", "(1/3)")
	}
	return g.integerText(-3, 5)
}

func (g *generator) integerText(lo, hi int) string {
	n := g.between(lo, hi)
	if n < 0 {
		return fmt.Sprintf("(%d)", n)
	}
	return fmt.Sprint(n)
}

func (g *generator) variable() string { return pick(g, g.vars...) }

// small returns an expression of modest size, fit to be an exponent.
func (g *generator) small() string {
	x := g.variable()
	return pick(g, fmt.Sprintf("(%s/4)", x), fmt.Sprintf("(%s/2 - 1)", x), fmt.Sprintf("(-%s)", x), x)
}

// formula returns an expression that is nested at most depth deep.
func (g *generator) formula(depth int) string {
	if depth <= 0 || g.oneIn(8) {
		switch {
		case g.oneIn(5):
			return g.number()
		case len(g.lets) > 0 && g.oneIn(3):
			return pick(g, g.lets...)
		}
		return g.variable()
	}
	switch kind := g.IntN(10); {
	case kind < 2 && !g.opts.Rational:
		return g.elementary(depth - 1)
	case kind == 9 && !g.opts.Smooth:
		return g.choice(depth - 1)
	case kind >= 7 && !g.opts.Smooth:
		return g.piecewise(depth - 1)
	case kind == 6 && !g.opts.Smooth:
		return g.bitFunction(depth - 1)
	}
	return g.arithmetic(depth - 1)
}

func (g *generator) arithmetic(depth int) string {
	a, b := g.formula(depth), g.formula(depth)
	return pick(g,
		fmt.Sprintf("(%s + %s)", a, b),
		fmt.Sprintf("(%s - %s)", a, b),
		fmt.Sprintf("(%s*%s + %s)", g.number(), a, b),
		fmt.Sprintf("(%s*%s)", a, b),
		fmt.Sprintf("(%s*%s)", a, b),
		fmt.Sprintf("(%s/%s)", a, b),
		fmt.Sprintf("(%s/(1 + %s^2))", a, b),
		fmt.Sprintf("(%s^2)", a),
		fmt.Sprintf("(%s^%s)", a, g.integerText(-2, 4)),
		fmt.Sprintf("(%s - %s)", a, g.number()),
		pick(g, // the same part twice
			fmt.Sprintf("(%s*%s*%[1]s)", a, b),
			fmt.Sprintf("(%s*%s/%[1]s)", a, b),
			fmt.Sprintf("(%s + %s - %[1]s)", a, b),
			fmt.Sprintf("(%s*%s + %s*%[1]s)", a, b, g.variable()),
		),
	)
}

func (g *generator) elementary(depth int) string {
	switch a := g.formula(depth); g.IntN(12) {
	case 8, 9:
		name := pick(g, "asin", "acos", "asinh", "acosh", "atanh", "log2", "log10", "erf")
		return fmt.Sprintf("%s(%s)", name, pick(g, a, g.small()))
	case 10, 11:
		name := "hypot"
		if !g.opts.Smooth && !g.oneIn(3) {
			name = "atan2"
		}
		return fmt.Sprintf("%s(%s, %s)", name, a, g.formula(depth))
	case 0, 1:
		return fmt.Sprintf("%s(%s)", pick(g, "exp", "exp", "tanh", "sinh", "cosh"), g.small())
	case 2:
		return fmt.Sprintf("(%s^%s)", a, pick(g, "0.5", "1.5", "(-0.5)", "(1/3)", g.small()))
	case 3:
		return fmt.Sprintf("%s(%s)", pick(g, "sqrt", "log"), pick(g, a, a+"^2", "1 + "+a+"^2"))
	case 4:
		return fmt.Sprintf("%s(pi*%s)", pick(g, "sin", "cos", "tan"), g.variable())
	default:
		return fmt.Sprintf("%s(%s)", pick(g, "sin", "cos", "sin", "cos", "tan", "atan", "sqrt", "log"), a)
	}
}

func (g *generator) piecewise(depth int) string {
	switch a := g.formula(depth); g.IntN(9) {
	case 0, 1:
		return fmt.Sprintf("abs(%s)", a)
	case 2:
		return fmt.Sprintf("%s(%s)", pick(g, "floor", "ceil", "round", "sign"), a)
	case 3, 4:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "min", "max"), a, join(g.between(1, 2), ", ", func(int) string { return g.formula(depth) }))
	case 5:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "div", "mod"), a, pick(g, g.number(), g.formula(depth)))
	case 6:
		return fmt.Sprintf("(%s^%s(%s/4))", pick(g, a, "2", "(-1)"), pick(g, "floor", "round"), g.variable())
	default:
		return fmt.Sprintf("if(%s, %s, %s)", g.condition(depth), a, g.formula(depth))
	}
}

// wholeFormula returns an expression that is whole, or now and then only at some points.
func (g *generator) wholeFormula(depth int) string {
	switch {
	case g.oneIn(12):
		return g.variable()
	case depth > 0 && g.oneIn(3):
		return g.bitFunction(depth - 1)
	case len(g.wholes) > 0 && !g.oneIn(3):
		return fmt.Sprintf("(%s*%s + %s)", g.integerText(1, 3), pick(g, g.wholes...), g.integerText(-1, 2))
	}
	return fmt.Sprintf("floor(%d*%s)", g.between(1, 10), g.formula(min(depth, 1)))
}

func (g *generator) bitFunction(depth int) string {
	switch a := g.wholeFormula(depth); g.IntN(6) {
	case 0:
		return fmt.Sprintf("popcount(%s)", pick(g, a, "abs("+a+")"))
	case 1, 2:
		places := pick(g, g.integerText(0, 4), fmt.Sprintf("mod(%s, 4)", g.wholeFormula(0)), fmt.Sprintf("min(%s, 5)", g.wholeFormula(0)))
		return fmt.Sprintf("%s(%s, %s)", pick(g, "shl", "shr"), a, places)
	default:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "bitand", "bitor", "bitxor"), a, pick(g, g.integerText(-4, 15), g.wholeFormula(depth)))
	}
}

func (g *generator) relation() string {
	if g.opts.Smooth {
		return pick(g, "<=", ">=")
	}
	return pick(g, "<", "<=", "<=", ">", ">=", ">=", "==", "!=")
}

func (g *generator) condition(depth int) string {
	if !g.opts.Smooth && g.oneIn(10) {
		return g.allDifferent(depth - 1)
	}
	if depth <= 0 || g.opts.Smooth || !g.oneIn(3) {
		return fmt.Sprintf("%s %s %s", g.formula(depth), g.relation(), pick(g, g.number(), g.formula(depth-1)))
	}
	a, b, x := g.condition(depth-1), g.condition(depth-1), g.variable()
	return pick(g,
		fmt.Sprintf("(%s and %s)", a, b),
		fmt.Sprintf("(%s or %s)", a, b),
		fmt.Sprintf("(%s or %s)", a, b),
		fmt.Sprintf("not (%s)", a),
		fmt.Sprintf("(%s <= %s < %s)", g.integerText(-3, 0), g.formula(depth-1), g.integerText(1, 5)),
		fmt.Sprintf("(%s == 0 or 1/%[1]s < %s)", x, g.formula(depth-1)), // the left side shields the right
	)
}
