package sweep

import (
	"math/big"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/problem/expr"
)

// A reg is the place of an instruction in the program, and names its result.
type reg int32

const none reg = -1

type op uint8

// The operations, with a, b and c for the arguments.
const (
	// On integers. The low bits of these need only the low bits of their operands.
	opInput  op = iota // a variable
	opConst            // coefs[2]
	opLinear           // coefs[0]*a + coefs[1]*b + coefs[2]
	opMul
	opAnd
	opOr
	opXor
	opSelect // b if a is not 0, else c
	opShl

	// These need whole operands.
	opShr
	opDiv // rounded down
	opAbs
	opMin
	opMax
	opPopcount
	opAtMost
	opEqual
	opTable // table[a - 1]

	// On balls: a float64 and a bound on its error.
	opBall // the integer a, times spans[0]
	opBallConst
	opBallLinear
	opBallMul
	opBallDiv
	opBallAbs
	opBallFloor
	opBallCall
	opBallAngle
	opBallImage // any node, by intervals
)

func (o op) wraps() bool  { return o <= opShl }
func (o op) isBall() bool { return o >= opBall }

type instruction struct {
	op    op
	args  []reg
	coefs [3]int128            // modulo 2^128
	spans [3]interval.Interval // enclose the coefficients
	table []int64
	depth int32
	// The result times unit is the value of node, unless that is None.
	node expr.ID
	unit interval.Interval
}

// enclose returns the range of an integer instruction that is no node, given the ranges of the registers.
func (in *instruction) enclose(of func(reg) interval.Interval) interval.Interval {
	if in.op == opConst {
		return in.spans[2]
	}
	a, b := of(in.args[0]), of(in.args[len(in.args)-1])
	switch in.op {
	case opLinear:
		return a.Mul(in.spans[0]).Add(b.Mul(in.spans[1])).Add(in.spans[2])
	case opMul:
		return a.Mul(b)
	case opDiv:
		return a.Div(b).Floor().Meet(interval.Interval{Lo: -a.Mag(), Hi: a.Mag()})
	case opShr:
		return a.Hull(interval.Point(0))
	case opMin, opMax:
		return a.Hull(b)
	case opSelect:
		return of(in.args[1]).Hull(b)
	case opEqual:
		if a.Meet(b).IsEmpty() {
			return interval.Point(0)
		}
		return interval.Interval{Lo: 0, Hi: 1}
	}
	return interval.Entire()
}

// A program is straight-line code for a graph.
type program []instruction

func (p *program) emit(in instruction) reg {
	for _, a := range in.args {
		in.depth = max(in.depth, (*p)[a].depth+1)
	}
	if in.op < opBallCall && in.op != opBallConst {
		in.node = expr.None
	}
	*p = append(*p, in)
	return reg(len(*p) - 1)
}

func (p *program) apply(o op, args ...reg) reg { return p.emit(instruction{op: o, args: args}) }

func (p *program) constant(k *big.Int) reg {
	in := instruction{op: opConst}
	in.coefs[2], in.spans[2] = fromBig(k), interval.FromRat(new(big.Rat).SetInt(k))
	return p.emit(in)
}

// A summand is a register times a coefficient, which is whole if the register is.
type summand struct {
	coef *big.Rat
	reg  reg
}

// sum adds one or more summands and a constant, two at a time, by opLinear or opBallLinear.
func (p *program) sum(o op, constant *big.Rat, terms ...summand) reg {
	one := big.NewRat(1, 1)
	if len(terms) == 1 {
		if constant.Sign() == 0 && terms[0].coef.Cmp(one) == 0 {
			return terms[0].reg
		}
		terms = []summand{terms[0], {new(big.Rat), terms[0].reg}}
	}
	total := terms[0]
	for _, t := range terms[1:] {
		in := instruction{op: o, args: []reg{total.reg, t.reg}}
		for i, c := range [...]*big.Rat{total.coef, t.coef, constant} {
			in.coefs[i], in.spans[i] = fromBig(c.Num()), interval.FromRat(c)
		}
		total, constant = summand{one, p.emit(in)}, new(big.Rat)
	}
	return total.reg
}

// power raises a register to n >= 1 by repeated squaring, with opMul or opBallMul.
func (p *program) power(o op, base reg, n int) reg {
	if n == 1 {
		return base
	}
	half := p.power(o, base, n/2)
	if square := p.apply(o, half, half); n%2 == 0 {
		return square
	}
	return p.apply(o, reg(len(*p)-1), base)
}

// scaled returns floor(r*k).
func (p *program) scaled(r reg, k *big.Rat) reg {
	r = p.sum(opLinear, new(big.Rat), summand{new(big.Rat).SetInt(k.Num()), r})
	if k.IsInt() {
		return r
	} else if places, ok := log2(k.Denom()); ok {
		return p.apply(opShr, r, p.constant(big.NewInt(int64(places))))
	}
	return p.apply(opDiv, r, p.constant(k.Denom()))
}

// log2 returns n for k = 2^n.
func log2(k *big.Int) (n int, ok bool) {
	return k.BitLen() - 1, k.Sign() > 0 && int(k.TrailingZeroBits()) == k.BitLen()-1
}
