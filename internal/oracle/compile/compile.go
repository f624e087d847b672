// Package compile turns a core problem on a grid into clauses.
//
// The clauses are a relaxation: each feasible point extends to a model, and
// one whose objective is below t extends to a model of [Circuit.Below](t). If
// the circuit is exact, no other point does. The same calls give the same
// clauses in the same order on every platform.
//
// A node gets a fixed-point word only when something needs its bits. A
// comparison with a constant is pushed down toward the variables as far as it
// stays exact, and a sum with few values is compared in unary.
package compile

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/fixedpoint"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle/compile/parity"
	"github.com/cegio/cegio/internal/oracle/compile/unary"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Lit is a literal of the circuit.
type Lit = bitblast.Lit

// ErrTooLarge says that the circuit would pass a limit on its size.
var ErrTooLarge = bitblast.ErrTooLarge

var errNotWhole = errors.New("a circuit needs bounded variables on a grid")

// Options says what to compile, and how finely.
type Options struct {
	// Precision is the number of fraction bits aimed at for an objective or a
	// side of a comparison that cannot be exact. Their parts get what that takes.
	Precision int
	// Box is nil, or narrower bounds for each variable.
	Box []interval.Interval
	// Ranges is nil, or for each node an enclosure of its true value at all
	// points of the box where it is defined.
	Ranges []interval.Interval
	// KeepExact forbids rounding a word for its width alone. One that passes
	// fixedpoint.MaxWidth fails with ErrTooLarge.
	KeepExact bool
	// Encoding forces some of the compiler's choices. It may be nil.
	Encoding Encoding
	// Annotator, if not nil, is told what the literals and clauses mean.
	Annotator Annotator
}

// Circuit is a compiled problem. Its methods may write more clauses to the
// sink. They can fail, so check Err before trusting a solver's answer.
type Circuit struct {
	problem *core.Problem
	opts    Options
	gates   *bitblast.Builder
	words   *fixedpoint.Builder
	planner *unary.Planner

	vars       []variable
	nodes      []node
	thresholds map[threshold]Lit
	pushes     int // how many more times the current comparison may be pushed down
	depth      int // how many nodes are being built
	owners     []ownership

	objective   fixedpoint.Word
	exact       bool
	inObjective []bool // the nodes that the objective depends on
}

type variable struct {
	word  fixedpoint.Word
	order *unary.Number // of the number in its bits; nil unless a unary sum has it
}

// node is what is known of a node of the problem, and what has been built for it.
type node struct {
	span  interval.Interval // holds its value wherever that is defined
	total bool              // it is defined throughout the box
	uses  int
	frac  int // fraction bits for its word, if that cannot be exact

	word    *fixedpoint.Word
	unary   *unaryForm
	truth   Lit // of a condition; 0 until it is built
	sum     *unarySum
	planned bool // a nil sum is final
	method  string
}

