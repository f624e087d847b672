package main

import "context"

// algorithms runs CEGIO-G, -S and -F under each engine and SAT solver.
func (b *bench) algorithms(ctx context.Context) ([]table, error) {
	t := table{brief: true, header: []string{"Engine", "Solver", "Digits", "G solved", "G total", "S solved", "S total", "F solved", "F total"}}
	var all [][]sample
	for _, e := range []struct{ engine, digits string }{{"auto", "3"}, {"sat", "1"}, {"plain", "1"}} {
		problems, err := b.paperAt(ctx, e.digits)
		if err != nil || len(problems) == 0 {
			return nil, err
		}
		for _, solver := range []string{"builtin", "gophersat"} {
			var rows [][]sample
			for _, in := range problems {
				in = in.with("--engine", e.engine, "--solver", solver, "--threads", "1", "--algorithm")
				rows = append(rows, b.measure(ctx, in.name+" "+e.engine+" "+solver,
					b.solver(in.with("general")), b.solver(in.with("simplified")), b.solver(in.with("fast"))))
			}
			row := []string{solver, e.digits}
			for i := range rows[0] {
				c := columnOf(rows, i)
				row = append(row, c.solved(), duration(sum(c.seconds())))
			}
			t.add("`"+e.engine+"`", row...)
			all = append(all, rows...)
		}
	}
	for i, name := range []string{"G", "S", "F"} {
		t.say("%s", columnOf(all, i).summary(name))
	}
	return []table{t}, nil
}
