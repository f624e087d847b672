package lp

import (
	"context"
	"math"
)

// The dual simplex method keeps every nonbasic variable at its cheaper end, and
// repairs one basic variable at a time. It picks that by steepest edge (Forrest
// and Goldfarb), and its ratio test flips bounds and prefers large pivots (Harris;
// Koberstein describes them together). A variable whose cheaper end is open
// stands far out instead, so any basis will do for a start.

const (
	// primalTolerance is small, since a program scaled to a box must see slivers of it.
	primalTolerance = 1e-10
	dualTolerance   = 1e-11
	pivotTolerance  = 1e-9
	// far is how far out an open end is taken to be.
	far = 1e7
	// stall is how many pivots without gain lead to a perturbation of the costs.
	stall = 40
)

// Status says how a Solve ended.
type Status uint8

// The statuses.
const (
	Optimal    Status = iota
	Infeasible        // the rows contradict each other
	Above             // the cost must exceed the cutoff
	Unfinished        // the pivots ran out, or the context is done
)

// iteration is the working memory of a pivot.
type iteration struct {
	rho, column, spare []float64 // per row
	sums               []float64 // per column; 0 between pivots
	line               []Entry   // the pivot row, for the nonbasic variables that can move
	breaks             []breakpoint
	flips              []int32
	stalled            int
	nudges             []float64 // per variable: what has been added to its cost; empty for nothing
	tolerance          float64   // by how much a basic variable may pass its bounds
	strayed            bool      // a variable stood far out when the basic ones were last solved for
}

// breakpoint is a nonbasic variable that can repair the leaving row, at a price per unit.
type breakpoint struct {
	entry       int32 // in line
	price, size float64
}

// Solve minimizes the cost, or stops once that is known to exceed the cutoff.
func (p *Program) Solve(ctx context.Context, cutoff float64) Status {
	if !p.transposed {
		p.transpose()
	}
	p.stalled = 0
	p.refresh()
	const batch, maxRepairs = 32, 4
	repairs, since := 0, p.Pivots
	for left := 200 + 10*(p.n+p.m); left > 0 && ctx.Err() == nil; left -= batch {
		status := p.iterate(batch, cutoff, true)
		if status == Unfinished {
			p.unstall(repairs)
			continue
		}
		// Values that came in from far out have lost digits. And the true costs, free
		// of drift and perturbation, may want some variable at its other end.
		again := p.strayed && p.Pivots > since && repairs < maxRepairs
		nudged := len(p.nudges) > 0
		if p.nudges = p.nudges[:0]; status == Infeasible && !again || p.priced && !nudged {
			return status
		}
		if p.price(); repairs == maxRepairs || !p.placeNonbasic() && !again {
			return status
		}
		p.solveBasic()
		repairs, since = repairs+1, p.Pivots
	}
	p.nudges = p.nudges[:0]
	p.price()
	return Unfinished
}

// refresh brings the inverse, the costs and the values up to date.
func (p *Program) refresh() {
	if !p.factored || p.worn() {
		p.factor()
	}
	if !p.priced {
		p.price()
	}
	p.placeNonbasic()
	p.solveBasic()
}

// iterate makes up to so many pivots. Unless it may renew the inverse, it only adds to it.
func (p *Program) iterate(pivots int, cutoff float64, renew bool) Status {
	for range pivots {
		if p.objective > cutoff {
			return Above
		}
		row, excess := p.leaving()
		if row < 0 {
			return Optimal
		}
		p.findLine(row)
		entering, ok := p.entering(excess)
		if !ok {
			for i, t := range p.rho {
				p.duals[i] = math.Copysign(1, excess) * t
			}
			p.priced = false
			return Infeasible
		}
		if sound := p.pivot(row, entering, excess); !sound && !renew {
			break
		} else if renew && (!sound || p.worn()) {
			p.factored = false
			p.refresh()
		}
	}
	return Unfinished
}

// unstall makes each nonbasic variable a little dearer to move, which breaks the ties
// that stall the method. The nudges outlast a new inverse, and go when the method stops.
func (p *Program) unstall(repairs int) {
	if p.stalled < stall {
		return
	}
	size := 1e-7 / float64(int(1)<<(4*repairs))
	if len(p.nudges) == 0 {
		p.nudges = zeroed(p.nudges, len(p.places))
	}
	for v, at := range p.places {
		nudge := float64(size * (1 + float64(float64(uint32(v)*2654435761>>22)/1024)))
		switch at {
		case atLower:
			p.reduced[v], p.nudges[v] = p.reduced[v]+nudge, p.nudges[v]+nudge
		case atUpper:
			p.reduced[v], p.nudges[v] = p.reduced[v]-nudge, p.nudges[v]-nudge
		}
	}
	p.priced, p.stalled = false, 0
}

