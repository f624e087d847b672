package model_test

import (
	"fmt"
	"log"

	"github.com/cegio/cegio/model"
)

func ExampleBuilder() {
	b := model.New()
	r := b.Var("r", model.Const(1), model.Const(10))
	h := b.Var("h", model.Number("0.5"), model.Const(30))
	b.Minimize(model.Product(model.Const(2), model.Pi(), r, r.Add(h)))
	b.SubjectTo(model.Product(model.Pi(), r.Pow(model.Const(2)), h).GreaterEq(model.Const(330)))
	problem, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(problem)
	// Output:
	// var r in [1, 10]
	// var h in [0.5, 30]
	// minimize 2*pi*r*(r + h)
	// subject to pi*r^2*h >= 330
}

func ExampleParse() {
	const text = `
		let n = 2
		var x[1..n] in [-5, 5]
		minimize sum(i in 1..n, i*x[i]^2)`
	problem, err := model.Parse("squares", []byte(text), model.WithValue("n", "3"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(problem)
	// Output:
	// var x[1..3] in [-5, 5]
	// minimize x[1]^2 + 2*x[2]^2 + 3*x[3]^2
}

func ExampleSyntaxError() {
	_, err := model.Parse("wave.cegio", []byte("var x in [0, 7]\nminimize sine(x)"))
	fmt.Println(err)
	// Output:
	// wave.cegio:2:10: unknown function sine
	//     minimize sine(x)
	//              ^
	//   hint: did you mean sin?
}
