package sat

// maxScore is where all scores are scaled down, far from overflow.
const maxScore = 1e150

// heap orders the variables by a decaying count of their parts in conflicts:
// exponential VSIDS (Moskewicz et al.; Eén and Sörensson). It guides the stable
// mode, in which it holds at least all unassigned variables.
type heap struct {
	scores    []float64
	slots     []int32 // by variable: its index in order plus one, or 0
	order     []variable
	increment float64
}

func (h *heap) grow(n int) {
	h.scores, h.slots = extend(h.scores, n), extend(h.slots, n)
}

func (h *heap) push(v variable) {
	if h.slots[v] == 0 {
		h.insert(v)
	}
}

func (h *heap) insert(v variable) {
	h.order = append(h.order, v)
	h.siftUp(v, len(h.order)-1)
}

func (h *heap) place(v variable, i int) { h.order[i], h.slots[v] = v, int32(i+1) }

func (h *heap) siftUp(v variable, i int) {
	for score := h.scores[v]; i > 0; {
		parent := (i - 1) >> 1
		if h.scores[h.order[parent]] >= score {
			break
		}
		h.place(h.order[parent], i)
		i = parent
	}
	h.place(v, i)
}

// pop removes the variable with the highest score.
func (h *heap) pop() {
	n := len(h.order) - 1
	v, scores := h.order[n], h.scores
	h.slots[h.order[0]] = 0
	h.order = h.order[:n]
	if n == 0 {
		return
	}
	i, score, order := 0, scores[v], h.order
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && scores[order[child+1]] > scores[order[child]] {
			child++
		}
		if scores[order[child]] <= score {
			break
		}
		h.place(order[child], i)
		i = child
	}
	h.place(v, i)
}

func (h *heap) bump(v variable) {
	h.scores[v] += h.increment
	if slot := h.slots[v]; slot != 0 {
		h.siftUp(v, int(slot-1))
	}
}

// decay makes all scores count for less, by making later bumps count for more.
func (h *heap) decay(factor float64) {
	if h.increment /= factor; h.increment < maxScore {
		return
	}
	for v := range h.scores {
		h.scores[v] /= maxScore
	}
	h.increment /= maxScore
}
