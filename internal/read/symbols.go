package read

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// symbolEntry is a declared name: one value, or an array, which may have holes.
type symbolEntry struct {
	token      int32 // where it was first declared
	variable   bool
	overridden bool
	value      *build.Term           // nil for an array, and while a variable's bounds are being read
	elements   map[string]build.Term // by the indices as they are printed: "[1,2]"
	lo, hi     []int64               // the extent of each index; empty for one value
}

// subscript returns indices as they stand in an element's name.
func subscript(at []int64) string {
	if len(at) == 0 {
		return ""
	}
	text := make([]byte, 0, 32)
	for _, i := range at {
		text = strconv.AppendInt(append(text, ','), i, 10)
	}
	text[0] = '['
	return string(append(text, ']'))
}

// declare returns the entry for the name that n starts with. An array may be declared in parts.
func (r *reader) declare(n *node, array, variable bool) *symbolEntry {
	name := r.name(n)
	if use := r.builtins[name]; use != nil {
		r.fail(use, fmt.Sprintf("%s is used here before line %d declares it", name, r.line(int(n.first))), "move the declaration up, or choose another name")
	}
	if !startsName([]rune(name)[0]) || strings.Contains(name, ".") {
		r.fail(n, name+" cannot be declared", "choose another name")
	}
	s := r.symbols[name]
	switch {
	case s == nil:
		s = &symbolEntry{token: n.first, variable: variable}
		if array {
			s.elements = make(map[string]build.Term)
		}
		r.symbols[name] = s
	case !array || s.elements == nil || s.variable != variable:
		r.fail(n, fmt.Sprintf("%s is already declared on line %d", name, r.line(int(s.token))), "choose another name")
	}
	return s
}

// store gives a symbol, or its element at the indices, a value.
func (r *reader) store(n *node, s *symbolEntry, at []int64, t build.Term) {
	const elementCost = 20 // in steps, for the memory that it keeps
	r.Charge(elementCost)
	r.check(n)
	if s.elements == nil {
		s.value = new(t)
		return
	}
	key := subscript(at)
	if len(s.elements) == 0 {
		s.lo, s.hi = slices.Clone(at), slices.Clone(at)
	}
	switch _, taken := s.elements[key]; {
	case taken:
		r.fail(n, r.name(n)+key+" is already declared", "")
	case len(at) != len(s.lo):
		r.fail(n, fmt.Sprintf("the elements of %s do not all have the same number of indices", r.name(n)), "")
	}
	for d, i := range at {
		s.lo[d], s.hi[d] = min(s.lo[d], i), max(s.hi[d], i)
	}
	s.elements[key] = t
}

// lookup unrolls a name that stands alone.
func (r *reader) lookup(n *node) build.Term {
	name := r.name(n)
	if value, ok := r.index(name); ok {
		return build.Int(value)
	}
	if s := r.symbols[name]; s != nil {
		if s.elements != nil {
			r.fail(n, name+" has several elements, and arithmetic on whole vectors is not supported", "pick one: "+r.describe(name, s))
		}
		if s.value == nil {
			r.fail(n, build.ErrBoundVaries.Error(), builderFix(build.ErrBoundVaries))
		}
		return *s.value
	}
	switch {
	case isPi(name):
		r.useBuiltin(n)
		return r.Pi()
	case name == "e" && r.format == Cegio:
		r.useBuiltin(n)
		return r.E()
	}
	r.unknownName(n)
	return build.Term{}
}

func (r *reader) useBuiltin(n *node) {
	if r.builtins[r.name(n)] == nil {
		r.builtins[r.name(n)] = n
	}
}

func isPi(name string) bool { return strings.EqualFold(name, "pi") || name == "π" || name == "M_PI" }

func isInfinity(name string) bool {
	return slices.Contains([]string{"inf", "infinity", "oo", "∞"}, strings.ToLower(name))
}

// element unrolls x[i, j], and Minibex's x(i, j).
func (r *reader) element(n *node) build.Term {
	name := r.name(n)
	s := r.symbols[name]
	switch {
	case s == nil:
		r.unknownName(n)
	case s.elements == nil:
		r.fail(n, name+" is one value and takes no index", "a product needs its sign: "+name+"*(...)")
	case r.format == Minibex && n.kind == nodeIndex:
		r.fail(n, "indices in square brackets are not supported", "write "+name+"(i), counting from 1")
	}
	at := make([]int64, len(n.args))
	for d, arg := range n.args {
		at[d] = r.whole(arg)
	}
	if r.format == Minibex {
		at = s.squeeze(at)
	}
	t, ok := s.elements[subscript(at)]
	if !ok {
		r.fail(n, fmt.Sprintf("there is no element %s%s", name, clip(subscript(at), quoteReach)), r.describe(name, s))
	}
	return t
}

// squeeze completes the single index of a matrix with one row or one column.
func (s *symbolEntry) squeeze(at []int64) []int64 {
	switch {
	case len(at) != 1 || len(s.hi) != 2:
		return at
	case s.hi[0] == 1:
		return []int64{1, at[0]}
	case s.hi[1] == 1:
		return []int64{at[0], 1}
	}
	return at
}

// describe says which elements an array has.
func (r *reader) describe(name string, s *symbolEntry) string {
	if len(s.elements) == 0 {
		return name + " is empty"
	}
	text := fmt.Sprintf("the elements lie between %s%s and %[1]s%[3]s", name, subscript(s.lo), subscript(s.hi))
	if r.format == Minibex {
		return strings.NewReplacer("[", "(", "]", ")").Replace(text)
	}
	return text
}

// bounds unrolls [lo, hi]. Nil stands for no bounds.
func (r *reader) bounds(n *node) (lo, hi expr.ID) {
	if n == nil {
		return expr.None, expr.None
	}
	if n.kind != nodeList || len(n.args) != 2 {
		r.refuseDecimalCommas(n.args)
		r.fail(n, "bounds are two numbers in square brackets", "write them as [0, 10]")
	}
	r.refuseMixedCommas(n.args)
	return r.bound(n.args[0], true), r.bound(n.args[1], false)
}

func (r *reader) bound(n *node, lower bool) expr.ID {
	inner, negative := n, false
	for inner.kind == nodeNegation || inner.kind == nodeGroup {
		negative = negative != (inner.kind == nodeNegation)
		inner = inner.args[0]
	}
	if name := r.name(inner); inner.kind != nodeName || !isInfinity(name) || r.symbols[name] != nil {
		return r.Node(r.number(n))
	}
	if negative != lower {
		r.fail(n, "this infinity has the wrong sign", "a lower bound may be minus infinity, and an upper bound plus infinity")
	}
	r.useBuiltin(inner)
	return expr.None
}

// addVariable declares one variable, or one element of an array of them.
func (r *reader) addVariable(n *node, s *symbolEntry, at []int64, kind expr.Kind, bounds *node) {
	v := expr.Variable{Name: r.name(n) + subscript(at), Kind: kind, Line: r.line(int(n.first))}
	v.Lo, v.Hi = r.bounds(bounds)
	t := r.Declare(v)
	if bounds != nil && len(r.Problem.Vars) <= build.MaxVariables {
		r.check(bounds)
	}
	r.store(n, s, at, t)
}
