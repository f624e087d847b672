package finite

import (
	"encoding/binary"

	"math"

	"github.com/cegio/cegio/internal/num/digest"
)

// A search that runs for hours must outlive its process. So it can write its place
// as a list of numbers, from which a new search of an equal Model goes on. Only
// the same build of the program can read them. What a search has closed holds no
// point within the Cut of that time, so the Cut is part of what is saved.

// Keeper is a Search that can save its place.
type Keeper interface {
	// Place returns where the search stands, and changes nothing. It may be empty.
	Place() []int64
	// Resume takes a new search to a place, under a Cut no higher than when that was
	// saved. If the numbers do not fit, the search stays at its start.
	Resume(s *State, r *Reader)
}

// MaxWork bounds every count in a place, so that it can still grow.
const MaxWork = 1 << 60

// Reader reads a place. After a number that is missing or out of range, it gives only least values.
type Reader struct {
	rest []int64
	bad  bool
}

// NewReader returns a Reader of a place.
func NewReader(place []int64) *Reader { return &Reader{rest: place} }

// Next returns a number from lo to hi.
func (r *Reader) Next(lo, hi int64) int64 {
	if !r.Require(len(r.rest) > 0 && lo <= r.rest[0] && r.rest[0] <= hi) {
		return lo
	}
	x := r.rest[0]
	r.rest = r.rest[1:]
	return x
}

// Below returns a number from 0 to n - 1.
func (r *Reader) Below(n int) int { return int(r.Next(0, int64(n)-1)) }

// Count returns a number from 0 to MaxWork.
func (r *Reader) Count() int64 { return r.Next(0, MaxWork) }

// Float returns a number that was saved by Bits. It is finite and not negative.
func (r *Reader) Float() float64 { return math.Float64frombits(uint64(r.Next(0, Bits(1e200)))) }

// Bits returns a float as a number of a place.
func Bits(x float64) int64 { return int64(math.Float64bits(x)) }

// List returns numbers that were saved by AppendList.
func (r *Reader) List() []int64 {
	n := r.Below(len(r.rest))
	list := r.rest[:n:n]
	r.rest = r.rest[n:]
	return list
}

// Rest returns all numbers that are left.
func (r *Reader) Rest() (rest []int64) {
	rest, r.rest = r.rest, nil
	return rest
}

// AppendList appends a list to a place, after its length.
func AppendList(place, list []int64) []int64 { return append(append(place, int64(len(list))), list...) }

// Require notes a condition that the place must meet, and reports whether all is well so far.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.rest, r.bad = nil, true
	}
	return !r.bad
}

// More reports whether numbers are left.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Done reports whether all numbers have been read, and did fit.
func (r *Reader) Done() bool { return r.Require(!r.More()) }

// Save returns what a State knows and where the members stand. It changes nothing.
func (t *Team) Save(s *State) []int64 {
	saved := AppendList(append(s.model.digest(), s.Cut, s.Floor, s.Work), s.Best)
	if s.Floor > s.Cut {
		return AppendList(saved, nil)
	}
	return AppendList(saved, t.Place())
}

// Restore takes a new State and a new Team, which has not advanced, to where they were saved. It reports
// false and changes nothing if the numbers are not of an equal Model. The State gets the saved
// Cut, so the caller must still hold the point or the limit from which that came.
func (t *Team) Restore(s *State, saved []int64) bool {
	r := NewReader(saved)
	for _, word := range s.model.digest() {
		r.Next(word, word)
	}
	cut, floor, work := r.Next(-2*Limit, Limit), r.Next(-Limit, Limit+1), r.Count()
	best, place := r.List(), r.List()
	if !r.Done() || len(best) > 0 && len(best) != s.model.Vars {
		return false
	}
	if s.Work += work; len(best) > 0 {
		s.Offer(best)
	}
	s.Cut = min(s.Cut, cut)
	if s.Raise(floor); s.Floor <= s.Cut {
		t.Resume(s, NewReader(place))
	}
	return true
}

// Place implements Keeper.
func (t *Team) Place() (place []int64) {
	for _, m := range t.members {
		var own []int64
		if k, ok := m.Search.(Keeper); ok {
			own = k.Place()
		}
		place = AppendList(append(place, Bits(m.paid)), own)
	}
	return place
}

// Resume implements Keeper.
func (t *Team) Resume(s *State, r *Reader) {
	paid, places := make([]float64, len(t.members)), make([][]int64, len(t.members))
	for i := range t.members {
		paid[i], places[i] = r.Float(), r.List()
	}
	for i := 0; i < len(t.members) && r.Done(); i++ {
		m := &t.members[i]
		m.paid = paid[i]
		if k, ok := m.Search.(Keeper); ok && len(places[i]) > 0 {
			k.Resume(s, NewReader(places[i]))
		}
	}
}

// digest returns a hash of all that the searches read in a model.
func (m *Model) digest() (words []int64) {
	var text []byte
	write := func(ids []ID, numbers ...int64) {
		text = binary.AppendVarint(binary.AppendVarint(text, int64(len(ids))), int64(len(numbers)))
		for _, id := range ids {
			text = binary.AppendVarint(text, int64(id))
		}
		for _, x := range numbers {
			text = binary.AppendVarint(text, x)
		}
	}
	write(m.Constraints, int64(m.Vars), int64(m.Objective), int64(len(m.Nodes)))
	for _, n := range m.Nodes {
		write(n.Args, int64(n.Op), n.K, n.Lo, n.Hi)
		write(nil, n.Coefs...)
	}
	if m.whole != nil {
		write(nil, m.whole.digest()...)
	}
	hash := digest.Sum(text)
	for sum := hash[:]; len(sum) > 0; sum = sum[8:] {
		words = append(words, int64(binary.LittleEndian.Uint64(sum)))
	}
	return words
}
