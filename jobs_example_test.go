package cegio_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"maps"

	"github.com/cegio/cegio"
	"github.com/cegio/cegio/model"
)

func ExampleSplit() {
	ctx := context.Background()
	problem, err := model.Parse("factors", []byte("int p, q in [2, 9999]; minimize p; subject to p*q == 1022117"))
	if err != nil {
		log.Fatal(err)
	}
	// A real program would keep the states in files, and run each job on another machine.
	states := map[string]io.Reader{}
	save := func(number int, state io.WriterTo) error {
		file := new(bytes.Buffer)
		states[fmt.Sprint(number)] = file
		_, err := state.WriteTo(file)
		return err
	}
	if _, err := cegio.Split(ctx, problem, cegio.Options{}, cegio.SplitOptions{Jobs: 3, Save: save}); err != nil {
		log.Fatal(err)
	}
	for number := 1; number <= 3; number++ {
		_, err := cegio.Solve(ctx, problem, cegio.Options{
			Resume:     states[fmt.Sprint(number)],
			Checkpoint: func(state io.WriterTo) error { return save(number, state) },
		})
		if err != nil {
			log.Fatal(err)
		}
	}
	merged, err := cegio.Merge(ctx, problem, cegio.Options{}, maps.All(states))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(merged.Status, merged.Point, "after", merged.Jobs.Finished, "jobs")
	// Output: optimal p = 1009, q = 1013 after 3 jobs
}
