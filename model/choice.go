package model

import (
	"errors"

	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/read/build"
)

// At returns list[index], counting from 0 as Go does. The index may hold variables.
// It is undefined unless the index is whole and in range; only the entry chosen need be defined.
func At(list []Expr, index Expr) Expr { return at(list, index, true) }

// at is At. If strict, a constant index that has no entry is a mistake.
func at(list []Expr, index Expr, strict bool) Expr {
	if len(list) == 0 {
		return failed(errors.New("an empty list has no entry"))
	}
	lower := func(g *build.Builder, a []build.Term) build.Term {
		t := g.Element(g.Sum(a[0], build.Int(1)), a[1:]...)
		if strict && !g.Varies(a[0]) && t == g.Hole() {
			g.Fail(errors.New("a constant index is out of range or not whole"))
		}
		return t
	}
	return Expr{compose(lower, append([]*formula{index.f}, formulas(list)...)...)}
}

// At2 returns table[row][column], as [At] does. The rows may differ in length.
func At2(table [][]Expr, row, column Expr) Expr {
	rows := make([]Expr, len(table))
	for i, entries := range table {
		rows[i] = at(entries, column, false)
	}
	return At(rows, row)
}

// AllDifferent holds where no two of the numbers are equal.
func AllDifferent(xs ...Expr) Cond {
	return Cond{compose(func(g *build.Builder, a []build.Term) build.Term { return g.AllDifferent(a...) }, formulas(xs)...)}
}

// OneOf declares a variable that takes exactly the given values, on any grid and
// over the reals. They are constant decimals. Its kind is [Integer] if all are whole.
func (b *Builder) OneOf(name string, values ...Expr) Expr {
	return b.declare(name, func() expr.Variable {
		v, members := expr.Variable{Kind: expr.Integer, Lo: expr.None, Hi: expr.None}, make([]build.Term, len(values))
		for i, x := range values {
			if members[i] = b.graph.Member(expr.Decimal, b.term(x.f)); !members[i].Rat().IsInt() {
				v.Kind = expr.Decimal
			}
		}
		v.Set = b.graph.Set(members)
		return v
	})
}

// Clamp returns Min(Max(x, lo), hi).
func Clamp(x, lo, hi Expr) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Clamp(a[0], a[1], a[2]) }, x.f, lo.f, hi.f)}
}

// Unsigned returns x as a register of so many bits holds it: from 0 up to 2^bits, less multiples of that.
func Unsigned(x Expr, bits int) Expr { return wrap(x, bits, false) }

// Signed is [Unsigned] in two's complement, from -2^(bits-1) up to 2^(bits-1).
func Signed(x Expr, bits int) Expr { return wrap(x, bits, true) }

func wrap(x Expr, bits int, signed bool) Expr {
	return Expr{compose(func(g *build.Builder, a []build.Term) build.Term { return g.Wrap(a[0], build.Int(int64(bits)), signed) }, x.f)}
}
