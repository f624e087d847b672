package rewrite

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// limbBits is the width of the lower digits of a variable too wide for a float64.
const limbBits = 32

// A declaration builds the core variables for one of the author's.
type declaration struct {
	*builder
	out   *core.Problem
	index int
	value form
}

// declare adds the core variables and the coordinates to out. It returns the
// conditions that keep wide variables within their bounds.
func (t *translator) declare(out *core.Problem, vars []expr.Variable, ranges []varRange) []*node {
	var conds []*node
	t.vars, out.Coords = make([]form, len(vars)), make([]core.Coord, len(vars))
	for i, r := range ranges {
		if t.stopped() {
			break
		}
		d := declaration{builder: t.builder, out: out, index: i}
		switch {
		case vars[i].Set != nil:
			d.listed(vars[i].Name, vars[i].Set, r)
		case r.lo.set && r.hi.set && r.lo.outer.cmp(r.hi.outer) == 0:
			d.value.constant = r.lo.outer
		case r.step.isZero():
			d.real(vars[i].Name, r)
		case !r.lo.set || !r.hi.set:
			d.endless(vars[i].Name, r)
		default:
			conds = append(conds, d.grid(vars[i].Name, r)...)
		}
		if vars[i].Set == nil {
			out.Coords[i].Offset = d.value.constant.rat()
		}
		t.vars[i] = d.value
	}
	return conds
}

// add makes a core variable that counts step times in the author's.
func (d *declaration) add(v core.Var, step num) {
	n := d.store(node{op: expr.Var, n: len(d.out.Vars), only: d.index, span: interval.Interval{Lo: v.Lo, Hi: v.Hi}, step: step})
	if v.Whole {
		n.unit = whole(1)
	}
	d.value.terms = append(d.value.terms, term{step, n})
	n.scaled = d.verbatim(form{terms: []term{{step, n}}})
	coord := &d.out.Coords[d.index]
	coord.Vars, coord.Scales = append(coord.Vars, n.n), append(coord.Scales, step.rat())
	d.out.Vars = append(d.out.Vars, v)
}

func (d *declaration) real(name string, r varRange) {
	v, coord := core.Var{Name: name, Lo: math.Inf(-1), Hi: math.Inf(1)}, &d.out.Coords[d.index]
	lo, hi := r.decimalsWithin()
	if r.lo.set {
		v.Lo, coord.Lo = r.lo.outer.enclose().Lo, lo.rat()
	}
	if r.hi.set {
		v.Hi, coord.Hi = r.hi.outer.enclose().Hi, hi.rat()
	}
	d.add(v, whole(1))
	d.continuous = true
}

// endless makes one variable of a grid that goes on for ever.
func (d *declaration) endless(name string, r varRange) {
	v := core.Var{Name: name, Whole: true, Lo: math.Inf(-1), Hi: math.Inf(1)}
	if r.lo.set {
		v.Lo = float64(r.lo.outer.div(r.step).n)
	}
	if r.hi.set {
		v.Hi = float64(r.hi.outer.div(r.step).n)
	}
	d.add(v, r.step)
}

// grid writes the variable as step times a whole number, and that as an offset
// and digits in the radix 2^limbBits. Only the top digit has a sign.
func (d *declaration) grid(name string, r varRange) []*node {
	first, last := r.lo.outer.div(r.step), r.hi.outer.div(r.step)
	weight := whole(1)
	if width := last.sub(first); !fitsVar(width) {
		const radix = 1 << limbBits
		for i := range (width.bits() - 1) / limbBits {
			d.add(core.Var{Name: limbName(name, i), Whole: true, Hi: radix - 1}, weight.mul(r.step))
			weight = weight.mul(whole(radix))
		}
		name = limbName(name, len(d.value.terms))
	}
	lo, hi := first.div(weight).floor(), last.div(weight).floor()
	if !fitsVar(lo) || !fitsVar(hi) {
		d.value.constant = lo.mul(weight).mul(r.step)
		lo, hi = num{}, hi.sub(lo)
	}
	d.add(core.Var{Name: name, Whole: true, Lo: float64(lo.n), Hi: float64(hi.n)}, weight.mul(r.step))

	var conds []*node
	if !first.mod(weight).isZero() {
		conds = append(conds, d.nonNegative(d.value.plus(r.lo.outer.neg())))
	}
	if !last.add(whole(1)).mod(weight).isZero() {
		conds = append(conds, d.compare(expr.LessEq, d.value.plus(r.hi.outer.neg())))
	}
	return conds
}

func fitsVar(k num) bool { return k.abs().cmp(whole(core.MaxWhole)) <= 0 }

func limbName(name string, i int) string { return fmt.Sprintf("%s#%d", name, i) }

// decimalsWithin returns decimals at or just inside the bounds that are set.
// Bounds too close to tell apart give the same number twice.
func (r varRange) decimalsWithin() (lo, hi num) {
	const firstDigits, lastDigits = 20, 80
	for digits := firstDigits; digits <= lastDigits; digits *= 2 {
		lo, hi = decimalAbove(r.lo.inner, digits), decimalAbove(r.hi.inner.neg(), digits).neg()
		if !r.lo.set || !r.hi.set || lo.cmp(hi) <= 0 {
			return lo, hi
		}
	}
	return lo, lo
}

// decimalAbove returns x if it is a decimal, and else rounds it up to at least
// so many significant digits.
func decimalAbove(x num, digits int) num {
	if x.isWhole() {
		return x
	}
	den := x.rat().Denom()
	if new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(den.BitLen())), den).Sign() == 0 {
		return x
	}
	scale := whole(10).pow(digits + max(0, -x.log2()/3+1))
	return x.mul(scale).ceil().div(scale)
}
