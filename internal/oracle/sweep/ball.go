package sweep

import (
	"math"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
)

// What is no integer, such as the function that a routine approximates, is held
// in midpoint-radius form (Rump). That needs no directed rounding: each radius
// is padded by more than all the roundings that led to it. A ball with a NaN or
// an infinity in it stands for any number.

// A ball holds the numbers within radius of mid.
type ball struct{ mid, radius float64 }

const (
	roundoff = 0x1p-51 // four times the relative error of one operation
	growth   = 1 + 16*roundoff
	least    = 0x1p-400 // far more than an underflow loses
)

// padded returns the ball for a midpoint that was rounded once or twice, and a radius that was up to 30 times.
func padded(mid, radius float64) ball {
	return ball{mid, float64((radius+float64(math.Abs(mid)*roundoff))*growth) + least}
}

func ballOf(x interval.Interval) ball {
	if x.IsEmpty() {
		return ball{0, math.Inf(1)}
	}
	mid := x.Mid()
	return padded(mid, max(x.Hi-mid, mid-x.Lo))
}

// ends returns bounds on a ball. Either may be NaN.
func (a ball) ends() (lo, hi float64) {
	reach := padded(a.mid, a.radius).radius
	return a.mid - reach, a.mid + reach
}

func (a ball) interval() interval.Interval {
	if lo, hi := a.ends(); hi-lo <= math.MaxFloat64 {
		return interval.Interval{Lo: lo, Hi: hi}
	}
	return interval.Entire()
}

func (a ball) mul(b ball) ball {
	return padded(float64(a.mid*b.mid), float64(math.Abs(a.mid)*b.radius)+float64((math.Abs(b.mid)+b.radius)*a.radius))
}

// runBalls carries out an instruction on n lanes of balls, and returns any work beyond the usual.
func (s *Sweeper) runBalls(t *task, n int) int64 {
	z, from := s.regs[t.to].balls[:n], &s.regs[t.args[0]]
	if t.op == opBall {
		toBalls(z, from, t.spans[0].Lo)
		return 0
	}
	a, b := from.balls[:n], s.regs[t.args[len(t.args)-1]].balls[:n]
	switch t.op {
	case opBallLinear:
		linearBalls(z, a, b, ballOf(t.spans[0]), ballOf(t.spans[1]), ballOf(t.spans[2]))
	case opBallMul:
		for i := range z {
			z[i] = a[i].mul(b[i])
		}
	case opBallDiv:
		divideBalls(z, a, b)
	case opBallAbs:
		for i := range z {
			z[i] = ball{math.Abs(a[i].mid), a[i].radius}
		}
	case opBallFloor:
		for i := range z {
			lo, hi := a[i].ends()
			lo, hi = math.Floor(lo), math.Floor(hi)
			z[i] = padded(lo, hi-lo)
		}
	case opBallCall:
		return call(s.graph.Node(t.node).Func, z, a)
	case opBallAngle:
		return s.angles(t, z, a, b)
	default:
		return s.images(t, z)
	}
	return 0
}

func divideBalls(z, a, b []ball) {
	for i := range z {
		q, gap := a[i].mid/b[i].mid, math.Abs(b[i].mid)-b[i].radius
		if z[i] = padded(q, (a[i].radius+float64((math.Abs(q)+least)*b[i].radius))/gap); !(gap > 0) {
			z[i].radius = math.Inf(1)
		}
	}
}

// angles uses atan(y/x) to the right of the origin, and that of x/y above or below it, whichever is further from a pole.
func (s *Sweeper) angles(t *task, z, y, x []ball) int64 {
	args, atan := s.graph.Node(t.node).Args, elementary.Of(funcs.Atan())
	up, _, _ := s.bounder.Ranges(args[0])
	right, _, _ := s.bounder.Ranges(args[1])
	switch {
	case right.Lo > up.Mig():
		divideBalls(z, y, x)
		return call(atan, z, z)
	case up.Mig() > 0:
		divideBalls(z, x, y)
		work := call(atan, z, z)
		linearBalls(z, z, z, ball{mid: -1}, ball{}, ballOf(interval.Pi().Scale(math.Copysign(0.5, up.Lo))))
		return work
	}
	return s.images(t, z) + int64(len(z))*callCost
}

