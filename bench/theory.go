package main

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A theory is the width of signed bit-vectors, or integers.
type theory int

const integers theory = 0

func (t theory) String() string {
	if t == integers {
		return "integers"
	}
	return fmt.Sprintf("%d bits", int(t))
}

func (t theory) sort() string {
	if t == integers {
		return "Int"
	}
	return fmt.Sprintf("(_ BitVec %d)", int(t))
}

func (t theory) number(v *big.Int) string {
	switch {
	case t != integers:
		return fmt.Sprintf("(_ bv%s %d)", new(big.Int).Mod(v, powerOfTwo(int(t))), int(t))
	case v.Sign() < 0:
		return apply("-", new(big.Int).Neg(v).String())
	}
	return v.String()
}

// op applies an operator, named as for integers. "-" is negation.
func (t theory) op(name string, args ...string) string {
	signed := map[string]string{"+": "bvadd", "-": "bvneg", "*": "bvmul", "<": "bvslt", "<=": "bvsle"}
	if t != integers && signed[name] != "" {
		name = signed[name]
	}
	return apply(name, args...)
}

// prelude defines the functions that SMT-LIB lacks.
func (t theory) prelude() string {
	define := func(name, body string, parameters ...string) string {
		for i, p := range parameters {
			parameters[i] = apply(p, t.sort())
		}
		return apply("define-fun", name, "("+strings.Join(parameters, " ")+")", t.sort(), body) + "\n"
	}
	text := define("min2", apply("ite", t.op("<", "a", "b"), "a", "b"), "a", "b") +
		define("max2", apply("ite", t.op("<", "a", "b"), "b", "a"), "a", "b") +
		define("abs1", apply("ite", t.op("<", "a", t.number(new(big.Int))), t.op("-", "a"), "a"), "a")
	if t == integers {
		return text
	}
	narrow := bits.Len(uint(t))
	ones := make([]string, t)
	for i := range ones {
		ones[i] = zeroExtend(narrow-1, fmt.Sprintf("((_ extract %d %d) a)", i, i))
	}
	return text + define("popcount", zeroExtend(int(t)-narrow, apply("bvadd", ones...)), "a")
}

func (t theory) operation(n *expr.Node, args []string) (string, error) {
	bitwise := map[expr.Op]string{
		expr.BitAnd: "bvand", expr.BitOr: "bvor", expr.BitXor: "bvxor",
		expr.Shl: "bvshl", expr.Shr: "bvashr", expr.Popcount: "popcount",
	}
	switch {
	case n.Op == expr.Mul:
		return t.op("*", args...), nil
	case n.Op == expr.PowInt && n.N > 1:
		return apply("let", "((a "+args[0]+"))", t.op("*", slices.Repeat([]string{"a"}, n.N)...)), nil
	case n.Op == expr.If:
		return apply("ite", args...), nil
	case n.Op == expr.Abs:
		return apply("abs1", args...), nil
	case n.Op == expr.Min || n.Op == expr.Max:
		text := args[0]
		for _, arg := range args[1:] {
			text = apply(n.Op.String()+"2", text, arg)
		}
		return text, nil
	case t != integers && bitwise[n.Op] != "":
		return apply(bitwise[n.Op], args...), nil
	}
	return "", fmt.Errorf("no translation for %s in %s", n.Op, t)
}

// safeWidth returns a width at which no value of the problem overflows.
func safeWidth(p *expr.Problem) int {
	sizes := make([]*big.Int, p.Graph.Len())
	width := 2
	for id, needed := range p.Graph.Reachable(roots(p)...) {
		if needed {
			sizes[id] = magnitude(p, p.Graph.Node(expr.ID(id)), sizes)
			width = max(width, sizes[id].BitLen()+1)
		}
	}
	return width
}

// widestShift keeps a width in reason; the check of the answer catches an overflow.
const widestShift = 1 << 12

// magnitude bounds the absolute value of a node, given such bounds on the earlier ones.
func magnitude(p *expr.Problem, n *expr.Node, sizes []*big.Int) *big.Int {
	m := big.NewInt(1)
	switch n.Op {
	case expr.Var:
		if lo, hi, _ := exact.GridRange(p.Graph, p.Vars[n.N].Lo, p.Vars[n.N].Hi, 0); lo != nil && hi != nil {
			m.Abs(slices.MaxFunc([]*big.Int{lo, hi}, (*big.Int).CmpAbs))
		}
	case expr.Const, expr.Sum:
		m.Abs(n.Value.Num())
		for i, a := range n.Args {
			term := new(big.Int).Mul(n.Coefs[i].Num(), sizes[a])
			m.Add(m, term.Abs(term))
		}
	case expr.Mul:
		for _, a := range n.Args {
			m.Mul(m, sizes[a])
		}
	case expr.PowInt:
		m.Exp(sizes[n.Args[0]], big.NewInt(int64(n.N)), nil)
	case expr.Shl:
		m.Lsh(sizes[n.Args[0]], uint(min(sizes[n.Args[1]].Uint64(), widestShift)))
	case expr.Shr:
		m.Set(sizes[n.Args[0]])
		if places := p.Graph.Node(n.Args[1]); places.Op == expr.Const && places.Value.Sign() >= 0 {
			m.Rsh(m, uint(min(sizes[n.Args[1]].Uint64(), widestShift))).Add(m, big.NewInt(1))
		}
	default:
		for _, a := range n.Args {
			if sizes[a].Cmp(m) > 0 {
				m = sizes[a]
			}
		}
		if n.Op == expr.BitAnd || n.Op == expr.BitOr || n.Op == expr.BitXor {
			m = powerOfTwo(m.BitLen())
		}
	}
	return m
}

func apply(function string, args ...string) string {
	return "(" + strings.Join(append([]string{function}, args...), " ") + ")"
}

func zeroExtend(extra int, word string) string {
	return apply(fmt.Sprintf("(_ zero_extend %d)", extra), word)
}

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }
