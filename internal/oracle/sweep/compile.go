package sweep

import (
	"math/big"
	"slices"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/rational"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/expr"
)

// maxUnitBits keeps the units of integers well within what a float64 holds.
const maxUnitBits = 256

// A number is unit times an integer register, divided by another one if over is not none.
// Without a unit it is not known in integers. A constant has no register until one is needed.
type number struct {
	reg, over reg
	unit      *big.Rat
}

func (n number) isInteger() bool { return n.unit != nil && n.over == none }

// compiler turns each node into an integer where it can, and else into a ball.
type compiler struct {
	program
	graph   *expr.Graph
	varies  []bool
	numbers []number
	balls   []reg
	inputs  []reg // by variable
}

func compile(p *core.Problem) *compiler {
	size := p.Graph.Len()
	c := &compiler{graph: p.Graph, varies: p.Graph.Varying(), numbers: make([]number, size), balls: slices.Repeat([]reg{none}, size)}
	for range p.Vars {
		c.inputs = append(c.inputs, c.apply(opInput))
	}
	for id := range expr.ID(size) {
		node, first := p.Graph.Node(id), reg(len(c.program))
		n := c.number(node)
		if n.unit != nil && rational.Size(n.unit) > maxUnitBits {
			n = number{}
		}
		if c.numbers[id] = n; !n.isInteger() {
			c.ball(id)
		} else if n.reg >= first || node.Op == expr.Var {
			c.program[n.reg].node, c.program[n.reg].unit = id, interval.FromRat(n.unit)
		}
	}
	for _, id := range p.Constraints {
		c.ball(id)
	}
	c.ball(p.Objective)
	return c
}

func whole(r reg) number { return number{r, none, rational.Int(1)} }

// in returns floor(node/unit), for a node that is an integer.
func (c *compiler) in(unit *big.Rat, id expr.ID) reg {
	if node := c.graph.Node(id); node.Op == expr.Const {
		return c.constant(rational.Floor(rational.Quo(node.Value, unit)))
	}
	return c.scaled(c.numbers[id].reg, rational.Quo(c.numbers[id].unit, unit))
}

func (c *compiler) whole(id expr.ID) reg { return c.in(rational.Int(1), id) }

// top returns the register of a node's numerator.
func (c *compiler) top(id expr.ID) reg {
	if c.numbers[id].reg == none {
		return c.in(c.numbers[id].unit, id)
	}
	return c.numbers[id].reg
}

// commonUnit returns a unit of which some integer nodes are all multiples.
func (c *compiler) commonUnit(ids []expr.ID) *big.Rat {
	unit := new(big.Rat)
	for _, id := range ids {
		if node := c.graph.Node(id); node.Op != expr.Const || node.Value.Sign() != 0 {
			unit = rational.GCD(unit, c.numbers[id].unit)
		}
	}
	if unit.Sign() == 0 {
		return rational.Int(1)
	}
	return unit
}

func (c *compiler) number(n *expr.Node) number {
	if slices.ContainsFunc(n.Args, func(a expr.ID) bool { return c.numbers[a].unit == nil }) {
		return number{}
	}
	switch n.Op {
	case expr.Const:
		if n.Value.Sign() == 0 {
			return whole(none)
		}
		return number{none, none, rational.Abs(n.Value)}
	case expr.Var:
		return whole(c.inputs[n.N])
	case expr.Sum:
		return c.add(n)
	case expr.Mul, expr.Div:
		return c.multiply(n)
	case expr.Floor:
		a := c.numbers[n.Args[0]]
		if a.over == none {
			return whole(c.whole(n.Args[0]))
		}
		return whole(c.apply(opDiv, c.scaled(a.reg, new(big.Rat).SetInt(a.unit.Num())), c.scaled(a.over, new(big.Rat).SetInt(a.unit.Denom()))))
	}
	if len(n.Args) == 0 || slices.ContainsFunc(n.Args, func(a expr.ID) bool { return !c.numbers[a].isInteger() }) {
		return number{}
	}
	return c.ofIntegers(n)
}

