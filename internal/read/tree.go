package read

import (
	"fmt"
	"strings"
)

type nodeKind uint8

const (
	nodeNumber   nodeKind = iota
	nodeName              // a name alone
	nodeCall              // name(args)
	nodeIndex             // name[args]
	nodeGroup             // (arg)
	nodeList              // [args]
	nodeVector            // (args) in Minibex, parted by commas or semicolons
	nodeRange             // arg..arg
	nodeLoop              // name in arg..arg
	nodeNegation          // -arg
	nodePower             // arg^arg
	nodeProduct           // a chain of * and /
	nodeSum               // a chain of + and -
	nodeCompare           // a chain of comparisons
	nodeNot
	nodeAnd
	nodeOr
	nodeRun    // operands of a chain, late in a long expression, without their trees
	nodePutOff // an item late in a long expression, without its tree
)

// node is a parsed expression. Chains are flat, so only brackets, signs and powers make a tree deep.
type node struct {
	kind        nodeKind
	op          tokenKind // the operator before this node, in its parent's chain
	first, last int32     // its tokens
	args        []*node
}

// tree returns a node that reaches from token first to the last one read.
func (p *parser) tree(kind nodeKind, first int, args ...*node) *node {
	return &node{kind: kind, first: int32(first), last: int32(p.next - 1), args: args}
}

// wholeText parses a source that is one expression.
func (p *parser) wholeText() *node {
	n := p.expression()
	p.accept(tokNewline)
	if p.peek() != tokEOF {
		p.unexpected("the end of the value")
	}
	return n
}

func (p *parser) expression() *node {
	if p.nesting == 0 {
		p.outermost = p.next
	}
	return p.chain(nodeOr, (*parser).conjunction, func(k tokenKind) bool { return k == tokOr })
}

func (p *parser) conjunction() *node {
	return p.chain(nodeAnd, (*parser).denial, func(k tokenKind) bool { return k == tokAnd })
}

func (p *parser) denial() *node {
	first := p.next
	if p.accept(tokNot) {
		return p.tree(nodeNot, first, p.nested((*parser).denial))
	}
	return p.chain(nodeCompare, (*parser).sum, tokenKind.isComparison)
}

func (p *parser) sum() *node {
	return p.chain(nodeSum, (*parser).product, func(k tokenKind) bool { return k == tokPlus || k == tokMinus })
}

func (p *parser) product() *node {
	return p.chain(nodeProduct, (*parser).signed, func(k tokenKind) bool { return k == tokTimes || k == tokSlash })
}

func (p *parser) chain(kind nodeKind, operand func(*parser) *node, joins func(tokenKind) bool) *node {
	first := p.next
	head := operand(p)
	if !joins(p.peek()) {
		return head
	}
	args := []*node{head}
	for op := p.peek(); joins(op); op = p.peek() {
		p.next++
		arg := operand(p)
		arg.op = op
		switch tail := args[len(args)-1]; {
		case kind == nodeCompare || !p.mayPutOff(arg):
			args = append(args, arg)
		case tail.kind == nodeRun:
			tail.last = arg.last
		default:
			args = append(args, p.tree(nodeRun, int(arg.first)))
		}
	}
	return p.tree(kind, first, args...)
}

func (p *parser) nested(parse func(*parser) *node) *node {
	p.deepen()
	n := parse(p)
	p.nesting--
	return n
}

func (p *parser) deepen() {
	if p.nesting++; p.nesting > maxNesting {
		p.failToken(p.next, fmt.Sprintf("this nests too deeply: the limit is %d", maxNesting), "name the inner parts with let")
	}
}

func (p *parser) signed() *node {
	first := p.next
	var kind nodeKind
	switch p.peek() {
	case tokMinus:
		kind = nodeNegation
	case tokPlus:
		kind = nodeGroup
	case tokBang:
		kind = nodeNot
	default:
		return p.power()
	}
	p.next++
	n := p.tree(kind, first, p.nested((*parser).signed))
	if p.format == Minibex {
		p.refuseWideSign(n)
	}
	return n
}

// refuseWideSign stops at a/-b*c, a^-b*c and a^-b^c, in which Ibex lets the
// sign reach over all that follows and a reader does not expect it to.
func (p *parser) refuseWideSign(n *node) {
	before := p.kindAt(int(n.first) - 1)
	followed := p.peek() == tokTimes || p.peek() == tokSlash
	if followed && (before == tokSlash || before == tokCaret) || before == tokCaret && n.args[0].kind == nodePower {
		p.fail(n, "it is unclear how far this sign reaches: Ibex applies it to the whole product after it",
			"put brackets round the signed part, as in x^(-2)*y")
	}
}

