package syntax

import (
	"fmt"
	"strings"

	"github.com/cegio/cegio/internal/read/scan"
)

// Kind says what a node is.
type Kind uint8

// The kinds of node.
const (
	Number   Kind = iota
	Name          // a name alone
	Call          // name(args)
	Index         // name[args]
	Group         // (arg)
	List          // [args]
	Set           // {args}
	Pick          // a list or a call, which is the first of the args, and indices after it
	Quoted        // "text"
	Vector        // (args) in Minibex, parted by commas or semicolons
	Range         // arg..arg
	Loop          // name in arg..arg
	Negation      // -arg
	Power         // arg^arg
	Product       // a chain of * and /
	Sum           // a chain of + and -
	Compare       // a chain of comparisons
	Not
	And
	Or
	Run    // operands of a chain, late in a long expression, without their trees
	PutOff // an item late in a long expression, without its tree
)

// Node is a parsed expression. Chains are flat, so only brackets, signs and powers make a tree deep.
type Node struct {
	Kind        Kind
	Op          scan.Kind // the operator before this node, in its parent's chain
	First, Last int32     // its tokens
	Args        []*Node
}

// Tree returns a node that reaches from token first to the last one read.
func (p *Parser) Tree(kind Kind, first int, args ...*Node) *Node {
	return &Node{Kind: kind, First: int32(first), Last: int32(p.Next - 1), Args: args}
}

// WholeText parses a source that is one expression.
func (p *Parser) WholeText() *Node {
	n := p.Expression()
	p.Accept(scan.Newline)
	if p.Peek() != scan.EOF {
		p.Unexpected("the end of the value")
	}
	return n
}

// Expression parses a whole formula: conjunctions, joined by or.
func (p *Parser) Expression() *Node {
	if p.Nesting == 0 {
		p.Outermost = p.Next
	}
	return p.chain(Or, (*Parser).Conjunction, func(k scan.Kind) bool { return k == scan.Or })
}

// Conjunction parses denials, joined by and.
func (p *Parser) Conjunction() *Node {
	return p.chain(And, (*Parser).Denial, func(k scan.Kind) bool { return k == scan.And })
}

// Denial parses a chain of comparisons, perhaps after a not.
func (p *Parser) Denial() *Node {
	first := p.Next
	if p.Accept(scan.Not) {
		return p.Tree(Not, first, p.nested((*Parser).Denial))
	}
	return p.chain(Compare, (*Parser).ParseSum, scan.Kind.IsComparison)
}

// ParseSum parses products, joined by + and -.
func (p *Parser) ParseSum() *Node {
	return p.chain(Sum, (*Parser).ParseProduct, func(k scan.Kind) bool { return k == scan.Plus || k == scan.Minus })
}

// ParseProduct parses signed powers, joined by * and /.
func (p *Parser) ParseProduct() *Node {
	return p.chain(Product, (*Parser).Signed, func(k scan.Kind) bool { return k == scan.Times || k == scan.Slash })
}

func (p *Parser) chain(kind Kind, operand func(*Parser) *Node, joins func(scan.Kind) bool) *Node {
	first := p.Next
	head := operand(p)
	if !joins(p.Peek()) {
		return head
	}
	args := []*Node{head}
	for op := p.Peek(); joins(op); op = p.Peek() {
		p.Next++
		arg := operand(p)
		arg.Op = op
		switch tail := args[len(args)-1]; {
		case kind == Compare || !p.mayPutOff(arg):
			args = append(args, arg)
		case tail.Kind == Run:
			tail.Last = arg.Last
		default:
			args = append(args, p.Tree(Run, int(arg.First)))
		}
	}
	return p.Tree(kind, first, args...)
}

func (p *Parser) nested(parse func(*Parser) *Node) *Node {
	p.Deepen()
	n := parse(p)
	p.Nesting--
	return n
}

