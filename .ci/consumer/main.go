// Command consumer solves several problems at once, as a user of the library
// would. CI builds it as a module of its own.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"sync"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

type task struct {
	text    string
	engine  cegio.Engine
	optimum string
}

func main() {
	tasks := []task{
		{"var x, y in [-5, 10]; minimize (x^2 + y^2 - 2*x)^2 + 0.25*x", cegio.AutoEngine, "-0.00379119"},
		{"var x in [-1, 2]; maximize 3 + cos(x)", cegio.AutoEngine, "4"},
		{"int a, b in [2, 99]; minimize a; subject to a*b == 391", cegio.SATEngine, "17"},
		{"int n in [0, 255]; minimize n; subject to popcount(n) == 5", cegio.PlainEngine, "31"},
	}
	failures := make([]error, len(tasks))
	var group sync.WaitGroup
	for i, t := range tasks {
		group.Go(func() { failures[i] = t.solve() })
	}
	group.Wait()
	if err := errors.Join(failures...); err != nil {
		log.Fatal(err)
	}
	fmt.Println("Solved", len(tasks), "problems at once.")
}

func (t task) solve() error {
	problem, err := model.Parse("task", []byte(t.text))
	if err != nil {
		return err
	}
	result, err := cegio.Solve(context.Background(), problem, cegio.Options{Engine: t.engine})
	if err != nil {
		return err
	}
	if result.Status != cegio.Optimal || result.Value.String() != t.optimum {
		return fmt.Errorf("%s: got %s %v, want optimal %s", t.text, result.Status, result.Value, t.optimum)
	}
	return nil
}
