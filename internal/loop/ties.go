package loop

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/loop/region"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/query"
	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// listTies lists the points that tie with the best. Those of independent blocks combine freely.
func (l *lister) listTies(best *candidate) error {
	var reason error
	split := blocks.Split(l.whole).Blocks
	choices, room := make([][][]*big.Rat, len(split)), l.most
	for i, block := range split {
		t := &tieSearch{lister: l, problem: block.Problem, room: room, ties: [][]*big.Rat{block.Own(best.coords)}}
		if reason == nil {
			reason = t.search()
		}
		sorting.Sort(t.ties, compareCoords)
		choices[i], room = t.ties, room/len(t.ties)
	}
	reason = cmp.Or(l.combine(split, choices), reason)
	sorting.Sort(l.points, func(a, b *candidate) int { return compareCoords(a.coords, b.coords) })
	return reason
}

func compareCoords(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) }

// combine lists the points that take one choice from each block, as far as they fit.
// A run that is stopped gets a moment more, to list the ties that it has found.
func (l *lister) combine(split []blocks.Block, choices [][][]*big.Rat) error {
	picks := make([]int, len(split))
	for running := time.Now(); len(l.points) < l.most; {
		if err := l.ctx.Err(); err == nil {
			running = time.Now()
		} else if len(l.points) > 0 && (time.Since(running) > salvageTime || errors.Is(context.Cause(l.ctx), errMemory)) {
			return l.stopFor(l.whole, err)
		}
		coords := make([]*big.Rat, len(l.whole.Vars))
		for i, block := range split {
			for j, v := range block.Vars {
				coords[v] = choices[i][picks[i]][j]
			}
		}
		point, err := l.evaluate(coords)
		if err != nil {
			return err
		}
		l.points = append(l.points, point)
		l.announce(point, len(l.points))
		i := len(picks) - 1
		for ; i >= 0 && picks[i] == len(choices[i])-1; i-- {
			picks[i] = 0
		}
		if i < 0 {
			return nil
		}
		picks[i]++
	}
	return nil
}

// tieSearch finds the optimal points of one block.
type tieSearch struct {
	*lister
	problem *expr.Problem
	room    int          // with more ties than this, the whole list is too long
	ties    [][]*big.Rat // starts as one optimal point

	blockJudge *query.Judge
	value      exact.Value // of the ties
	ceiling    *big.Rat
}

// lead is what is left to search of a box, and the point that was found in it.
type lead struct {
	rest *region.Rest
	near []*big.Rat
}

func (t *tieSearch) search() error {
	domain, err := region.Domain(t.problem, t.digits, false)
	if err != nil {
		return t.stopFor(t.problem, err)
	}
	t.blockJudge = query.NewJudge(t.problem, t.Slack)
	first, err := t.blockJudge.At(t.ties[0])
	if first == nil || err != nil {
		return &stopError{Unresolved, namedPoint(t.problem, t.ties[0])}
	}
	t.restart(first)
	for stack := []lead{leadRound(domain, first)}; len(stack) > 0; {
		top := stack[len(stack)-1]
		box, ok := top.rest.Next()
		if !ok {
			stack = stack[:len(stack)-1]
			continue
		}
		point, err := t.pointIn(box, top.near)
		if err != nil {
			return err
		} else if point == nil {
			continue
		}
		switch exact.Compare(point.Value, t.value) {
		case -1: // an irrational optimum was proved only within the tolerance
			t.restart(point)
		case 0:
			if t.sharp[0] && (!point.Value.IsExact() || !t.value.IsExact()) {
				// A fraction too long to hold is an interval, and that two overlap does not make them equal.
				return &stopError{Unresolved, namedPoint(t.problem, point.Coords)}
			}
			if t.ties = append(t.ties, point.Coords); len(t.ties) > t.room {
				return &stopError{stop: MaxPoints}
			}
		}
		stack = append(stack, leadRound(box, point))
	}
	return nil
}

func (t *tieSearch) restart(best *query.Point) {
	t.ties, t.value, t.ceiling = [][]*big.Rat{best.Coords}, best.Value, t.justAbove(best.Value)
}

func leadRound(box region.Box, point *query.Point) lead {
	return lead{box.Without(point.Coords, new(big.Rat)), point.Coords}
}

// pointIn returns a point of a box that is below the ceiling, or nil. On a
// plateau the neighbour of the last point will do, and no oracle is needed.
func (t *tieSearch) pointIn(box region.Box, near []*big.Rat) (*query.Point, error) {
	if err := t.ctx.Err(); err != nil {
		return nil, t.stopFor(t.problem, err)
	}
	neighbour := box.Nearest(near)
	switch point, err := t.blockJudge.At(neighbour); {
	case point.Below(t.ceiling):
		return point, nil
	case err == nil && box.IsPoint():
		t.work.Closed[oracle.ByEvaluation]++
		return nil, nil
	}
	return t.find(box.Narrow(t.problem), neighbour, t.ceiling, t.ceiling)
}
