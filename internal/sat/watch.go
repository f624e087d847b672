package sat

// watch tells that a clause needs a look when a literal becomes false, unless
// the blocker, another of its literals, is true. For a binary clause the blocker
// is all there is to know, so the arena is not touched.
type watch struct {
	blocker lit
	tagged  ref // the clause, plus binaryTag
}

// binaryTag takes the top bit of a ref, which limits the arena to 8 GiB.
const binaryTag ref = 1 << 31

// Short watch lists are cut from slabs, as most allocations would else be theirs.
const (
	minWatchList  = 4
	maxSlabList   = 32
	maxSlabLength = 1 << 13
)

// watchTable lists, for each literal, the clauses that watch it.
type watchTable struct {
	lists [][]watch
	slab  []watch
}

func (t *watchTable) watchClause(c ref, lits []lit) {
	if len(lits) == 2 {
		c |= binaryTag
	}
	t.push(lits[0], watch{lits[1], c})
	t.push(lits[1], watch{lits[0], c})
}

func (t *watchTable) push(l lit, w watch) {
	list := &t.lists[l]
	if len(*list) == cap(*list) {
		t.enlarge(list)
	}
	*list = append(*list, w)
}

func (t *watchTable) enlarge(list *[]watch) {
	n := max(minWatchList, 2*cap(*list))
	if n > maxSlabList {
		*list = reserve(*list, n)
		return
	}
	if len(t.slab) < n {
		t.slab = make([]watch, min(maxSlabLength, maxSlabList+minWatchList*len(t.lists)))
	}
	*list = append(t.slab[:0:n], *list...)
	t.slab = t.slab[n:]
}

// rewatch rebuilds all watch lists, binary clauses first: they are the cheapest
// to propagate and make the shortest reasons.
func (s *CDCL) rewatch() {
	for l := range s.watches.lists {
		s.watches.lists[l] = s.watches.lists[l][:0]
	}
	for _, binary := range [...]bool{true, false} {
		for c := range s.arena.live() {
			if lits := s.arena.lits(c); (len(lits) == 2) == binary {
				s.watches.watchClause(c, lits)
				s.stats.Ticks += 2
			}
		}
	}
}
