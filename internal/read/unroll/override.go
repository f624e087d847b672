package unroll

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// override returns the values that text gives to the constant named by n.
func (r *Reader) override(n *syntax.Node, old []Entry, text string) []Entry {
	name := r.Name(n)
	for _, e := range old {
		if r.Varies(e.Term) || r.IsCondition(e.Term) {
			r.FailOn(n, fmt.Sprintf("cannot set %s: it is not a constant", name), "only a let that is a number, or a list of numbers, can be set")
		}
	}
	sub := New(r.ctx, scan.Decode("--set "+name, []byte(text)), scan.Cegio, Options{})
	sub.Builder, sub.data = r.Builder, r.data
	value := sub.WholeText()
	entries := sub.Values(value)
	if isArray(entries) != isArray(old) {
		sub.FailOn(value, fmt.Sprintf("cannot set %s: a number replaces a number, and a list replaces a list", name), "")
	}
	for _, e := range entries {
		sub.asNumber(value, e.Term)
	}
	return entries
}

// CheckOverridesUsed stops if a name to be set is no constant of the problem.
func (r *Reader) CheckOverridesUsed() {
	for _, name := range slices.Sorted(maps.Keys(r.opts.Set)) {
		switch s := r.Symbols[name]; {
		case s == nil:
			fix := ""
			if near := Nearest(name, slices.Sorted(maps.Keys(r.Symbols))); near != "" {
				fix = fmt.Sprintf("did you mean %s?", near)
			}
			r.FailFile(fmt.Sprintf("cannot set %s: the problem has no let of that name", scan.Clip(name, scan.QuoteReach)), fix)
		case s.Variable:
			r.FailToken(int(s.Token), fmt.Sprintf("cannot set %s: it is a variable, not a constant", name), "to pin it, make its bounds a let and set that")
		case s.function != nil:
			r.FailToken(int(s.Token), fmt.Sprintf("cannot set %s: it is a function", name), "")
		case !s.overridden:
			r.FailToken(int(s.Token), fmt.Sprintf("cannot set %s: it is defined element by element", name), "define it as a list: let w = [1, 2, 3]")
		}
	}
}
