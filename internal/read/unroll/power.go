package unroll

import (
	"github.com/cegio/cegio/funcs"
	"github.com/cegio/cegio/internal/num/elementary"
	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/num/power"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
	"github.com/cegio/cegio/internal/read/scan"
)

// power returns x^y. With a variable exponent, Ibex means exp(y*ln(x)), which is
// undefined unless x is positive. Where it always is, the plain power says the same.
func (r *Reader) power(x, y build.Term) build.Term {
	if r.Dialect != scan.Minibex || r.opts.PlainPowers || !r.Varies(y) || x.Rat() != nil && x.Rat().Sign() > 0 {
		return r.Pow(x, y)
	}
	// The plain power comes first, since enclosing x adds its node to the graph.
	if plain := r.Pow(x, y); r.enclose(r.Node(x)).Lo > 0 {
		return plain
	}
	r.Respelled = true
	return r.Call(elementary.Of(funcs.Exp()), r.Product(y, r.Call(elementary.Of(funcs.Log()), x)))
}

// enclose bounds a node within the variables' bounds, wherever it is defined.
func (r *Reader) enclose(id expr.ID) interval.Interval {
	x, known := r.signs[id]
	if known {
		return x
	}
	n := r.Problem.Graph.Node(id)
	switch n.Op {
	case expr.Const, expr.Sum:
		x = interval.FromRat(n.Value)
		for i, a := range n.Args {
			x = x.Add(interval.FromRat(n.Coefs[i]).Mul(r.enclose(a)))
		}
	case expr.Pi:
		x = interval.Pi()
	case expr.Var:
		x = interval.Entire()
		if v := r.Problem.Vars[n.N]; v.Lo != expr.None {
			x.Lo = r.enclose(v.Lo).Lo
		}
		if v := r.Problem.Vars[n.N]; v.Hi != expr.None {
			x.Hi = r.enclose(v.Hi).Hi
		}
	case expr.Mul:
		x = interval.Point(1)
		for _, a := range n.Args {
			x = x.Mul(r.enclose(a))
		}
	case expr.Div:
		x = r.enclose(n.Args[0]).Div(r.enclose(n.Args[1]))
	case expr.PowInt:
		if x = r.enclose(n.Args[0]).PowInt(max(n.N, -n.N)); n.N < 0 {
			x = interval.Point(1).Div(x)
		}
	case expr.Pow:
		x = power.Enclose(r.enclose(n.Args[0]), r.enclose(n.Args[1]))
	case expr.Abs:
		x = r.enclose(n.Args[0]).Abs()
	case expr.Call:
		x = n.Func.Enclose(r.enclose(n.Args[0]))
	default:
		x = interval.Entire()
	}
	if x.IsEmpty() {
		x = interval.Entire()
	}
	r.signs[id] = x
	return x
}
