package randprob

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Fit returns a curve fit in the parameters a and k, and up to two more, b and m. Its data are
// noise, so it has several minima. The models have poles, kinks, jumps and undefined points.
// With two parameters, its grid is small enough to judge.
func Fit(seed uint64, parameters int) Case {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.line("var k in %s", pick(g, "[0, 6.4]", "[-3.2, 3.2]", "[0.1, 6.5]", "[-7, -0.5]"))
	g.line("var a in %s", pick(g, "[0, 1]", "[-0.5, 0.5]", "[-2, -1]", "[2, 3]"))
	for i, name := range []string{"b", "m"} {
		if i+2 < parameters {
			g.line("var %s in %s", name, pick(g, "[0, 5]", "[-4, 4]", "[-50, 0.5]", "[0.5, 2]"))
		} else {
			g.line("let %s = %s", name, pick(g, "1", "0.5", "-2", "pi"))
		}
	}
	shape := func() string {
		return pick(g, "exp(-k*X)", "exp(m - k*X)", "sin(k*X + m)", "cos(k*X)", "1/(k + X)", "X/(1 + k*X + m*X^2)", "exp(-(X - k)^2/m^2)",
			"X^k", "(k + X)^m", "(k + X)^1.5", "log(k + X)", "sqrt(X + k)", "atan(m/(X - k))", "tanh(k*(X - m))", "1/(1 + exp(m - k*X))",
			"abs(X - k)", "max(m, X - k)", "min(k*X, m)", "if(X < k, m, sqrt(X - k))", "(X - k)^3", "k*X", "1/(X - k)^2", "erf(k - X)", "tan(k*X/9)")
	}
	model := pick(g, "a*%s + b + 0*%s", "a*%s + b*%s", "a*%s*%s + b", "(a + b*X)*%s - %s", "a*b*%s + 0*%s", "a*%[1]s")
	model = fmt.Sprintf(model, shape(), shape())
	loss := pick(g, "(%s)^2", "(%s)^2", "(%s)^2/(1 + X)", "((%s)/sqrt(2 + X))^2", "abs(%s)", "abs(%s)*(1 + X)")
	rows := make([]string, g.between(parameters+2, 9))
	for i := range rows {
		x := fmt.Sprintf("%g", float64(i*4+g.between(0, 3))/10)
		y := pick(g, "0", fmt.Sprint(g.between(-30, 30))+"/10", fmt.Sprint(g.between(1, 99))+"/70", fmt.Sprint(g.between(1, 9)))
		rows[i] = strings.ReplaceAll(fmt.Sprintf(loss, model+" - ("+y+")"), "X", x)
	}
	objective := strings.Join(rows, " + ")
	if strings.HasPrefix(loss, "abs") && g.oneIn(2) {
		objective = "max(" + strings.Join(rows, ", ") + ")"
	}
	g.line("minimize "+pick(g, "%s", "%s", "%s", "sqrt((%s)/7)", "%s + abs(a)/3 - k/5 - 2"), objective)
	if g.oneIn(3) {
		g.require("a %s %s 1", pick(g, "+ k", "+ b", "- 2*b"), pick(g, "<=", ">=", ">"))
	}
	return Case{Family: "fit", Text: g.text.String() + g.constraints.String(), Digits: 1}
}
