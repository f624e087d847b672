package unroll

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// callCost is the steps that a call of a defined function costs, besides its body.
const callCost = 32

// Function is a function that a file defines. Each call writes its body out
// again, so an argument need be defined only where the body uses it.
type Function struct {
	Params []*syntax.Node // names; in Minibex, perhaps with dimensions
	Steps  []Step
	Result *syntax.Node
}

// Step gives a name to a part of a function's body.
type Step struct{ Name, Value *syntax.Node }

// DefineFunction gives the name that n starts with to a function.
func (r *Reader) DefineFunction(n *syntax.Node, f *Function) {
	seen := make(map[string]bool)
	for _, p := range f.Params {
		if p.Kind != syntax.Name && (p.Kind != syntax.Index || r.Dialect != scan.Minibex) {
			r.FailOn(p, "a function's parameter must be a name", "write let f(a, b) = ...; an array is declared with square brackets")
		}
		if r.checkDeclarable(p); seen[r.Name(p)] {
			r.FailOn(p, fmt.Sprintf("two parameters are called %s", r.Name(p)), "")
		}
		seen[r.Name(p)] = true
	}
	r.Introduce(n, false, false).function = f
}

// definedFunction returns the file's own function that n calls, or nil. One that
// is defined only later leaves a built-in function of its name in force.
func (r *Reader) definedFunction(n *syntax.Node) *Function {
	name := r.Name(n)
	s := r.Symbols[name]
	switch {
	case s == nil || s.function == nil || r.Dialect == scan.Minibex && r.locals[name] != nil:
		return nil
	case n.First > s.function.Result.Last:
		return s.function
	case n.First > s.Token:
		r.FailOn(n, "the function "+name+" cannot call itself", "write a recurrence as an array: let s[0] = 1; let s[k in 1..n] = 2*s[k-1]")
	}
	if _, builtIn := lookupFunction(r.LowerName(n)); !builtIn && !slices.Contains(helperNames(), r.LowerName(n)) {
		r.refuseEarlyUse(n, s.Token)
	}
	return nil
}

// expand unrolls a call. The body sees its parameters and the file's names, but not the caller's indices.
func (r *Reader) expand(n *syntax.Node, f *Function) build.Term {
	r.checkArity(n, r.Name(n), len(f.Params))
	r.Charge(callCost + len(f.Params))
	locals := make(map[string]*Symbol, len(f.Params))
	for i, p := range f.Params {
		locals[r.Name(p)] = r.bind(n.Args[i])
		r.checkDimensions(p, n.Args[i], locals[r.Name(p)].array)
	}
	defer r.enter(locals, nil)()
	for _, step := range f.Steps {
		locals[r.Name(step.Name)] = r.bind(step.Value)
	}
	return r.Term(f.Result)
}

// bind returns a symbol for an argument, which may be an array.
func (r *Reader) bind(n *syntax.Node) *Symbol {
	if s := r.symbol(r.Name(n)); n.Kind == syntax.Name && s != nil && s.array != nil {
		return s
	}
	entries := r.Values(n)
	if isArray(entries) {
		return &Symbol{array: r.arrayOf(n, entries)}
	}
	return &Symbol{value: &entries[0].Term}
}

// checkDimensions holds an argument to those that its parameter declares.
func (r *Reader) checkDimensions(param, arg *syntax.Node, a *array) {
	for d, size := range param.Args {
		if a == nil || d >= len(a.hi) || a.hi[d] != r.Whole(size) {
			r.FailOn(arg, "this argument does not have the dimensions of "+r.Quote(param), "")
		}
	}
}

// enter changes the local names and the running loops, until leave is called.
func (r *Reader) enter(locals map[string]*Symbol, indices []index) (leave func()) {
	outerLocals, outerIndices := r.locals, r.Indices
	r.locals, r.Indices = locals, indices
	return func() { r.locals, r.Indices = outerLocals, outerIndices }
}