func (p *parser) power() *node {
	first, nesting := p.next, p.nesting
	n := p.primary()
	if p.accept(tokSuperscript) {
		n = p.tree(nodePower, first, n, p.tree(nodeNumber, p.next-1))
		if p.peek() == tokCaret || p.format == Minibex && p.kindAt(first-1) == tokCaret {
			p.fail(n, "it is unclear which power comes first", "add brackets, as in (x²)^3")
		}
	}
	for p.accept(tokCaret) {
		p.deepen()
		n = p.tree(nodePower, first, n, p.exponent())
	}
	p.nesting = nesting
	return n
}

// exponent takes in the powers that follow, except in Minibex, where ^ groups to the left.
func (p *parser) exponent() *node {
	if p.format == Minibex && p.peek() != tokMinus && p.peek() != tokPlus {
		return p.primary()
	}
	return p.signed()
}

func (p *parser) primary() *node {
	first := p.next
	switch {
	case p.accept(tokNumber):
		p.refuseRaisedPoint(p.next)
		return p.tree(nodeNumber, first)
	case p.accept(tokOpenSquare):
		return p.tree(nodeList, first, p.items(tokCloseSquare)...)
	case p.accept(tokOpen):
		return p.group(first)
	case p.peek() != tokName:
		p.unexpected("a number, a name or (")
	case p.kindAt(first+1) == tokOpen:
		p.next += 2
		return p.tree(nodeCall, first, p.items(tokClose)...)
	}
	return p.indexedName()
}

// indexedName parses x, x[i, j] or x[i][j].
func (p *parser) indexedName() *node {
	first := p.next
	p.expect(tokName, "a name")
	kind := nodeName
	var indices []*node
	for p.accept(tokOpenSquare) {
		if p.peek() == tokCloseSquare {
			p.unexpected("an index")
		}
		kind, indices = nodeIndex, append(indices, p.items(tokCloseSquare)...)
	}
	return p.tree(kind, first, indices...)
}

func (p *parser) group(first int) *node {
	kind, args := nodeGroup, []*node{p.nested((*parser).expression)}
	separator := p.peek()
	for p.format == Minibex && (separator == tokComma || separator == tokSemicolon) && p.accept(separator) {
		kind, args = nodeVector, append(args, p.nested((*parser).expression))
	}
	if p.peek() != tokClose {
		p.refuseDecimalCommas(args)
	}
	p.close(first, tokClose, ")")
	return p.tree(kind, first, args...)
}

// items parses what stands between brackets, of which the first has been read.
func (p *parser) items(closer tokenKind) []*node {
	open := p.next - 1
	var items []*node
	for p.peek() != closer {
		if len(items) == maxItems {
			p.failToken(p.next, fmt.Sprintf("there are too many items in these brackets: the limit is %d", maxItems), "")
		}
		item := p.nested((*parser).item)
		arithmetic := item.kind == nodeSum || item.kind == nodeProduct || item.kind == nodePower || item.kind == nodeCall
		if arithmetic && p.mayPutOff(item) {
			item.kind, item.args = nodePutOff, nil
		}
		items = append(items, item)
		if !p.accept(tokComma) {
			break
		}
	}
	if p.peek() == tokSemicolon {
		p.refuseDecimalCommas(items)
	}
	if closer == tokClose {
		p.close(open, closer, "a comma or )")
	} else {
		p.close(open, closer, "a comma or ]")
	}
	return items
}

func (p *parser) close(open int, closer tokenKind, wanted string) {
	if p.accept(closer) {
		return
	}
	if p.peek() == tokEOF || statementOf(p.word()) != noStatement && p.line(p.next) > p.line(p.next-1) {
		p.failToken(open, "this bracket is never closed", "add the closing bracket")
	}
	p.unexpected(wanted)
}

// item parses an expression, a range, or an index with its range.
func (p *parser) item() *node {
	first := p.next
	binds, dots := tokIn, tokDots
	if p.format == Minibex {
		binds, dots = tokEqual, tokColon
	}
	if p.peek() == tokName && p.kindAt(first+1) == binds {
		p.next += 2
		lo := p.sum()
		if !p.accept(dots) {
			p.unexpected("a range such as 1" + rangeSign(p.format) + "10")
		}
		return p.tree(nodeLoop, first, lo, p.sum())
	}
	n := p.expression()
	if p.accept(dots) {
		return p.tree(nodeRange, first, n, p.sum())
	}
	return n
}

func rangeSign(format Format) string {
	if format == Minibex {
		return ":"
	}
	return ".."
}

// lowerName returns the name that a tree starts with, in lower case.
func (p *parser) lowerName(n *node) string { return strings.ToLower(p.name(n)) }
