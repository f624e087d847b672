package randprob

import (
	"fmt"
	"math/big"
	"math/rand/v2"
)

// Routine returns a random fixed-point routine with at most so many inputs, and its error for an objective.
func Routine(seed uint64, maxPoints int) Case {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), room: maxPoints}
	objective := g.routine()
	g.line("%s %s", pick(g, "minimize", "maximize"), objective())
	return Case{Family: "routine", Text: g.text.String() + g.constraints.String()}
}

// routine declares words and a chain of the idioms of firmware. The inputs may sit far from 0, so that products are wide.
func (g *generator) routine() (objective func() string) {
	for left := pick(g, 1, 1, 2, 3); left > 0; left-- {
		size := g.share(left)
		g.integer(pick(g, 0, 0, 1, -size/2, -size, 1<<16-size/2, 1<<30, -1<<30), size)
	}
	words := append([]string(nil), g.vars...)
	word := func() string { return words[max(g.IntN(len(words)), g.IntN(len(words)))] }
	for i := range g.between(1, 5) {
		name := fmt.Sprintf("w%d", i+1)
		g.line("let %s = %s", name, g.idiom(word(), word()))
		words = append(words, name)
	}
	if g.oneIn(3) {
		g.require("%s %s %s", word(), pick(g, "<=", "<", ">=", "!=", "=="), g.idiom(word(), word()))
	}
	return func() string {
		reference := g.idiom(word(), word())
		if !g.opts.Rational && g.oneIn(4) {
			reference = fmt.Sprintf("%s(%s)", pick(g, "", "round"), fmt.Sprintf(pick(g,
				"100*sin(%s/300)", "sqrt(abs(%s))", "40*log(1 + %s^2)", "50*atan2(%s, 7 + n1)", "50*atan2(n1 - 1, %s)", "9*exp(mod(%s, 64)/50)"), word()))
		} else if g.oneIn(4) {
			reference = fmt.Sprintf(pick(g, "%s*%s/16", "%s/3 + %s/8", "%s/(1 + abs(%s))", "max(%s/7, 100/%s)"), word(), word())
		}
		return fmt.Sprintf(pick(g, "abs(%s - %s)", "%s - %s", "%s + %s"), words[len(words)-1], reference)
	}
}

// idiom returns a whole number made of two others.
func (g *generator) idiom(a, b string) string {
	k, d, c := g.between(1, 6), pick(g, 3, 5, 6, 7, 10, 12, 24, 100), g.between(-40, 40)
	places := pick(g, 4, 7, 10, 33, 62, 70)
	inverse := new(big.Int).Lsh(big.NewInt(1), uint(places))
	inverse.Quo(inverse, big.NewInt(int64(d))).Add(inverse, big.NewInt(int64(g.IntN(2))))
	mask := pick(g, 1<<k-1, 1<<k-1, 0x55, 0x33, 0xf0, -1<<k, c)
	quotient, bit := fmt.Sprintf("shr(%s*%s, %d)", a, inverse, places), pick(g, "bitand", "bitor", "bitxor")
	f := fmt.Sprintf
	return pick(g,
		quotient, f("%s - div(%s, %d)", quotient, a, d), f("%s - %d*%s", a, d, quotient),
		f("div(%s, %d)", a, d), f("mod(%s, %d)", a, d), f("mod(%s + %s, %d)", a, b, pick(g, d, -d, 1<<k)), f("round(%s/%d)", a, d),
		f("shr(%s, %d)", a, k), f("shr(%s + %s + %d, %d)", a, b, c, k), f("shr(%s*%s, %d)", a, b, pick(g, k, places)),
		f("%d*%s + %s", c, a, b), f("%s - %s", a, b), f("shl(%s, %d) + %s", a, pick(g, k, places), b),
		f("div(%d*%s, %s)", c, a, b), f("mod(%s, %s)", a, b), f("round(%s/(abs(%s) + 1))", a, b), f("if(%s == 0, 1, div(%s, %s))", b, a, b),
		f("%s(%s, mod(%s, %d))", pick(g, "shl", "shr"), a, b, pick(g, 4, 80)),
		f("bitand(%s, %d)", a, mask), f("%s(%s, %d)", bit, a, mask), f("%s(%s, %s)", bit, a, b),
		f("%s(shl(%s, %d), bitand(%s, %d))", bit, a, k, b, mask), f("popcount(abs(%s))", a), f("bitxor(%s, shr(%s, %d))", a, a, k),
		f("%s(%s + %s, %d)", pick(g, "signed", "unsigned"), a, b, pick(g, k+2, 16, 64)),
		f("clamp(%s + %s, %d, %d)", a, b, -d, 1<<k), f("%s(%s, %s)", pick(g, "min", "max"), a, b), f("abs(%s - %d)", a, c),
		f("if(%s >= %d, %s - %d, %s)", a, d, a, d, a), f("if(%s < %s or %s == %d, %s, -%s)", a, b, a, c, a, b),
		f("[%d, 7, %s, %d][bitand(%s, 3) + 1]", c, pick(g, "-2", b), d, a),
	)
}