// times multiplies two registers, of which none stands for 1.
func (c *compiler) times(a, b reg) reg {
	if a == none || b == none {
		return max(a, b)
	}
	return c.apply(opMul, a, b)
}

func (c *compiler) multiply(n *expr.Node) number {
	a, b := c.numbers[n.Args[0]], c.numbers[n.Args[1]]
	if a.reg, b.reg = c.top(n.Args[0]), c.top(n.Args[1]); n.Op == expr.Div {
		b = number{b.over, b.reg, new(big.Rat).Inv(b.unit)}
	}
	return number{c.times(a.reg, b.reg), c.times(a.over, b.over), rational.Mul(a.unit, b.unit)}
}

// add returns a sum in which at most one term is a quotient.
func (c *compiler) add(n *expr.Node) number {
	unit, over, quotient := rational.Abs(n.Value), none, expr.None
	for i, a := range n.Args {
		if c.numbers[a].over != none {
			if over != none {
				return number{}
			}
			over, quotient = c.numbers[a].over, a
		}
		unit = rational.GCD(unit, rational.Abs(rational.Mul(n.Coefs[i], c.numbers[a].unit)))
	}
	var terms []summand
	for i, a := range n.Args {
		t := summand{rational.Quo(rational.Mul(n.Coefs[i], c.numbers[a].unit), unit), c.top(a)}
		if a != quotient {
			t.reg = c.times(t.reg, over)
		}
		terms = append(terms, t)
	}
	constant := rational.Quo(n.Value, unit)
	if over != none {
		terms, constant = append(terms, summand{constant, over}), new(big.Rat)
	}
	return number{c.sum(opLinear, constant, terms...), over, unit}
}

// ofIntegers returns an operation whose arguments are all integers.
func (c *compiler) ofIntegers(n *expr.Node) number {
	const maxExponent = 64
	a, one := c.numbers[n.Args[0]], rational.Int(1)
	switch n.Op {
	case expr.PowInt:
		if n.N > maxExponent {
			break
		}
		unit := one
		for range n.N {
			unit = rational.Mul(unit, a.unit)
		}
		return number{c.power(opMul, c.top(n.Args[0]), n.N), none, unit}
	case expr.Abs:
		return number{c.apply(opAbs, c.top(n.Args[0])), none, a.unit}
	case expr.Min:
		return c.fold(opMin, c.commonUnit(n.Args), n.Args)
	case expr.Max:
		return c.fold(opMax, c.commonUnit(n.Args), n.Args)
	case expr.BitAnd, expr.And:
		return c.fold(opAnd, one, n.Args)
	case expr.BitOr, expr.Or:
		return c.fold(opOr, one, n.Args)
	case expr.BitXor:
		return c.fold(opXor, one, n.Args)
	case expr.Shl:
		return c.fold(opShl, one, n.Args)
	case expr.Shr:
		return c.fold(opShr, one, n.Args)
	case expr.Popcount:
		return whole(c.apply(opPopcount, c.whole(n.Args[0])))
	case expr.Not:
		return whole(c.sum(opLinear, one, summand{rational.Int(-1), c.whole(n.Args[0])}))
	case expr.Mod:
		return c.mod(n)
	case expr.If:
		unit := c.commonUnit(n.Args[1:])
		return number{c.apply(opSelect, c.whole(n.Args[0]), c.in(unit, n.Args[1]), c.in(unit, n.Args[2])), none, unit}
	case expr.Element:
		return c.element(n)
	case expr.Less, expr.LessEq, expr.Equal:
		return c.compare(n)
	}
	return number{}
}

func (c *compiler) fold(o op, unit *big.Rat, args []expr.ID) number {
	r := c.in(unit, args[0])
	for _, a := range args[1:] {
		r = c.apply(o, r, c.in(unit, a))
	}
	return number{r, none, unit}
}