// New writes clauses for the box and the constraints to sink. The circuit keeps
// ctx, and fails when that ends.
func New(ctx context.Context, p *core.Problem, sink bitblast.Sink, opts Options) (*Circuit, error) {
	if p.Empty {
		p, opts = infeasible(), Options{Annotator: opts.Annotator}
	}
	gates := bitblast.New(ctx, sink)
	if opts.Annotator != nil {
		gates.Annotate(opts.Annotator)
	}
	c := &Circuit{
		problem: p, opts: opts, gates: gates,
		words:       fixedpoint.New(gates),
		planner:     unary.NewPlanner(gates, unaryBudget),
		thresholds:  make(map[threshold]Lit),
		inObjective: p.Graph.Reachable(p.Objective),
	}
	if err := c.declare(); err != nil {
		return nil, err
	}
	c.analyze()
	c.assertConstraints()
	c.objective = c.word(p.Objective)
	c.exact = c.objective.Exact() && !c.words.Relaxed()
	if err := c.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

// widthLimit returns the usual limit on some width, or with KeepExact that of any word.
func (c *Circuit) widthLimit(usual int) int {
	if c.opts.KeepExact {
		return fixedpoint.MaxWidth
	}
	return usual
}

func infeasible() *core.Problem {
	g := new(expr.Graph)
	return &core.Problem{Graph: g, Objective: g.Int(0), Constraints: []expr.ID{g.Apply(expr.Or)}}
}

// declare makes the bits of the variables.
func (c *Circuit) declare() error {
	for i, v := range c.problem.Vars {
		box := interval.Interval{Lo: v.Lo, Hi: v.Hi}
		if c.opts.Box != nil {
			box = box.Meet(c.opts.Box[i])
		}
		if !v.Whole || !box.IsEmpty() && !finite(box) {
			return errNotWhole
		}
		if box = box.Inward(); box.IsEmpty() {
			c.gates.AssertThat("the bounds hold no point")
			box = interval.Point(max(v.Lo, min(v.Hi, 0)))
		}
		end := c.gates.Part("the bounds of $%d", i)
		c.vars = append(c.vars, variable{word: c.words.Input(big.NewInt(int64(box.Lo)), big.NewInt(int64(box.Hi)))})
		end()
	}
	return nil
}

func (c *Circuit) assertConstraints() {
	lastInput := c.gates.Vars()
	var facts []Lit
	source := make(map[Lit]expr.ID) // the constraint that first asked for it
	var gather func(l Lit, id expr.ID)
	gather = func(l Lit, id expr.ID) {
		if _, seen := source[l]; seen {
			return
		}
		source[l] = id
		if g := c.gates.Gate(l.Var()); g.Kind == bitblast.And && l > 0 {
			for _, a := range g.Args {
				gather(a, id)
			}
			return
		}
		facts = append(facts, l)
	}
	for _, id := range c.problem.Constraints {
		gather(c.condition(id), id)
	}
	if !c.forces(XOR, wayGates) {
		facts = parity.Solve(c.gates, facts, lastInput, c.forces(XOR, wayGauss))
	}
	for _, l := range facts {
		statement := "an XOR equation that follows from the constraints holds"
		if id, given := source[l]; given {
			statement = "the constraint " + c.mention(id) + " holds"
		}
		c.assert(statement, l)
	}
}

// assert asserts l, as a plain clause if it is a disjunction.
func (c *Circuit) assert(statement string, l Lit) {
	defer c.enter(c.Owner(l.Var()))()
	g := c.gates.Gate(l.Var())
	if g.Kind != bitblast.And || l > 0 {
		c.gates.AssertThat(statement, l)
		return
	}
	clause := make([]Lit, len(g.Args))
	for i, a := range g.Args {
		clause[i] = -a
	}
	c.gates.AssertThat(statement, clause...)
}

// Below returns a literal to assume. It admits every feasible point whose
// objective is less than t, and if the circuit is exact, no other.
func (c *Circuit) Below(t *big.Rat) Lit {
	defer c.enter(c.problem.Objective)()
	return c.offer(c.gates.And(append(c.implied(t), c.compare(c.problem.Objective, t, true))...))
}

// offer readies l to be assumed. After a failure it gives True, which is safe.
func (c *Circuit) offer(l Lit) Lit {
	if c.gates.Require(l); c.Err() != nil {
		return bitblast.True
	}
	return l
}

// Exact reports whether every model is a feasible point, with an objective
// below t if it is a model of Below(t).
func (c *Circuit) Exact() bool { return c.exact }

// Error returns the error bound of the objective's word. It makes no claim
// where that word is wild, or rests on a comparison that was left free.
func (c *Circuit) Error() *big.Rat { return c.objective.ErrorBound() }

// Floor returns a bound that no feasible point's objective is below, or nil.
func (c *Circuit) Floor() *big.Rat {
	floor := new(big.Rat).SetFloat64(c.nodes[c.problem.Objective].span.Lo)
	if c.objective.Wild() != bitblast.False {
		return floor
	}
	lo, _ := c.objective.Range()
	if lo = rational.Sub(lo, c.Error()); floor == nil {
		return lo
	}
	return rational.Max(lo, floor)
}

// Err returns nil, ErrTooLarge or the context's error.
func (c *Circuit) Err() error { return c.gates.Err() }

// Vars returns the highest variable so far. Later calls take the next ones, so
// a caller who needs a variable must get it from Gates.
func (c *Circuit) Vars() int { return c.gates.Vars() }

// Clauses returns the number of clauses written so far.
func (c *Circuit) Clauses() int { return c.gates.Clauses() }

// Gates returns the gates and assertions, for printing or for adding to.
func (c *Circuit) Gates() *bitblast.Builder { return c.gates }

func finite(x interval.Interval) bool {
	return !x.IsEmpty() && !math.IsInf(x.Lo, 0) && !math.IsInf(x.Hi, 0)
}
