package oracle

import (
	"math"
	"slices"

	"github.com/cegio/cegio/internal/oracle/bound"
	"github.com/cegio/cegio/internal/oracle/finite"
	"github.com/cegio/cegio/internal/oracle/finite/forward"
	"github.com/cegio/cegio/internal/oracle/finite/lazy"
	"github.com/cegio/cegio/internal/oracle/finite/network"
	"github.com/cegio/cegio/internal/oracle/finite/prefix"
	"github.com/cegio/cegio/internal/oracle/finite/sequence"
	"github.com/cegio/cegio/internal/oracle/query"
)

// The searches of package finite each know one kind of structure. They take turns
// with the tree and the circuit, and share nothing with them but points and bounds.

const (
	// specialistsAfter is the work before which a problem is taken to be small.
	specialistsAfter = 6 * millisecond
	// loweringCost is the same for a large problem, in passes over its tape.
	loweringCost = 10
	// maxLowering bounds the work of making the model, which cannot be interrupted.
	maxLowering = 300 * millisecond
	// maxTapeCost bounds the size of the problem, for the same reason.
	maxTapeCost = 3 << 20
	// With fewer variables there is no structure to find.
	fewestVariables = 4
	// proofShare scales the specialists' work under a proof, where only their points count.
	proofShare = 1.0 / 16
	// linearShare scales it on a problem that suits branch and cut.
	linearShare = 1.0 / 4
)

// specialists belongs to the first worker.
type specialists struct {
	box     bound.Box // that the model covers
	saved   []int64   // where an earlier run's team stood on it, until this one has started
	model   *finite.Model
	packing finite.Packing
	scale   finite.Scale
	state   *finite.State
	team    finite.Team
	view    view
	// startAt is the others' work at which to make the model.
	startAt int64
	// paid is how much of the others' work the team has had its share for.
	paid    float64
	offered []int64 // the last point that came from the team
	known   []float64
}

// specialistsDue reports whether it is their turn. Oracle.mu must be held.
func (w *worker) specialistsDue() bool {
	s, others := &w.specialists, w.plan.treeSpent+w.plan.satSpent
	switch {
	case w.index != 0 || w.Engine != Auto || len(w.plan.whole) < len(w.domain)-1 || len(w.domain) < fewestVariables || w.tape.Cost() > maxTapeCost:
		return false
	case s.state == nil:
		return others >= max(s.startAt, specialistsAfter, loweringCost*w.tape.Cost())
	}
	return s.paid < float64(others) && s.team.Share() > 0 && s.state.Floor <= s.state.Cut
}

// consult gives the specialists a slice of work.
func (w *worker) consult(effort int64) {
	s := &w.specialists
	if s.state == nil {
		w.startSpecialists()
		return
	}
	if w.frugal() {
		*s = specialists{startAt: math.MaxInt64}
		return
	}
	w.briefSpecialists()
	state, share := s.state, s.team.Share()
	if w.Proof != nil {
		share *= proofShare
	}
	if w.plan.weighted {
		share *= linearShare
	}
	before := state.Work
	state.Until = before + effort
	s.team.Advance(state)
	w.retired, s.paid = w.retired+state.Work-before, s.paid+float64(state.Work-before+1)/share
	if !slices.Equal(state.Best, s.offered) {
		s.offered = state.Best
		found := w.judgeWhole(s.view, s.packing.Unpack(state.Best))
		if w.offerIfBelow(found); found == nil {
			// The team takes this point to be feasible, so its bounds are not to be trusted.
			*s = specialists{startAt: math.MaxInt64}
			return
		}
	}
	switch floor := s.scale.Floor(state.Floor); {
	case w.Proof != nil:
		w.hint = greater(w.hint, floor)
	case state.Best == nil && state.Floor > state.Cut:
		w.raiseFloor(nil)
	default:
		w.raiseFloor(floor)
	}
}

// startSpecialists makes the model. That may have to wait for a ceiling
// that bounds the variables, or until its tables are cheap beside the work so far.
func (w *worker) startSpecialists() {
	s := &w.specialists
	if s.view = w.wholeView(); s.view.tape == nil {
		s.startAt = math.MaxInt64
		return
	}
	tape, box := s.view.tape, s.view.cover(w.domain)
	w.mu.Lock()
	others := w.plan.treeSpent + w.plan.satSpent
	w.mu.Unlock()
	if s.startAt = 4 * others; s.saved != nil && tape.IsBox(s.box) && tape.Finite(s.box) {
		box = s.box
	} else if !tape.Finite(box) {
		if box = query.Narrowed(tape, box, w.cut); box == nil || !tape.Finite(box) {
			return
		}
	}
	if s.model, s.scale = finite.Lower(tape, box, min(4*others, maxLowering)); s.model == nil {
		return
	}
	s.model, s.packing = s.model.Packed()
	s.state = finite.NewState(s.model)
	if search := sequence.New(s.model); search != nil {
		s.team.Add(search)
	}
	tables := network.New(s.model)
	if tables != nil {
		s.team.Add(tables)
	}
	if search := prefix.New(s.model); search != nil && (tables == nil || tables.Partial()) {
		s.team.Add(search)
	}
	if search := forward.New(s.model); search != nil {
		s.team.Add(search)
	}
	s.team.Add(lazy.New(s.model))
	if s.saved != nil {
		s.team.Restore(s.state, s.saved)
	}
	s.box, s.saved = box, nil
}

// briefSpecialists tells them the ceiling, and the best point if it is news.
func (w *worker) briefSpecialists() {
	s := &w.specialists
	if !slices.Equal(w.best, s.known) {
		s.known = w.best
		var point []int64
		for _, x := range s.view.locate(w.best) {
			point = append(point, int64(x))
		}
		// A suggested point may be better than the ceiling, and is then offered like one of their own.
		s.state.Offer(s.packing.Pack(point))
	}
	if w.ceiling != nil {
		s.state.Cut = min(s.state.Cut, s.scale.Cut(w.ceiling))
	}
}
