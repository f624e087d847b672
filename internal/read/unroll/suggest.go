package unroll

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

func (r *Reader) unknownName(n *syntax.Node) {
	r.FailOn(n, "unknown name "+r.Name(n), r.nameFix(r.Name(n)))
}

func (r *Reader) nameFix(name string) string {
	if isInfinity(name) {
		return "infinity can only be a variable's bound"
	}
	if r.IsFunction(name) {
		return fmt.Sprintf("%s is a function: write %[1]s(...)", name)
	}
	for i := range name {
		if left, right := name[:i], name[i:]; r.Known(left) && r.Known(right) {
			return fmt.Sprintf("a product needs its sign: %s*%s", left, right)
		} else if s := r.Symbols[left]; s != nil && s.array != nil && scan.Span(right, scan.IsDigit) == len(right) && r.Dialect == scan.Cegio {
			return fmt.Sprintf("did you mean %s[%s]?", left, right)
		}
	}
	if near := Nearest(name, slices.Sorted(maps.Keys(r.Symbols))); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	switch r.Dialect {
	case scan.Minibex:
		return "declare it under Constants or Variables"
	case scan.OptCE:
		return "the variables are x1, x2 and so on"
	}
	return fmt.Sprintf("declare it on an earlier line: var %s in [0, 1], or let %[1]s = ...", name)
}

// Known reports whether a name has a meaning here.
func (r *Reader) Known(name string) bool {
	_, running := r.index(name)
	return running || r.symbol(name) != nil || isPi(name)
}

func (r *Reader) unknownFunction(n *syntax.Node) {
	name := r.Name(n)
	if s := r.Symbols[name]; s != nil && s.array != nil {
		r.FailOn(n, name+" is not a function", "indices go in square brackets: "+name+"[...]")
	}
	if r.Known(name) {
		r.FailOn(n, name+" is not a function", "a product needs its sign: "+name+"*(...)")
	}
	if fix := formula(r.LowerName(n)); fix != "" {
		r.FailOn(n, "the function "+name+" is not supported", "write "+fix)
	}
	names := helperNames()
	for _, f := range funcs.All() {
		names = append(names, f.Name())
	}
	for _, f := range operations() {
		names = append(names, f.name)
	}
	for _, own := range slices.Sorted(maps.Keys(r.Symbols)) {
		if r.Symbols[own].function != nil {
			names = append(names, own)
		}
	}
	if near := Nearest(name, names); near != "" && r.Dialect != scan.Minibex {
		r.FailOn(n, "unknown function "+name, fmt.Sprintf("did you mean %s?", near))
	}
	r.FailOn(n, "the function "+name+" is not supported", "the functions are "+strings.Join(names, ", "))
}

// formula spells out a well-known function that the formats lack, or returns "".
func formula(name string) string {
	return map[string]string{
		"exp2":   "2^x",
		"cot":    "cos(x)/sin(x)",
		"length": "len(w)",
		"size":   "len(w)",
		"mean":   "sum(w)/len(w)",
		"clip":   "clamp(x, lo, hi)",
		"xor":    "bitxor(a, b)",
		"forall": "all(i in 1..n, ...)",
		"exists": "any(i in 1..n, ...)",
		"cosine": "cos(x)",
		"erfc":   "1 - erf(x)",
		"chi":    "if(a <= 0, b, c)",
	}[name]
}

// Nearest returns the first candidate that is the fewest slips of the finger away from name, or "".
func Nearest(name string, candidates []string) string {
	const longest = 32 // comparing takes quadratic time
	want := []rune(strings.ToLower(name))
	best, least := "", min(len(want)/3, 2)+1
	for _, c := range candidates {
		have := []rune(strings.ToLower(c))
		if len(want) > longest || max(len(want)-len(have), len(have)-len(want)) >= least {
			continue
		}
		if d := editDistance(want, have); d < least {
			best, least = c, d
		}
	}
	return best
}

// editDistance counts the insertions, deletions, changes and swaps of neighbours from a to b.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(old[j], old[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
