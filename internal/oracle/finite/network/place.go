package network

import (
	"math/rand/v2"

	"github.com/cegio/cegio/internal/oracle/finite"
)

// Place implements finite.Keeper. The tables are not in it, and are filled again.
func (s *Search) Place() []int64 {
	if s.tabulator != nil {
		return s.pending
	}
	return s.team.Place()
}

// Resume implements finite.Keeper.
func (s *Search) Resume(_ *finite.State, r *finite.Reader) { s.pending = r.Rest() }

// Place holds only how long the rounds are, and how well they have paid.
func (a *annealer) Place() []int64 { return []int64{int64(a.sweeps), int64(a.idle)} }

func (a *annealer) Resume(state *finite.State, r *finite.Reader) {
	const mostIdle = 1 << 15 // its square fits any int
	if sweeps, idle := r.Next(1, maxSweeps), r.Count(); r.Done() {
		a.sweeps, a.idle, a.random = int(sweeps), int(min(idle, mostIdle)), rand.NewPCG(1, uint64(state.Work))
	}
}

// path is the place of the search over buckets. The options of a bucket have
// an order that does not depend on the Cut, and a lower Cut takes only the last away.
type path struct {
	searched, patience int64
	tried              []int64 // how many options each bucket has begun, from the top
}

func (b *buckets) Place() []int64 {
	var p path
	switch {
	case b.order == nil:
		return nil
	case b.pending != nil:
		p = *b.pending
	case b.done == len(b.order):
		p = path{searched: b.searched, patience: b.patience}
		for i := len(b.order) - 1; i >= b.at; i-- {
			p.tried = append(p.tried, int64(b.buckets[i].size-len(b.buckets[i].open)))
		}
	}
	return append([]int64{int64(b.group), p.searched, p.patience}, p.tried...)
}

func (b *buckets) Resume(state *finite.State, r *finite.Reader) {
	group, p := int(r.Next(firstGroup, maxMessages)), &path{searched: r.Count(), patience: r.Count()}
	for len(p.tried) < len(b.sizes) && r.More() {
		p.tried = append(p.tried, r.Next(0, maxValues))
		r.Require(p.tried[len(p.tried)-1] > 0 || !r.More())
	}
	if b.arrange(state); !r.Done() || group > firstGroup && !b.fits(group) {
		group, p = firstGroup, nil
	}
	b.restart(group)
	b.pending = p
}

// follow goes down the pending path, as far as the Cut still allows.
func (b *buckets) follow(state *finite.State) {
	p := b.pending
	b.pending, b.searched, b.patience = nil, p.searched, max(b.patience, p.patience)
	for i, tried := range p.tried {
		own := &b.buckets[b.at]
		left := len(own.open) - int(tried)
		if left < 0 || i+1 == len(p.tried) {
			own.open = own.open[:max(0, left)]
			return
		}
		own.open = own.open[:left+1]
		b.step(state)
	}
}

// maxRounds is more than the ascent makes at a node, since each but the last closes a quarter of the gap.
const maxRounds = 200

// Place has for each stage of the path its rounds, which give its costs again, and then the choices that are left.
// They are listed, since they depend on the Cut at the time. The one that is being tried comes last.
func (q *assignment) Place() (place []int64) {
	for depth := 0; depth <= q.depth && q.stages != nil; depth++ {
		s := &q.stages[depth]
		if place = append(place, int64(s.rounds)); !s.split {
			break
		}
		choices := append([][2]int(nil), s.children...)
		if depth < q.depth {
			choices = append(choices, s.taken)
		}
		place = append(place, int64(len(choices)))
		for _, c := range choices {
			place = append(place, int64(c[0]), int64(c[1]))
		}
	}
	return place
}

func (q *assignment) Resume(state *finite.State, r *finite.Reader) {
	for q.start(); r.More(); {
		s := &q.stages[q.depth]
		n := len(s.vars)
		for range r.Below(maxRounds) {
			q.ascend(s)
		}
		if s.children, s.split = s.children[:0], r.More(); s.split {
			for range r.Below(n + 1) {
				s.children = append(s.children, [2]int{r.Below(n), r.Below(n)})
			}
		}
		if last := len(s.children) - 1; r.More() && r.Require(last >= 0) {
			q.descend(s, s.children[last][0], s.children[last][1])
			s.children = s.children[:last]
		}
	}
	if state.Work, q.work = state.Work+q.work, 0; !r.Done() {
		q.stages, q.depth = nil, 0
	}
}
