package finite

import "slices"

// Search is one way to look for the best point of a Model. It can stop and go on.
type Search interface {
	// Advance works while the State is Busy, or until its own Share changes.
	Advance(s *State)
	// Share says how much work it deserves for each unit that the tree and the circuit get. It is 0 once it has given up.
	Share() float64
}

// State is what the searches of one Model know together. A point is wanted if
// it is feasible and its objective is at most Cut.
type State struct {
	Cut   int64   // it never rises
	Floor int64   // no feasible point is below it; at most Cut + 1, when it was raised
	Best  []int64 // the best point known, or nil
	// Work is the effort so far, in the units of bound.Tape.Cost. Searches stop when it reaches Until.
	Work, Until int64

	model *Model
	judge *Evaluator
}

// NewState returns a State in which every feasible point is wanted.
func NewState(m *Model) *State {
	goal := m.Nodes[m.Objective]
	return &State{Cut: goal.Hi, Floor: goal.Lo, model: m, judge: NewEvaluator(m)}
}

// Busy reports whether a search should go on.
func (s *State) Busy() bool { return s.Work < s.Until && s.Floor <= s.Cut }

// Offer reports whether a point is wanted. If so it becomes the Best, and only better ones are wanted.
func (s *State) Offer(point []int64) bool {
	for v, x := range point {
		if n := &s.model.Nodes[v]; x < n.Lo || x > n.Hi {
			return false
		}
	}
	s.judge.Move(point)
	value := s.judge.Value(s.model.Objective)
	wanted := value <= s.Cut && s.judge.Feasible()
	if wanted {
		s.Best, s.Cut = slices.Clone(point), value-1
	}
	s.Work, s.judge.Work = s.Work+s.judge.Work+int64(len(point)), 0
	return wanted
}

// Raise notes that no wanted point is below a floor.
func (s *State) Raise(floor int64) { s.Floor = max(s.Floor, min(floor, s.Cut+1)) }

// Exhaust notes that no point is wanted.
func (s *State) Exhaust() { s.Raise(s.Cut + 1) }

// Team is a Search that divides its work among others, by their shares.
type Team struct{ members []member }

type member struct {
	Search
	paid float64 // its work, each unit divided by the share that it had then
}

// Add adds a member.
func (t *Team) Add(s Search) { t.members = append(t.members, member{Search: s}) }

// Share returns the sum of the members' shares.
func (t *Team) Share() (share float64) {
	for _, m := range t.members {
		share += m.Share()
	}
	return share
}

// Advance advances the member that is furthest behind.
func (t *Team) Advance(s *State) {
	var next *member
	for i := range t.members {
		if m := &t.members[i]; m.Share() > 0 && (next == nil || m.paid < next.paid) {
			next = m
		}
	}
	if next != nil {
		before, share := s.Work, next.Share()
		next.Advance(s)
		next.paid += float64(s.Work-before+1) / share
	}
}

// Outlook returns the share for a depth-first search that has closed some part of its tree with so much work.
func Outlook(closed float64, work int64) float64 {
	const second = 3e8 // about
	switch left := float64(work) * (1 - closed); {
	case left < second/100, left <= 20*second*closed:
		return 4
	case left <= 1000*second*closed:
		return 1
	}
	return 1.0 / 16
}
