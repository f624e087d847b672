package native

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/scan"
)

// ExprReach is how many characters Expr returns before an ellipsis.
const ExprReach = 400

// Expr returns one expression of an author's or a core graph as .cegio text on
// one line, cut short with "..." if it is long. The names are the variables', by number.
func Expr(g *expr.Graph, id expr.ID, names []string) string {
	const maxRuneBytes = 4
	f := &formatter{graph: g, vars: names, pi: "pi", limit: ExprReach * maxRuneBytes}
	f.write(id, levelOr)
	return scan.Clip(f.String(), ExprReach)
}

// level is how tightly an expression holds together.
type level uint8

const (
	levelOr level = iota
	levelAnd
	levelNot
	levelCompare
	levelSum
	levelQuotient
	levelProduct
	levelPower
	levelAtom
)

// formatter writes expressions with the brackets that keep their shape.
type formatter struct {
	strings.Builder
	graph *expr.Graph
	vars  []string
	named map[expr.ID]string
	pi    string
	limit int // the length at which to give up; 0 to write everything, in wrapped lines
	start int // where the present line starts
}

func (f *formatter) put(parts ...string) {
	for _, s := range parts {
		f.WriteString(s)
	}
}

func (f *formatter) endLine() {
	f.put("\n")
	f.start = f.Len()
}

func (f *formatter) full() bool { return f.limit > 0 && f.Len() > f.limit }

// separate writes an operator or a comma, after which a statement may go on in a new line.
func (f *formatter) separate(sign string) {
	const width = 90
	if f.put(sign); f.limit == 0 && f.Len()-f.start > width {
		f.endLine()
		f.put(" ")
	}
	f.put(" ")
}

// write writes a node in a place that needs at least the given level.
func (f *formatter) write(id expr.ID, place level) {
	n := f.graph.Node(id)
	switch name, named := f.named[id]; {
	case f.full():
	case n.Op.IsCondition() && place >= levelSum: // only in a core graph
		f.put("if(")
		f.write(id, levelOr)
		f.put(", 1, 0)")
	case named:
		f.put(name)
	case levelOf(n) < place:
		f.put("(")
		f.operation(n)
		f.put(")")
	default:
		f.operation(n)
	}
}

func levelOf(n *expr.Node) level {
	switch n.Op {
	case expr.Const:
		if n.Value.Sign() < 0 || isFraction(n.Value) {
			return levelSum
		}
	case expr.Sum:
		return levelSum
	case expr.Div:
		return levelQuotient
	case expr.Mul:
		return levelProduct
	case expr.Pow, expr.PowInt:
		return levelPower
	case expr.Less, expr.LessEq, expr.Equal, expr.NotEqual:
		return levelCompare
	case expr.Not:
		return levelNot
	case expr.And:
		return levelAnd
	case expr.Or:
		return levelOr
	}
	return levelAtom
}

func (f *formatter) operation(n *expr.Node) {
	switch n.Op {
	case expr.Const:
		f.put(numberText(n.Value))
	case expr.Pi:
		f.put(f.pi)
	case expr.Var:
		f.variable(n.N)
	case expr.Sum:
		f.sum(n)
	case expr.Mul:
		f.each(n.Args, levelPower, func() { f.put("*") })
	case expr.Div:
		f.infix(n.Args[0], levelProduct, "/", n.Args[1], levelPower)
	case expr.Pow:
		f.infix(n.Args[0], levelAtom, "^", n.Args[1], levelAtom)
	case expr.PowInt:
		f.write(n.Args[0], levelAtom)
		f.put(fmt.Sprint("^", n.N))
	case expr.Less, expr.LessEq, expr.Equal, expr.NotEqual:
		f.comparison(n)
	case expr.Not:
		f.put("not ")
		f.write(n.Args[0], levelNot)
	case expr.And, expr.Or:
		f.junction(n)
	case expr.Element:
		if f.isConst(n.Args[0]) { // a hole in an array
			f.put("(1/0)")
			return
		}
		f.put("[")
		f.each(n.Args[1:], levelSum, func() { f.separate(",") })
		f.put("][")
		f.write(n.Args[0], levelSum)
		f.put("]")
	default:
		f.call(n)
	}
}

func (f *formatter) variable(i int) {
	if i < len(f.vars) {
		f.put(f.vars[i])
	} else {
		f.put(fmt.Sprint("v", i))
	}
}

func (f *formatter) infix(a expr.ID, left level, sign string, b expr.ID, right level) {
	f.write(a, left)
	f.put(sign)
	f.write(b, right)
}

