package unroll

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// Symbol is a declared name: one value, an array or a function.
type Symbol struct {
	Token      int32 // where it was first declared
	Variable   bool
	overridden bool
	value      *build.Term // nil while a variable's bounds are being read
	array      *array
	function   *Function
}

// symbol returns what a name stands for here, or nil if that is nothing or a loop's index.
func (r *Reader) symbol(name string) *Symbol {
	if _, running := r.index(name); running {
		return nil
	}
	return cmp.Or(r.locals[name], r.Symbols[name])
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
func (r *Reader) Introduce(n *syntax.Node, indexed, variable bool) *Symbol {
	name := r.Name(n)
	if use := r.builtins[name]; use != nil {
		r.refuseEarlyUse(use, n.First)
	}
	r.checkDeclarable(n)
	s := r.Symbols[name]
	switch {
	case s == nil:
		s = &Symbol{Token: n.First, Variable: variable}
		if indexed {
			s.array = new(array)
		}
		r.Symbols[name] = s
	case !indexed || s.array == nil || s.Variable != variable:
		r.FailOn(n, fmt.Sprintf("%s is already declared on line %d", name, r.Line(int(s.Token))), "choose another name")
	}
	return s
}

func (r *Reader) checkDeclarable(n *syntax.Node) {
	if name := r.Name(n); !scan.StartsName([]rune(name)[0]) || strings.Contains(name, ".") {
		r.FailOn(n, name+" cannot be declared", "choose another name")
	}
}

func (r *Reader) refuseEarlyUse(use *syntax.Node, declared int32) {
	r.FailOn(use, fmt.Sprintf("%s is used here before line %d declares it", r.Name(use), r.Line(int(declared))), "move the declaration up, or choose another name")
}

// Store gives a symbol, or its element at the indices, a value.
func (r *Reader) Store(n *syntax.Node, s *Symbol, at []int64, t build.Term) {
	if s.array != nil {
		r.addCell(n, s.array, at).Term = t
		return
	}
	r.Charge(elementCost)
	r.Check(n)
	s.value = new(t)
}

// lookup unrolls a name that stands alone.
func (r *Reader) lookup(n *syntax.Node) build.Term {
	name := r.Name(n)
	if value, ok := r.index(name); ok {
		return build.Int(value)
	}
	if s := r.symbol(name); s != nil {
		switch {
		case s.function != nil:
			r.FailOn(n, name+" is a function", "write "+name+"(...)")
		case s.array != nil:
			r.FailOn(n, name+" has several elements, and arithmetic on whole vectors is not supported", "pick one: "+r.describe(name, s.array))
		case s.value == nil:
			r.FailOn(n, build.ErrBoundVaries.Error(), builderFix(build.ErrBoundVaries))
		case s.Token > n.First && r.Dialect != scan.OptCE: // in a function, or in an element that was put off
			r.refuseEarlyUse(n, s.Token)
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
