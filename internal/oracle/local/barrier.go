package local

import (
	"math"
	"slices"
)

// A primal-dual barrier method, after Wächter and Biegler: Newton steps on the
// conditions for a minimum, with exact second derivatives, a shifted diagonal
// where the curvature is wrong, and a filter that takes a step if it lowers
// either the objective or the violation. A step costs one sparse factorization.
//
// Every row is elastic, as in Gould, Orban and Toint: it may be missed at a high
// price. So there is always an interior, also where rows repeat or contradict
// each other, and a point can be made feasible at once by stretching its rows.

const (
	maxIterations = 200
	// maxLevelSteps is the most steps for one value of the barrier parameter.
	maxLevelSteps = 30
	firstPrice    = 1e4
	lastPrice     = 1e8
	leastMu       = 1e-11
	// nearly is the miss from which it is worth trying to land.
	nearly = 1e-3
	// shift keeps the matrix quasi-definite.
	shift = 1e-9
	// drag, times mu, holds back a variable that a lone bound would push away for ever.
	drag = 1e-3
	// give, times mu, is how far a row sags under a multiplier of 1.
	give = 0.1
)

// pair is a quantity that stays positive, with its multiplier and their steps. Their product tends to mu.
type pair struct{ gap, dual, dGap, dDual float64 }

// wall is a bound of variable j: a lower one if sign is 1, and an upper one if it is -1.
type wall struct {
	pair
	j        int
	sign, at float64
	drag     float64
}

// stretch is by how much a row is over and under 0. Being under is free for an inequality.
// It also sags in proportion to its multiplier, which keeps that small where the rows leave no interior.
type stretch struct {
	over, under pair
	sag, dSag   float64
}

// after returns the whole stretch after a share t of the step.
func (s *stretch) after(t float64) float64 {
	return s.over.gap - s.under.gap + s.sag + float64(t*(s.over.dGap-s.under.dGap+s.dSag))
}

type barrier struct {
	*program
	x, trial  []float64
	walls     []wall
	stretches []stretch
	pairs     []*pair // all of those
	mu, price float64
	kinked    bool
	heaviest  float64    // the largest multiplier of a row
	bent      float64    // the last shift that made up for curvature
	filter    []standing // what a step must beat in one respect
	step      []float64  // of the variables, then of the rows' multipliers
	misses    []float64  // per row: what the step corrects
}

// minimize moves x towards a local minimum, and reports whether it ends all but feasible.
// It leaves off once the value will clearly stay above cut.
func (s *Search) minimize(p *program, x []float64, mu, finalMu, cut float64) (b *barrier, ok bool) {
	b = &barrier{program: p, x: x, trial: slices.Clone(x), mu: mu, price: firstPrice}
	defer func() { b.blur = 0 }()
	if !b.start(s.lo, s.hi) {
		return b, false
	}
	steps, stuck, violated := 0, 0, math.Inf(1)
	for range maxIterations {
		b.differentiate()
		for b.distance() <= 10*b.mu || steps >= maxLevelSteps || stuck > 1 {
			switch worst := b.worstMiss(); {
			case b.strained() && worst > 1e-9:
				if b.price >= lastPrice || worst > violated/2 {
					return b, worst < 1e-6
				}
				violated = worst
				b.raisePrice()
			case b.mu <= finalMu:
				return b, worst < nearly
			case worst < 1e-4 && b.value[b.problem.Objective]-4*b.mu*float64(len(b.pairs))/b.weight > cut:
				return b, false
			default:
				b.mu = max(finalMu, min(b.mu/5, b.mu*math.Sqrt(b.mu)))
				if b.kinked {
					b.mu = max(b.mu, b.blur/10)
					b.blur = b.mu
					b.evaluate(x)
					b.differentiate()
				}
			}
			steps, stuck, b.filter = 0, 0, b.filter[:0]
		}
		if steps++; s.tired() || !b.factorConvex() {
			break
		}
		if !b.advance() {
			stuck++
			b.evaluate(x)
			b.restretch()
		}
	}
	return b, b.worstMiss() < nearly
}

