package sat

import "math"

// queue orders the variables by their last part in a conflict: variable move to
// front (Ryan; Biere and Fröhlich). It guides the focused mode.
type queue struct {
	links []link   // links[0] absorbs writes at both ends, and has the stamp 0
	front variable // the latest
	next  variable // all variables nearer the front are assigned or eliminated
	stamp uint32
}

type link struct {
	older, newer variable
	stamp        uint32 // grows towards the front
}

func (q *queue) pushFront(v variable) {
	q.stamp++
	q.links[v] = link{older: q.front, stamp: q.stamp}
	q.links[q.front].newer = v
	q.front = v
}

func (q *queue) moveToFront(v variable) {
	if v == q.front {
		return
	}
	l := q.links[v]
	q.links[l.older].newer = l.newer
	q.links[l.newer].older = l.older
	q.pushFront(v)
}

// keepStampsLow renumbers the stamps long before they can overflow.
func (q *queue) keepStampsLow() {
	if q.stamp < math.MaxInt32 {
		return
	}
	q.stamp = uint32(len(q.links))
	for v, stamp := q.front, q.stamp; v != 0; v, stamp = q.links[v].older, stamp-1 {
		q.links[v].stamp = stamp
	}
}

// release notes that the variables of lits are unassigned again.
func (q *queue) release(lits []lit) {
	links, next := q.links, q.next
	latest := links[next].stamp
	for _, l := range lits {
		if stamp := links[l.variable()].stamp; stamp > latest {
			next, latest = l.variable(), stamp
		}
	}
	q.next = next
}
