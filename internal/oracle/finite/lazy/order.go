package lazy

// maxBranched is the most values of a variable that is branched on by its
// activity. A wider one is a time or a cost, which follows from the choices.
const maxBranched = 32

// order ranks the variables by their part in recent conflicts (VSIDS).
type order struct {
	activity []float64
	step     float64
	heap     []int32
	place    []int32 // in the heap; absent, or never
	saved    []int64 // the value that each last had
}

const (
	absent = -1
	never  = -2
)

func (o *order) grow(top int64) {
	o.activity, o.place, o.saved, o.step = append(o.activity, 0), append(o.place, never), append(o.saved, 0), 1
	if v := int32(len(o.place) - 1); top < maxBranched {
		o.place[v] = absent
		o.release(v, 0)
	}
}

// release takes back a variable that had a value.
func (o *order) release(v int32, value int64) {
	if o.saved[v] = value; o.place[v] == absent {
		o.heap = append(o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *order) bump(v int32) {
	if o.activity[v] += o.step; o.place[v] >= 0 {
		o.rise(v, o.place[v])
	}
}

func (o *order) decay() {
	const growth, huge = 1.04, 1e100
	if o.step *= growth; o.step > huge {
		for v := range o.activity {
			o.activity[v] /= huge
		}
		o.step /= huge
	}
}

func (o *order) rise(v, i int32) {
	for ; i > 0 && o.activity[v] > o.activity[o.heap[(i-1)/2]]; i = (i - 1) / 2 {
		o.put(o.heap[(i-1)/2], i)
	}
	o.put(v, i)
}

func (o *order) put(v, i int32) { o.heap[i], o.place[v] = v, i }

// pop removes the most active variable.
func (o *order) pop() {
	size := int32(len(o.heap) - 1)
	v, i := o.heap[size], int32(0)
	o.place[o.heap[0]], o.heap = absent, o.heap[:size]
	if size == 0 {
		return
	}
	for child := int32(1); child < size; i, child = child, 2*child+1 {
		if child+1 < size && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[v] {
			break
		}
		o.put(o.heap[child], i)
	}
	o.put(v, i)
}
