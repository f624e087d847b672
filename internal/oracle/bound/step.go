package bound

// Kind names a way to narrow a box. Certificates store these numbers.
type Kind uint8

// The kinds of step. Each has a file of its name.
const (
	Propagate Kind = iota + 1
	Slope
	Curve
	Relax
	Combine
)

// Step is one narrowing in a form that can be stored and repeated.
type Step struct {
	Kind        Kind
	Goal        Term         // for Combine
	Multipliers []Multiplier // for Combine
}

// Apply takes a step, and returns false if that refutes the box. The first step
// on a box is Propagate, whatever it says, since the others build on that one.
func (b *Bounder) Apply(s Step) bool {
	if !b.propagated {
		s.Kind, b.propagated = Propagate, true
	}
	switch s.Kind {
	case Propagate:
		return b.propagate()
	case Slope:
		return b.slope()
	case Curve:
		return b.curve()
	case Relax:
		b.relax()
	case Combine:
		return b.combine(s.Goal, s.Multipliers)
	}
	return true
}
