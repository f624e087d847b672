package cegio_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

func ExampleSolve() {
	problem, err := model.Parse("zettl", []byte(`
		var x, y in [-5, 10]
		minimize (x^2 + y^2 - 2*x)^2 + 0.25*x`))
	if err != nil {
		log.Fatal(err)
	}
	result, err := cegio.Solve(context.Background(), problem, cegio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Value, "at", result.Point)
	// Output: optimal -0.00379119 at x = -0.03, y = 0
}

// A problem can be built in Go, and solved over the reals.
func ExampleSolve_real() {
	b := model.New()
	x := b.Var("x", model.Const(0), model.Const(10))
	y := b.Var("y", model.Const(0), model.Const(10))
	b.Maximize(x.Mul(y))
	b.SubjectTo(x.Add(y.Mul(model.Const(2))).Equal(model.Const(1)))
	problem, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	result, err := cegio.Solve(context.Background(), problem, cegio.Options{Real: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Value, "at", result.Point)
	// Output: optimal 0.125 at x = 0.5, y = 0.25
}

// Events show the paper's precision ladder.
func ExampleOptions_progress() {
	problem, err := model.Parse("root", []byte("var x in [0, 2]; minimize (x^2 - 2)^2"))
	if err != nil {
		log.Fatal(err)
	}
	best := map[int]cegio.Point{}
	_, err = cegio.Solve(context.Background(), problem, cegio.Options{
		Algorithm: cegio.General,
		Progress: func(e cegio.Event) {
			if e.Kind == cegio.Counterexample {
				best[e.Digits] = e.Point
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for digits := range 4 {
		fmt.Println(digits, best[digits])
	}
	// Output:
	// 0 x = 1
	// 1 x = 1.4
	// 2 x = 1.41
	// 3 x = 1.414
}
