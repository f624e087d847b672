package syntax

// A whole tree for a very long expression would take more memory than its
// graph. So the late, small parts of one are parsed for their faults, dropped,
// and parsed again one at a time as they are unrolled.

// LongChain is the number of tokens past which an expression's parts are put
// off. A part of that many tokens is kept, so nothing is put off a second time.
const LongChain = 1000

// mayPutOff reports whether to drop the tree of an operand or an item.
func (p *Parser) mayPutOff(n *Node) bool {
	return int(n.First)-p.Outermost >= LongChain && n.Last-n.First < LongChain
}
