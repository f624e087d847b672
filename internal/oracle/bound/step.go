package bound

// Kind names a way to narrow a box. Certificates store these numbers.
type Kind uint8

// The kinds of step. Each has a file of its name, but Shave is with Tighten.
const (
	Propagate Kind = iota + 1
	Slope
	Curve
	Relax
	Combine
	Tighten
	Shave
	Anchor
	Round
	Tangent
	Fit
	Affine
	Cancel
)

// Step is one narrowing in a form that can be stored and repeated.
type Step struct {
	Kind        Kind
	Goal        Term         // for Combine
	Multipliers []Multiplier // for Combine and Round; for Tangent, points of contact
	Vars        []int        // for Shave and Round
}

// Apply takes a step, and returns false if that refutes the box. The first step
// on a box is Tighten or else Propagate, whatever it says, since the others build on those.
func (b *Bounder) Apply(s Step) bool {
	if !b.propagated {
		if b.propagated = true; s.Kind != Tighten {
			s.Kind = Propagate
		} else if !b.startOnLines() {
			return false
		}
	}
	switch s.Kind {
	case Propagate:
		return b.propagate()
	case Slope:
		return b.slope()
	case Curve:
		return b.curve()
	case Fit:
		return b.fitResiduals()
	case Relax:
		return b.relax()
	case Tangent:
		b.addTangents(s.Multipliers)
	case Combine:
		return b.combine(s.Goal, s.Multipliers)
	case Tighten:
		return b.TightenBox(b.box, b.cut) && b.takeBox()
	case Shave:
		return b.shaveEach(s.Vars) && b.takeBox()
	case Affine:
		return b.affine()
	case Cancel:
		return b.cancel()
	case Anchor:
		b.anchor()
	case Round:
		b.round(s)
	}
	return true
}