// toBalls multiplies integers by a unit that was rounded once.
func toBalls(z []ball, from *register, unit float64) {
	for i := range z {
		x := float64(from.low[i])
		if from.wide {
			x = from.at(i).float()
		}
		x = float64(x * unit)
		z[i] = ball{x, math.Abs(x) * (4 * roundoff)}
	}
}

func linearBalls(z, a, b []ball, k, l, c ball) {
	// The errors cover the coefficients and the rounding of the terms, which may cancel.
	kSize, lSize := math.Abs(k.mid)+k.radius, math.Abs(l.mid)+l.radius
	kError, lError := k.radius+float64(kSize*roundoff), l.radius+float64(lSize*roundoff)
	a, b = a[:len(z)], b[:len(z)]
	for i := range z {
		x, y := a[i], b[i]
		radius := float64(kSize*x.radius) + float64(kError*math.Abs(x.mid)) + float64(lSize*y.radius) + float64(lError*math.Abs(y.mid))
		z[i] = padded(float64(k.mid*x.mid)+float64(l.mid*y.mid)+c.mid, radius+c.radius)
	}
}

// call applies a function, and returns the work. Neighbouring lanes mostly have
// close arguments, and then one Taylor polynomial serves them all.
func call(f elementary.Func, z, a []ball) int64 {
	const fewLanes = 8
	switch half := len(z) / 2; {
	case f.Name() == "sqrt":
		for i, x := range a {
			root := math.Sqrt(x.mid)
			z[i] = padded(root, x.radius/root)
		}
		return 0
	case len(z) <= fewLanes:
		for i, x := range a {
			z[i] = ballOf(f.Enclose(x.interval()))
		}
		return int64(len(z)) * callCost
	case expand(f, z, a):
		return 4*callCost + 2*int64(len(z))*ballCost
	default:
		return 4*callCost + call(f, z[:half], a[:half]) + call(f, z[half:], a[half:])
	}
}

// expand uses f(c + t) = f(c) + f'(c)*t + b*t^2/2, with b a second derivative nearby,
// if that is accurate enough.
func expand(f elementary.Func, z, a []ball) bool {
	lo, hi, radius := math.Inf(1), math.Inf(-1), 0.0
	for _, x := range a {
		if x.mid < lo {
			lo = x.mid
		}
		if x.mid > hi {
			hi = x.mid
		}
		if !(x.radius <= radius) {
			radius = max(radius, x.radius)
		}
	}
	if !(lo <= hi) {
		return false
	}
	x := ball{lo, radius}.interval().Hull(ball{hi, radius}.interval())
	c, y := interval.Point(x.Mid()), f.Enclose(x)
	if !(x.Width() < math.Inf(1)) || !f.Domain().Covers(x, y) {
		return false
	}
	at, bend := f.Enclose(c), f.Bend(x, y).Scale(0.5)
	value, slope, curve, reach := ballOf(at), ballOf(f.Slope(c, at)), ballOf(bend), x.Sub(c).Mag()
	// All lanes share one radius: that of the polynomial over all of x, with its roundings.
	steepest := float64(reach*(math.Abs(curve.mid)+curve.radius))*2 + math.Abs(slope.mid) + slope.radius
	doubt := float64(float64(reach*reach) * curve.radius)
	if !(doubt <= 0x1p-14*y.Width()) {
		return false
	}
	spread := value.radius + float64(reach*slope.radius) + doubt + float64(steepest*(radius+float64(4*roundoff*reach)))
	for i, u := range a {
		t := u.mid - c.Lo
		z[i] = padded(value.mid+float64(t*(slope.mid+float64(t*curve.mid))), spread)
	}
	return true
}

// images evaluates any node by intervals, lane by lane, and returns the work.
func (s *Sweeper) images(t *task, z []ball) int64 {
	args := s.graph.Node(t.node).Args
	for i := range z {
		for j, id := range args {
			x, _, _ := s.bounder.Ranges(id)
			if x = x.Meet(s.regs[t.args[j]].balls[i].interval()); s.whole[id] {
				x = x.Inward()
			}
			s.slots[id] = x
		}
		z[i] = ballOf(s.bounder.Image(t.node, s.slots))
	}
	return int64(len(z)*len(args)) * imageCost
}
