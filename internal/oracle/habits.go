package oracle

import "github.com/cegio/cegio/internal/oracle/mip"

// habits is what a worker has learnt about which steps and splits pay. To learn that
// again would cost each job about as much as a small one takes.
type habits struct {
	visits                int64
	work                  int64 // on the tree, with which the searches for points grow
	gauges, yields, costs []float64
}

func (w *worker) gauges() []*float64 {
	return []*float64{&w.slope.misses, &w.curve.misses, &w.relax.misses, &w.ends.misses, &w.affine.misses, &w.bounding.misses, &w.refuting, &w.perPoint}
}

func (w *worker) yieldNumbers() (numbers []*float64) {
	for i := range w.yields {
		numbers = append(numbers, &w.yields[i].sum, &w.yields[i].count)
	}
	return numbers
}

func (w *worker) saveHabits() habits {
	h := habits{visits: w.burst.visits, work: w.habits.work + w.treeWork(), gauges: valuesOf(w.gauges()), yields: valuesOf(w.yieldNumbers())}
	if w.costs != nil {
		h.costs = valuesOf(w.costs.Numbers())
	}
	return h
}

// takeHabits starts a worker with those of an earlier run, if there was one.
func (w *worker) takeHabits() {
	h := &w.habits
	if h.yields != nil {
		w.yields = make([]yield, len(w.domain)+1)
	}
	if h.costs != nil {
		w.costs = mip.NewCosts(len(w.domain))
		setValues(w.costs.Numbers(), h.costs)
	}
	w.burst.visits = h.visits
	setValues(w.gauges(), h.gauges)
	setValues(w.yieldNumbers(), h.yields)
}

func valuesOf(numbers []*float64) (values []float64) {
	for _, x := range numbers {
		values = append(values, *x)
	}
	return values
}

func setValues(numbers []*float64, values []float64) {
	for i := range min(len(numbers), len(values)) {
		*numbers[i] = values[i]
	}
}
