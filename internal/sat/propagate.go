package sat

import "unsafe"

// watchesPerLine is how many watches fit in a cache line.
const watchesPerLine = 8

// at is &base[i] with no bounds check. Propagation uses it on indices that are
// in range by construction: literals of existing variables, and refs and
// positions of stored clauses.
func at[T any, I ~uint32 | ~int | ~uintptr](base *T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(base), uintptr(i)*unsafe.Sizeof(*base)))
}

// assign makes an unassigned literal true. The trail has room for every variable.
func (s *CDCL) assign(l lit, reason ref) {
	n := len(s.trail)
	s.values[l], s.values[l^1] = isTrue, isFalse
	s.vars[l>>1] = assignment{level: s.level, position: int32(n), reason: reason}
	s.trail = s.trail[:n+1]
	s.trail[n] = l
}

// propagate assigns all that the trail implies by unit clauses. It returns a
// clause that has become false, or noClause.
func (s *CDCL) propagate() ref {
	start, conflict := s.propagated, noClause
	for conflict == noClause && s.propagated < len(s.trail) {
		conflict = s.visitWatches(s.trail[s.propagated].not())
		s.propagated++
	}
	s.stats.Propagations += int64(s.propagated - start)
	return conflict
}

// visitWatches restores the two-watch invariant (Moskewicz et al.) for the
// clauses that watch a literal which has just become false. It is half of all
// the work, and is one piece because a call in the loop would spill its registers.
func (s *CDCL) visitWatches(falsified lit) (conflict ref) {
	list := s.watches.lists[falsified]
	values, watches, n := unsafe.SliceData(s.values), unsafe.SliceData(list), len(list)
	s.stats.Ticks += int64(1 + uint(n)/watchesPerLine)
	kept, next := 0, 0
	for ; next < n; next++ {
		w := *at(watches, next)
		*at(watches, kept) = w
		kept++
		unit := w.blocker
		if *at(values, unit) > 0 {
			continue
		}
		if w.tagged&binaryTag == 0 {
			s.stats.Ticks++
			clause := at(unsafe.SliceData(s.arena.words), w.tagged)
			lits := at(clause, headerSize)
			unit = *lits ^ *at(lits, 1) ^ falsified
			if *at(values, unit) > 0 {
				at(watches, kept-1).blocker = unit
				continue
			}
			if k := findWatch(clause, values); k != 0 {
				found := *at(lits, k)
				if *at(values, found) > 0 {
					at(watches, kept-1).blocker = found
					continue
				}
				*lits, *at(lits, 1), *at(lits, k) = unit, found, falsified
				kept--
				w = watch{unit, w.tagged}
				if to := at(unsafe.SliceData(s.watches.lists), found); len(*to) < cap(*to) {
					*to = (*to)[:len(*to)+1]
					*at(unsafe.SliceData(*to), len(*to)-1) = w
				} else {
					s.watches.push(found, w)
				}
				continue
			}
		}
		if *at(values, unit) < 0 {
			conflict = w.tagged &^ binaryTag
			break
		}
		s.assign(unit, w.tagged&^binaryTag)
	}
	for next++; next < n; next, kept = next+1, kept+1 {
		*at(watches, kept) = *at(watches, next)
	}
	s.watches.lists[falsified] = s.watches.lists[falsified][:kept]
	return conflict
}

// findWatch returns the position of an unwatched literal that is not false, or 0.
func findWatch(clause *lit, values *truth) lit {
	resume := at(clause, resumeWord)
	for k := *resume; ; {
		if *at(values, *at(clause, headerSize+k)) >= 0 {
			*resume = k
			return k
		}
		if k++; k == *clause {
			k = 2
		}
		if k == *resume {
			return 0
		}
	}
}