// price finds the duals and the reduced costs.
func (p *Program) price() {
	y := p.duals
	copy(p.reduced, p.cost)
	for v, nudge := range p.nudges {
		p.reduced[v] += nudge
	}
	for i, v := range p.head {
		y[i] = p.reduced[v]
	}
	p.backward(y)
	for i, t := range y {
		if p.places[p.n+i] == basic {
			y[i], t = p.reduced[p.n+i], p.reduced[p.n+i]
		}
		if p.reduced[p.n+i] -= t; t != 0 {
			row := p.rows.at(i)
			for _, e := range row {
				p.reduced[e.Index] -= float64(t * e.Value)
			}
			p.Work += int64(len(row))
		}
	}
	p.priced, p.Work = true, p.Work+int64(p.n+2*p.m)
}

// placeNonbasic puts each nonbasic variable at its cheaper end, and reports whether any changed ends.
func (p *Program) placeNonbasic() (moved bool) {
	for v, old := range p.places {
		if old == basic {
			continue
		}
		lo, hi, at := p.lo[v], p.hi[v], old
		switch d := p.reduced[v]; {
		case lo == hi:
			p.x[v] = lo
			continue
		case d > 10*dualTolerance:
			at = atLower
		case d < -10*dualTolerance:
			at = atUpper
		case isOpen(lo) && isOpen(hi):
			at = atZero
		case isOpen(lo):
			at = atUpper
		case isOpen(hi), at == atZero:
			at = atLower
		}
		p.places[v], p.x[v], moved = at, end(at, lo, hi), moved || at != old
	}
	p.Work += int64(len(p.places))
	return moved
}

// end returns the value of a nonbasic variable.
func end(at place, lo, hi float64) float64 {
	switch {
	case at == atZero:
		return 0
	case at == atLower && isOpen(lo):
		return min(hi, 0) - far
	case at == atLower:
		return lo
	case isOpen(hi):
		return max(lo, 0) + far
	}
	return hi
}

// solveBasic finds the basic variables, and the cost, from the nonbasic ones.
func (p *Program) solveBasic() {
	clear(p.spare)
	p.objective, p.strayed = 0, false
	for v, at := range p.places {
		if x := p.x[v]; at != basic && x != 0 {
			p.addColumn(p.spare, v, -x)
			p.objective += float64(p.reduced[v] * x)
			p.strayed = p.strayed || math.Abs(x) >= far
		}
	}
	p.forward(p.spare)
	for i, v := range p.head {
		p.x[v] = p.spare[i]
	}
	p.Work += int64(p.n + 2*p.m)
}

// leaving picks the row whose basic variable is furthest out of bounds for the
// length of its edge, or -1. The excess is negative below the lower bound.
func (p *Program) leaving() (row int, excess float64) {
	row, best := -1, 0.0
	for i, v := range p.head {
		x := p.x[v]
		over := x - p.hi[v]
		if over <= p.tolerance {
			if over = x - p.lo[v]; over >= -p.tolerance {
				continue
			}
		}
		if square := over * over; square > best*p.weights[v] && math.Abs(over) > 1e-12*math.Abs(x) {
			row, excess, best = i, over, square/p.weights[v]
		}
	}
	p.Work += int64(p.m)
	return row, excess
}

// findLine finds a row of the tableau, and the exact weight of its basic variable.
func (p *Program) findLine(row int) {
	p.invertRow(row)
	line, sums, weight, work := p.line[:0], p.sums, 0.0, p.n+p.m
	for i, t := range p.rho {
		if math.Abs(t) <= negligible {
			p.rho[i] = 0
			continue
		}
		weight += float64(t * t)
		entries := p.rows.at(i)
		for _, e := range entries {
			sums[e.Index] += float64(t * e.Value)
		}
		if v := p.n + i; p.places[v] != basic && p.lo[v] < p.hi[v] {
			line = append(line, Entry{int32(v), t})
		}
		work += len(entries)
	}
	for j, t := range sums {
		if t != 0 {
			if sums[j] = 0; p.places[j] != basic && p.lo[j] < p.hi[j] {
				line = append(line, Entry{int32(j), t})
			}
		}
	}
	p.line, p.weights[p.head[row]], p.Work = line, weight, p.Work+int64(work+3*len(line))
}

