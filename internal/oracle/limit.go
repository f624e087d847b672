package oracle

import (
	"cmp"
	"errors"
	"math/big"
)

// Millisecond is about so much time, in the units in which work is counted.
const Millisecond int64 = millisecond

// The errors of an Oracle that has done all the work that a Limit allows, or its Budget.
var (
	ErrSpent  = errors.New("the allowed work is spent")
	ErrBudget = errors.New("the budget is spent")
)

// Limit bounds the work that goes on once the Bound has reached a floor.
type Limit struct {
	Floor *big.Rat
	Times float64 // the work that it took to get there
	Extra int64
}

// Limit sets the limits for the next questions. Each takes over the account of the one in its place before.
func (o *Oracle) Limit(limits []Limit) {
	o.limits = limits
	for len(o.reached) < len(limits) {
		o.reached = append(o.reached, 0)
	}
}

// Work returns the work so far, that of the runs that were resumed included.
func (o *Oracle) Work() int64 { return o.plan.treeSpent + o.plan.satSpent + o.plan.specialSpent }

// spent returns an error if the work must end. Oracle.mu must be held while workers run.
func (o *Oracle) spent() error {
	work, bound := o.Work(), o.Bound()
	for i, limit := range o.limits {
		if bound == nil || bound.Cmp(limit.Floor) < 0 {
			o.reached[i] = 0
			continue
		}
		o.reached[i] = cmp.Or(o.reached[i], work)
		if work > o.reached[i]+int64(limit.Times*float64(o.reached[i]))+limit.Extra {
			return ErrSpent
		}
	}
	if o.Budget > 0 && work >= o.Budget {
		return ErrBudget
	}
	return nil
}

// withinLimits cuts a slice of work down to what the strictest limit will allow.
func (o *Oracle) withinLimits(slice int64) int64 {
	for _, limit := range o.limits {
		slice = min(slice, 1+int64(limit.Times*float64(o.plan.treeSpent+o.plan.satSpent))+limit.Extra)
	}
	return slice
}
