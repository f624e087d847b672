package loop

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cegio/cegio/internal/problem/blocks"
	"github.com/cegio/cegio/internal/proof/cert"
	"github.com/cegio/cegio/internal/proof/wire"
	"github.com/cegio/cegio/internal/state"
)

// A run pauses now and then, to save its state and to look at the board. The time
// between pauses is a tenth of the run so far, so a kill loses little of a short run too.
const (
	leastPeriod, mostPeriod = time.Second, time.Minute
	// pauseShare is how many times as long as the last pause the search then goes on, at least.
	pauseShare = 20
)

// Board is where jobs show each other their best point.
type Board interface {
	Load() []byte
	Store(point []byte)
}

// keeper is the pauses of a run.
type keeper struct {
	due   atomic.Bool
	timer *time.Timer
	// certified is the size of the spool before this run's records.
	certified int64
	failure   error // of the last checkpoint
	forgets   bool  // the state lacks most of the work on its first piece
}

// schedulePause sets the time of the next pause, after one that took so long.
func (r *run) schedulePause(took time.Duration) {
	if r.Checkpoint == nil && r.Board == nil {
		return
	}
	period := max(leastPeriod, min(mostPeriod, time.Since(r.started)/10))
	r.due.Store(false)
	r.timer = time.AfterFunc(cmp.Or(r.CheckpointEvery, max(period, pauseShare*took)), func() { r.due.Store(true) })
}

// pause makes a pause if one is due. No oracle may be running.
func (r *run) pause() error {
	if !r.due.Load() {
		return nil
	}
	began := time.Now()
	r.checkpoint()
	r.schedulePause(time.Since(began))
	return r.failure
}

// checkpoint looks at the board, and saves the state.
func (r *run) checkpoint() {
	if r.exchange(); r.Checkpoint == nil || r.failure != nil {
		return
	}
	saved, err := r.saved()
	if r.failure = err; err == nil {
		r.failure = r.Checkpoint(saved)
	}
}

// saved returns the run as a state.
func (r *run) saved() (*state.State, error) {
	h := r.history
	saved := &state.State{Problem: cert.Fingerprint(r.whole), Terms: r.terms(), Relative: r.relative, Fallback: r.fallback, Job: h.job}
	for _, s := range r.parts {
		if s.current != nil && s.current.oracle != nil {
			r.work.Add(s.current.oracle.TakeStats())
		}
		saved.Parts = append(saved.Parts, s.saved())
	}
	saved.Work = h.work
	if saved.Work.Add(r.ownWork()); h.revision == 0 {
		return saved, nil
	}
	err := r.proof.Flush()
	saved.Revision, saved.Records = h.revision, append(slices.Clip(h.records), h.spool.Since(r.certified))
	return saved, err
}

// certify ends the certificate. With a history, it is only now put together.
func (r *run) certify(claim cert.Claim) error {
	h := r.history
	if h == nil {
		return r.proof.Conclude(claim)
	} else if r.Proof == nil {
		return nil
	}
	if err := r.proof.Flush(); err != nil {
		return err
	}
	// Steps of an earlier revision may fail, and the checker must then know to migrate the claim.
	out := cert.NewWriter(r.Proof, cert.Header{Revision: h.revision, Problem: cert.Fingerprint(r.whole), Terms: r.terms()})
	all := state.State{Records: append(slices.Clip(h.records), h.spool.Since(r.certified))}
	return cmp.Or(out.Include(all.Certificate()), out.Conclude(claim))
}

// exchange takes what is better of the board's point, and puts the result there if that is news.
// Each point is judged before it is used, so nothing on the board can do harm.
func (r *run) exchange() {
	if r.Board == nil {
		return
	}
	in := wire.FromBytes(r.Board.Load(), state.ErrDamaged)
	shown := in.Rats()
	if in.Err != nil || len(shown) != len(r.whole.Vars) {
		shown = nil
	}
	for i := 0; shown != nil && i < len(r.parts); i++ {
		r.parts[i].consider(blocks.Block{Vars: r.parts[i].vars}.Own(shown))
	}
	if own := r.coords(); own != nil && !equalCoords(own, shown) {
		r.Board.Store(wire.AppendRats(nil, own))
	}
}
