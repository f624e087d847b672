package sweep

import (
	"cmp"
	"math"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A register holds one result for each lane.
type register struct {
	low, high []int64
	balls     []ball

	// The rest is set for each box.
	span     interval.Interval // of an integer, at the points where it is defined
	planned  bool
	fixed    bool // all lanes have one value
	wantHigh bool // a task needs more than its low 64 bits
	wide     bool // high holds those
	lastUse  int  // the last task that reads it
}

func (r *register) fits(bits int) bool { return r.span.Mag() < math.Ldexp(1, bits-1) }

// A task is an instruction as it is carried out on one box, or else a sieve.
type task struct {
	instruction
	to    reg
	sieve *sieve
}

// A sieve drops the lanes in which a register lies outside a range.
type sieve struct {
	reg      reg
	keep     interval.Interval
	optional bool // later sieves would drop them too
	rest     int  // the batches to sit out, after one in which it did little
}

// plan chooses the tasks for the box that the bounder has propagated, and
// reports whether all numbers fit. It leaves out what is constant on the box.
func (s *Sweeper) plan() bool {
	for i := range s.regs {
		in, r := &s.code.program[i], &s.regs[i]
		r.planned, r.fixed, r.wantHigh, r.wide = false, false, false, false
		switch {
		case in.op.isBall():
		case in.node != expr.None:
			all, _, _ := s.bounder.Ranges(in.node)
			r.span = all.Div(in.unit).Inward()
		case in.op == opInput:
			r.span = s.box[i]
		default:
			r.span = in.enclose(func(a reg) interval.Interval { return s.regs[a].span })
		}
	}
	s.tasks = s.tasks[:0]
	s.integers.reset()
	s.balls.reset()
	for _, r := range s.code.inputs {
		s.require(r)
	}
	s.chooseSieves()
	for i := range s.sieves {
		s.require(s.sieves[i].reg)
		s.tasks = append(s.tasks, task{sieve: &s.sieves[i]})
	}
	if !s.chooseWidths() {
		return false
	}
	s.allocate()
	return true
}

// chooseSieves lists one for each constraint and for each integer that propagation
// has narrowed, the quickest to reach first, and last one for the objective.
func (s *Sweeper) chooseSieves() {
	p := s.bounder.Problem()
	s.sieves = s.sieves[:0]
	for id := range expr.ID(s.graph.Len()) {
		_, wanted, pinned := s.bounder.Ranges(id)
		if pinned && id != p.Objective && s.isNarrow(id) && s.graph.Node(id).Op != expr.Var {
			s.sieves = append(s.sieves, s.newSieve(id, wanted, true))
		}
	}
	for _, c := range p.Constraints {
		s.sieves = append(s.sieves, s.newSieve(c, interval.Point(1), false))
	}
	sorting.Stable(s.sieves, func(a, b sieve) int {
		return cmp.Compare(s.code.program[a.reg].depth, s.code.program[b.reg].depth)
	})
	_, wanted, _ := s.bounder.Ranges(p.Objective)
	s.sieves = append(s.sieves, s.newSieve(p.Objective, wanted, false))
}

func (s *Sweeper) isNarrow(id expr.ID) bool {
	n := s.code.numbers[id]
	return n.isInteger() && n.reg != none && s.regs[n.reg].fits(64)
}

func (s *Sweeper) newSieve(id expr.ID, keep interval.Interval, optional bool) sieve {
	if !s.isNarrow(id) {
		return sieve{reg: s.code.balls[id], keep: keep}
	}
	r := s.code.numbers[id].reg
	return sieve{reg: r, keep: keep.Div(s.units[id]).Inward().Meet(s.regs[r].span), optional: optional}
}

// require appends the tasks that fill a register, or fills it now if it is constant.
func (s *Sweeper) require(to reg) {
	t, r := task{instruction: s.code.program[to], to: to}, &s.regs[to]
	if r.planned {
		return
	}
	switch r.planned = true; {
	case t.op == opInput:
		r.low, r.lastUse = s.integers.take(), math.MaxInt
		return
	case t.op == opBallConst:
		all, _, _ := s.bounder.Ranges(t.node)
		r.balls, r.fixed = s.balls.take(), true
		fill(r.balls, ballOf(all))
		return
	case t.op == opConst:
		s.fix(r, t.coefs[2])
		return
	case !t.op.isBall() && r.span.IsPoint() && r.fits(64):
		s.fix(r, from64(int64(r.span.Lo)))
		return
	case t.op == opSelect && s.regs[t.args[0]].span.IsPoint():
		chosen := t.args[1+truth(s.regs[t.args[0]].span.Lo == 0)]
		t.op, t.args, t.coefs = opLinear, []reg{chosen}, [3]int128{from64(1)}
	}
	for _, a := range t.args {
		s.require(a)
	}
	r.lastUse = 0
	s.tasks = append(s.tasks, t)
}

func (s *Sweeper) fix(r *register, k int128) {
	r.low, r.fixed = s.integers.take(), true
	fill(r.low, int64(k.low))
	if !r.fits(64) {
		r.widen()
		fill(r.high, k.high)
	}
}

func (r *register) widen() {
	if r.wide = true; r.high == nil {
		r.high = make([]int64, lanes)
	}
}

func fill[T int64 | ball](lanes []T, x T) {
	for i := range lanes {
		lanes[i] = x
	}
}

// chooseWidths gives 128 bits to the tasks that need them. Sums, products and bit
// operations may wrap, so long as nothing looks at the bits that they lose.
func (s *Sweeper) chooseWidths() bool {
	for i := len(s.tasks) - 1; i >= 0; i-- {
		t := &s.tasks[i]
		if t.sieve != nil {
			s.regs[t.sieve.reg].lastUse = max(s.regs[t.sieve.reg].lastUse, i)
			continue
		}
		for _, a := range t.args {
			s.regs[a].lastUse = max(s.regs[a].lastUse, i)
		}
		if t.op > opBall {
			continue
		}
		r := &s.regs[t.to]
		wide := t.op != opBall && r.wantHigh && !r.fits(64)
		for j, a := range t.args {
			switch arg := &s.regs[a]; {
			case arg.fits(64):
			case j == 1 && (t.op == opShl || t.op == opShr || t.op == opDiv), !t.op.wraps() && !arg.fits(128):
				return false
			case !t.op.wraps():
				wide = true
			}
		}
		if !wide {
			continue
		}
		for _, a := range t.args {
			s.regs[a].wantHigh = true
		}
		if t.op != opBall {
			r.widen()
		}
	}
	return true
}
