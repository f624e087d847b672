package export

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cegio/cegio/bitblast"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read"
)

// place says which bit of which of the core's variables something is.
type place struct{ variable, bit int }

// nameVariables gives a prime to each variable of the core that is not the author's own.
func (q *Query) nameVariables() {
	q.bits, q.names = map[int]place{}, make([]string, len(q.Core.Vars))
	for _, c := range q.Core.Coords {
		for i, v := range c.Vars {
			q.names[v] = q.Core.Vars[v].Name
			if len(c.Vars) == 1 && (c.Set != nil || c.Offset.Sign() != 0 || c.Scales[i].Cmp(rational.Int(1)) != 0) {
				q.names[v] += "'"
			}
			bits, _ := q.Circuit.Bits(v)
			for bit, l := range bits {
				q.bits[l.Var()] = place{v, bit}
			}
		}
	}
}

// Names returns the names of the core's variables, for reading only.
func (q *Query) Names() []string { return q.names }

// Literal names a literal: x.2 is bit 2 of x, g7 is a gate, and ~ negates. A
// variable that is just one bit goes by its own name, unless a gate might.
func (q *Query) Literal(l bitblast.Lit) string {
	at, isBit := q.bits[l.Var()]
	switch {
	case l == bitblast.True:
		return "true"
	case l == bitblast.False:
		return "false"
	case l < 0:
		return "~" + q.Literal(-l)
	case !isBit:
		return "g" + strconv.Itoa(l.Var())
	}
	v := q.Core.Vars[at.variable]
	if stem := strings.TrimRight(v.Name, "0123456789"); v.Lo == 0 && v.Hi == 1 && stem != "g" && stem != "true" && stem != "false" {
		return q.names[at.variable]
	}
	return q.names[at.variable] + "." + strconv.Itoa(at.bit)
}

// Node names a node of the core: a variable or a constant by itself, and any other as @7.
func (q *Query) Node(id expr.ID) string {
	if len(q.Core.Graph.Node(id).Args) == 0 {
		return read.Expr(q.Core.Graph, id, q.names)
	}
	return fmt.Sprintf("@%d", id)
}

// Operation writes one node of the core, with its arguments by name.
func (q *Query) Operation(id expr.ID) string { return q.OperationWith(id, q.Node) }

// OperationWith is Operation with other names for the nodes.
func (q *Query) OperationWith(id expr.ID, name func(expr.ID) string) string {
	n, g := *q.Core.Graph.Node(id), new(expr.Graph)
	if len(n.Args) == 0 {
		return name(id)
	}
	names, args := make([]string, len(n.Args)), make([]expr.ID, len(n.Args))
	for i, a := range n.Args {
		if arg := q.Core.Graph.Node(a); arg.Op == expr.Const {
			args[i] = g.Const(arg.Value)
		} else {
			names[i], args[i] = name(a), g.Var(i)
		}
	}
	n.Args = args
	return read.Expr(g, g.Add(n), names)
}

// Threshold writes the comparison of the objective with the threshold, which must be set.
func (q *Query) Threshold() string {
	return q.Node(q.Core.Objective) + " < " + Number(q.Minimized(q.BetterThan))
}

// KindName calls an input that is no variable's bit "auxiliary": assertions alone define it.
func KindName(kind bitblast.Kind) string {
	if kind == bitblast.Input {
		return "auxiliary"
	}
	return kind.String()
}

// Number writes a number exactly: as a decimal if it has one, and else as a fraction.
func Number(x *big.Rat) string {
	if digits, exact := x.FloatPrec(); exact {
		return x.FloatString(digits)
	}
	return x.RatString()
}

// Rough writes a number to five significant digits.
func Rough(x *big.Rat) string { return new(big.Float).SetRat(x).Text('g', 5) }

// RoughlyAbove writes a bound that is at least x, which is not negative, to two significant digits.
func RoughlyAbove(x *big.Rat) string {
	text := new(big.Float).SetRat(x).Text('g', 2)
	if shown, ok := new(big.Rat).SetString(text); ok && shown.Cmp(x) < 0 {
		return RoughlyAbove(rational.Mul(x, big.NewRat(257, 256)))
	}
	return text
}

// Count writes a number of things, as "1 gate" or "2 gates".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Clip cuts a text to so many characters.
func Clip(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-len("...")]) + "..."
	}
	return text
}
