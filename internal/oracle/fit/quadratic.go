package fit

import "math"

// A Newton step minimizes a quadratic within the cones, by the primal active-set
// method. A variable at a limit stays there, and one at the side of its cone moves
// with the cone's first, until the gradient says that it would rather leave.

// quadratic is the model of one Newton step.
type quadratic struct {
	gradient, hessian []float64
	step              []float64
	side, next        []int8 // -1 or 1 for a variable at a limit: before the step, and after it

	reaches, scratch, slope, direction, reduced, weight []float64
	place                                               []int // of the free variable that each moves with, or none
}

func newQuadratic(n int) quadratic {
	vector := func() []float64 { return make([]float64, n) }
	return quadratic{
		gradient: vector(), hessian: make([]float64, n*n), step: vector(), side: make([]int8, n), next: make([]int8, n),
		reaches: vector(), scratch: vector(), slope: vector(), direction: vector(), reduced: make([]float64, n*n), weight: vector(), place: make([]int, n),
	}
}

// minimize finds the step from v, and returns the work that it took.
func (q *quadratic) minimize(cones []cone, v []float64) (work int64) {
	n := len(v)
	clear(q.step)
	copy(q.next, q.side)
	copy(q.slope, q.gradient)
	for _, c := range cones {
		if u := v[c.first]; u <= c.lo {
			q.next[c.first] = -1
		} else if u >= c.hi {
			q.next[c.first] = 1
		}
	}
	for range 4*n + 8 {
		q.faceTips(cones)
		free := q.findDirection(cones, v)
		length, blocker, side := q.ratioTest(cones, v)
		addScaled(q.step, length, q.direction)
		for j, d := range q.direction {
			if d != 0 {
				addScaled(q.slope, float64(length*d), q.hessian[j*n:][:n])
			}
		}
		if work += int64(n*n/2 + free*free*free/12 + 10*n); blocker != none {
			q.next[blocker] = side
		} else if !q.release(cones) {
			break
		}
	}
	return work
}

// faceTips turns each cone that is held at its tip towards its steepest edge.
func (q *quadratic) faceTips(cones []cone) {
	for _, c := range cones {
		if side := q.next[c.first]; c.base == 0 && (side < 0 && c.lo == 0 || side > 0 && c.hi == 0) {
			for j := c.first + 1; j < c.end; j++ {
				if q.next[j] = 1; q.slope[j] > 0 {
					q.next[j] = -1
				}
			}
		}
	}
}

// findDirection solves for the free variables, and returns their number.
func (q *quadratic) findDirection(cones []cone, v []float64) (free int) {
	n := len(v)
	for _, c := range cones {
		for j := c.first; j < c.end; j++ {
			switch q.place[j], q.weight[j] = none, 1; {
			case q.slope[j] == 0 && q.hessian[j*n+j] == 0 && j > c.first:
			case q.next[j] == 0:
				q.place[j] = free
				free++
			case j > c.first:
				q.place[j], q.weight[j] = q.place[c.first], float64(float64(q.next[j])*c.slope)
			}
		}
	}
	reduced, right := q.reduced[:free*free], q.scratch[:free]
	clear(reduced)
	clear(right)
	for j, a := range q.place {
		if a == none {
			continue
		}
		right[a] -= float64(q.weight[j] * q.slope[j])
		for l, b := range q.place {
			if b != none && b <= a {
				reduced[a*free+b] += float64(q.weight[j] * q.weight[l] * q.hessian[j*n+l])
			}
		}
	}
	for a, x := range right {
		// Without curvature the step is long, and a limit cuts it short.
		reduced[a*free+a] = max(reduced[a*free+a], math.Abs(x)/farOut)
	}
	factorize(reduced, free)
	substitute(reduced, right)
	for j, a := range q.place {
		if q.direction[j] = 0; a != none {
			q.direction[j] = float64(q.weight[j] * right[a])
		}
	}
	return free
}

// ratioTest returns how much of the direction is allowed, and the variable that then reaches a limit, or none.
func (q *quadratic) ratioTest(cones []cone, v []float64) (length float64, blocker int, side int8) {
	length, blocker = 1, none
	try := func(j int, s int8, room, rate float64) {
		if room = max(room, 0); rate > 0 && room < length*rate {
			length, blocker, side = room/rate, j, s
		}
	}
	for _, c := range cones {
		u, du := v[c.first]+q.step[c.first], q.direction[c.first]
		try(c.first, -1, u-c.lo, -du)
		try(c.first, 1, c.hi-u, du)
		reach, growth := c.base+float64(c.slope*u), float64(c.slope*du)
		for j := c.first + 1; j < c.end; j++ {
			if z := v[j] + q.step[j]; q.next[j] == 0 && q.place[j] != none {
				try(j, -1, reach+z, -q.direction[j]-growth)
				try(j, 1, reach-z, q.direction[j]-growth)
			}
		}
	}
	return length, blocker, side
}

// release frees the variable that gains most by leaving its limit, and reports whether there is one.
func (q *quadratic) release(cones []cone) bool {
	best, most, n := none, 0.0, len(q.slope)
	try := func(j int, slope float64) {
		if push := float64(q.next[j]) * slope; push > 0 {
			if gain := push / math.Sqrt(q.hessian[j*n+j]+tiny); gain > most {
				best, most = j, gain
			}
		}
	}
	for _, c := range cones {
		slope := q.slope[c.first]
		atTip := c.base == 0 && (q.next[c.first] < 0 && c.lo == 0 || q.next[c.first] > 0 && c.hi == 0)
		for j := c.first + 1; j < c.end; j++ {
			if atTip {
				slope -= float64(c.slope * math.Abs(q.slope[j]))
			} else {
				slope += float64(float64(q.next[j]) * c.slope * q.slope[j])
				try(j, q.slope[j])
			}
		}
		if c.lo < c.hi {
			try(c.first, slope)
		}
	}
	if best != none {
		q.faceTips(cones)
		q.next[best] = 0
	}
	return best != none
}

// take moves v along the step.
func (q *quadratic) take(cones []cone, v []float64, length float64) {
	addScaled(v, length, q.step)
	for j, side := range q.next {
		if length < 1 && side != q.side[j] {
			side = 0
		}
		q.side[j] = side
	}
	for _, c := range cones {
		u := max(c.lo, min(c.hi, v[c.first]))
		if q.side[c.first] < 0 {
			u = c.lo
		} else if q.side[c.first] > 0 {
			u = c.hi
		}
		v[c.first] = u
	}
}

// factorize replaces the lower triangle of a matrix by its Cholesky factor. A
// small ridge keeps that finite where columns depend on each other.
func factorize(a []float64, n int) {
	const ridge = 1e-14
	for i := range n {
		row := a[i*n:][:i+1]
		for j := range i {
			row[j] = (row[j] - dot(row[:j], a[j*n:])) / a[j*n+j]
		}
		least := float64(ridge*row[i]) + 0x1p-900
		row[i] = math.Sqrt(max(row[i]-dot(row[:i], row), 0) + least)
	}
}

// substitute solves the factored system in place.
func substitute(a, x []float64) {
	n := len(x)
	for i := range n {
		x[i] = (x[i] - dot(x[:i], a[i*n:])) / a[i*n+i]
	}
	for i := n - 1; i >= 0; i-- {
		x[i] /= a[i*n+i]
		addScaled(x, -x[i], a[i*n:][:i])
	}
}

// dot multiplies a by the start of b.
func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// addScaled adds k*a to the start of sum.
func addScaled(sum []float64, k float64, a []float64) {
	sum = sum[:len(a)]
	for i, x := range a {
		sum[i] += float64(k * x)
	}
}
