package fit

import (
	"math"

	"github.com/cegio/cegio/internal/num/interval"
)

// For any multiplier y, a square (n/q)^2 is at least y*n - y^2*q^2/4. And |r| is
// at least y*r if |y| <= 1, as is the largest of several if the |y| add up to at
// most 1. Summed over the rows, these give a function below the objective that
// is linear in the relaxation's variables. Its least value is a bound, however the
// multipliers were found, and its slopes narrow the linear parameters.

// blockRows is how many rows are summed in floating point before the sum goes into
// an interval. The rows' errors have room for that many roundings.
const blockRows = 16

// dual is room for the sums.
type dual struct {
	sums        []Interval
	block       []float64
	least       []float64
	multipliers []float64
}

// certify returns the bound that some multipliers prove, and narrows the linear parameters by it.
func (r *Relaxation) certify(y []float64, cut float64) float64 {
	// The objective, times weight, is at least the linear function.
	weight, ok := r.weigh(y)
	if !ok {
		return math.Inf(-1)
	}
	r.sum(y)
	r.least = r.least[:0]
	for k := range r.cones {
		up, down := r.slopes(k)
		x := r.rangeOf(k)
		r.least = append(r.least, min(up.Mul(x.Meet(positive())).Lo, down.Mul(x.Meet(positive().Neg())).Lo))
	}
	lower := r.leastWithout(none)
	if r.largest && lower <= 0 {
		return math.Inf(-1) // the weight is rounded the wrong way for that
	}
	lower = interval.DivDown(lower, weight)
	for k := 1; k < len(r.cones) && lower <= cut && cut < math.Inf(1); k++ {
		room := Interval{Lo: math.Inf(-1), Hi: interval.SubUp(interval.MulUp(cut, weight), r.leastWithout(k))}
		up, down := r.slopes(k)
		x, box := r.rangeOf(k), &r.variable[r.groups[k].variable]
		x = interval.MulInverse(x.Meet(positive()), up, room).Hull(interval.MulInverse(x.Meet(positive().Neg()), down, room))
		if x = x.Add(interval.Point(r.anchors[k])).Meet(*box); x.IsEmpty() {
			return math.Inf(1)
		}
		*box = x
	}
	return lower
}

func positive() Interval { return Interval{Lo: 0, Hi: math.Inf(1)} }

// weigh checks that each multiplier suits its row. For the largest residual it returns their total, and else 1.
func (r *Relaxation) weigh(y []float64) (weight float64, ok bool) {
	for i, row := range r.rows {
		size := math.Abs(y[i])
		switch {
		case !(size < 0x1p250), r.lost[i] && size != 0: // so that no sum overflows
			return 0, false
		case r.largest:
			if weight = interval.AddUp(weight, size); row.loss == plain && y[i] < 0 {
				return 0, false
			}
		case row.loss == plain && y[i] != 1, row.loss == absolute && size > 1, row.loss == atMostZero && y[i] < 0:
			return 0, false
		}
	}
	if r.largest {
		return weight, weight > 0
	}
	return 1, true
}

// sum encloses the coefficient of each column, and after those the error of each group.
func (r *Relaxation) sum(y []float64) {
	if r.sums == nil {
		r.sums, r.block = make([]Interval, r.columns+len(r.cones)), make([]float64, r.columns+len(r.cones))
	}
	clear(r.sums)
	for first := 0; first < len(y); first += blockRows {
		clear(r.block)
		var squares float64
		for i := first; i < min(first+blockRows, len(y)); i++ {
			if y[i] == 0 {
				continue
			}
			addScaled(r.block, y[i], r.row(i))
			addScaled(r.block[r.columns:], math.Abs(y[i]), r.errors(i))
			if r.rows[i].loss == square {
				squares += float64(y[i] * y[i])
			}
		}
		for c, x := range r.block {
			r.sums[c] = r.sums[c].Add(interval.Point(x))
		}
		if r.quotients {
			r.subtractChords(y, first)
		} else {
			r.sums[0] = r.sums[0].Sub(interval.Point(float64(squares * (0.25 * (1 + 2*blockRows*roundoff)))))
		}
	}
	r.work += int64(len(y) * len(r.block) / 2)
}