// Deepen counts one more level of Nesting, which the caller takes back.
func (p *Parser) Deepen() {
	if p.Nesting++; p.Nesting > scan.MaxNesting {
		p.FailToken(p.Next, fmt.Sprintf("this nests too deeply: the limit is %d", scan.MaxNesting), "name the inner parts with let")
	}
}

// Signed parses a power, perhaps after signs.
func (p *Parser) Signed() *Node {
	first := p.Next
	var kind Kind
	switch p.Peek() {
	case scan.Minus:
		kind = Negation
	case scan.Plus:
		kind = Group
	case scan.Bang:
		kind = Not
	default:
		return p.power()
	}
	p.Next++
	n := p.Tree(kind, first, p.nested((*Parser).Signed))
	if p.Dialect == scan.Minibex {
		p.refuseWideSign(n)
	}
	return n
}

// refuseWideSign stops at a/-b*c, a^-b*c and a^-b^c, in which Ibex lets the
// sign reach over all that follows and a reader does not expect it to.
func (p *Parser) refuseWideSign(n *Node) {
	before := p.KindAt(int(n.First) - 1)
	followed := p.Peek() == scan.Times || p.Peek() == scan.Slash
	if followed && (before == scan.Slash || before == scan.Caret) || before == scan.Caret && n.Args[0].Kind == Power {
		p.FailOn(n, "it is unclear how far this sign reaches: Ibex applies it to the whole product after it",
			"put brackets round the signed part, as in x^(-2)*y")
	}
}

func (p *Parser) power() *Node {
	first, nesting := p.Next, p.Nesting
	n := p.Primary()
	if p.Accept(scan.Superscript) {
		n = p.Tree(Power, first, n, p.Tree(Number, p.Next-1))
		if p.Peek() == scan.Caret || p.Dialect == scan.Minibex && p.KindAt(first-1) == scan.Caret {
			p.FailOn(n, "it is unclear which power comes first", "add brackets, as in (x²)^3")
		}
	}
	for p.Accept(scan.Caret) {
		p.Deepen()
		n = p.Tree(Power, first, n, p.exponent())
	}
	p.Nesting = nesting
	return n
}

// exponent takes in the powers that follow, except in Minibex, where ^ groups to the left.
func (p *Parser) exponent() *Node {
	if p.Dialect == scan.Minibex && p.Peek() != scan.Minus && p.Peek() != scan.Plus {
		return p.Primary()
	}
	return p.Signed()
}

// Primary parses a number, a name, a call or something in brackets.
func (p *Parser) Primary() *Node {
	first := p.Next
	switch {
	case p.Accept(scan.Number):
		p.refuseRaisedPoint(p.Next)
		return p.Tree(Number, first)
	case p.Accept(scan.OpenSquare):
		return p.picks(p.Tree(List, first, p.items(scan.CloseSquare)...))
	case p.Accept(scan.OpenCurly):
		return p.Tree(Set, first, p.items(scan.CloseCurly)...)
	case p.Accept(scan.Quoted):
		return p.Tree(Quoted, first)
	case p.Accept(scan.Open):
		return p.group(first)
	case p.Peek() != scan.Name:
		p.Unexpected("a number, a name or (")
	case p.KindAt(first+1) == scan.Open:
		p.Next += 2
		return p.picks(p.Tree(Call, first, p.items(scan.Close)...))
	}
	return p.IndexedName()
}

// picks parses the indices after a list or a call, as in [4, 2, 7][i], or Minibex's m(1)(2).
func (p *Parser) picks(n *Node) *Node {
	opener, closer := scan.OpenSquare, scan.CloseSquare
	if p.Dialect == scan.Minibex {
		opener, closer = scan.Open, scan.Close
	}
	if p.Peek() != opener {
		return n
	}
	args := []*Node{n}
	for p.Accept(opener) {
		if p.Peek() == closer {
			p.Unexpected("an index")
		}
		args = append(args, p.items(closer)...)
	}
	return p.Tree(Pick, int(n.First), args...)
}

