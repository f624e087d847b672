package oracle

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cegio/cegio/internal/oracle/bound"
)

// cube is an open part of the domain.
type cube struct {
	box   bound.Box
	lower float64 // no wanted point in it is below this
	id    int64
	depth int32
	kept  int32 // how often it was left whole, having given a counterexample
	// general says that branch and cut could do nothing for it.
	general bool
	origin  origin     // until it is first narrowed
	parent  *parent    // until its first linear program, if a fraction made it
	packed  *packedBox // in place of the box, while it waits
}

// before orders cubes by bound, and deepest first among equals.
func (c *cube) before(d *cube) bool {
	return c.lower < d.lower || c.lower == d.lower && c.depth > d.depth
}

// queue is a binary heap of cubes.
type queue []cube

func (q *queue) push(c cube) {
	h := append(*q, c)
	i := len(h) - 1
	for ; i > 0 && c.before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = c, h
}

func (q *queue) pop() cube {
	h := *q
	last := len(h) - 1
	top, c := h[0], h[last]
	h[last] = cube{}
	if *q = h[:last]; last > 0 {
		q.sink(0, c)
	}
	return top
}

func (q queue) sink(i int, c cube) {
	for child := 2*i + 1; child < len(q); i, child = child, 2*child+1 {
		if child+1 < len(q) && q[child+1].before(&q[child]) {
			child++
		}
		if !q[child].before(&c) {
			break
		}
		q[i] = q[child]
	}
	q[i] = c
}

// remove drops the cubes for which a function is true. It calls that once for each.
func (q *queue) remove(goes func(cube) bool) {
	*q = slices.DeleteFunc(*q, goes)
	for i := len(*q)/2 - 1; i >= 0; i-- {
		q.sink(i, (*q)[i])
	}
}

// frontier holds the open cubes, which between them hold a best wanted point if there is one.
type frontier struct {
	mu     sync.Mutex
	open   queue
	deep   []cube    // taken first, last in first out, while memory is short
	stuck  []cube    // too small to split
	taken  []cube    // per worker, a copy of the cube that it has, if it has one
	base   bound.Box // for packing
	hungry atomic.Bool
	lastID atomic.Int64
	// purged is the cut for which open was last cleaned.
	purged float64
}

func (f *frontier) start(domain bound.Box, workers int) {
	f.open.push(cube{box: domain, lower: math.Inf(-1)})
	f.taken, f.purged = make([]cube, workers), math.Inf(1)
	for i := range f.taken {
		f.taken[i].depth = -1
	}
}

// take hands a worker the most promising cube whose bound is at most limit.
func (f *frontier) take(worker int, limit float64) (c cube, ok bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch last := len(f.deep) - 1; {
	case last >= 0:
		c, f.deep = f.deep[last], f.deep[:last]
	case len(f.open) > 0 && f.open[0].lower <= limit:
		c = f.open.pop()
		c.box, c.packed = f.boxOf(c), nil
	default:
		f.hungry.Store(true)
		return c, false
	}
	own := &f.taken[worker]
	own.box = append(own.box[:0], c.box...)
	own.lower, own.depth = c.lower, c.depth
	return c, true
}

// giveBack takes what a worker has left of its cube.
func (f *frontier) giveBack(worker int, b *burst, frugal bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.taken[worker].depth = -1
	f.stuck = append(f.stuck, b.stuck...)
	f.hungry.Store(false)
	for _, c := range b.parked {
		f.store(c)
	}
	if frugal {
		f.deep = append(f.deep, b.stack...)
		return
	}
	for _, c := range b.stack {
		f.store(c)
	}
}

// survey describes the frontier.
type survey struct {
	lower    float64 // the least bound of any cube; +Inf if there is none
	workable bool    // a cube at or below the limit can still be split
	stuck    int
	worst    cube // the stuck cube with the least bound
}

func (f *frontier) survey(limit float64) survey {
	f.mu.Lock()
	defer f.mu.Unlock()
	s := survey{lower: math.Inf(1), stuck: len(f.stuck)}
	for _, list := range [...][]cube{f.open[:min(1, len(f.open))], f.deep, f.taken} {
		for _, c := range list {
			if c.depth >= 0 {
				s.lower, s.workable = min(s.lower, c.lower), s.workable || c.lower <= limit
			}
		}
	}
	for _, c := range f.stuck {
		if s.lower = min(s.lower, c.lower); s.worst.box == nil || c.lower < s.worst.lower {
			s.worst = c
		}
	}
	return s
}

// hull returns the least box round the cubes whose bound is at most cut, or nil if there is none.
func (f *frontier) hull(cut float64) (box bound.Box) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, list := range [...][]cube{f.open, f.deep, f.stuck, f.taken} {
		for _, c := range list {
			if c.depth >= 0 && c.lower <= cut {
				box = box.Join(f.boxOf(c))
			}
		}
	}
	return box
}

// remaining returns the share of the tree that is open, if each split makes two equal halves.
func (f *frontier) remaining() (sum float64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, list := range [...][]cube{f.open, f.deep, f.stuck, f.taken} {
		for _, c := range list {
			if c.depth >= 0 {
				sum += share(c.depth)
			}
		}
	}
	return sum
}

// purge closes the cubes whose bound is above cut. No worker may be running.
func (f *frontier) purge(cut float64, closed func(bound.Box)) {
	if cut >= f.purged {
		return
	}
	f.purged = cut
	above := func(c cube) bool {
		if c.lower > cut {
			closed(f.boxOf(c))
		}
		return c.lower > cut
	}
	f.deep, f.stuck = slices.DeleteFunc(f.deep, above), slices.DeleteFunc(f.stuck, above)
	f.open.remove(above)
}

// share returns the part of the tree that a cube at some depth stands for.
func share(depth int32) float64 {
	return math.Float64frombits(uint64(1023-min(depth, 1023)) << 52)
}

// worst returns the box with the least bound, or nil. No worker may be running.
func (f *frontier) worst() (box bound.Box) {
	lower := math.Inf(1)
	for _, c := range slices.Concat(f.stuck, f.open[:min(1, len(f.open))], f.deep) {
		if c.lower < lower {
			box, lower = f.boxOf(c), c.lower
		}
	}
	return box
}
