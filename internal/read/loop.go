package read

import (
	"fmt"

	"github.com/cegio/cegio/internal/read/build"
)

// index is the state of a running loop.
type index struct {
	name        string // empty for a bare range
	value, last int64
}

// loop runs body for every combination of the heads' indices that passes the
// filters among them, until body returns false. It reports whether it ran to the end.
func (r *reader) loop(heads []*node, body func() bool) bool {
	if len(heads) == 0 {
		return body()
	}
	head := heads[0]
	rest := func() bool { return r.loop(heads[1:], body) }
	if len(heads) > maxNesting {
		r.fail(head, fmt.Sprintf("there are too many loops and filters: the limit is %d", maxNesting), "")
	}
	if head.kind == nodeLoop || head.kind == nodeRange {
		return r.count(head, rest)
	}
	t := r.term(head)
	if !r.IsCondition(t) {
		r.refuseDecimalComma(int(head.last) + 1)
	}
	c := r.asCondition(head, t)
	if holds, known := r.Truth(c); known {
		return !holds || rest()
	}
	truth := r.rational(c)
	if r.check(head); truth == nil {
		r.fail(head, "a filter must compare constants, such as indices, and be defined", "put a condition on variables into the body, with if(...)")
	}
	return truth.Sign() == 0 || rest()
}

// count runs body for each value of one range.
func (r *reader) count(head *node, body func() bool) bool {
	lo, hi := r.whole(head.args[0]), r.whole(head.args[1])
	var name string
	if head.kind == nodeLoop {
		name = r.name(head)
		r.checkIndexName(head)
	}
	length := max(0, hi-lo+1)
	r.Charge(int(min(length, build.MaxWork+1)))
	r.check(head)
	level, start := len(r.indices), r.Load()
	r.indices = append(r.indices, index{name: name, last: hi})
	defer func() { r.indices = r.indices[:level] }()
	for done := range length {
		r.forecast(head, start, done, length)
		r.indices[level].value = lo + done
		if !body() {
			return false
		}
	}
	return true
}

// forecast refuses the innermost loop if its pace so far would take it past the
// limits, before it fills the memory. The outer loops' rounds count too, with a
// margin, as theirs often grow shorter: four nested triangular loops take 1/24
// of what their first rounds suggest.
func (r *reader) forecast(head *node, start float64, done, length int64) {
	const evidence, margin = 0.03, 32
	spent := r.Load() - start
	if done < 2 || spent < evidence {
		return
	}
	own := spent * float64(length) / float64(done)
	all := own
	for _, outer := range r.indices[:len(r.indices)-1] {
		all *= float64(outer.last - outer.value + 1)
	}
	if start+own > 1 || all > margin {
		r.fail(head, fmt.Sprintf("the problem is too large: at this pace the loop passes the limit of %d steps or of %d different operations",
			build.MaxWork, build.MaxNodes), "")
	}
}

func (r *reader) checkIndexName(head *node) {
	name := r.name(head)
	if _, running := r.index(name); running || r.symbols[name] != nil {
		r.fail(head, fmt.Sprintf("the name %s is already in use", name), "give this index another name")
	}
}

func (r *reader) index(name string) (int64, bool) {
	r.Charge(len(r.indices) / 16)
	for _, i := range r.indices {
		if i.name == name {
			return i.value, true
		}
	}
	return 0, false
}
