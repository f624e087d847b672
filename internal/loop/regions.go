package loop

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/loop/region"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/exact"
)

// regionSearch lists representatives greedily: each is the best point that is
// not near an earlier one. So a region no wider than the separation is
// represented by its own optimum.
type regionSearch struct {
	*lister
	level     *big.Rat // every point up to this value must be represented
	target    *big.Rat // just above the level
	ceiling   *big.Rat // above it by the tolerance, without which a real optimum at the level could be neither found nor refuted
	radius    *big.Rat
	separable bool
	queue     []prospect // the best last
}

// prospect is a box with its best point, which is nearly optimal.
type prospect struct {
	box  region.Box
	best *candidate
}

func (l *lister) listRegions(best *candidate) error {
	domain, err := region.Domain(l.whole, l.digits, l.Real)
	if err != nil {
		return l.stopFor(l.whole, err)
	}
	level := rational.Add(best.values[0].Hi, l.within)
	r := &regionSearch{
		lister: l, level: level, target: l.justAbove(exact.Value{Lo: level, Hi: level}), radius: l.separation,
		separable: len(blocks.Split(l.whole).Blocks) > 1, queue: []prospect{{domain, best}},
	}
	r.ceiling = rational.Add(r.target, rational.Quo(l.gap(0, best.values[0]), rational.Int(2)))
	if _, decimal := r.radius.FloatPrec(); l.continuous() && !decimal {
		// The faces of boxes must hold points that can be written down.
		r.radius = rational.Neg(shortAbove(rational.Neg(r.radius), rational.Mul(r.radius, rational.Pow10(-6))))
	}
	return r.search()
}

func (r *regionSearch) search() error {
	for len(r.queue) > 0 {
		next := r.queue[len(r.queue)-1]
		r.queue = r.queue[:len(r.queue)-1]
		centre := r.representative(next)
		if centre == nil {
			if len(r.points) == r.most {
				return &stopError{stop: MaxPoints}
			}
			centre, r.points = next.best, append(r.points, next.best)
			r.announce(centre, len(r.points))
		}
		rest := next.box.Without(centre.coords, r.radius)
		for box, ok := rest.Next(); ok; box, ok = rest.Next() {
			best, err := r.bestIn(box, centre)
			if err != nil {
				return err
			} else if best != nil {
				r.push(prospect{box, best})
			}
		}
	}
	return nil
}

// representative returns a listed point that the prospect's best point is near, or nil.
func (r *regionSearch) representative(p prospect) *candidate {
	if !r.continuous() && r.radius.Sign() == 0 {
		return nil // grid boxes share no point
	}
	for _, listed := range slices.Backward(r.points) {
		if p.box.Near(p.best.coords, listed.coords, r.radius) {
			return listed
		}
	}
	return nil
}

func (r *regionSearch) push(p prospect) {
	i, _ := slices.BinarySearchFunc(r.queue, p, func(a, b prospect) int { return b.best.values[0].Lo.Cmp(a.best.values[0].Lo) })
	r.queue = slices.Insert(r.queue, i, p)
}

// bestIn returns the best point of a box, or nil if it has none up to the level.
func (r *regionSearch) bestIn(box region.Box, near *candidate) (*candidate, error) {
	p := box.Narrow(r.whole)
	var start *candidate
	// Most boxes are refuted far sooner than optimized, unless that can be done block by block.
	if !r.separable {
		point, err := r.find(p, box.Nearest(near.coords), r.ceiling, r.target)
		if point == nil {
			return nil, err
		}
		start = &candidate{coords: point.Coords}
	}
	result, best, err := r.optimize(p, r.quietly(0, start))
	if best == nil || err != nil {
		return nil, err
	}
	floor := provedBound(result)
	if r.sharp[0] {
		floor = best.values[0].Lo
	}
	if floor.Cmp(r.level) > 0 {
		return nil, nil
	}
	return best, nil
}
