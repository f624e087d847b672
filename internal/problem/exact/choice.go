package exact

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/sorting"

	"github.com/cegio/cegio/internal/problem/expr"
)

const errNoEntry = UndefinedError("an index is out of range or not whole")

// element evaluates an index, and then only the entry that it counts to.
func (m *machine) element(args []expr.ID) (number, error) {
	index, err := m.eval(args[0])
	if err != nil {
		return index, err
	}
	k, whole, err := m.split(index)
	switch {
	case err != nil:
		return index, err
	case !whole || k.Sign() <= 0 || k.Cmp(big.NewInt(int64(len(args)))) >= 0:
		return index, errNoEntry
	}
	return m.eval(args[k.Int64()])
}

// allDifferent sorts the values, so that equal ones are neighbours.
func (m *machine) allDifferent(args []expr.ID) (_ number, err error) {
	values := make([]number, len(args))
	for i, a := range args {
		if values[i], err = m.eval(a); err != nil {
			return values[i], err
		}
	}
	order := func(a, b number) int {
		sign, failure := m.compare(a, b)
		err = cmp.Or(err, failure)
		return sign
	}
	sorting.Sort(values, order)
	distinct := slices.CompactFunc(values, func(a, b number) bool { return order(a, b) == 0 })
	return truth(len(distinct) == len(args)), err
}
