package unary

import (
	"slices"

	"github.com/cegio/cegio/bitblast"
)

// Bound is the literal for "at least Least".
type Bound struct {
	Lit   bitblast.Lit
	Least int64
}

// Partial is a sum of numbers that are no sums themselves, with the literals made for it so far.
type Partial struct {
	Terms  []Term
	Bounds []Bound
}

// Walk finds what the literals of numbers and sums stand for. The zero value has found nothing.
type Walk struct {
	Found []Partial
	terms map[*Number][]Term
}

// Number visits x and all that it is made of, and returns its terms.
func (w *Walk) Number(x *Number) []Term {
	if terms, seen := w.terms[x]; seen {
		return terms
	}
	var terms []Term
	for _, part := range x.parts {
		for _, t := range w.Number(part.X) {
			terms = append(terms, Term{part.Weight * t.Weight, t.X})
		}
	}
	if x.parts == nil && len(x.values) > 1 {
		terms = []Term{{1, x}}
	}
	if w.terms == nil {
		w.terms = map[*Number][]Term{}
	}
	w.terms[x] = terms
	if len(x.parts) != 1 { // a multiple has no literals of its own
		found := Partial{Terms: terms}
		for i, l := range x.lits {
			if l != 0 {
				found.Bounds = append(found.Bounds, Bound{l, x.values[i]})
			}
		}
		w.Found = append(w.Found, found)
	}
	return terms
}

// Sum visits s and all that it is made of.
func (w *Walk) Sum(s *Sum) {
	terms := slices.Concat(w.Number(s.x), w.Number(s.y))
	w.Found = append(w.Found, Partial{terms, s.made})
}