// findBreaks lists the variables that can reduce an excess, and returns the
// highest price at which the cheapest is within the tolerance.
func (p *Program) findBreaks(excess float64) (limit float64) {
	p.breaks, limit = p.breaks[:0], math.Inf(1)
	for k, e := range p.line {
		size, at, d := math.Abs(e.Value), p.places[e.Index], p.reduced[e.Index]
		if size <= pivotTolerance || at != atZero && (at == atLower) != ((e.Value > 0) == (excess > 0)) {
			continue
		}
		if at == atUpper {
			d = -d
		}
		if d < 0 {
			d = 0
		}
		if p.breaks = append(p.breaks, breakpoint{int32(k), d / size, size}); d+dualTolerance < limit*size {
			limit = (d + dualTolerance) / size
		}
	}
	return limit
}

// entering buys the repair from the cheapest variables first, in groups of about
// equal price. A group that is used up just flips to its other ends. The largest
// entry of the last group enters. It fails if all together fall short.
func (p *Program) entering(excess float64) (entering Entry, ok bool) {
	limit, need := p.findBreaks(excess), math.Abs(excess)
	p.flips = p.flips[:0]
	for breaks := p.breaks; len(breaks) > 0; {
		before, rest, next, largest := len(p.flips), breaks[:0], math.Inf(1), 0.0
		for _, b := range breaks {
			if b.price > limit {
				if rest = append(rest, b); b.price < next {
					next = min(next, b.price+dualTolerance/b.size)
				}
				continue
			}
			e := p.line[b.entry]
			need -= float64(b.size * (p.hi[e.Index] - p.lo[e.Index]))
			if p.flips = append(p.flips, e.Index); b.size > largest {
				entering, largest = e, b.size
			}
		}
		if p.Work += int64(len(breaks)); need <= p.tolerance || len(rest) == 0 && need <= 10*p.tolerance {
			p.flips = p.flips[:before]
			return entering, true
		}
		breaks, limit = rest, next
	}
	return Entry{}, false
}

// flip moves the variables that the ratio test used up to their other ends.
func (p *Program) flip() {
	clear(p.spare)
	for _, v := range p.flips {
		at := atLower + atUpper - p.places[v]
		to := end(at, p.lo[v], p.hi[v])
		p.addColumn(p.spare, int(v), to-p.x[v])
		p.objective += float64(p.reduced[v] * (to - p.x[v]))
		p.places[v], p.x[v] = at, to
	}
	p.forward(p.spare)
	for i, t := range p.spare {
		p.x[p.head[i]] -= t
	}
	p.Work += int64(p.m)
}

// pivot swaps the basic variable of a row for the entering one. It does not, and
// returns false, if row and column disagree about the pivot and the inverse has aged.
func (p *Program) pivot(row int, entering Entry, excess float64) bool {
	in, out, before := int(entering.Index), p.head[row], p.objective
	clear(p.column)
	p.addColumn(p.column, in, 1)
	p.forward(p.column)
	pivot := p.column[row]
	if pivot == 0 || math.Abs(pivot-entering.Value) > 1e-7*math.Abs(pivot) && len(p.etas) > p.fresh {
		return false
	}
	if len(p.flips) > 0 {
		p.flip()
	}
	at, target := atLower, p.lo[out]
	if excess > 0 {
		at, target = atUpper, p.hi[out]
	}
	rate := p.reduced[in] / pivot
	if (rate > 0) != (excess > 0) {
		rate = 0 // the entering cost was on the wrong side, within the tolerance
	}
	for _, e := range p.line {
		p.reduced[e.Index] -= float64(rate * e.Value)
	}
	p.objective += float64(rate * (p.x[out] - target))
	p.step(row, in, (p.x[out]-target)/pivot)
	p.x[out], p.places[out], p.reduced[out] = target, at, -rate
	p.head[row], p.places[in], p.reduced[in] = int32(in), basic, 0
	p.update(row, p.column)
	if p.stalled++; p.objective > before+1e-12 {
		p.stalled = 0
	}
	p.priced = false
	p.Pivots++
	return true
}

// step moves the entering variable, and updates the basic ones and their weights.
func (p *Program) step(row, in int, by float64) {
	p.forward(p.rho)
	scale, weight := 1/p.column[row], p.weights[p.head[row]]
	for i, t := range p.column {
		if t == 0 {
			continue
		}
		v, ratio := p.head[i], t*scale
		p.x[v] -= float64(by * t)
		w := p.weights[v] + float64(ratio*(float64(ratio*weight)-float64(2*p.rho[i])))
		if !(w > 1e-4) {
			w = 1e-4
		}
		p.weights[v] = w
	}
	p.x[in] += by
	p.weights[in] = weight * scale * scale
	p.Work += 3 * int64(p.m)
}
