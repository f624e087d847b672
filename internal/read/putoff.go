package read

import "iter"

// A whole tree for a very long expression would take more memory than its
// graph. So the late, small parts of one are parsed for their faults, dropped,
// and parsed again one at a time as they are unrolled.

// longChain is the number of tokens past which an expression's parts are put
// off. A part of that many tokens is kept, so nothing is put off a second time.
const longChain = 1000

// mayPutOff reports whether to drop the tree of an operand or an item.
func (p *parser) mayPutOff(n *node) bool {
	return int(n.first)-p.outermost >= longChain && n.last-n.first < longChain
}

// operands yields the operands of a chain, and parses again those that were put off.
func (r *reader) operands(args []*node, operand func(*parser) *node) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for _, arg := range args {
			for at := arg.first; at <= arg.last; {
				n := arg
				if arg.kind == nodeRun {
					n = r.parseAt(at, operand)
					n.op = r.kindAt(int(at) - 1)
				}
				if !yield(n) {
					return
				}
				at = n.last + 2 // past the operator
			}
		}
	}
}

// parseAt parses from an earlier token, and keeps the parser's place.
func (r *reader) parseAt(first int32, parse func(*parser) *node) *node {
	const tokensPerStep = 8 // a loop may parse the same part many times
	next, outermost := r.next, r.outermost
	r.next, r.outermost = int(first), int(first)
	n := parse(r.parser)
	r.next, r.outermost = next, outermost
	r.Charge(int(n.last-n.first) / tokensPerStep)
	return n
}