// start moves x off its bounds and scales the program there.
func (b *barrier) start(lo, hi []float64) bool {
	b.evaluate(b.x)
	if b.equilibrate(b.x, lo, hi); !(b.worstMiss() < b.mu*10) {
		b.mu = max(b.mu, 0.01) // far from the rows, a small mu would only jam the steps
	}
	for _, v := range b.vars {
		push := min(0.1, math.Sqrt(b.mu)/3) * min(hi[v]-lo[v], max(1, math.Abs(b.x[v])))
		b.x[v] = max(lo[v]+float64(push), min(hi[v]-float64(push), b.x[v]))
	}
	if math.IsInf(b.evaluate(b.x), 0) {
		return false
	}
	b.equilibrate(b.x, lo, hi)
	if b.kinked = b.measureKinks(); b.kinked {
		b.mu = max(b.mu, 1e-3)
		b.blur = b.mu
		b.evaluate(b.x)
	}
	for j, v := range b.vars {
		before := len(b.walls)
		for _, w := range [...]wall{{j: j, sign: 1, at: lo[v]}, {j: j, sign: -1, at: hi[v]}} {
			if w.gap = w.sign * (b.x[v] - w.at) / b.units[j]; w.gap < 1e15 {
				w.dual = b.mu / w.gap
				b.walls = append(b.walls, w)
			}
		}
		if len(b.walls) == before+1 {
			b.walls[before].drag = drag
		}
	}
	b.stretches, b.misses = make([]stretch, len(b.rows)), make([]float64, len(b.rows))
	for i := range b.rows {
		s := &b.stretches[i]
		s.over = pair{gap: b.mu / b.price, dual: b.price}
		if s.under = s.over; !b.rows[i].equality {
			s.under.gap = max(math.Abs(b.residual(&b.rows[i])), math.Sqrt(b.mu)/3)
			s.under.dual = b.mu / s.under.gap
			s.over.dual -= s.under.dual
		}
		b.pairs = append(b.pairs, &s.over, &s.under)
	}
	for i := range b.walls {
		b.pairs = append(b.pairs, &b.walls[i].pair)
	}
	b.step = make([]float64, len(b.vars)+len(b.rows))
	now := b.standingAt(0)
	return now.violation+now.value < math.Inf(1)
}

func (b *barrier) underPrice(i int) float64 {
	if b.rows[i].equality {
		return b.price
	}
	return 0
}

func (b *barrier) multiplier(i int) float64 { return b.stretches[i].under.dual - b.underPrice(i) }

// strained reports whether some row's multiplier is near the price.
func (b *barrier) strained() bool {
	for i := range b.rows {
		if math.Abs(b.multiplier(i)) > 0.95*b.price {
			return true
		}
	}
	return false
}

func (b *barrier) raisePrice() {
	more := float64(99 * b.price)
	for i := range b.stretches {
		if b.stretches[i].over.dual += more; b.rows[i].equality {
			b.stretches[i].under.dual += more
		}
	}
	b.price += more
}

// restretch gives each row the stretch that is best for the point last evaluated.
func (b *barrier) restretch() {
	best := func(r, prices float64) float64 { // the root of prices = mu/g + mu/(g - r)
		pr := float64(prices * r)
		root := math.Sqrt(float64(pr*pr) + float64(4*b.mu*b.mu))
		if pr < 0 {
			return (2*b.mu + 4*b.mu*b.mu/(root-pr)) / (2 * prices)
		}
		return (2*b.mu + pr + root) / (2 * prices)
	}
	for i := range b.rows {
		r, prices := b.residual(&b.rows[i])-b.stretches[i].sag, b.price+b.underPrice(i)
		b.stretches[i].over.gap, b.stretches[i].under.gap = best(r, prices), best(-r, prices)
	}
	b.filter = b.filter[:0]
}

