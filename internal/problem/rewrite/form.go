package rewrite

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A form is a constant plus multiples of nodes. It is how a value is held
// until an operation needs it as one node, so that like terms meet and cancel.
// Its terms are sorted by node, distinct, not zero, and never changed.
type form struct {
	constant num
	terms    []term
}

type term struct {
	coef num
	node *node
}

func constant(c num) form { return form{constant: c} }

func atom(n *node) form { return form{terms: []term{{whole(1), n}}} }

func (f form) isConstant() bool { return len(f.terms) == 0 }

func (f form) isZero() bool { return f.isConstant() && f.constant.isZero() }

// single returns the node of a form that is just a multiple of it, or nil.
func (f form) single() *node {
	if len(f.terms) != 1 || !f.constant.isZero() {
		return nil
	}
	return f.terms[0].node
}

func (f form) plus(c num) form { return form{f.constant.add(c), f.terms} }

func (f form) neg() form { return f.times(whole(-1)) }

func (f form) times(c num) form {
	if c.isOne() {
		return f
	}
	var s accumulator
	s.add(c, f)
	return form(s)
}

// addTimes returns f + c*g.
func (f form) addTimes(c num, g form) form {
	if g.isConstant() {
		return f.plus(c.mul(g.constant))
	}
	s := accumulator{terms: make([]term, 0, len(f.terms)+len(g.terms))}
	s.add(whole(1), f)
	s.add(c, g)
	return s.form()
}

func (f form) add(g form) form { return f.addTimes(whole(1), g) }

func (f form) sub(g form) form { return f.addTimes(whole(-1), g) }

// bits returns the size of the longest coefficient.
func (f form) bits() int {
	longest := 0
	for _, t := range f.terms {
		longest = max(longest, t.coef.bits())
	}
	return longest
}

// appendKey writes bytes that are equal exactly for equal values of scale*f.
func (f form) appendKey(key []byte, scale num) []byte {
	key = f.constant.mul(scale).appendKey(key)
	for _, t := range f.terms {
		key = t.coef.mul(scale).appendKey(binary.AppendUvarint(key, uint64(t.node.id)))
	}
	return key
}

// An accumulator is a form whose terms are not collected yet.
type accumulator form

func (s *accumulator) add(c num, f form) {
	if c.isZero() {
		return
	}
	s.constant = s.constant.add(c.mul(f.constant))
	s.terms = slices.Grow(s.terms, len(f.terms))
	for _, t := range f.terms {
		s.terms = append(s.terms, term{c.mul(t.coef), t.node})
	}
}

// form collects like terms. It uses the accumulator up.
func (s *accumulator) form() form {
	slices.SortFunc(s.terms, func(a, b term) int { return byID(a.node, b.node) })
	kept := s.terms[:0]
	for _, t := range s.terms {
		if last := len(kept) - 1; last >= 0 && kept[last].node == t.node {
			t.coef = t.coef.add(kept[last].coef)
			kept = kept[:last]
		}
		if !t.coef.isZero() {
			kept = append(kept, t)
		}
	}
	return form{s.constant, kept}
}

func byID(a, b *node) int { return cmp.Compare(a.id, b.id) }
