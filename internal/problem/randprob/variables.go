package randprob

import (
	"fmt"
	"math/big"
)

// share takes from the room the number of values for one of so many variables.
func (g *generator) share(vars int) int {
	size := 2
	for power(size+1, vars) <= g.room {
		size++
	}
	size = g.between(max(2, size/2), size)
	g.room /= size
	return size
}

func power(base, exp int) int {
	result := 1
	for range exp {
		result *= base
	}
	return result
}

// newVariable returns the next name that starts with prefix.
func (g *generator) newVariable(prefix string, whole bool) string {
	name := fmt.Sprintf("%s%d", prefix, len(g.vars)+1)
	if g.vars = append(g.vars, name); whole {
		g.wholes = append(g.wholes, name)
	}
	return name
}

// first returns the first of size values. Most ranges hold 0, where much is undefined.
func (g *generator) first(size int) int {
	return pick(g, -size/2, -size/2, -g.IntN(size), 0, g.between(1, 9), -size-g.IntN(3))
}

// mixed declares n variables of any kinds.
func (g *generator) mixed(n int) {
	const widest = 41 // values of an integer; more only make the numbers large
	for ; n > 0; n-- {
		switch {
		case g.opts.Smooth || !g.oneIn(3):
			g.decimal(g.share(n))
		case g.oneIn(3):
			g.booleans(1)
		case g.IntN(3) == 0:
			g.listed(g.share(n))
		default:
			size := min(g.share(n), widest)
			g.integer(g.first(size), size)
		}
	}
}

// decimal declares a variable with at most size grid values.
func (g *generator) decimal(size int) {
	scale := power(10, g.digits)
	if size = min(size, 20*scale+1); g.oneIn(25) {
		size = 1
	}
	first := g.first(size)
	end := func(k int) string { return big.NewRat(int64(k), int64(scale)).FloatString(g.digits) }
	lo, hi := end(first), end(first+size-1)
	switch g.IntN(10) {
	case 0:
		lo += fmt.Sprintf(" - 1/%d", 3*scale)
	case 1:
		if !g.opts.Rational {
			hi += fmt.Sprintf(" + pi/%d", 4*scale)
		}
	}
	g.line("var %s in [%s, %s]", g.newVariable("x", false), lo, hi)
}

func (g *generator) integer(first, size int) {
	g.line("int %s in [%d, %d]", g.newVariable("n", true), first, first+size-1)
}

// booleans declares n variables, or as many as there is room for.
func (g *generator) booleans(n int) {
	for ; n > 0 && g.room >= 2; n-- {
		g.room /= 2
		g.line("bool %s", g.newVariable("b", true))
	}
}
