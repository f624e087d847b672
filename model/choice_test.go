package model_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cegio/cegio/model"
)

func TestChoicesAndData(t *testing.T) {
	files := fstest.MapFS{"a.csv": {Data: []byte("n;cost\n1;0,5\n2;4\n")}}
	cost, err := model.CSV(files, "a.csv", "cost")
	if err != nil {
		t.Fatal(err)
	}
	b := model.New()
	k, x := b.Ints("k", 2, 0, 1), b.Vars("x", 1, 0.1, math.Inf(1))
	c := b.OneOf("c", model.Floats([]float64{2.2e-9, 1e-9})...)
	b.SubjectTo(
		model.AllDifferent(k[0], k[1], model.At(cost, k[0])),
		model.At2([][]model.Expr{cost, model.Ints([]int{7})}, k[0], k[1]).Less(model.Dot([]float64{0.3, 1}, append(x, c))),
		model.Clamp(model.Signed(k[0], 2), model.Float(-1), model.Unsigned(k[1], 3)).Less(c),
	)
	b.Show("twice", c.Add(c))
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	const want = `int k[0..1] in [0, 1]
var x[0..0] in [0.1, inf]
var c in {1e-9, 22e-10}
subject to alldifferent(k[0], k[1], [0.5, 4][k[0] + 1])
subject to [[0.5, 4][k[1] + 1], [7][k[1] + 1]][k[0] + 1] < 0.3*x[0] + c
subject to min(max(mod(k[0] + 2, 4) - 2, -1), mod(k[1], 8)) < c
alias twice = c + c
show twice
`
	if p.String() != want {
		t.Errorf("got\n%s", p)
	}
	_, err = model.CSVColumn(files, "a.csv", 3)
	if _, ok := errors.AsType[*model.SyntaxError](err); !ok {
		t.Errorf("a missing column gives %v", err)
	}
}

func TestFilesAreHandedOver(t *testing.T) {
	text := []byte(`var x in [0, 1]; minimize x*sum(csv("choice_test.go", 1))`)
	if _, err := model.Parse("a.cegio", text); err == nil || !strings.Contains(err.Error(), "WithFiles") {
		t.Errorf("without files: %v", err)
	}
	p, err := model.Parse("a.cegio", text, model.WithFiles(fstest.MapFS{"choice_test.go": {Data: []byte("2\n3\n")}}))
	if err != nil || !strings.Contains(p.String(), "minimize 5*x") {
		t.Errorf("with files: %v, %v", p, err)
	}
}

func TestChoiceMistakes(t *testing.T) {
	for want, mistake := range map[string]func(*model.Builder){
		"NaN":                func(b *model.Builder) { b.Minimize(model.Sum(model.Floats([]float64{1, math.NaN()})...)) },
		"infinity can only":  func(b *model.Builder) { b.Minimize(model.Float(math.Inf(1))) },
		"2 weights for 0":    func(b *model.Builder) { b.Minimize(model.Dot([]float64{1, 2}, nil)) },
		"empty list":         func(b *model.Builder) { b.Minimize(model.At(nil, b.Bool("b"))) },
		"out of range":       func(b *model.Builder) { b.Minimize(model.At(b.Bools("b", 2), model.Const(2))) },
		"at least one value": func(b *model.Builder) { b.OneOf("c") },
		"must be a decimal":  func(b *model.Builder) { b.OneOf("c", model.Pi()) },
		"cannot be -1":       func(b *model.Builder) { b.Bools("b", -1) },
		"already declared":   func(b *model.Builder) { b.Show("b", b.Bool("b")) },
	} {
		b := model.New()
		if mistake(b); b.Err() == nil || !strings.Contains(b.Err().Error(), want) {
			t.Errorf("got %v, want %s", b.Err(), want)
		}
	}
}