func (b *barrier) worstMiss() (worst float64) {
	for i := range b.rows {
		r := b.residual(&b.rows[i])
		if worst = max(worst, r); b.rows[i].equality {
			worst = max(worst, -r)
		}
	}
	return worst
}

// pull fills the variables' part of the step with the slopes of the Lagrangian, apart from the walls.
func (b *barrier) pull() []float64 {
	g := b.step[:len(b.vars)]
	clear(g)
	b.addGradient(g, b.weight, b.problem.Objective)
	for i, r := range b.rows {
		b.addGradient(g, r.scale*b.multiplier(i), r.node)
	}
	for j := range g {
		g[j] *= b.units[j]
	}
	return g
}

// distance says how far the conditions for the present mu are from holding.
func (b *barrier) distance() (worst float64) {
	g := b.pull()
	b.heaviest = 0
	for _, w := range b.walls {
		g[w.j] -= float64(w.sign * w.dual)
	}
	for i := range b.stretches {
		s := &b.stretches[i]
		worst = max(worst, math.Abs(b.residual(&b.rows[i])-s.after(0)), math.Abs(s.sag-float64(give*b.mu*b.multiplier(i))))
		b.heaviest = max(b.heaviest, math.Abs(b.multiplier(i)))
	}
	for _, slope := range g {
		worst = max(worst, math.Abs(slope)/max(1, b.heaviest/10))
	}
	for _, p := range b.pairs {
		worst = max(worst, float64(p.gap*p.dual)-b.mu)
	}
	b.work += int64(len(b.pairs))
	return worst
}

// factorConvex factors the matrix, with the least shift that makes the step one towards a minimum.
func (b *barrier) factorConvex() bool {
	b.fill(b.multiplier)
	n := len(b.vars)
	for i := range b.stretches {
		s := &b.stretches[i]
		b.values[n+i] = -shift - float64(give*b.mu) - s.over.gap/s.over.dual - s.under.gap/s.under.dual
	}
	for extra := 0.0; extra < 1e14; {
		for j := range n {
			b.values[j] = shift + extra
		}
		for _, w := range b.walls {
			b.values[w.j] += w.dual / w.gap
		}
		switch {
		case b.factor():
			if extra > 0 {
				b.bent = extra
			}
			return true
		case extra > 0:
			extra *= 8
		case b.bent > 0:
			extra = max(b.bent/4, shift)
		default:
			extra = 1e-4
		}
	}
	return false
}

// direct finds the Newton step that corrects the misses, and how much of it the gaps allow.
func (b *barrier) direct() float64 {
	g, n := b.pull(), len(b.vars)
	for j := range g {
		g[j] = -g[j]
	}
	for _, w := range b.walls {
		g[w.j] += float64(w.sign * b.mu * (1/w.gap - w.drag))
	}
	for i := range b.stretches {
		s := &b.stretches[i]
		b.step[n+i] = b.mu/s.over.dual - b.mu/s.under.dual + float64(give*b.mu*b.multiplier(i)) - s.after(0) - b.misses[i]
	}
	b.matrix.Solve(b.step)
	for i := range b.walls {
		w := &b.walls[i]
		w.dGap = w.sign * b.step[w.j]
		w.dDual = (b.mu-float64(w.dual*w.dGap))/w.gap - w.dual
	}
	for i := range b.stretches {
		s := &b.stretches[i]
		s.over.dDual, s.under.dDual = -b.step[n+i], b.step[n+i]
		s.dSag = float64(give*b.mu*(b.multiplier(i)+b.step[n+i])) - s.sag
		for _, p := range [...]*pair{&s.over, &s.under} {
			p.dGap = (b.mu-float64(p.gap*p.dDual))/p.dual - p.gap
		}
	}
	t := 1.0
	for _, p := range b.pairs {
		t = b.within(t, p.gap, p.dGap)
	}
	b.work += 6 * int64(len(b.pairs))
	return t
}

