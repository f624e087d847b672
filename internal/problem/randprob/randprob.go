// Package randprob makes small random problems, and judges problems by trying
// every grid point. Only tests import it.
package randprob

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// defaultPoints is the default of Options.MaxPoints.
const defaultPoints = 1000

// Options narrow the kind of problem. The zero value allows everything.
type Options struct {
	Rational   bool // no pi, elementary function or fractional power
	Smooth     bool // decimal variables only; no kink, jump, bit function or equality
	Objectives int  // how many; 0 means 1
	MaxPoints  int  // the most points in the grid; 0 means 1000, and at least 16 are allowed
}

// Case is a problem with the grid that it was made for.
type Case struct {
	Family string // as "formula" or "parity"
	Text   string // in the .cegio format
	Digits int
}

// Parse reads the problem.
func (c Case) Parse() (*expr.Problem, error) {
	return read.Parse(context.Background(), c.Family+".cegio", []byte(c.Text), read.Options{})
}

// String returns the text, with the digits in a comment.
func (c Case) String() string {
	return fmt.Sprintf("# %s, --digits %d\n%s", c.Family, c.Digits, c.Text)
}

// Generate returns a problem that depends only on the seed and the options.
// About half are free formulas; the rest have a structure that some rewrite
// or encoding looks for. Some are infeasible, and many have ties.
func Generate(seed uint64, opts Options) Case {
	const leastPoints = 16
	if opts.MaxPoints == 0 {
		opts.MaxPoints = defaultPoints
	}
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), opts: opts, room: max(opts.MaxPoints, leastPoints)}
	g.digits = pick(g, 0, 1, 1, 1, 2)
	f := g.family()
	objective := f.declare(g)
	for range max(opts.Objectives, 1) {
		g.line("%s %s", pick(g, "minimize", "minimize", "maximize"), objective())
	}
	return Case{Family: f.name, Text: g.text.String() + g.constraints.String(), Digits: g.digits}
}

type generator struct {
	*rand.Rand
	opts   Options
	digits int
	room   int // the factor by which the grid may still grow

	text, constraints strings.Builder
	vars              []string // all the variables
	wholes            []string // those that are whole
	lets              []string
}

func (g *generator) line(format string, args ...any) {
	g.text.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func (g *generator) require(format string, args ...any) {
	g.constraints.WriteString("subject to " + fmt.Sprintf(format, args...) + "\n")
}

// between returns a whole number from lo to hi.
func (g *generator) between(lo, hi int) int { return lo + g.IntN(hi-lo+1) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// join returns n results of item with sep between them.
func join(n int, sep string, item func(i int) string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, sep)
}
