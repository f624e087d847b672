package model

import (
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestBuilderAgreesWithText(t *testing.T) {
	var b Builder
	x, n, on := b.Var("x", Inf().Neg(), Pi()), b.Int("n[2]", Const(0), Inf()), b.Bool("on")
	b.Maximize(Sum(Sqrt(x), Exp(x), Log(x), Sin(x), Cos(x), Tan(x), Atan(x), Tanh(x)))
	b.Maximize(Sum(Log2(x), Log10(x), Asin(x), Acos(x), Atan2(x, n), Hypot(x, n), Sign(x)))
	b.Maximize(Sum(Sinh(x), Cosh(x), Asinh(x), Acosh(x), Atanh(x), Erf(x)))
	b.Minimize(Max(Abs(x), Floor(x), Ceil(x), Round(x), Min(FloorDiv(n, x), Mod(n, x))))
	b.Minimize(If(on.Equal(Const(1)), BitAnd(n, BitOr(n, BitXor(n, on))), Shl(Popcount(n), Shr(n, on))))
	b.SubjectTo(
		Or(And(x.Less(n), x.LessEq(n)), Not(x.Greater(n))),
		x.Sub(n).Mul(on).Div(x).Neg().NotEqual(Rat(big.NewRat(1, 3))),
	)
	built, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	b.SubjectTo(x.Less(Const(0))) // must not reach the problem already built
	parsed, err := Parse("", []byte(`var x in [-inf, pi]; int n[2..2] in [0, inf]; bool on
		maximize sqrt(x) + exp(x) + log(x) + sin(x) + cos(x) + tan(x) + atan(x) + tanh(x)
		maximize log2(x) + log10(x) + asin(x) + acos(x) + atan2(x, n[2]) + hypot(x, n[2]) + sign(x)
		maximize sinh(x) + cosh(x) + asinh(x) + acosh(x) + atanh(x) + erf(x)
		minimize max(abs(x), floor(x), ceil(x), round(x), min(div(n[2], x), mod(n[2], x)))
		minimize if(on == 1, bitand(n[2], bitor(n[2], bitxor(n[2], on))), shl(popcount(n[2]), shr(n[2], on)))
		subject to x < n[2] and x <= n[2] or not x > n[2]
		subject to -((x - n[2])*on/x) != 1/3`))
	if err != nil {
		t.Fatal(err)
	}
	if built.String() != parsed.String() {
		t.Errorf("built\n%vparsed\n%v", built, parsed)
	}
	if got, want := built.Variables(), []Variable{{"x", Decimal}, {"n[2]", Integer}, {"on", Boolean}}; !slices.Equal(got, want) {
		t.Errorf("variables %v", got)
	}
}

func TestBuilderKeepsFirstMistake(t *testing.T) {
	zero, one := Const(0), Const(1)
	for want, mistake := range map[string]func(b *Builder, x Expr){
		"objective 1: an Expr or a Cond was never given a value":  func(b *Builder, x Expr) { b.Minimize(x.Add(Expr{})) },
		"constraint 1: an Expr or a Cond was never given a value": func(b *Builder, _ Expr) { b.SubjectTo(Cond{}) },

		"another problem":    func(b *Builder, _ Expr) { b.Minimize(New().Bool("x")) },
		"already declared":   func(b *Builder, _ Expr) { b.Bool("x") },
		"is not a name":      func(b *Builder, _ Expr) { b.Bool("two words") },
		"above the upper":    func(b *Builder, _ Expr) { b.Var("y", one, zero) },
		"must be a constant": func(b *Builder, x Expr) { b.Var("y", zero, x) },
		"bound has no value": func(b *Builder, _ Expr) { b.Var("y", Log(zero), one) },
		"infinity can only":  func(b *Builder, _ Expr) { b.Var("y", Inf(), one) },
		"decimal comma":      func(b *Builder, _ Expr) { b.Minimize(Number("0,5")) },
		"is nil":             func(b *Builder, _ Expr) { b.Minimize(Rat(nil)) },
		"min of nothing":     func(b *Builder, _ Expr) { b.Minimize(Min()) },
		"exponent is too":    func(b *Builder, x Expr) { b.Minimize(x.Pow(Number("1e9"))) },
		"too deep": func(b *Builder, x Expr) {
			for range 200_000 {
				x = Sin(x)
			}
			b.Minimize(x)
		},
	} {
		b := New()
		mistake(b, b.Var("x", zero, one))
		b.Maximize(b.Bool(""))
		if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), want) || err.Error() != b.Err().Error() {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := New().Build(); err == nil {
		t.Error("a problem without an objective was built")
	}
}

func TestClashingNamesPrint(t *testing.T) {
	b := New()
	b.Minimize(Sum(b.Bool("or"), b.Bool("or_"), b.Bool("x"), b.Bool("x[1]"), b.Bool("x[1,-1]")))
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if q, err := Parse("", []byte(p.String())); err != nil || len(q.Variables()) != 5 {
		t.Errorf("%v in\n%v", err, p)
	}
}

func TestParseFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.bch")
	if _, err := ParseFile(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	if err := os.WriteFile(path, []byte("Variables x in [0, 1]; Minimize x;"), 0o600); err != nil {
		t.Fatal(err)
	}
	if p, err := ParseFile(path, Option{}); err != nil || len(p.Variables()) != 1 {
		t.Errorf("got %v, %v", p, err)
	}
	_, err := ParseFile(path, WithFormat(Cegio))
	if e, ok := errors.AsType[*SyntaxError](err); !ok || e.Line != 1 || e.File != path {
		t.Errorf("got %v", err)
	}
	if text := new(Problem).String(); text != "" {
		t.Errorf("the zero Problem prints %q", text)
	}
}
