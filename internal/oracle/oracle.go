// Package oracle answers the one question that the CEGIO algorithms ask: is
// there a feasible point better than t?
//
// Two searches can answer it. The tree splits the domain into cubes and closes
// them by bounds or by evaluation. A prover puts the question to a SAT solver.
// Both keep what they have learnt from one question to the next.
package oracle

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/proof/cert"
)

// Engine is a policy for answering.
type Engine uint8

// The engines.
const (
	Auto  Engine = iota // the tree and the provers, as each pays
	SAT                 // provers, told by clauses what bounds refute
	Plain               // provers alone
)

// Closer says what closed a cube.
type Closer uint8

// The closers.
const (
	ByBounds Closer = iota
	ByEvaluation
	BySAT
)

// Stats counts work.
type Stats struct {
	SATCalls, Conflicts int64
	Closed              [3]int64 // cubes, by Closer
	Ties                int64    // points rejected by the rule for ties
	Work                int64
}

// Add adds other to s.
func (s *Stats) Add(other Stats) {
	s.SATCalls += other.SATCalls
	s.Conflicts += other.Conflicts
	s.Ties += other.Ties
	s.Work += other.Work
	for by, n := range other.Closed {
		s.Closed[by] += n
	}
}

// Observer watches a search. It gets one call at a time, and must not keep a box.
type Observer interface {
	// Closed tells of a cube that holds no point below the ceiling.
	Closed(p *core.Problem, box bound.Box, by Closer)
	// Encoded tells the size of the circuit, whenever it has grown.
	Encoded(precision, variables, clauses int)
}

// Config says how an Oracle works.
type Config struct {
	Engine    Engine
	Gophersat bool
	Encoding  compile.Encoding
	Threads   int
	Slack     *big.Rat
	// Tolerance is the relative gap at which the caller stops. A real point may
	// lose a small part of it, to be written with fewer digits.
	Tolerance float64
	// Relative says that the gap scales with the objective, even below 1.
	Relative bool
	// Proof, if not nil, gets the reasons for every answer. It needs one thread and the built-in solver.
	Proof    *cert.Writer
	Observer Observer
	// Pulse, if not nil, is called now and then during a long search, with Bound.
	Pulse func(bound *big.Rat)
	// Frugal, if not nil, says that memory is short.
	Frugal *atomic.Bool
	// Budget, unless it is 0, is all the work that the Oracle may do.
	Budget int64
	// Pause, if not nil, makes Ask return ErrPaused while it is set. Only such an Oracle can be saved.
	Pause *atomic.Bool
}

// Oracle answers questions about one problem.
type Oracle struct {
	Config
	source  *expr.Problem
	tape    *bound.Tape
	domain  bound.Box // holds all cubes; for the circuit of the sat and plain engines, and for the specialists
	workers []*worker
	tree    frontier
	root    root
	plan    plan
	words   wordPlan
	spread  spread
	habits  habits // of the run that this one resumes

	// These change only between questions.
	ceiling, target *big.Rat
	cut, targetCut  float64
	best            []float64 // the best point known, in core variables, or nil
	fresh           bool      // local search has yet to start from it

	mu       sync.Mutex
	floor    *big.Rat // proved: no point is below it; nil for no bound
	enclosed *big.Rat // likewise, by one interval evaluation, which only the auto engine counts as proof
	hint     *big.Rat // no point is below both this and the ceiling, for reasons that no certificate holds
	empty    bool     // proved: there is no feasible point
	found    *query.Point
	settled  atomic.Bool // the question has its answer
	stopAll  context.CancelFunc
	lifetime context.Context // of the caller, for circuits that outlive a question
	encoding encoding
	blocked  blocked
	limits   []Limit
	reached  []int64 // per limit, the work after which the floor first met it, or 0
}

// New returns an Oracle for p, which is the core form of source and is not Empty.
func New(source *expr.Problem, p *core.Problem, config Config) *Oracle {
	o := &Oracle{Config: config, source: source, tape: bound.NewTape(p)}
	o.workers = []*worker{o.newWorker(0)}
	o.tree.start(o.tape.Domain(), max(1, config.Threads))
	o.plan, o.words = newPlan(o), newWordPlan(o.tape)
	if value, _ := o.workers[0].bounder.Probe(o.tape.Domain()); !value.IsEmpty() {
		o.enclosed = o.lift(value.Lo)
	}
	if o.domain = o.tape.Domain(); o.Engine != Auto && o.plan.open {
		o.implyBounds()
	}
	return o
}

