package unroll

import (
	"fmt"
	"slices"

	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/syntax"
)

// Arrays may use each other's elements in any order that has no circle. An
// element is unrolled where it is declared, if all that it uses is there.
// Otherwise it waits until something uses it, or until the end of the file.

// postponed is an element that waits.
type postponed struct {
	name    string
	value   *syntax.Node
	indices []index // the loops of its declaration
	record  Namer
	running bool
}

// tooEarly unwinds the unrolling of an element that must wait.
type tooEarly struct{}

func (r *Reader) postponeIfTrying() {
	if r.trying {
		panic(tooEarly{})
	}
}

// DefineElement gives an element of the array that n declares its value, now or later.
func (r *Reader) DefineElement(n *syntax.Node, s *Symbol, at []int64, value *syntax.Node, record Namer) {
	name := r.Name(n) + Subscript(at)
	if t, ok := r.try(value); ok {
		r.Store(n, s, at, record(name, t))
		return
	}
	c := r.addCell(n, s.array, at)
	c.waits = &postponed{name: name, value: value, indices: slices.Clone(r.Indices), record: record}
	r.waiting = append(r.waiting, c)
}

// try unrolls a tree, unless it needs an element that is not there yet.
func (r *Reader) try(n *syntax.Node) (t build.Term, ok bool) {
	depth := r.depth
	defer func() {
		r.trying, r.depth = false, depth
		if cause := recover(); cause != nil && cause != (tooEarly{}) {
			panic(cause)
		}
	}()
	r.trying = true
	return r.Term(n), true
}

// valueOf returns the value of an element, which the tree n uses.
func (r *Reader) valueOf(n *syntax.Node, c *cell) build.Term {
	w := c.waits
	if w == nil {
		return c.Term
	}
	if r.postponeIfTrying(); w.running {
		r.FailOn(n, fmt.Sprintf("%s depends on itself", w.name),
			"break the circle with a starting value, or make it a variable and state the equation as a constraint")
	}
	w.running = true
	defer r.enter(nil, w.indices)()
	c.Term, c.waits = w.record(w.name, r.Term(w.value)), nil
	return c.Term
}

// Finish unrolls the elements that still wait.
func (r *Reader) Finish() {
	for _, c := range r.waiting {
		if c.waits != nil {
			r.valueOf(c.waits.value, c)
		}
	}
	r.waiting = nil
}
