package sat

// modePolicy tells which search modes a solver uses.
type modePolicy int

const (
	alternating modePolicy = iota
	stableOnly
	focusedOnly
)

// style is what the solvers of a portfolio differ in.
type style struct {
	modes modePolicy
	phase truth   // the first value tried
	decay float64 // of the heap's scores at each conflict
	haste uint    // halvings of all intervals, so that tests reach every technique on small formulas
}

func styleOf(variant int) style {
	n := uint(variant)
	st := style{modes: modePolicy(n % 3), phase: isTrue, decay: 0.95 - float64(n/3%8)/100}
	if n%2 == 1 {
		st.phase = isFalse
	}
	return st
}

// scaled applies the haste to an interval.
func (st style) scaled(interval int64) int64 { return max(1, interval>>st.haste) }