// implyBounds narrows the domain by the constraints, so that a circuit may cover it.
func (o *Oracle) implyBounds() {
	visit := cert.Visit{Steps: []bound.Step{{Kind: bound.Propagate}}}
	if o.domain = query.Narrowed(o.tape, o.domain, math.Inf(1)); o.domain == nil {
		visit.Outcome, o.empty = cert.Refuted, true
	} else {
		o.tree.open[0].box = o.domain.Copy()
	}
	o.Proof.Cube(0, &visit)
	o.plan.open = !o.tape.Finite(o.domain)
}

// Suggest names a good point, in the author's coordinates, to search near.
func (o *Oracle) Suggest(coords []*big.Rat) {
	o.best, o.fresh = query.Locate(o.tape.Problem(), coords), true
}

// Ask looks for a feasible point with a value below target, and returns nil if
// there is none. It may instead return a point that is only below the ceiling.
//
// The ceiling is at least the target, and never rises from one call to the
// next: the caller has no use for points that are not below it. For both, nil
// is infinity. All calls must pass the same ctx.
func (o *Oracle) Ask(ctx context.Context, ceiling, target *big.Rat) (*query.Point, error) {
	o.lowerCeiling(ceiling)
	if o.target = target; target == nil || o.ceiling != nil && target.Cmp(o.ceiling) >= 0 {
		o.target = o.ceiling
	}
	o.cut, o.targetCut = o.tape.Cut(o.ceiling), o.tape.Cut(o.target)
	o.found, o.lifetime = nil, ctx
	o.settled.Store(o.proves(o.target))
	o.dropCubesAboveCut()
	err := o.work(ctx)
	o.noteTree()
	switch {
	case o.found != nil:
		o.best, o.fresh = query.Locate(o.tape.Problem(), o.found.Coords), false
		return o.found, nil
	case o.settled.Load():
		return nil, nil
	}
	return nil, err
}

// Bound returns a number that no feasible point is below, or nil.
func (o *Oracle) Bound() *big.Rat {
	if o.Proof != nil {
		return greater(o.floor, o.enclosed)
	}
	return o.likelyBound()
}

// likelyBound is Bound with the reasons that no certificate holds.
func (o *Oracle) likelyBound() *big.Rat {
	bound := greater(o.floor, o.enclosed)
	if o.hint == nil {
		return bound
	}
	return greater(bound, o.capped(o.hint))
}

// Outermost returns a variable of the author's in which the cube with the least bound lies far out, or has neither an end nor a bound; or -1.
func (o *Oracle) Outermost() int {
	box, lost := o.tree.worst(), o.Bound() == nil
	return slices.IndexFunc(o.tape.Problem().Coords, func(c core.Coord) bool {
		return box != nil && len(c.Vars) == 1 && math.IsInf(o.tape.Domain()[c.Vars[0]].Mag(), 0) &&
			(box[c.Vars[0]].Mig() > 1e9 || lost && box[c.Vars[0]].Mag() > 1e15)
	})
}

// Ruler returns a Ruler of the objective, for use between questions.
func (o *Oracle) Ruler() *query.Ruler { return query.RulerOf(bound.NewBounder(o.tape)) }

// TakeStats returns the work since the last call.
func (o *Oracle) TakeStats() (total Stats) {
	for _, w := range o.workers {
		w.stats.Ties, w.judge.Ties = w.judge.Ties, 0
		total.Add(w.stats)
		w.stats = Stats{}
	}
	return total
}

func (o *Oracle) proves(t *big.Rat) bool {
	return o.empty || t != nil && o.floor != nil && o.floor.Cmp(t) >= 0
}

// raiseFloor notes that no point is below both t and the ceiling.
func (o *Oracle) raiseFloor(t *big.Rat) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if t = o.capped(t); t == nil {
		o.empty = true
	} else {
		o.floor = greater(o.floor, o.tape.Lift(t))
	}
	if o.proves(o.target) {
		o.settle()
	}
}

// capped returns the lesser of t and the ceiling, with nil for infinity.
func (o *Oracle) capped(t *big.Rat) *big.Rat {
	if t == nil || o.ceiling != nil && o.ceiling.Cmp(t) < 0 {
		return o.ceiling
	}
	return t
}

// offer answers the question with a point below the ceiling.
func (o *Oracle) offer(p *query.Point) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.found == nil || p.Below(o.found.Value.Lo) {
		o.found = p
	}
	o.settle()
}

func (o *Oracle) settle() {
	if o.settled.Store(true); o.stopAll != nil {
		o.stopAll()
	}
}

// lift turns a float64 lower bound into the next value that the objective can take, or nil.
func (o *Oracle) lift(lower float64) *big.Rat {
	if exact := new(big.Rat).SetFloat64(lower); exact != nil {
		return o.tape.Lift(exact)
	}
	return nil
}

func (o *Oracle) frugal() bool { return o.Frugal != nil && o.Frugal.Load() }

// greater returns the greater of two lower bounds, with nil for none.
func greater(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) > 0 {
		return b
	}
	return a
}