// within shortens the share t of a step so that a quantity stays positive.
func (b *barrier) within(t, value, step float64) float64 {
	if reach := value * (1 - max(1e-4, min(0.01, b.mu))); -step*t > reach {
		return reach / -step
	}
	return t
}

// standingAt judges the point last evaluated, with the gaps after a share t of the step.
func (b *barrier) standingAt(t float64) standing {
	now := standing{value: float64(b.weight * b.value[b.problem.Objective])}
	for i := range b.stretches {
		s := &b.stretches[i]
		over, under := s.over.gap+float64(t*s.over.dGap), s.under.gap+float64(t*s.under.dGap)
		sag := s.sag + float64(t*s.dSag)
		now.violation += math.Abs(b.residual(&b.rows[i]) - s.after(t))
		now.value += float64(b.price*over) + float64(b.underPrice(i)*under) + sag*sag/(2*give*b.mu)
	}
	product, exponent := 1.0, 0
	for _, p := range b.pairs {
		fraction, e := math.Frexp(product * (p.gap + float64(t*p.dGap)))
		product, exponent = fraction, exponent+e
	}
	now.value -= float64(b.mu * (logarithm(product) + float64(float64(exponent)*math.Ln2)))
	b.work += 2 * int64(len(b.pairs))
	return now
}

// advance takes as much of a Newton step as the filter accepts. Where the rows'
// curvature spoils the whole step, it first tries a second-order correction.
func (b *barrier) advance() bool {
	now := b.standingAt(0)
	if len(b.filter) == 0 {
		b.filter = append(b.filter, standing{100 * max(1, now.violation), math.Inf(-1)})
	}
	b.addMisses(0, 0)
	t := b.direct()
	if b.try(t, now) {
		return true
	}
	if b.addMisses(t, t); b.try(b.direct(), now) {
		return true
	}
	b.evaluate(b.x)
	b.addMisses(0, 0)
	for t = b.direct() / 2; t > 1e-7; t /= 3 {
		if b.try(t, now) {
			return true
		}
	}
	return false
}

// addMisses keeps a share of the misses, and adds those at the point last evaluated, which is t along the step.
func (b *barrier) addMisses(keep, t float64) {
	for i := range b.stretches {
		s := &b.stretches[i]
		b.misses[i] = float64(keep*b.misses[i]) + b.residual(&b.rows[i]) - s.after(t)
	}
}

// try takes a share t of the step if the filter accepts it.
func (b *barrier) try(t float64, now standing) bool {
	copy(b.trial, b.x)
	for j, v := range b.vars {
		b.trial[v] += float64(t * b.step[j] * b.units[j])
	}
	b.evaluate(b.trial)
	next := b.standingAt(t)
	now.value += float64(1e-14*math.Abs(now.value)) - float64(1e-5*now.violation)
	now.violation *= 1 - 1e-5
	bars := func(old standing) bool { return next.violation >= old.violation && next.value >= old.value }
	if !(next.violation+math.Abs(next.value) < math.Inf(1)) || bars(now) || slices.ContainsFunc(b.filter, bars) {
		return false
	}
	if next.value >= now.value {
		if now.violation < nearly && next.value-now.value > 100*(1+b.heaviest)*now.violation {
			return false // so little violation is not worth that
		}
		b.filter = append(b.filter, now)
	}
	copy(b.x, b.trial)
	share := 1.0
	for _, p := range b.pairs {
		share = b.within(share, p.dual, p.dDual)
	}
	for _, p := range b.pairs {
		p.gap, p.dual = p.gap+float64(t*p.dGap), p.dual+float64(share*p.dDual)
	}
	for i := range b.stretches {
		b.stretches[i].sag += float64(t * b.stretches[i].dSag)
	}
	return true
}

// hasFlattened reports whether the objective and its slopes are now tiny in the scale of the start, though not 0.
func (b *barrier) hasFlattened() bool {
	value := math.Abs(b.weight * b.value[b.problem.Objective])
	return value < 1e-4 && value > 1e-15 && b.weight*b.steepest(b.problem.Objective) < 1e-4
}
