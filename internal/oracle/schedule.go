package oracle

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/cegio/cegio/internal/oracle/query"
)

const (
	minSlice = 1 * millisecond
	maxSlice = 40 * millisecond
	// soloWork is how long one thread works before others join, so that small problems pay nothing for them.
	soloWork = 5 * millisecond
	// soloProofs is how many times its circuit's cost one prover spends, on a thread
	// of its own, before it shares that with the tree or another builds a copy.
	soloProofs = 6
)

// ErrOpen says that an engine with nothing but circuits cannot cover the variables.
var ErrOpen = errors.New("the sat and plain engines need a bound on every variable; add the missing ones, or use the auto engine")

// ErrPaused says that the question is still open, and that no worker is running.
var ErrPaused = errors.New("the search has paused")

func (o *Oracle) paused() bool { return o.Pause != nil && o.Pause.Load() }

// work goes on until the question is settled.
func (o *Oracle) work(ctx context.Context) error {
	if o.settled.Load() {
		return nil
	} else if o.spread.shares > 0 {
		return o.workers[0].spreadTree(ctx)
	}
	if err := o.spent(); err != nil {
		return err // a run of quick counterexamples never finishes a turn
	}
	if o.Engine != Auto && o.plan.open {
		return ErrOpen
	}
	for o.Threads <= 1 || o.plan.treeSpent+o.plan.satSpent < soloWork {
		if err := o.workers[0].turn(ctx); err != nil || o.settled.Load() {
			return err
		} else if o.paused() {
			return ErrPaused
		}
	}
	for len(o.workers) < o.Threads {
		o.workers = append(o.workers, o.newWorker(len(o.workers)))
	}
	shared, stop := context.WithCancel(ctx)
	defer stop()
	o.stopAll = stop
	group, shared := errgroup.WithContext(shared)
	for _, w := range o.workers {
		group.Go(func() (err error) {
			// A pause waits for each turn to end, since a circuit that is cut short starts afresh.
			for paused := false; err == nil && !o.settled.Load() && !paused; paused = o.paused() {
				err = w.turn(shared)
			}
			return err
		})
	}
	err := group.Wait()
	if o.stopAll = nil; err == nil && !o.settled.Load() {
		return ErrPaused
	}
	return err
}

// turn gives one slice of work to the tree or to the worker's prover.
func (w *worker) turn(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	account, slice := w.book()
	before := w.treeWork() + w.satWork()
	var err error
	switch account {
	case &w.plan.satSpent:
		err = w.prove(ctx, slice)
	case &w.plan.specialSpent:
		w.release()
		w.consult(slice)
	default:
		w.release()
		err = w.growTree(ctx, slice)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	work := w.treeWork() + w.satWork() - before
	*account += work - slice
	w.stats.Work += work
	if w.Engine == Auto && errors.Is(err, query.ErrTooLarge) {
		w.plan.noCircuit, err = true, nil
	}
	if w.Pulse != nil && w.index == 0 && !w.settled.Load() {
		w.Pulse(w.Bound())
	}
	if err == nil && !w.settled.Load() {
		return w.spent()
	}
	return err
}

// book picks whose turn it is, and charges a slice in advance so that another
// thread will pick the other. Slices grow with the search.
func (w *worker) book() (account *int64, slice int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	p := &w.plan
	slice = w.withinLimits(min(max((p.treeSpent+p.satSpent)/8, minSlice), maxSlice))
	account = &p.treeSpent
	p.review(&w.tree, w.tape, w.cut)
	share := min(p.satShare(), w.circuitLimit())
	// A circuit costs memory and learns alone, so no more threads have one than the share calls for.
	provers := 1 + int(float64(len(w.workers))*share/(1+share)-0.01)
	young := p.satSpent < max(soloProofs*w.encoding.cost, 20*soloWork)
	if young {
		provers = 1
	}
	switch {
	case w.specialistsDue():
		account = &p.specialSpent
	case w.Engine != Auto:
		account = &p.satSpent
	case p.real, p.open, p.noCircuit, p.treeSpent < p.headStart(), w.index < len(w.workers)-provers:
	case young && p.logical && len(w.workers) > 1, float64(p.satSpent) < share*float64(p.treeSpent):
		account = &p.satSpent
	}
	*account += slice
	return account, slice
}
