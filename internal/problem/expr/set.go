package expr

import (
	"math/big"
	"slices"
)

// Set is the listed values of a variable. It never changes, and variables may share one.
type Set struct {
	Values []*big.Rat // one or more decimals, ascending and distinct
}

// Has reports whether x is one of the values.
func (s *Set) Has(x *big.Rat) bool {
	first, last := s.Between(x, x)
	return first == last
}

// Between returns the places of the first and the last value from lo to hi,
// counted from 1. The first exceeds the last if there is none.
func (s *Set) Between(lo, hi *big.Rat) (first, last int) {
	first, _ = slices.BinarySearchFunc(s.Values, lo, (*big.Rat).Cmp)
	last, found := slices.BinarySearchFunc(s.Values, hi, (*big.Rat).Cmp)
	if found {
		last++
	}
	return first + 1, last
}

// At returns the value at a place, counted from 1, or nil if there is no such place.
func (s *Set) At(place *big.Rat) *big.Rat {
	if k := place.Num(); place.IsInt() && k.IsInt64() && k.Sign() > 0 && k.Int64() <= int64(len(s.Values)) {
		return s.Values[k.Int64()-1]
	}
	return nil
}
