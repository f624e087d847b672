package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Whole numbers can all differ exactly if no interval of k numbers holds the
// ranges of more than k of them (Hall's theorem). One that holds just k is a
// Hall interval: its numbers are used up, and the other ranges' ends move out
// of it. That is bounds consistency, here by Puget's quadratic sweep.

const (
	// maxSwept is the most arguments for that sweep. With more, only fixed values are taken out.
	maxSwept = 64
	// exactCount bounds the whole numbers whose differences a float64 holds exactly.
	exactCount = 1 << 51
)

// distinctCost is the work of an alldifferent beyond reading its arguments.
func distinctCost(n int) int64 { return int64(n * min(n, maxSwept) / 4) }

// allDifferent encloses the truth value. It may fail if two ranges meet, and may
// hold unless two are the same point or all are crowded.
func allDifferent(args []expr.ID, v []Interval) Interval {
	if anyEmpty(args, v) {
		return interval.Empty()
	}
	var few [32]Interval
	ranges, all := few[:0], interval.Empty()
	for _, a := range args {
		ranges, all = append(ranges, v[a]), all.Hull(v[a])
	}
	sorting.Sort(ranges, func(x, y Interval) int { return cmp.Or(cmp.Compare(x.Lo, y.Lo), cmp.Compare(x.Hi, y.Hi)) })
	holds, fails := interval.SubUp(all.Hi, all.Lo) >= float64(len(args)-1), false
	for i, x := range ranges[1:] {
		fails = fails || x.Lo <= ranges[i].Hi
		holds = holds && (!x.IsPoint() || x != ranges[i])
	}
	return truth(holds, fails)
}

// invertDistinct narrows arguments that must all differ.
func (b *Bounder) invertDistinct(args []expr.ID) bool {
	if len(args) > maxSwept {
		return b.dropFixed(args)
	}
	b.byTop = append(b.byTop[:0], args...)
	sorting.Sort(b.byTop, func(x, y expr.ID) int { return cmp.Or(cmp.Compare(b.wanted[x].Hi, b.wanted[y].Hi), cmp.Compare(x, y)) })
	b.terms = b.terms[:0] // the ranges as they were when sorted
	for _, a := range b.byTop {
		b.terms = append(b.terms, b.wanted[a])
	}
	for i, start := range b.terms {
		if start.Lo < -exactCount || slices.ContainsFunc(b.terms[:i], func(x Interval) bool { return x.Lo == start.Lo }) {
			continue
		}
		inside := 0.0
		for _, x := range b.terms {
			if x.Lo < start.Lo || x.Hi > exactCount {
				continue
			}
			inside++
			if room := math.Floor(x.Hi) - math.Ceil(start.Lo) + 1; inside > room || inside == room && !b.leave(Interval{Lo: start.Lo, Hi: x.Hi}.Inward()) {
				return false
			}
		}
	}
	return true
}

// leave moves the ends of the ranges that are not within a Hall interval out of it.
func (b *Bounder) leave(hall Interval) bool {
	for i, a := range b.byTop {
		switch was, now := b.terms[i].Inward(), b.wanted[a]; {
		case was.Hi > hall.Hi && hall.Contains(now.Lo) && !b.narrow(a, atLeast(hall.Hi+1)):
			return false
		case was.Lo < hall.Lo && hall.Contains(now.Hi) && !b.narrow(a, atMost(hall.Lo-1)):
			return false
		}
	}
	return true
}

// dropFixed moves the ends of ranges past the values that other arguments are fixed at.
func (b *Bounder) dropFixed(args []expr.ID) bool {
	taken := make(map[float64]bool)
	for _, a := range args {
		if x := b.wanted[a]; x.IsPoint() && x.Mag() < exactCount {
			taken[x.Lo] = true
		}
	}
	for _, a := range args {
		x := b.wanted[a]
		if x.IsPoint() {
			continue
		}
		for taken[x.Lo] {
			x.Lo++
		}
		for taken[x.Hi] {
			x.Hi--
		}
		if x.Lo > x.Hi || !b.narrow(a, x) {
			return false
		}
	}
	return true
}
