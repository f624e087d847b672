package network

import "math"

// matcher solves linear assignment problems by shortest augmenting paths (Jonker and Volgenant).
type matcher struct {
	rows, columns, distance [maxAssigned + 1]int64 // the first two are the dual values
	owner, before           [maxAssigned + 1]int
	work                    int64
}

// reduce returns the least cost of a matching in a square matrix of n rows. It takes that out
// of the matrix: every matching costs so much less afterwards, and no entry is negative.
func (m *matcher) reduce(costs []int64, n int) (least int64) {
	for i := range n + 1 {
		m.rows[i], m.columns[i], m.owner[i] = 0, 0, -1
	}
	for i := range n {
		m.augment(costs, n, i)
	}
	for i := range n {
		least += m.rows[i] + m.columns[i]
		row := costs[i*n : i*n+n]
		for j := range row {
			row[j] -= m.rows[i] + m.columns[j]
		}
	}
	return least
}

// augment matches one more row, which starts in the spare column n.
func (m *matcher) augment(costs []int64, n, row int) {
	for j := range n {
		m.distance[j] = math.MaxInt64
	}
	at, reached := n, uint64(0)
	for m.owner[n] = row; m.owner[at] >= 0; {
		reached |= 1 << at
		i, step, next := m.owner[at], int64(math.MaxInt64), 0
		for j, cost := range costs[i*n : i*n+n] {
			if reached>>j&1 == 1 {
				continue
			}
			if cost -= m.rows[i] + m.columns[j]; cost < m.distance[j] {
				m.distance[j], m.before[j] = cost, at
			}
			if m.distance[j] < step || m.distance[j] == step && m.owner[j] < 0 {
				step, next = m.distance[j], j
			}
		}
		for j := 0; j <= n && step != 0; j++ {
			if reached>>j&1 == 1 {
				m.rows[m.owner[j]] += step
				m.columns[j] -= step
			} else {
				m.distance[j] -= step
			}
		}
		at, m.work = next, m.work+2*int64(n)
	}
	for ; at != n; at = m.before[at] {
		m.owner[at] = m.owner[m.before[at]]
	}
}
