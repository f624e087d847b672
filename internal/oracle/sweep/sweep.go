// Package sweep runs through all the points of a box in machine arithmetic, and
// keeps those that may be feasible and at most a cut. It never drops such a point.
//
// The graph is compiled to straight-line code, and each instruction is carried
// out on a batch of points, as in a vectorized query engine, so that interpreting
// it costs next to nothing. A node that is a multiple of a rational unit is an
// integer of 64 or 128 bits; interval ranges over the box prove that it fits.
// Any other node is a float64 with a bound on its error. Lanes that are out of
// the running are dropped as soon as that is known.
package sweep

import (
	"iter"
	"math"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// lanes is the size of a batch: enough to hide the interpreter, and few enough to stay in the cache.
	lanes = 256
	// maxCost is the cost of the largest tape that is swept, since each node takes some kilobytes.
	maxCost = 1 << 13
	// maxLoad is the most points times the tape's cost in one sweep, which cannot be interrupted.
	maxLoad = 1 << 26
)

// The work for one lane, in integer operations.
const (
	wideCost  = 5
	ballCost  = 4
	imageCost = 30
	callCost  = 100
	taskCost  = 16 // for a batch
	// perUnit is how many of those make a unit of bound.Tape.Cost.
	perUnit = 5
)

// Sweeper sweeps the boxes of one problem. It serves one goroutine.
type Sweeper struct {
	bounder  *bound.Bounder
	graph    *expr.Graph
	code     *compiler
	units    []interval.Interval // by node
	whole    []bool              // by node
	slots    []interval.Interval // scratch, by node
	regs     []register
	integers pool[int64]
	balls    pool[ball]
	work     int64

	box    bound.Box // what propagation left, or nil
	tasks  []task
	sieves []sieve
	kept   [lanes]int32
}

// Suits reports whether a box is of whole variables, and small enough to be swept.
func Suits(t *bound.Tape, box bound.Box) bool {
	return t.Cost() <= maxCost && t.Count(box)*float64(t.Cost()) <= maxLoad
}

// New returns a Sweeper for a tape with a box that Suits.
func New(t *bound.Tape) *Sweeper {
	p := t.Problem()
	size := p.Graph.Len()
	s := &Sweeper{
		bounder: bound.NewBounder(t), graph: p.Graph, code: compile(p),
		units: make([]interval.Interval, size), whole: make([]bool, size), slots: make([]interval.Interval, size),
	}
	for id, n := range s.code.numbers {
		if s.whole[id] = p.Units[id] != nil && p.Units[id].IsInt(); n.isInteger() {
			s.units[id] = interval.FromRat(n.unit)
		}
	}
	s.regs = make([]register, len(s.code.program))
	return s
}

// Work returns the effort so far, in the units of bound.Tape.Cost.
func (s *Sweeper) Work() int64 { return s.work/perUnit + s.bounder.Work }

// Load prepares to sweep a box that Suits. It returns false if the numbers there may pass 128 bits.
func (s *Sweeper) Load(box bound.Box, cut float64) bool {
	s.box = box.Copy()
	if s.bounder.Load(s.box, cut); !s.bounder.Apply(bound.Step{Kind: bound.Propagate}) {
		s.box = nil
		return true
	}
	s.work += int64(len(s.regs)) * 4 * taskCost
	return s.plan()
}

// Survivors yields the points that may be wanted, all in the same slice.
func (s *Sweeper) Survivors() iter.Seq[bound.Box] {
	return func(yield func(bound.Box) bool) {
		point := make(bound.Box, len(s.box))
		for n := range s.batches() {
			for i := range n {
				if !yield(s.point(i, point)) {
					return
				}
			}
		}
	}
}

// Best returns the survivor that seems to have the least value, or nil. The box must be loaded again after it.
func (s *Sweeper) Best() (best bound.Box) {
	least := math.Inf(1)
	for n := range s.batches() {
		goal := &s.sieves[len(s.sieves)-1]
		r := &s.regs[goal.reg]
		for i := range n {
			var value float64
			if r.balls == nil {
				value = float64(r.low[i])
			} else {
				_, value = r.balls[i].ends()
			}
			if value < least {
				least, best = value, s.point(i, append(best[:0], s.box...))
			}
		}
		goal.keep.Hi = min(goal.keep.Hi, interval.Prev(least))
	}
	return best
}

func (s *Sweeper) point(lane int, point bound.Box) bound.Box {
	for v, r := range s.code.inputs {
		point[v] = interval.Point(float64(s.regs[r].low[lane]))
	}
	return point
}

