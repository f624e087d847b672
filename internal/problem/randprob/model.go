package randprob

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Model is a random problem over the reals, made of the terms that engineering models have.
type Model struct {
	Text string
	// Point is feasible, in the order of the variables, and meets the equalities exactly.
	Point []float64
}

// convexTerms are convex for P, Q, R > 0. U and V are sums of any sign, and K is a whole variable.
var convexTerms = []string{
	"(U*U + U*V + V*V)", "(2*P*P - 2*P*Q + Q*Q - Q*R + R*R)", "sqrt(U^2 + 3*V^2 + 0.25)", "hypot(U, V)", "U^2/P", "(U^2 + V^2)/P",
	"exp(U/4)", "1/P", "P^-0.5*Q^-1.5", "(-P^0.3*Q^0.6)", "P^3/Q^1.5", "P*exp(Q/P)", "(-P*log(1 + Q/P))", "(-P/(1 + P))", "(K - 0.3)^2", "(-sqrt(P))",
	"log(1 + exp(U))", "log(2*exp(U) + exp(V))",
}

// otherTerms are not.
var otherTerms = []string{
	"P*Q", "P*(Q + R - 1)", "U*V", "P*Q*R", "P^0.6*Q", "P/Q", "P*(log(P) - Q)", "(P*Q - P*P - Q*Q)", "(P*P + 2.01*P*Q + Q*Q)", "K*P", "(K - 0.5)^3", "sqrt(P*Q + 1)",
	"P^0.7*Q^0.4", "P^1.4/Q^0.5", "P*((U^2 + Q)/P^2 - R/P)", "(2*P + 1)/(3 - P/2)", "P*sin(Q/P)", "(U^2 - Q)/P",
}

// NewModel draws a model with n >= 3 real variables x1, x2, ... and one whole variable k after them.
func NewModel(seed uint64, n int, convex bool) Model {
	rng := rand.New(rand.NewPCG(seed, 29))
	var m Model
	var text strings.Builder
	for i := range n {
		m.Point = append(m.Point, float64(2+rng.IntN(7))/4)
		fmt.Fprintf(&text, "var x%d in [%v, %v]\n", i+1, m.Point[i]*float64(1+rng.IntN(4))/4, m.Point[i]+float64(float64(1+rng.IntN(4))/2))
	}
	m.Point = append(m.Point, float64(rng.IntN(2)))
	fmt.Fprintf(&text, "int k in [%d, %d]\n", -rng.IntN(3), 1+rng.IntN(3))
	line := func() (string, float64) {
		at, a, b := rng.Perm(n), float64(1+rng.IntN(3)), float64(rng.IntN(5)-2)
		return fmt.Sprintf("(%v*x%d + (%v)*x%d - x%d)", a, at[0]+1, b, at[1]+1, at[2]+1), float64(a*m.Point[at[0]]) + float64(b*m.Point[at[1]]) - m.Point[at[2]]
	}
	// term returns a term, and the same at the point.
	term := func() (general, there string) {
		pattern := convexTerms[rng.IntN(len(convexTerms))]
		if !convex && rng.IntN(2) == 0 {
			pattern = otherTerms[rng.IntN(len(otherTerms))]
		}
		if !convex && rng.IntN(3) == 0 {
			pattern = "(-(" + pattern + "))"
		}
		at := rng.Perm(n)
		u, uThere := line()
		v, vThere := line()
		names, values := []string{"U", u, "V", v, "K", "k"}, []string{"U", fmt.Sprintf("(%v)", uThere), "V", fmt.Sprintf("(%v)", vThere), "K", fmt.Sprint(m.Point[n])}
		for i, letter := range [...]string{"P", "Q", "R"} {
			names, values = append(names, letter, fmt.Sprint("x", at[i]+1)), append(values, letter, fmt.Sprint(m.Point[at[i]]))
		}
		return strings.NewReplacer(names...).Replace(pattern), strings.NewReplacer(values...).Replace(pattern)
	}
	text.WriteString("minimize k/8")
	for range 1 + n/2 {
		t, _ := term()
		l, _ := line()
		fmt.Fprintf(&text, " + %s - %s/4", t, l)
	}
	for range 1 + n/3 {
		l, value := line()
		switch t, there := term(); rng.IntN(5) {
		case 0, 1:
			fmt.Fprintf(&text, "\nsubject to %s + %s <= %s + %v", t, l, there, value+0.25)
		case 2:
			i, right := rng.IntN(n), "x1*x2"
			limit := m.Point[0] * m.Point[1]
			if rng.IntN(2) == 0 {
				right, limit = "x3^2", m.Point[2]*m.Point[2]
			}
			fmt.Fprintf(&text, "\nsubject to (%s - (%v))^2 + (x%d - %v)^2 + %v <= %s", l, value, i+1, m.Point[i], limit/2, right)
		default:
			fmt.Fprintf(&text, "\nsubject to %s == %v", l, value)
		}
	}
	m.Text = text.String() + "\n"
	return m
}
