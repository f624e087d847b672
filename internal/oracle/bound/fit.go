package bound

import (
	"math"
	"sync"

	"github.com/cegio/cegio/internal/oracle/fit"
	"github.com/cegio/cegio/internal/problem/expr"
)

// recognition is done when it is first asked for.
type recognition struct {
	recognize sync.Once
	fit       *fit.Fit
}

type fitting struct{ residuals *fit.Relaxation }

// AsFit returns the objective as a curve fit, or nil if it is none.
func (t *Tape) AsFit() *fit.Fit {
	t.recognize.Do(func() { t.fit = fit.Recognize(t.problem, t.constants) })
	return t.fit
}

// isLongFit reports whether the objective is a fit to so many rows that no linear program will help with it.
func (t *Tape) isLongFit() bool {
	const long = 20_000
	return t.cost > long && t.AsFit() != nil
}

// Residuals returns the relaxation that the last Fit step solved.
func (b *Bounder) Residuals() *fit.Relaxation { return b.residuals }

// fitResiduals bounds the residuals of a curve fit together.
func (b *Bounder) fitResiduals() bool {
	f := b.AsFit()
	if f == nil {
		return true
	} else if b.residuals == nil {
		b.residuals = fit.NewRelaxation(f)
	}
	before := b.residuals.Work()
	lower := b.residuals.Narrow(b.box, b.wanted[f.Root].Hi)
	b.Work += b.residuals.Work() - before
	if math.IsInf(lower, 1) || !b.narrow(f.Root, atLeast(lower)) {
		return false
	}
	for v, x := range b.box {
		if !b.shrink(v, x) { // to whole numbers
			return false
		}
	}
	return b.raise(b.carryUp(b.problem.Objective, f.Root).Lo)
}

// carryUp encloses anew the chain of first arguments from a node down to another.
func (b *Bounder) carryUp(id, from expr.ID) Interval {
	if s := &b.steps[id]; id != from {
		b.carryUp(b.argsOf(s)[0], from)
		b.wanted[id] = b.wanted[id].Meet(b.rounded(s, b.wanted))
	}
	return b.wanted[id]
}
