package sat

import "math"

// firstStamp parts the stamps of variables that have never moved, below, from
// those that have.
const firstStamp = 1 << 30

// queue orders the variables by their last part in a conflict: variable move to
// front (Ryan; Biere and Fröhlich). It guides the focused mode.
type queue struct {
	links []link   // links[0] is beyond both ends: its newer is the back, and its stamp is 0
	front variable // the latest
	next  variable // all variables nearer the front are assigned or inactive
	stamp uint32
}

type link struct {
	older, newer variable
	stamp        uint32 // grows towards the front
}

// pushBack enters a new variable. A circuit numbers its inputs first, and to
// decide those first is to evaluate it with no conflict.
func (q *queue) pushBack(v variable) {
	back := q.links[0].newer
	q.links[v] = link{newer: back, stamp: firstStamp - uint32(v)}
	q.links[back].older, q.links[0].newer = v, v
	if back == 0 {
		q.front, q.next, q.stamp = v, v, firstStamp
	}
}

func (q *queue) moveToFront(v variable) {
	if v == q.front {
		return
	}
	l := q.links[v]
	q.links[l.older].newer = l.newer
	q.links[l.newer].older = l.older
	q.stamp++
	q.links[v] = link{older: q.front, stamp: q.stamp}
	q.links[q.front].newer = v
	q.front = v
}

// keepStampsLow renumbers the stamps long before they can overflow.
func (q *queue) keepStampsLow() {
	if q.stamp < math.MaxInt32 {
		return
	}
	q.stamp = firstStamp + uint32(len(q.links))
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
