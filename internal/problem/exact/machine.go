package exact

import (
	"errors"
	"maps"
	"math/big"

	"github.com/cegio/cegio/internal/num/precise"
	"github.com/cegio/cegio/internal/problem/expr"
)

// Working precisions, in bits. After the second they double.
const (
	firstBits  = 96    // most values need no more for their goodBits
	secondBits = 320   // most ties need no more for their tieBits
	maxBits    = 20480 // over 6000 digits; a function costs about their cube
)

// errImprecise asks for the evaluation to be repeated with more bits.
var errImprecise = errors.New("not precise enough")

// machine evaluates the nodes of a graph at one point, on demand and once each.
type machine struct {
	graph     *expr.Graph
	point     []*big.Rat
	bits      int
	known     map[expr.ID]outcome
	passing   []bool // nil, or the nodes that are asked for only once, and need not be known
	violation *big.Rat
	depth     int64 // the bits by which some term or effect lies below the numbers beside it
	tied      bool
}

// outcome is a node's value, or the error that holds at any precision.
type outcome struct {
	number
	err error
}

func (m *machine) start(point []*big.Rat) {
	m.point, m.bits, m.violation = point, firstBits, new(big.Rat)
	m.depth, m.tied = 0, false
	clear(m.known)
}

// refine repeats try, with more bits each time, until they are enough.
// What is exact, decisions included, is not worked out again.
func refine[T any](m *machine, try func() (T, error)) (T, error) {
	for {
		result, err := try()
		switch {
		case !errors.Is(err, errImprecise):
			return result, err
		case m.bits >= maxBits:
			return result, ErrTooLarge
		}
		m.bits = max(secondBits, 2*m.bits)
		maps.DeleteFunc(m.known, func(_ expr.ID, o outcome) bool { return o.rat == nil && o.err == nil })
	}
}

// value evaluates a node to the digits that a Value promises.
func (m *machine) value(id expr.ID) (Value, error) {
	return refine(m, func() (Value, error) {
		x, err := m.eval(id)
		if err != nil {
			return Value{}, err
		}
		return x.value(m.tieBits())
	})
}

// holds decides a condition. It is false if there is an error.
func (m *machine) holds(id expr.ID) (bool, error) {
	return refine(m, func() (bool, error) { return m.test(id) })
}

// test is holds at the present precision.
func (m *machine) test(id expr.ID) (bool, error) {
	x, err := m.eval(id)
	if err != nil {
		return false, err
	}
	sign, err := m.sign(x)
	return sign != 0, err
}

// eval returns a node's value at the present precision.
func (m *machine) eval(id expr.ID) (number, error) {
	n := m.graph.Node(id)
	switch n.Op {
	case expr.Const:
		return ofRat(n.Value), nil
	case expr.Var:
		if n.N >= len(m.point) {
			return number{}, errors.New("the expression is not a constant")
		}
		return ofRat(m.point[n.N]), nil
	}
	if int(id) < len(m.passing) && m.passing[id] {
		return m.compute(n)
	}
	if o, ok := m.known[id]; ok {
		return o.number, o.err
	}
	x, err := m.compute(n)
	if !errors.Is(err, errImprecise) {
		if m.known == nil {
			m.known = make(map[expr.ID]outcome)
		}
		m.known[id] = outcome{x, err}
	}
	return x, err
}

// compute evaluates the arguments that a node needs, and then the node.
func (m *machine) compute(n *expr.Node) (number, error) {
	switch n.Op {
	case expr.Pi:
		return number{near: precise.Pi(m.bits)}, nil
	case expr.If:
		return m.choose(n.Args[0], n.Args[1], n.Args[2])
	case expr.Element:
		return m.element(n.Args)
	case expr.AllDifferent:
		return m.allDifferent(n.Args)
	case expr.And, expr.Or:
		return m.connect(n.Args, n.Op == expr.Or)
	case expr.Sum:
		return m.sum(n)
	}
	a, err := m.eval(n.Args[0])
	if err != nil {
		return a, err
	}
	if len(n.Args) == 1 {
		return m.unary(n, a)
	}
	for _, arg := range n.Args[1:] {
		b, err := m.eval(arg)
		if err != nil {
			return b, err
		}
		if a, err = m.binary(n, a, b); err != nil {
			return a, err
		}
	}
	return a, nil
}

func (m *machine) choose(cond, then, otherwise expr.ID) (number, error) {
	holds, err := m.test(cond)
	switch {
	case err != nil:
		return number{}, err
	case holds:
		return m.eval(then)
	}
	return m.eval(otherwise)
}

// connect evaluates conditions from the left until one comes out as stop.
func (m *machine) connect(conds []expr.ID, stop bool) (number, error) {
	for _, cond := range conds {
		if holds, err := m.test(cond); holds == stop || err != nil {
			return truth(stop), err
		}
	}
	return truth(!stop), nil
}

func (m *machine) unary(n *expr.Node, a number) (number, error) {
	switch n.Op {
	case expr.PowInt:
		return m.power(a, big.NewInt(int64(n.N)))
	case expr.Call:
		return m.call(n.Func, a)
	case expr.Sign:
		sign, err := m.sign(a)
		return ofRat(big.NewRat(int64(sign), 1)), err
	case expr.Abs:
		return a.abs(), nil
	case expr.Floor:
		return wholeResult(m.floor(a))
	case expr.Ceil:
		return wholeResult(m.ceil(a))
	case expr.Round:
		return wholeResult(m.round(a))
	case expr.Popcount:
		return m.popcount(a)
	case expr.Not:
		sign, err := m.sign(a)
		return truth(sign == 0), err
	}
	return a, nil // a product, minimum or maximum of one
}

func (m *machine) binary(n *expr.Node, a, b number) (number, error) {
	switch n.Op {
	case expr.Mul:
		return m.mul(a, b), nil
	case expr.Div:
		return m.div(a, b)
	case expr.Pow:
		return m.pow(a, b)
	case expr.Atan2:
		return m.angle(a, b)
	case expr.Hypot:
		return m.hypot(a, b)
	case expr.Min:
		return m.greater(a.neg(), b.neg()).neg(), nil
	case expr.Max:
		return m.greater(a, b), nil
	case expr.Quot:
		return wholeResult(m.quot(a, b))
	case expr.Mod:
		return m.mod(a, b)
	case expr.BitAnd, expr.BitOr, expr.BitXor, expr.Shl, expr.Shr:
		return m.bitwise(n.Op, a, b)
	}
	holds, err := m.relate(n, a, b)
	return truth(holds), err
}
