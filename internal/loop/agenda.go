package loop

import (
	"math/big"

	"github.com/cegio/cegio/internal/state"
)

// agenda is what is left of a part, in a run that is saved, resumed or split. If a feasible
// point is below the ceiling, then one that is as good lies in a piece, here or in another job.
// The last level is the first piece.
type agenda struct {
	pieces  []state.Piece
	ceiling *big.Rat // nil for infinity
	// overall is the best bound that is known for the part, whichever job a point is in; or nil.
	overall *big.Rat
}

// restart makes the whole domain the one piece.
func (a *agenda) restart() { a.pieces, a.ceiling = []state.Piece{{Whole: true}}, nil }

func (a *agenda) lowerCeiling(t *big.Rat) { a.ceiling = lesser(a.ceiling, t) }

// lesser returns the lesser of two ceilings, with nil for infinity.
func lesser(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) < 0 {
		return b
	}
	return a
}

// floor returns the bound that the agenda itself gives, or nil. The first piece has reached another, or nil.
func (a *agenda) floor(reached *big.Rat) *big.Rat {
	least := a.ceiling
	for i, piece := range a.pieces {
		low := piece.Floor
		if i == 0 {
			low = greater(low, reached)
		}
		if low == nil {
			return nil
		}
		least = lesser(least, low)
	}
	return least
}

// isEmpty reports whether the part has been proved to have no feasible point. It is not for a job to ask.
func (s *search) isEmpty() bool {
	return s.core.Empty || s.agenda != nil && len(s.agenda.pieces) == 0 && s.agenda.ceiling == nil
}

// through runs a search of the whole domain, or else goes through the pieces that are left of one.
func (s *search) through(whole func() error) (err error) {
	if s.agenda == nil {
		defer s.finish()
		return whole()
	}
	for len(s.agenda.pieces) > 0 && err == nil {
		// The coarse levels are not saved, so to begin with them again might never lead further.
		if s.agenda.pieces[0].Whole && !s.history.resumed {
			err = whole()
		} else {
			err = s.exhaustLast()
		}
		s.putAside(err == nil)
	}
	return err
}

// openPiece narrows the last level to the first piece.
func (s *search) openPiece() {
	a := s.agenda
	piece := a.pieces[0]
	if !s.certifies() {
		piece.Floor = greater(piece.Floor, a.overall)
	}
	s.last.oracle.Resume(piece, a.ceiling)
	a.pieces[0] = state.Piece{Floor: piece.Floor} // the oracle has the rest until it is put aside
}

// putAside ends the work on the first piece, and reports whether that stays on the agenda. If
// the search was content, it does not, even where only the allowed gap is closed.
func (s *search) putAside(content bool) (stays bool) {
	a := s.agenda
	if s.last == nil {
		s.finish()
		return true
	}
	o := s.last.oracle
	a.lowerCeiling(o.Ceiling())
	if content && !o.Exhausted() && s.suffices(o.Bound()) {
		a.lowerCeiling(o.Bound())
	} else if stays = !o.Exhausted(); stays {
		a.pieces[0], s.forgets = o.Save(), o.Forgets()
	}
	if !stays {
		a.pieces = a.pieces[1:]
	}
	s.finish()
	return stays
}

// takeFloor brings the part's bounds up to date with the agenda, while no level is open.
// A certificate bears out the present bound, but perhaps not a higher one from before.
func (s *search) takeFloor() {
	a := s.agenda
	own := a.floor(nil)
	if !s.isJob() {
		a.overall = greater(a.overall, own)
	}
	if s.floor = own; !s.certifies() {
		s.floor = greater(own, a.overall)
	}
}

// overallBound returns a bound for the whole part, given one for the last level, which may be nil.
func (s *search) overallBound(last *big.Rat) *big.Rat {
	switch {
	case s.agenda == nil:
		return greater(last, s.floor)
	case s.isJob():
		return s.agenda.overall
	}
	return greater(s.agenda.floor(last), s.agenda.overall)
}

// saved returns the part as a state has it. No oracle may be running.
func (s *search) saved() state.Part {
	a := *s.agenda
	if s.last != nil && s.last.oracle != nil {
		o := s.last.oracle
		if a.pieces = a.pieces[1:]; !o.Exhausted() {
			a.pieces = append([]state.Piece{o.Save()}, a.pieces...)
		}
		a.lowerCeiling(o.Ceiling())
	}
	part := state.Part{
		Vars: s.vars, Axes: state.AxesOf(s.core, len(s.vars)), Floor: s.overallBound(s.last.bound()), Ceiling: a.ceiling,
		Allowed: s.allowedGap, Wanted: s.wantedGap, Pieces: a.pieces,
	}
	if s.best != nil {
		part.Best = append([]*big.Rat{}, s.best.Coords...)
	}
	return part
}
