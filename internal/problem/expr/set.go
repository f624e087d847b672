package expr

import (
	"math/big"
	"slices"
)

// Set is the listed values of a variable. It never changes, and variables may share one.
type Set struct {
	Values []*big.Rat // one or more decimals, ascending and distinct
}

// Find returns how many values are below x, and whether x is one itself.
func (s *Set) Find(x *big.Rat) (below int, found bool) {
	return slices.BinarySearchFunc(s.Values, x, (*big.Rat).Cmp)
}

// Between returns the places of the first and the last value from lo to hi,
// counted from 1. The first exceeds the last if there is none.
func (s *Set) Between(lo, hi *big.Rat) (first, last int) {
	first, _ = s.Find(lo)
	last, found := s.Find(hi)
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
