package network

import (
	"cmp"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Bucket elimination (Dechter) removes one variable at a time: it adds up the
// tables that hold the variable, and keeps the least cost for each assignment of
// the others. On a sparse network that is the whole solution. Where the sum would
// be too large, it is done in groups, the mini-buckets, which gives a lower bound.
// A depth-first search in the opposite order reads its bounds off those tables
// (Kask and Dechter). It starts again with larger groups until memory forbids.

const (
	maxEliminated = 256 // variables
	firstGroup    = 1 << 7
	groupGrowth   = 8
	// maxMessages bounds the entries of all tables that elimination makes, at 8 bytes each.
	maxMessages = 1 << 22
)

// bucket belongs to one variable.
type bucket struct {
	held []*table // the tables in which it is the first to be eliminated
	sent []*table // what its elimination made of them

	// While the search has reached it:
	open []option
	size int // of open at first
}

type option struct {
	value int
	bound int64
}

type buckets struct {
	*network
	order   []int // of elimination
	rank    []int // per variable, its place in the order
	buckets []bucket
	group   int  // the most entries of a group's sum
	last    bool // there will be no larger groups
	done    int  // buckets eliminated
	root    int64
	at      int // the bucket whose options are being tried
	values  []int

	built, searched, patience int64 // work

	pending *path // to go down once the buckets are eliminated
}

func newBuckets(n *network) *buckets {
	return &buckets{network: n, values: make([]int, len(n.sizes)), rank: make([]int, len(n.sizes))}
}

// Share follows the outlook, but keeps up while larger groups are still to come.
func (b *buckets) Share() float64 {
	const usual = 0.5
	if b.searched <= b.built/4 {
		return usual
	}
	share := finite.Outlook(b.progress(), b.searched)
	if !b.last {
		return max(share, usual/2)
	}
	return share
}

// progress returns the share of the search tree that is closed, if siblings are alike.
func (b *buckets) progress() (closed float64) {
	weight := 1.0
	for i := len(b.buckets) - 1; i > b.at; i-- {
		own := &b.buckets[i]
		weight /= float64(own.size)
		closed += float64(weight * float64(own.size-len(own.open)-1))
	}
	return closed
}

func (b *buckets) Advance(state *finite.State) {
	if b.order == nil {
		b.arrange(state)
		b.restart(firstGroup)
	}
	for state.Busy() {
		before := state.Work
		switch {
		case b.done < len(b.order):
			b.eliminate(state)
			b.built += state.Work - before
			b.patience = 2 * b.built
		case b.pending != nil:
			b.follow(state)
		case !b.last && b.searched > b.patience:
			if b.patience *= 2; b.progress()*groupGrowth*float64(b.built) > float64(b.searched) {
				continue // the end looks nearer than that of the next elimination
			}
			b.restart(b.group * groupGrowth)
		default:
			b.step(state)
			b.searched += state.Work - before
		}
	}
}

func (b *buckets) arrange(state *finite.State) {
	b.order = b.eliminationOrder(state)
	for i, v := range b.order {
		b.rank[v] = i
	}
}

func (b *buckets) restart(group int) {
	b.group, b.done, b.built, b.searched = group, 0, 0, 0
	b.last = !b.fits(group * groupGrowth)
	b.distribute()
}

func (b *buckets) distribute() {
	b.buckets, b.root = make([]bucket, len(b.order)), b.constant
	for i := range b.tables {
		b.place(&b.tables[i])
	}
}

// fits goes through the elimination with scopes alone, and reports whether its tables stay within maxMessages.
func (b *buckets) fits(group int) bool {
	b.distribute()
	total := 0
	for i, v := range b.order {
		for _, g := range b.groups(b.buckets[i].held, group) {
			message := &table{scope: without(g.scope, v), costs: []int64{0}}
			if total += b.entries(message.scope, maxMessages); total > maxMessages || group > maxMessages {
				return false
			}
			b.place(message)
		}
	}
	return true
}

func (b *buckets) place(t *table) {
	if len(t.scope) == 0 {
		b.root = min(b.root+t.costs[0], forbidden)
		return
	}
	first := slices.MinFunc(t.scope, func(v, w int) int { return cmp.Compare(b.rank[v], b.rank[w]) })
	own := &b.buckets[b.rank[first]]
	own.held = append(own.held, t)
}

func (b *buckets) eliminate(state *finite.State) {
	own, v := &b.buckets[b.done], b.order[b.done]
	for _, g := range b.groups(own.held, b.group) {
		message := b.minimize(g, v)
		own.sent = append(own.sent, message)
		b.place(message)
		state.Work += int64(len(message.costs)*(b.sizes[v]+1)*len(g.tables) + 100*len(own.held))
	}
	if b.done++; b.done == len(b.order) {
		state.Raise(b.root)
		b.expand(state, len(b.order)-1, b.root)
	}
}

// expand lists the values of a bucket's variable that stay within the cut, given the bound before it has one.
func (b *buckets) expand(state *finite.State, at int, bound int64) {
	own, v := &b.buckets[at], b.order[at]
	if b.at, own.open = at, own.open[:0]; bound > state.Cut {
		return
	}
	for _, t := range own.sent {
		bound -= t.costs[b.index(t, b.values)]
	}
	for value := range b.sizes[v] {
		b.values[v] = value
		total := bound
		for i := 0; i < len(own.held) && total <= state.Cut; i++ {
			t := own.held[i]
			total, state.Work = total+t.costs[b.index(t, b.values)], state.Work+2+int64(len(t.scope))
		}
		if total <= state.Cut {
			own.open = append(own.open, option{value, total})
		}
	}
	sorting.Stable(own.open, func(p, q option) int { return cmp.Compare(q.bound, p.bound) })
	own.size = len(own.open)
}

func (b *buckets) step(state *finite.State) {
	own := &b.buckets[b.at]
	last := len(own.open) - 1
	if state.Work += 10; last < 0 {
		if b.at++; b.at == len(b.order) {
			state.Exhaust()
		}
		return
	}
	next := own.open[last]
	if own.open, b.values[b.order[b.at]] = own.open[:last], next.value; b.at > 0 {
		b.expand(state, b.at-1, next.bound)
	} else if next.bound <= state.Cut {
		state.Offer(b.point(b.values))
	}
}
