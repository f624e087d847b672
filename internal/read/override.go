package read

import (
	"fmt"
	"maps"
	"slices"
)

// override returns the values that text gives to the constant named by n.
func (r *reader) override(n *node, old []entry, text string) []entry {
	name := r.name(n)
	for _, e := range old {
		if r.Varies(e.term) || r.IsCondition(e.term) {
			r.fail(n, fmt.Sprintf("cannot set %s: it is not a constant", name), "only a let that is a number, or a list of numbers, can be set")
		}
	}
	sub := newReader(r.ctx, decode("--set "+name, []byte(text)), Cegio)
	sub.Builder = r.Builder
	value := sub.wholeText()
	entries := sub.values(value)
	if isArray(entries) != isArray(old) {
		sub.fail(value, fmt.Sprintf("cannot set %s: a number replaces a number, and a list replaces a list", name), "")
	}
	for _, e := range entries {
		sub.asNumber(value, e.term)
	}
	return entries
}

// checkOverridesUsed stops if a name to be set is no constant of the problem.
func (r *reader) checkOverridesUsed() {
	for _, name := range slices.Sorted(maps.Keys(r.overrides)) {
		switch s := r.symbols[name]; {
		case s == nil:
			fix := ""
			if near := nearest(name, slices.Sorted(maps.Keys(r.symbols))); near != "" {
				fix = fmt.Sprintf("did you mean %s?", near)
			}
			r.failFile(fmt.Sprintf("cannot set %s: the problem has no let of that name", clip(name, quoteReach)), fix)
		case s.variable:
			r.failToken(int(s.token), fmt.Sprintf("cannot set %s: it is a variable, not a constant", name), "to pin it, make its bounds a let and set that")
		case !s.overridden:
			r.failToken(int(s.token), fmt.Sprintf("cannot set %s: it is defined element by element", name), "define it as a list: let w = [1, 2, 3]")
		}
	}
}
