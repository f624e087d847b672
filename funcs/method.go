package funcs

import (
	"math"
	"strings"

	"github.com/cegio/cegio/fixedpoint"
)

// Method names the kind of circuit that a function got.
type Method string

// The methods. One that follows a range reduction says so, as in "range
// reduction and table". One that goes through another function names it, as in
// "atan by CORDIC" for asin.
const (
	Constant   Method = "constant"    // the function hardly moves over the range
	Table      Method = "table"       // a value for each pattern of the leading bits
	Polynomial Method = "polynomial"  // a polynomial for each pattern of the leading bits
	CORDIC     Method = "CORDIC"      // rotations by shifts and adds
	Relation   Method = "relation"    // new inputs, bound by what the result satisfies
	Quotient   Method = "quotient"    // one function divided by another
	Unbounded  Method = "always wild" // no useful error bound exists
)

// String returns the name.
func (m Method) String() string { return string(m) }

// Uses reports whether a circuit of this kind has the basic method at its
// heart, alone or after a range reduction or inside another function.
func (m Method) Uses(basic Method) bool { return strings.HasSuffix(string(m), string(basic)) }

func (m Method) reduced() Method { return "range reduction and " + m }

// within names the circuit of a function that is built from f, which got m.
func (m Method) within(f function) Method { return Method(f.Name()) + " by " + m }

// builder builds the circuit of one call, with the functions that it is made of.
type builder struct {
	*fixedpoint.Builder
	forced Method // or "", to go by cost alone
	kernel Method // what the latest reduced argument went to
}

// plan is a circuit that has not been built yet.
type plan struct {
	method Method
	cost   float64 // an estimate of its clauses
	build  func() fixedpoint.Word
}

// least returns the cheapest of the plans that use a method; "" admits them all.
func least(plans []plan, method Method) plan {
	best := plan{Unbounded, math.Inf(1), fixedpoint.Unknown}
	for _, p := range plans {
		if p.cost < best.cost && (p.method.Uses(method) || p.method == Constant) {
			best = p
		}
	}
	return best
}

// cheapest builds the plan that is expected to have the fewest clauses, among
// those of the forced method if there are any.
func (b *builder) cheapest(plans []plan) (fixedpoint.Word, Method) {
	best := least(plans, b.forced)
	if math.IsInf(best.cost, 1) {
		best = least(plans, "")
	}
	b.kernel = ""
	y := best.build()
	if b.kernel != "" && (best.method == Table.reduced() || best.method == Polynomial.reduced()) {
		return y, b.kernel.reduced() // the plan only foresaw the reduced argument
	}
	return y, best.method
}