func (r *Relaxation) subtractChords(y []float64, first int) {
	block := r.block[:r.cones[0].end]
	clear(block)
	for i := first; i < min(first+blockRows, len(y)); i++ {
		if r.rows[i].loss == square {
			addScaled(block, float64(interval.MulUp(y[i], y[i])*(0.25*(1+2*blockRows*roundoff)))+0x1p-1000, r.divisor(i))
		}
	}
	for c, x := range block {
		r.sums[c] = r.sums[c].Sub(interval.Point(x))
	}
}

// slopes returns the worst that a group adds for each unit of its parameter, where that is positive and where it is negative.
func (r *Relaxation) slopes(k int) (up, down Interval) {
	c := &r.cones[k]
	loss := interval.AddUp(interval.MulUp(r.sums[r.columns+k].Hi, outward), 0x1p-1000) // the last for underflow
	for _, x := range r.sums[c.first+1 : c.end] {
		loss = interval.AddUp(loss, x.Mag())
	}
	own := r.sums[c.first]
	return interval.Point(interval.SubDown(own.Lo, loss)), interval.Point(interval.AddUp(own.Hi, loss))
}

// rangeOf returns the present range of a group's parameter, from its anchor.
func (r *Relaxation) rangeOf(k int) Interval {
	if k == 0 {
		return interval.Point(1)
	}
	return r.variable[r.groups[k].variable].Sub(interval.Point(r.anchors[k]))
}

func (r *Relaxation) leastWithout(group int) (sum float64) {
	for k, x := range r.least {
		if k != group {
			sum = interval.AddDown(sum, x)
		}
	}
	return sum
}

// loose reports whether the relaxation gains if the range of a group's parameter shrinks.
func (r *Relaxation) loose(k int) bool {
	return r.groups[k].coupled || r.cones[k].base > 0 && len(r.groups[k].parameters) > 0
}

// narrowLoose bounds each loose parameter from both sides, and returns false if
// nothing is left. It moves the multipliers as the residuals would move if that
// parameter were pushed to the cut and the other linear ones followed.
func (r *Relaxation) narrowLoose(lower, cut float64) bool {
	n, gap := len(r.cones)-1, cut-max(lower, 0)
	if !r.smooth || !(gap > 0 && gap < vast) {
		return true
	}
	var normal, push []float64
	for k := 1; k <= n; k++ {
		if !r.loose(k) {
			continue
		} else if normal == nil {
			normal, push = r.normalMatrix(), make([]float64, n)
		}
		clear(push)
		push[k-1] = 1
		substitute(normal, push)
		length := math.Sqrt(2 * gap / push[k-1])
		for _, side := range [...]float64{length, -length} {
			r.multipliers = append(r.multipliers[:0], r.y...)
			for i, h := range r.h {
				var move float64
				for l, p := range push {
					move += float64(p * r.row(i)[r.cones[l+1].first])
				}
				r.multipliers[i] += float64(side * h * move)
			}
			if r.work += int64(len(r.h) * n); r.certify(r.multipliers, cut) > cut {
				return false
			}
		}
	}
	return true
}

// normalMatrix returns the factored Hessian in the linear parameters.
func (r *Relaxation) normalMatrix() []float64 {
	n := len(r.cones) - 1
	normal, own := make([]float64, n*n), make([]float64, n)
	for i, h := range r.h {
		for k := range own {
			own[k] = r.row(i)[r.cones[k+1].first]
			addScaled(normal[k*n:], float64(h*own[k]), own[:k+1])
		}
	}
	factorize(normal, n)
	return normal
}
