package unroll

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// Symbol is a declared name: one value, or an array, which may have holes.
type Symbol struct {
	Token      int32 // where it was first declared
	Variable   bool
	overridden bool
	value      *build.Term           // nil for an array, and while a variable's bounds are being read
	elements   map[string]build.Term // by the indices as they are printed: "[1,2]"
	lo, hi     []int64               // the extent of each index; empty for one value
}

// Subscript returns indices as they stand in an element's name.
func Subscript(at []int64) string {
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

// Introduce returns the entry for the name that n starts with. An array may be declared in parts.
func (r *Reader) Introduce(n *syntax.Node, array, variable bool) *Symbol {
	name := r.Name(n)
	if use := r.builtins[name]; use != nil {
		r.FailOn(use, fmt.Sprintf("%s is used here before line %d declares it", name, r.Line(int(n.First))), "move the declaration up, or choose another name")
	}
	if !scan.StartsName([]rune(name)[0]) || strings.Contains(name, ".") {
		r.FailOn(n, name+" cannot be declared", "choose another name")
	}
	s := r.Symbols[name]
	switch {
	case s == nil:
		s = &Symbol{Token: n.First, Variable: variable}
		if array {
			s.elements = make(map[string]build.Term)
		}
		r.Symbols[name] = s
	case !array || s.elements == nil || s.Variable != variable:
		r.FailOn(n, fmt.Sprintf("%s is already declared on line %d", name, r.Line(int(s.Token))), "choose another name")
	}
	return s
}

// Store gives a symbol, or its element at the indices, a value.
func (r *Reader) Store(n *syntax.Node, s *Symbol, at []int64, t build.Term) {
	const elementCost = 20 // in steps, for the memory that it keeps
	r.Charge(elementCost)
	r.Check(n)
	if s.elements == nil {
		s.value = new(t)
		return
	}
	key := Subscript(at)
	if len(s.elements) == 0 {
		s.lo, s.hi = slices.Clone(at), slices.Clone(at)
	}
	switch _, taken := s.elements[key]; {
	case taken:
		r.FailOn(n, r.Name(n)+key+" is already declared", "")
	case len(at) != len(s.lo):
		r.FailOn(n, fmt.Sprintf("the elements of %s do not all have the same number of indices", r.Name(n)), "")
	}
	for d, i := range at {
		s.lo[d], s.hi[d] = min(s.lo[d], i), max(s.hi[d], i)
	}
	s.elements[key] = t
}

// lookup unrolls a name that stands alone.
func (r *Reader) lookup(n *syntax.Node) build.Term {
	name := r.Name(n)
	if value, ok := r.index(name); ok {
		return build.Int(value)
	}
	if s := r.Symbols[name]; s != nil {
		if s.elements != nil {
			r.FailOn(n, name+" has several elements, and arithmetic on whole vectors is not supported", "pick one: "+r.describe(name, s))
		}
		if s.value == nil {
			r.FailOn(n, build.ErrBoundVaries.Error(), builderFix(build.ErrBoundVaries))
		}
		return *s.value
	}
	switch {
	case isPi(name):
		r.useBuiltin(n)
		return r.Pi()
	case name == "e" && r.Dialect == scan.Cegio:
		r.useBuiltin(n)
		return r.E()
	}
	r.unknownName(n)
	return build.Term{}
}

func (r *Reader) useBuiltin(n *syntax.Node) {
	if r.builtins[r.Name(n)] == nil {
		r.builtins[r.Name(n)] = n
	}
}

func isPi(name string) bool { return strings.EqualFold(name, "pi") || name == "π" || name == "M_PI" }

func isInfinity(name string) bool {
	return slices.Contains([]string{"inf", "infinity", "oo", "∞"}, strings.ToLower(name))
}

// element unrolls x[i, j], and Minibex's x(i, j).
func (r *Reader) element(n *syntax.Node) build.Term {
	name := r.Name(n)
	s := r.Symbols[name]
	switch {
	case s == nil:
		r.unknownName(n)
	case s.elements == nil:
		r.FailOn(n, name+" is one value and takes no index", "a product needs its sign: "+name+"*(...)")
	case r.Dialect == scan.Minibex && n.Kind == syntax.Index:
		r.FailOn(n, "indices in square brackets are not supported", "write "+name+"(i), counting from 1")
	}
	at := make([]int64, len(n.Args))
	for d, arg := range n.Args {
		at[d] = r.Whole(arg)
	}
	if r.Dialect == scan.Minibex {
		at = s.squeeze(at)
	}
	t, ok := s.elements[Subscript(at)]
	if !ok {
		r.FailOn(n, fmt.Sprintf("there is no element %s%s", name, scan.Clip(Subscript(at), scan.QuoteReach)), r.describe(name, s))
	}
	return t
}

// squeeze completes the single index of a matrix with one row or one column.
func (s *Symbol) squeeze(at []int64) []int64 {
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
func (r *Reader) describe(name string, s *Symbol) string {
	if len(s.elements) == 0 {
		return name + " is empty"
	}
	text := fmt.Sprintf("the elements lie between %s%s and %[1]s%[3]s", name, Subscript(s.lo), Subscript(s.hi))
	if r.Dialect == scan.Minibex {
		return strings.NewReplacer("[", "(", "]", ")").Replace(text)
	}
	return text
}

// Bounds unrolls [lo, hi]. Nil stands for no bounds.
func (r *Reader) Bounds(n *syntax.Node) (lo, hi expr.ID) {
	if n == nil {
		return expr.None, expr.None
	}
	if n.Kind != syntax.List || len(n.Args) != 2 {
		r.RefuseDecimalCommas(n.Args)
		r.FailOn(n, "bounds are two numbers in square brackets", "write them as [0, 10]")
	}
	r.RefuseMixedCommas(n.Args)
	return r.bound(n.Args[0], true), r.bound(n.Args[1], false)
}

func (r *Reader) bound(n *syntax.Node, lower bool) expr.ID {
	inner, negative := n, false
	for inner.Kind == syntax.Negation || inner.Kind == syntax.Group {
		negative = negative != (inner.Kind == syntax.Negation)
		inner = inner.Args[0]
	}
	if name := r.Name(inner); inner.Kind != syntax.Name || !isInfinity(name) || r.Symbols[name] != nil {
		return r.Node(r.Number(n))
	}
	if negative != lower {
		r.FailOn(n, "this infinity has the wrong sign", "a lower bound may be minus infinity, and an upper bound plus infinity")
	}
	r.useBuiltin(inner)
	return expr.None
}

// AddVariable declares one variable, or one element of an array of them.
func (r *Reader) AddVariable(n *syntax.Node, s *Symbol, at []int64, kind expr.Kind, bounds *syntax.Node) {
	v := expr.Variable{Name: r.Name(n) + Subscript(at), Kind: kind, Line: r.Line(int(n.First))}
	v.Lo, v.Hi = r.Bounds(bounds)
	t := r.Declare(v)
	if bounds != nil && len(r.Problem.Vars) <= build.MaxVariables {
		r.Check(bounds)
	}
	r.Store(n, s, at, t)
}
