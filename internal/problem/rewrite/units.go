package rewrite

import "github.com/cegio/cegio/internal/problem/expr"

// unit returns a positive number of which f is always a whole multiple, or 0.
func (f form) unit() num {
	if f.isZero() {
		return whole(1)
	}
	unit := f.constant.abs()
	for _, t := range f.terms {
		if t.node.unit.isZero() {
			return num{}
		}
		if unit = unit.gcd(t.coef.mul(t.node.unit)); unit.bits() > maxCoefBits {
			return coarsen(unit, f.termsAreWhole())
		}
	}
	return unit
}

func (f form) termsAreWhole() bool {
	for _, t := range f.terms {
		if !t.coef.isWhole() || !t.node.isWhole() {
			return false
		}
	}
	return f.constant.isWhole()
}

func (f form) isWhole() bool {
	unit := f.unit()
	return !unit.isZero() && unit.isWhole()
}

// coarsen replaces a unit that is too long to work with by 1 or by none.
func coarsen(unit num, isWhole bool) num {
	switch {
	case unit.bits() <= maxCoefBits:
		return unit
	case isWhole:
		return whole(1)
	}
	return num{}
}

// learnUnit adds the knowledge that n is a multiple of unit, if that is not 0.
func (n *node) learnUnit(unit num) {
	switch {
	case unit.isZero() || n.compared:
	case n.unit.isZero():
		n.unit = unit
	default:
		n.unit = n.unit.div(n.unit.gcd(unit)).mul(unit) // their least common multiple
	}
}

// unitOf derives the unit of a node from its arguments.
func unitOf(n *node) num {
	switch n.op {
	case expr.Const, expr.Sum:
		return n.sum.unit()
	case expr.Pi, expr.Div, expr.Call, expr.Atan2:
		return num{}
	case expr.Mul:
		unit := n.args[0].unit.mul(n.args[1].unit)
		return coarsen(unit, unit.isWhole())
	case expr.PowInt:
		return powerUnit(n.args[0].unit, n.n)
	case expr.Pow:
		return variablePowerUnit(n.args[0], n.args[1])
	case expr.Abs, expr.Min, expr.Max, expr.Mod:
		return commonUnit(n.args)
	case expr.If, expr.Element:
		return commonUnit(n.args[1:])
	case expr.Shl:
		return n.args[0].unit
	}
	return whole(1)
}

func powerUnit(unit num, exp int) num {
	switch {
	case unit.isZero():
		return unit
	case unit.powBits(exp) <= maxCoefBits:
		return unit.pow(exp)
	case unit.isWhole():
		return whole(1)
	}
	return num{}
}

// variablePowerUnit returns the unit of base^exp for a whole exponent.
func variablePowerUnit(base, exp *node) num {
	switch {
	case !exp.isWhole() || base.unit.isZero():
		return num{}
	case exp.span.Lo >= 0 && base.isWhole():
		return whole(1)
	case exp.span.Lo >= 0 && exp.span.Hi <= maxCoefBits:
		return powerUnit(base.unit.gcd(whole(1)), int(exp.span.Hi))
	case exp.span.Lo >= -maxCoefBits && base.op == expr.Const && base.isWhole():
		return powerUnit(base.unit.inv(), int(-exp.span.Lo))
	}
	return num{}
}

func commonUnit(nodes []*node) num {
	var unit num
	for _, n := range nodes {
		if n.op == expr.Const && n.sum.isZero() {
			continue // a multiple of anything
		}
		if unit = unit.gcd(n.unit); n.unit.isZero() || unit.bits() > maxCoefBits {
			return num{}
		}
	}
	return unit
}
