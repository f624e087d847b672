package syntax

import (
	"fmt"

	"github.com/cegio/cegio/internal/read/scan"
)

// Statement is a kind of statement of the .cegio language.
type Statement uint8

// The statements.
const (
	NoStatement Statement = iota
	VarStatement
	IntStatement
	BoolStatement
	LetStatement
	AliasStatement
	minimizeStatement
	MaximizeStatement
	ConstraintStatement
	ShowStatement
)

// StatementOf returns the statement that a word in lower case starts.
func StatementOf(word string) Statement {
	switch word {
	case "var":
		return VarStatement
	case "int":
		return IntStatement
	case "bool":
		return BoolStatement
	case "let":
		return LetStatement
	case "show":
		return ShowStatement
	case "alias":
		return AliasStatement
	case "minimize", "minimise", "min":
		return minimizeStatement
	case "maximize", "maximise", "max":
		return MaximizeStatement
	case "subject", "subject_to", "s.t.", "st":
		return ConstraintStatement
	}
	return NoStatement
}

// FinalExpression parses the expression that ends a statement. A stray token
// is reported before any fault that it causes in the part before it.
func (p *Parser) FinalExpression() *Node {
	n := p.Expression()
	end := p.Next
	p.EndStatement()
	p.Next = end
	if p.Peek() == scan.Newline && p.KindAt(end+1).IsOperator() {
		p.Next++
		p.RefuseLeadingOperator()
	}
	return n
}

// RefuseLeadingOperator stops at an operator that starts a line.
func (p *Parser) RefuseLeadingOperator() {
	text := p.TextAt(p.Next)
	p.FailToken(p.Next, fmt.Sprintf("a statement cannot start with %q", text),
		fmt.Sprintf("to go on from the line before, move the %s to the end of that line", text))
}