// IndexedName parses x, x[i, j] or x[i][j].
func (p *Parser) IndexedName() *Node {
	first := p.Next
	p.Expect(scan.Name, "a name")
	kind := Name
	var indices []*Node
	for p.Accept(scan.OpenSquare) {
		if p.Peek() == scan.CloseSquare {
			p.Unexpected("an index")
		}
		kind, indices = Index, append(indices, p.items(scan.CloseSquare)...)
	}
	return p.Tree(kind, first, indices...)
}

func (p *Parser) group(first int) *Node {
	kind, args := Group, []*Node{p.nested((*Parser).Expression)}
	separator := p.Peek()
	for p.Dialect == scan.Minibex && (separator == scan.Comma || separator == scan.Semicolon) && p.Accept(separator) {
		kind, args = Vector, append(args, p.nested((*Parser).Expression))
	}
	if p.Peek() != scan.Close {
		p.RefuseDecimalCommas(args)
	}
	p.close(first, scan.Close, ")")
	return p.Tree(kind, first, args...)
}

// items parses what stands between brackets, of which the first has been read.
func (p *Parser) items(closer scan.Kind) []*Node {
	open := p.Next - 1
	var items []*Node
	for p.Peek() != closer {
		if len(items) == scan.MaxItems {
			p.FailToken(p.Next, fmt.Sprintf("there are too many items in these brackets: the limit is %d", scan.MaxItems), "")
		}
		item := p.nested((*Parser).Item)
		arithmetic := item.Kind == Sum || item.Kind == Product || item.Kind == Power || item.Kind == Call
		if arithmetic && p.mayPutOff(item) && p.LowerName(item) != "csv" { // which is a list
			item.Kind, item.Args = PutOff, nil
		}
		items = append(items, item)
		if !p.Accept(scan.Comma) {
			break
		}
	}
	if p.Peek() == scan.Semicolon {
		p.RefuseDecimalCommas(items)
	}
	switch closer {
	case scan.Close:
		p.close(open, closer, "a comma or )")
	case scan.CloseSquare:
		p.close(open, closer, "a comma or ]")
	default:
		p.close(open, closer, "a comma or }")
	}
	return items
}

func (p *Parser) close(open int, closer scan.Kind, wanted string) {
	if p.Accept(closer) {
		return
	}
	if p.Peek() == scan.EOF || StatementOf(p.Word()) != NoStatement && p.Line(p.Next) > p.Line(p.Next-1) {
		p.FailToken(open, "this bracket is never closed", "add the closing bracket")
	}
	p.Unexpected(wanted)
}

// Item parses an expression, a range, or an index with its range.
func (p *Parser) Item() *Node {
	first := p.Next
	binds, dots := scan.In, scan.Dots
	if p.Dialect == scan.Minibex {
		binds, dots = scan.Equal, scan.Colon
	}
	if p.Peek() == scan.Name && p.KindAt(first+1) == binds {
		p.Next += 2
		lo := p.ParseSum()
		if !p.Accept(dots) {
			if p.Dialect == scan.Cegio && (lo.Kind == Name || lo.Kind == List || lo.Kind == Set) {
				p.FailOn(lo, "a loop runs over a range of whole numbers, such as 1..10", "to visit a list w, write i in 1..len(w) and use w[i]")
			}
			p.Unexpected("a range such as 1" + rangeSign(p.Dialect) + "10")
		}
		return p.Tree(Loop, first, lo, p.ParseSum())
	}
	n := p.Expression()
	if p.Accept(dots) {
		return p.Tree(Range, first, n, p.ParseSum())
	}
	return n
}

func rangeSign(dialect scan.Dialect) string {
	if dialect == scan.Minibex {
		return ":"
	}
	return ".."
}

// LowerName returns the name that a tree starts with, in lower case.
func (p *Parser) LowerName(n *Node) string { return strings.ToLower(p.Name(n)) }
