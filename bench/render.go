package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cegio/cegio/internal/problem/expr"
)

// A language writes a node, given the texts of its arguments.
type language func(n *expr.Node, args []string) (string, error)

// render returns the text of each node that the roots depend on, by ID. An
// operation that is used twice goes to define, if there is one, which returns
// a name to stand for it.
func render(g *expr.Graph, roots []expr.ID, write language, define func(id expr.ID, text string) string) ([]string, error) {
	needed := g.Reachable(roots...)
	uses := make([]int, g.Len())
	for id := range expr.ID(g.Len()) {
		if needed[id] {
			for _, a := range g.Node(id).Args {
				uses[a]++
			}
		}
	}
	texts := make([]string, g.Len())
	for id := range expr.ID(g.Len()) {
		if !needed[id] {
			continue
		}
		n := g.Node(id)
		args := make([]string, len(n.Args))
		for i, a := range n.Args {
			args[i] = texts[a]
		}
		text, err := write(n, args)
		if err != nil {
			return nil, err
		}
		if define != nil && uses[id] > 1 && len(args) > 0 {
			text = define(id, text)
		}
		texts[id] = text
	}
	return texts, nil
}

// roots lists the first objective, the constraints and the bounds.
func roots(p *expr.Problem) []expr.ID {
	ids := []expr.ID{p.Objectives[0].Expr}
	for _, c := range p.Constraints {
		ids = append(ids, c.Cond)
	}
	for _, v := range p.Vars {
		ids = append(ids, v.Lo, v.Hi)
	}
	return ids
}

// checkContinuous refuses what the continuous peers cannot take.
func checkContinuous(p *expr.Problem) error {
	for _, v := range p.Vars {
		if v.Kind != expr.Decimal || v.Lo == expr.None || v.Hi == expr.None {
			return fmt.Errorf("%s is not a decimal variable with bounds", v.Name)
		}
	}
	return nil
}

// infix writes the arithmetic that Minibex and Python share, given the sign for a power.
func infix(n *expr.Node, args []string, power string) (string, error) {
	switch n.Op {
	case expr.Const:
		return infixNumber(n.Value), nil
	case expr.Pi:
		return "pi", nil
	case expr.Var:
		return variableName(n.N), nil
	case expr.Sum:
		return infixSum(n, args), nil
	case expr.Mul, expr.Div:
		return "(" + strings.Join(args, n.Op.String()) + ")", nil
	case expr.PowInt:
		return fmt.Sprintf("(%s%s(%d))", args[0], power, n.N), nil
	case expr.Pow:
		return "(" + args[0] + power + args[1] + ")", nil
	case expr.Call:
		return n.Func.Name() + "(" + args[0] + ")", nil
	case expr.Abs, expr.Min, expr.Max, expr.Floor, expr.Ceil:
		return n.Op.String() + "(" + strings.Join(args, ", ") + ")", nil
	}
	return "", fmt.Errorf("no translation for %s", n.Op)
}

func infixSum(n *expr.Node, args []string) string {
	var text strings.Builder
	term := func(coef *big.Rat, arg string) {
		if coef.Sign() < 0 {
			text.WriteString("-")
		} else if text.Len() > 0 {
			text.WriteString("+")
		}
		switch factor := infixNumber(new(big.Rat).Abs(coef)); {
		case arg == "":
			text.WriteString(factor)
		case factor == "1":
			text.WriteString(arg)
		default:
			text.WriteString(factor + "*" + arg)
		}
	}
	for i, arg := range args {
		term(n.Coefs[i], arg)
	}
	if n.Value.Sign() != 0 || len(args) == 0 {
		term(n.Value, "")
	}
	return "(" + text.String() + ")"
}

func infixNumber(v *big.Rat) string {
	digits, ends := v.FloatPrec()
	switch {
	case !ends:
		return "(" + v.String() + ")"
	case v.Sign() < 0:
		return "(" + v.FloatString(digits) + ")"
	}
	return v.FloatString(digits)
}

// variableName replaces the author's name, which a peer may not accept.
func variableName(i int) string { return fmt.Sprintf("x%d", i) }
