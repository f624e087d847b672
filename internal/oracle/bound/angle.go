package bound

import (
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/polar"
	"github.com/cegio/cegio/internal/problem/expr"
)

// This file has what the steps need for atan2(y, x), the one function of two arguments.

func (b *Bounder) invertAngle(y, x expr.ID, z Interval) bool {
	narrowY, narrowX := polar.Invert(b.wanted[y], b.wanted[x], z)
	return b.narrow(y, narrowY) && b.narrow(x, narrowX)
}

// addAngleCurvature adds the second derivatives, which follow from the slopes p by
// y and q by x: 2pq by y twice, its negative by x twice, and q^2 - p^2 by both.
func (b *Bounder) addAngleCurvature(weight Interval, y, x expr.ID, p, q Interval) {
	pure := weight.Mul(p).Mul(q).Scale(2)
	b.addOuter(pure, y, y)
	b.addOuter(pure.Neg(), x, x)
	b.addOuter(weight.Mul(q.Sqr().Sub(p.Sqr())).Scale(2), y, x)
}

// relaxAngle adds the tangent plane at the middle of the arguments' ranges. By the
// mean value theorem, z departs from it by what the slopes vary, times the distance.
func (b *Bounder) relaxAngle(z, y, x expr.ID) {
	ry, rx := b.wanted[y], b.wanted[x]
	if !finite(ry) || !finite(rx) {
		return
	}
	p, q := polar.Slopes(ry, rx)
	if !finite(p) || !finite(q) {
		return
	}
	atY, atX := interval.Point(ry.Mid()), interval.Point(rx.Mid())
	departure := func(slope, r, at Interval) Interval {
		k := interval.Point(slope.Mid())
		return slope.Sub(k).Mul(r.Sub(at)).Sub(k.Mul(at))
	}
	within := polar.Angle(atY, atX).Add(departure(p, ry, atY)).Add(departure(q, rx, atX))
	b.addRow(within, Term{z, 1}, Term{y, -p.Mid()}, Term{x, -q.Mid()})
}
