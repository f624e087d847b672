package report

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/oracle"
	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

const (
	// maxCubeNumbers keeps the cubes to about a third of a megabyte.
	maxCubeNumbers = 21_000
	// maxHalvings is the last class of size, which takes all smaller cubes too.
	maxHalvings = 1000
)

// closers counts cubes by what closed them.
type closers [oracle.BySAT + 1]int64

func (c closers) total() int64 {
	return c[oracle.ByBounds] + c[oracle.ByEvaluation] + c[oracle.BySAT]
}

// cube is what the views need of a closed cube.
type cube struct {
	ordinal int64 // from 1, in the order of closing
	level   int
	by      oracle.Closer
	sides   [maxAxes]interval.Interval // Entire along the axes of other parts
	// rest holds the ranges of the part's other variables, or is nil if there are too many to keep.
	rest []interval.Interval
	vars []int // beside rest
	rank float64
}

// cubeStore keeps the cubes that would show best, and counts all by size.
type cubeStore struct {
	*space
	centre []float64 // the best point so far, in the page's units
	kept   []cube
	least  float64   // the rank that a cube must beat, since the last cull
	sizes  []closers // by how many halvings of the domain give the cube's size

	problem *core.Problem // of the current level
	frames  []frame       // beside its Coords
	scratch cube
}

// frame turns the core ranges of one variable into the page's units.
type frame struct {
	variable, axis int // axis is -1 for none
	offset         float64
	margin         float64 // half a step of the level's grid, so that cubes tile
	scales         []float64
}

func newCubeStore(s *space) *cubeStore {
	c := &cubeStore{space: s, least: -1, centre: make([]float64, len(s.vars))}
	for i, v := range s.vars {
		c.centre[i] = v.toPage(v.middle)
	}
	return c
}

func (c *cubeStore) capacity() int { return maxCubeNumbers / (3 + 2*c.axes) }

// recentre follows a part's best point, which may be nil.
func (c *cubeStore) recentre(vars []int, coords []*big.Rat) {
	moved := false
	for i, x := range coords {
		at := c.vars[vars[i]].toPage(x)
		c.centre[vars[i]], moved = at, moved || at != c.centre[vars[i]]
	}
	if !moved {
		return
	}
	// Without all its ranges, there is no telling whether the new slices cut a cube of this part.
	c.least, c.kept = -1, slices.DeleteFunc(c.kept, func(q cube) bool {
		if len(q.rest) == len(q.vars) {
			return false
		}
		_, same := slices.BinarySearch(vars, q.vars[0])
		return same
	})
}

// enter starts on the cubes of a core problem, whose coordinates are the given variables.
func (c *cubeStore) enter(p *core.Problem, vars []int, digits int) {
	c.problem, c.frames, c.scratch.vars = p, make([]frame, len(vars)), nil
	for i, index := range vars {
		v, coord := c.vars[index], p.Coords[i]
		f := frame{variable: index, axis: slices.Index(c.shown[:c.axes], index), offset: approximate(rational.Sub(coord.Offset, v.origin))}
		if v.kind != expr.Decimal {
			f.margin = 0.5
		} else if !c.Real {
			f.margin = math.Pow10(-digits) / 2
		}
		for _, scale := range coord.Scales {
			f.scales = append(f.scales, approximate(scale))
		}
		if c.frames[i] = f; f.axis < 0 {
			c.scratch.vars = append(c.scratch.vars, index)
		}
	}
}

func (c *cubeStore) add(box bound.Box, ordinal int64, level int, by oracle.Closer) {
	n := halvings(c.problem, box)
	for len(c.sizes) <= n {
		c.sizes = append(c.sizes, closers{})
	}
	if c.sizes[n][by]++; len(c.scratch.vars) == len(c.frames) {
		return // the part has no axis
	}
	q := &c.scratch
	q.ordinal, q.level, q.by = ordinal, level, by
	c.project(box, q)
	if q.rank = c.rank(q); q.rank <= c.least || q.rank == 0 && len(q.rest) > maxShown {
		return
	}
	kept := *q
	if kept.rest = nil; len(q.rest) <= maxShown {
		kept.rest = slices.Clone(q.rest)
	}
	if c.kept = append(c.kept, kept); len(c.kept) >= 2*c.capacity() {
		c.cull()
	}
}

