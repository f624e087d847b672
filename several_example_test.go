package cegio_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

func ExampleSolveAll() {
	problem, err := model.Parse("rectangle", []byte("int a, b in [1, 20]; minimize a + b; subject to a*b >= 50 and a <= b"))
	if err != nil {
		log.Fatal(err)
	}
	optima, err := cegio.SolveAll(context.Background(), problem, cegio.Options{}, cegio.AllOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range optima.Points {
		fmt.Println(point)
	}
	fmt.Println(optima.Claim())
	// Output:
	// a = 5, b = 10
	// a = 6, b = 9
	// a = 7, b = 8
	// Proved: no other point is optimal.
}

func ExamplePareto() {
	problem, err := model.Parse("rectangle", []byte("int a, b in [1, 3]; minimize a + b; maximize a*b; subject to a <= b"))
	if err != nil {
		log.Fatal(err)
	}
	front, err := cegio.Pareto(context.Background(), problem, cegio.Options{}, cegio.ParetoOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range front.Points {
		fmt.Println(t.Values, "at", t.Point)
	}
	// Output:
	// [2 1] at a = 1, b = 1
	// [3 2] at a = 1, b = 2
	// [4 4] at a = 2, b = 2
	// [5 6] at a = 2, b = 3
	// [6 9] at a = 3, b = 3
}
