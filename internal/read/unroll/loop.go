package unroll

import (
	"fmt"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
	"github.com/cegio/cegio/internal/read/syntax"
)

// index is the state of a running loop.
type index struct {
	Name        string // empty for a bare range
	Value, last int64
}

// Loop runs body for every combination of the heads' indices that passes the
// filters among them, until body returns false. It reports whether it ran to the end.
func (r *Reader) Loop(heads []*syntax.Node, body func() bool) bool {
	if len(heads) == 0 {
		return body()
	}
	head := heads[0]
	rest := func() bool { return r.Loop(heads[1:], body) }
	if len(heads) > scan.MaxNesting {
		r.FailOn(head, fmt.Sprintf("there are too many loops and filters: the limit is %d", scan.MaxNesting), "")
	}
	if head.Kind == syntax.Loop || head.Kind == syntax.Range {
		return r.Count(head, rest)
	}
	t := r.Term(head)
	if !r.IsCondition(t) {
		r.RefuseDecimalComma(int(head.Last) + 1)
	}
	c := r.asCondition(head, t)
	if holds, known := r.Truth(c); known {
		return !holds || rest()
	}
	truth := r.Rational(c)
	if r.Check(head); truth == nil {
		r.FailOn(head, "a filter must compare constants, such as indices, and be defined", "put a condition on variables into the body, with if(...)")
	}
	return truth.Sign() == 0 || rest()
}

// Count runs body for each value of one range.
func (r *Reader) Count(head *syntax.Node, body func() bool) bool {
	lo, hi := r.Whole(head.Args[0]), r.Whole(head.Args[1])
	var name string
	if head.Kind == syntax.Loop {
		name = r.Name(head)
		r.checkIndexName(head)
	}
	length := max(0, hi-lo+1)
	r.Charge(int(min(length, build.MaxWork+1)))
	r.Check(head)
	level, start := len(r.Indices), r.Load()
	r.Indices = append(r.Indices, index{Name: name, last: hi})
	defer func() { r.Indices = r.Indices[:level] }()
	for done := range length {
		r.forecast(head, start, done, length)
		r.Indices[level].Value = lo + done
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
func (r *Reader) forecast(head *syntax.Node, start float64, done, length int64) {
	const evidence, margin = 0.03, 32
	spent := r.Load() - start
	if done < 2 || spent < evidence {
		return
	}
	own := spent * float64(length) / float64(done)
	all := own
	for _, outer := range r.Indices[:len(r.Indices)-1] {
		all *= float64(outer.last - outer.Value + 1)
	}
	if start+own > 1 || all > margin {
		r.FailOn(head, fmt.Sprintf("the problem is too large: at this pace the loop passes the limit of %d steps or of %d different operations",
			build.MaxWork, build.MaxNodes), "")
	}
}

func (r *Reader) checkIndexName(head *syntax.Node) {
	name := r.Name(head)
	s := r.Symbols[name]
	if _, running := r.index(name); running || r.locals[name] != nil || s != nil && (s.Token < head.First || r.Dialect == scan.OptCE) {
		r.FailOn(head, fmt.Sprintf("the name %s is already in use", name), "give this index another name")
	}
}

func (r *Reader) index(name string) (int64, bool) {
	r.Charge(len(r.Indices) / 16)
	for _, i := range r.Indices {
		if i.Name == name {
			return i.Value, true
		}
	}
	return 0, false
}