func (f *formatter) each(args []expr.ID, place level, between func()) {
	for i := 0; i < len(args) && !f.full(); i++ {
		if i > 0 {
			between()
		}
		f.write(args[i], place)
	}
}

func (f *formatter) call(n *expr.Node) {
	name, args := n.Op.String(), n.Args
	if n.Op == expr.Call {
		name = n.Func.Name()
	}
	f.put(name, "(")
	if n.Op == expr.If {
		f.write(args[0], levelOr)
		f.separate(",")
		args = args[1:]
	}
	f.each(args, levelSum, func() { f.separate(",") })
	f.put(")")
}

func (f *formatter) isConst(id expr.ID) bool { return f.graph.Node(id).Op == expr.Const }

// comparison puts a constant on the right of an inequality.
func (f *formatter) comparison(n *expr.Node) {
	a, b, sign := n.Args[0], n.Args[1], n.Op.String()
	if sign[0] == '<' && f.isConst(a) {
		a, b, sign = b, a, ">"+sign[1:]
	}
	f.infix(a, levelSum, " "+sign+" ", b, levelSum)
}

func (f *formatter) junction(n *expr.Node) {
	switch {
	case len(n.Args) > 0:
		f.each(n.Args, levelOf(n)+1, func() { f.separate(" " + n.Op.String()) })
	case n.Op == expr.And:
		f.put("0 == 0")
	default:
		f.put("0 == 1")
	}
}

func (f *formatter) sum(n *expr.Node) {
	// A positive constant goes first where that saves a leading minus: 1 - x.
	constantFirst := len(n.Args) == 0 || n.Value.Sign() > 0 && n.Coefs[0].Sign() < 0
	if constantFirst {
		f.put(numberText(n.Value))
	}
	for i := 0; i < len(n.Args) && !f.full(); i++ {
		f.term(n.Coefs[i], n.Args[i], i == 0 && !constantFirst)
	}
	if !constantFirst && n.Value.Sign() != 0 {
		f.sign(n.Value)
		f.put(numberText(new(big.Rat).Abs(n.Value)))
	}
}

func (f *formatter) sign(v *big.Rat) {
	if v.Sign() < 0 {
		f.separate(" -")
	} else {
		f.separate(" +")
	}
}

func (f *formatter) term(coef *big.Rat, id expr.ID, first bool) {
	var factor string
	switch size := numberText(new(big.Rat).Abs(coef)); {
	case strings.Contains(size, "/"):
		factor = "(" + size + ")*"
	case size != "1":
		factor = size + "*"
	}
	if !first {
		f.sign(coef)
	} else if coef.Sign() < 0 {
		factor = "-" + factor
	}
	f.put(factor)
	if n := f.graph.Node(id); factor != "" && n.Op == expr.Div && f.isConst(n.Args[0]) {
		f.write(id, levelProduct) // or the factor would join the numerator
	} else {
		f.write(id, levelQuotient)
	}
}

// isFraction reports whether v is written with a fraction bar, having no decimal form of a sensible length.
func isFraction(v *big.Rat) bool {
	const maxDecimals = 400
	decimals, finite := v.FloatPrec()
	return !finite || decimals > maxDecimals
}

// numberText returns v exactly, with an exponent in place of a long run of zeros.
func numberText(v *big.Rat) string {
	const maxZeros = 7
	if isFraction(v) {
		return v.RatString()
	}
	decimals, _ := v.FloatPrec()
	text := v.FloatString(decimals)
	if digits := strings.TrimRight(text, "0"); decimals == 0 && len(text)-len(digits) > maxZeros {
		zeros := min(len(text)-len(digits), scan.MaxDecimalExponent)
		return fmt.Sprintf("%se%d", text[:len(text)-zeros], zeros)
	}
	if sign, digits, ok := strings.Cut(text, "0."+strings.Repeat("0", maxZeros)); ok && (sign == "" || sign == "-") {
		return fmt.Sprintf("%s%se-%d", sign, strings.TrimLeft(digits, "0"), decimals)
	}
	return text
}

// Values lists a set's values, with "..." for the middle of a long one.
func Values(set *expr.Set) string {
	const most = 12
	var texts []string
	for i, v := range set.Values {
		if i < most-2 || i == len(set.Values)-1 || len(set.Values) <= most {
			texts = append(texts, numberText(v))
		} else if i == most-2 {
			texts = append(texts, "...")
		}
	}
	return strings.Join(texts, ", ")
}