// halvings returns how often the domain must be halved to be as small as the
// box. It skips real variables that are unbounded, or that the box holds at one value.
func halvings(p *core.Problem, box bound.Box) int {
	share := 1.0
	for i, x := range box {
		v, point := p.Vars[i], 0.0
		if v.Whole {
			point = 1
		}
		if width := v.Hi - v.Lo + point; finite(width) && x.Hi-x.Lo+point > 0 {
			share *= (x.Hi - x.Lo + point) / width
		}
	}
	return int(max(0, min(maxHalvings, math.Round(-math.Log2(share)))))
}

func (c *cubeStore) project(box bound.Box, q *cube) {
	for axis := range q.sides {
		q.sides[axis] = interval.Entire()
	}
	q.rest = q.rest[:0]
	for i, f := range c.frames {
		x := interval.Interval{Lo: f.offset - f.margin, Hi: f.offset + f.margin}
		for j, v := range c.problem.Coords[i].Vars {
			x.Lo += float64(f.scales[j] * box[v].Lo)
			x.Hi += float64(f.scales[j] * box[v].Hi)
		}
		if coord := c.problem.Coords[i]; coord.Set != nil {
			x = listedRange(coord, c.vars[f.variable], box)
		}
		if f.axis >= 0 {
			q.sides[f.axis] = x
		} else {
			q.rest = append(q.rest, x)
		}
	}
}

// listedRange returns the least and the greatest listed value that a variable has in a box.
func listedRange(coord core.Coord, v *variable, box bound.Box) interval.Interval {
	places := interval.Point(approximate(coord.Offset))
	if len(coord.Vars) > 0 {
		places = box[coord.Vars[0]]
	}
	return interval.Interval{Lo: v.toPage(coord.Set.Values[int(places.Lo)-1]), Hi: v.toPage(coord.Set.Values[int(places.Hi)-1])}
}

// rank says how large a cube looks in the closest view round the centre that
// shows it: at most 1, and 0 if no slice through the centre cuts it.
func (c *cubeStore) rank(q *cube) float64 {
	for i, x := range q.rest {
		if !x.Contains(c.centre[q.vars[i]]) {
			return 0
		}
	}
	size, distance, misses := math.Inf(1), 0.0, 0
	for axis, index := range c.shown[:c.axes] {
		x, at, unit := q.sides[axis], c.centre[index], c.vars[index].hi-c.vars[index].lo
		if !finite(unit) {
			unit = 1
		}
		if size = min(size, (x.Hi-x.Lo)/unit); !x.Contains(at) {
			distance, misses = max(distance, max(x.Lo-at, at-x.Hi)/unit), misses+1
		}
	}
	if rank := 1 / (1 + distance/size); misses <= 2 && rank > 0 {
		return rank
	}
	return 0
}

// cull ranks the cubes by the present centre, and keeps the best.
func (c *cubeStore) cull() {
	for i := range c.kept {
		c.kept[i].rank = c.rank(&c.kept[i])
	}
	if len(c.kept) > c.capacity() {
		sorting.Sort(c.kept, func(a, b cube) int { return cmp.Or(cmp.Compare(b.rank, a.rank), cmp.Compare(a.ordinal, b.ordinal)) })
		c.kept, c.least = c.kept[:c.capacity()], c.kept[c.capacity()].rank
	}
}

// rows returns the cubes that a view cuts, each as its ordinal, level and
// closer, and then its ends along each axis, with null for no end.
func (c *cubeStore) rows() [][]number {
	c.cull()
	rows := [][]number{}
	for _, q := range c.kept {
		if q.rank > 0 {
			row := []number{number(q.ordinal), number(q.level), number(q.by)}
			for _, x := range q.sides[:c.axes] {
				row = append(row, number(x.Lo), number(x.Hi))
			}
			rows = append(rows, row)
		}
	}
	return rows
}