func (c *compiler) mod(n *expr.Node) number {
	unit := c.commonUnit(n.Args)
	a := c.in(unit, n.Args[0])
	if by := c.graph.Node(n.Args[1]); by.Op == expr.Const {
		m := rational.Floor(rational.Quo(by.Value, unit))
		if _, ok := log2(m); ok {
			return number{c.apply(opAnd, a, c.constant(m.Sub(m, big.NewInt(1)))), none, unit}
		}
	}
	b := c.in(unit, n.Args[1])
	multiple := c.apply(opMul, b, c.apply(opDiv, a, b))
	return number{c.sum(opLinear, new(big.Rat), summand{rational.Int(1), a}, summand{rational.Int(-1), multiple}), none, unit}
}

func (c *compiler) element(n *expr.Node) number {
	index, entries := c.whole(n.Args[0]), n.Args[1:]
	unit := c.commonUnit(entries)
	var table []int64
	for _, id := range entries {
		if entry := c.graph.Node(id); entry.Op == expr.Const {
			if k := rational.Floor(rational.Quo(entry.Value, unit)); k.IsInt64() {
				table = append(table, k.Int64())
			}
		}
	}
	if len(table) == len(entries) {
		return number{c.emit(instruction{op: opTable, args: []reg{index}, table: table}), none, unit}
	}
	r := c.in(unit, entries[0])
	for i, id := range entries[1:] {
		r = c.apply(opSelect, c.apply(opEqual, index, c.constant(big.NewInt(int64(i+2)))), c.in(unit, id), r)
	}
	return number{r, none, unit}
}

func (c *compiler) compare(n *expr.Node) number {
	limit := rational.Quo(c.graph.Node(n.Args[1]).Value, c.numbers[n.Args[0]].unit)
	o, k := opAtMost, rational.Floor(limit)
	switch {
	case n.Op == expr.Equal && !limit.IsInt():
		return whole(c.constant(new(big.Int)))
	case n.Op == expr.Equal:
		o = opEqual
	case n.Op == expr.Less && limit.IsInt():
		k.Sub(k, big.NewInt(1))
	}
	return whole(c.apply(o, c.top(n.Args[0]), c.constant(k)))
}

// ball returns the register that has a node as a ball.
func (c *compiler) ball(id expr.ID) reg {
	if c.balls[id] == none {
		c.balls[id] = c.newBall(id, c.graph.Node(id))
	}
	return c.balls[id]
}

func (c *compiler) newBall(id expr.ID, n *expr.Node) reg {
	if !c.varies[id] {
		return c.emit(instruction{op: opBallConst, node: id})
	} else if k := c.numbers[id]; k.isInteger() {
		return c.emit(instruction{op: opBall, args: []reg{k.reg}, spans: [3]interval.Interval{interval.FromRat(k.unit)}})
	}
	args := make([]reg, len(n.Args))
	for i, a := range n.Args {
		args[i] = c.ball(a)
	}
	switch n.Op {
	case expr.Sum:
		terms := make([]summand, len(args))
		for i, a := range args {
			terms[i] = summand{n.Coefs[i], a}
		}
		return c.sum(opBallLinear, n.Value, terms...)
	case expr.Mul:
		return c.apply(opBallMul, args...)
	case expr.PowInt:
		return c.power(opBallMul, args[0], n.N)
	case expr.Div:
		return c.apply(opBallDiv, args...)
	case expr.Abs:
		return c.apply(opBallAbs, args...)
	case expr.Floor:
		return c.apply(opBallFloor, args...)
	case expr.Call:
		return c.emit(instruction{op: opBallCall, args: args, node: id})
	case expr.Atan2:
		return c.emit(instruction{op: opBallAngle, args: args, node: id})
	}
	return c.emit(instruction{op: opBallImage, args: args, node: id})
}