// batches runs the tasks on one batch after another, and yields how many lanes of each are left.
func (s *Sweeper) batches() iter.Seq[int] {
	return func(yield func(int) bool) {
		if s.box == nil {
			return
		}
		for o := newOdometer(s.box); !o.done; {
			n := o.fill(s.regs)
			if s.work += int64(n * len(s.box)); !yield(s.run(n)) {
				return
			}
		}
	}
}

func (s *Sweeper) run(n int) int {
	for i := 0; i < len(s.tasks) && n > 0; i++ {
		switch t := &s.tasks[i]; {
		case t.sieve != nil:
			n = s.sift(i, n)
		case t.op.isBall():
			s.work += int64(n)*ballCost + s.runBalls(t, n)
		case s.regs[t.to].wide:
			s.runWide(t, n)
			s.work += int64(n) * wideCost
		default:
			s.runNarrow(t, n)
			s.work += int64(n)
		}
		s.work += taskCost
	}
	return n
}

// sift carries out the sieve of a task, and returns how many lanes are left.
func (s *Sweeper) sift(task, n int) int {
	const longRest = 15
	v := s.tasks[task].sieve
	if v.rest > 0 {
		v.rest--
		return n
	}
	kept := v.pass(&s.regs[v.reg], n, &s.kept)
	if s.work += int64(n); v.optional && 2*len(kept) > n {
		v.rest = longRest
		return n
	} else if len(kept) == 0 || len(kept) == n {
		return len(kept)
	}
	for _, r := range s.code.inputs {
		s.regs[r].gather(kept)
	}
	for i := range s.tasks[:task] {
		if t := &s.tasks[i]; t.sieve == nil && s.regs[t.to].lastUse >= task {
			s.regs[t.to].gather(kept)
			s.work += int64(len(kept))
		}
	}
	return len(kept)
}

// pass lists the lanes that may lie in the range.
func (v *sieve) pass(r *register, n int, kept *[lanes]int32) []int32 {
	count := 0
	switch {
	case v.keep.IsEmpty():
	case r.balls != nil:
		for i, x := range r.balls[:n] {
			if lo, hi := x.ends(); !(lo > v.keep.Hi || hi < v.keep.Lo) {
				kept[count], count = int32(i), count+1
			}
		}
	default:
		lo := int64(v.keep.Lo)
		width := uint64(int64(math.Floor(v.keep.Hi)) - lo)
		for i, k := range r.low[:n] {
			if uint64(k-lo) <= width {
				kept[count], count = int32(i), count+1
			}
		}
	}
	return kept[:count]
}

// gather moves some lanes to the front.
func (r *register) gather(kept []int32) {
	if r.balls != nil {
		gather(r.balls, kept)
		return
	}
	if gather(r.low, kept); r.wide {
		gather(r.high, kept)
	}
}

func gather[T int64 | ball](lanes []T, kept []int32) {
	for to, from := range kept {
		lanes[to] = lanes[from]
	}
}

// An odometer counts through a box, with the widest variable moving fastest.
type odometer struct {
	box     bound.Box
	at      []int64
	fastest int
	done    bool
}

func newOdometer(box bound.Box) *odometer {
	o := &odometer{box: box, at: make([]int64, len(box))}
	for v, x := range box {
		if o.at[v] = int64(x.Lo); x.Width() > box[o.fastest].Width() {
			o.fastest = v
		}
	}
	return o
}

// fill writes the next points into the first registers, and returns how many.
func (o *odometer) fill(regs []register) (n int) {
	if o.done = len(o.box) == 0; o.done {
		return 1
	}
	for n < lanes && !o.done {
		run := int(min(int64(o.box[o.fastest].Hi)-o.at[o.fastest]+1, int64(lanes-n)))
		for v, k := range o.at {
			countFrom(regs[v].low[n:n+run], k, truth(v == o.fastest))
		}
		n += run
		if o.at[o.fastest] += int64(run); o.at[o.fastest] > int64(o.box[o.fastest].Hi) {
			o.carry()
		}
	}
	return n
}

func (o *odometer) carry() {
	o.at[o.fastest] = int64(o.box[o.fastest].Lo)
	for v, x := range o.box {
		if v == o.fastest {
			continue
		} else if o.at[v]++; o.at[v] <= int64(x.Hi) {
			return
		}
		o.at[v] = int64(x.Lo)
	}
	o.done = true
}
