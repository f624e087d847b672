package rewrite

const (
	maxRoots           = 24  // of a quadratic form; the work is cubic
	maxIrrationalRoots = 3   // of one with irrational coefficients, which grow as expressions
	maxFill            = 2   // the squares may hold so many times the terms of the form
	maxPivotBits       = 256 // longer coefficients cost more in circuits than they gain
	// maxVertex is how many times its own size a root may be shifted.
	// Beyond that, (x + s)^2 - s^2 cancels digits and gains nothing.
	maxVertex = 16
	// maxRest bounds that s^2, unless it cancels a constant of the author's.
	// Its rounding error in a float64 then stays below the default tolerance.
	maxRest = 1 << 20
)

// A quadratic is the sum of at(i,j)*roots[i]*roots[j] over i <= j, and of
// linear[i]*roots[i]. Its coefficients are constant, rational or not.
type quadratic struct {
	roots, linear, coefs []form
	maxRest              float64 // the largest constant that a square may leave behind
}

func newQuadratic(n int) quadratic {
	all := make([]form, n*(n+2))
	return quadratic{roots: all[:n], linear: all[n : 2*n], coefs: all[2*n:]}
}

func (q quadratic) at(i, j int) *form { return &q.coefs[min(i, j)*len(q.roots)+max(i, j)] }

// pivot returns the root with the largest square, or -1 if no square is left.
func (q quadratic) pivot() int {
	best := -1
	for i := range q.roots {
		if a := *q.at(i, i); !a.isZero() && (best < 0 || a.span().Mag() > q.at(best, best).span().Mag()) {
			best = i
		}
	}
	return best
}

// manageable reports whether the coefficients are small enough to go on with.
func (q quadratic) manageable() bool {
	for _, a := range q.coefs {
		if a.constant.bits() > maxPivotBits || !a.isConstant() && len(q.roots) > maxIrrationalRoots {
			return false
		}
	}
	return true
}

// decompose writes q as squares of one sign plus linear terms, by Lagrange's
// reduction (an exact LDL factorization). It fails if q is indefinite or the
// squares would hold more than room terms. It uses q up.
func (b *builder) decompose(q quadratic, room int) (form, bool) {
	var sum accumulator
	sign := 0
	for p := q.pivot(); p >= 0; p = q.pivot() {
		a := *q.at(p, p)
		s := a.certainSign()
		if s == 0 || s == -sign || !q.manageable() {
			return form{}, false
		}
		sign = s
		base, rest, size := b.eliminate(q, p)
		if room -= size; room < 0 {
			return form{}, false
		}
		sum.add(whole(1), b.timesPower(a, base, 2))
		sum.add(whole(1), rest)
	}
	for _, a := range q.coefs {
		if !a.isZero() {
			return form{}, false
		}
	}
	for i, u := range q.roots {
		sum.add(whole(1), b.mul(q.linear[i], u))
	}
	return sum.form(), true
}

// eliminate takes a*base^2 + rest out of q, where a is the coefficient of the
// square of root p, so that no product with that root is left. With u for the
// root, a*u^2 + u*w = a*(u + w/2a)^2 - w^2/4a. Size counts the roots in base.
func (b *builder) eliminate(q quadratic, p int) (base, rest form, size int) {
	twice := q.at(p, p).times(whole(2))
	*q.at(p, p) = form{}
	base, size = q.roots[p], 1
	row := make([]form, len(q.roots))
	for i := range row {
		row[i], *q.at(p, i) = *q.at(p, i), form{}
	}
	for i, w := range row {
		if w.isZero() {
			continue
		}
		ratio := b.div(w, twice)
		base = base.add(b.mul(ratio, q.roots[i]))
		size++
		*q.at(i, i) = q.at(i, i).addTimes(fraction(-1, 2), b.mul(ratio, w))
		for j := i + 1; j < len(row); j++ {
			*q.at(i, j) = q.at(i, j).sub(b.mul(ratio, row[j]))
		}
	}
	shift := b.div(q.linear[p], twice)
	rest = b.mul(shift, q.linear[p]).times(fraction(-1, 2))
	if !worthShifting(base, shift) || rest.span().Mag() > q.maxRest {
		return base, form{}, size
	}
	for i, w := range row {
		q.linear[i] = q.linear[i].sub(b.mul(shift, w))
	}
	q.linear[p] = form{}
	return base.add(shift), rest, size
}

// worthShifting reports whether (u + s)^2 - s^2 beats u^2 + 2*s*u. It does not
// where both terms grow together, as intervals then lose nothing.
func worthShifting(u, s form) bool {
	x, y := u.span(), s.span()
	return x.Mul(y).Lo < 0 && y.Mag() <= maxVertex*x.Mag()
}
