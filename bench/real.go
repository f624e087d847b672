package main

import "context"

// real runs cegio beside IbexOpt, one thread each, by each program's own clock.
func (b *bench) real(ctx context.Context) ([]table, error) {
	groups := []group{{"The paper's problems", b.realPaper}, {"Harder functions", b.realHard}}
	if b.minibex != "" {
		groups = append(groups, group{"Minibex files", func(ctx context.Context) ([]instance, error) {
			return b.readSuite(ctx, b.minibex)
		}})
	}
	hasIbex := b.hasPeer(ctx, "ibexopt")
	return tabulate(ctx, groups, func(title string, problems []instance) (table, error) {
		t := table{header: []string{title, "cegio"}}
		var rows [][]sample
		for _, in := range problems {
			runners := []runner{b.ownTimeSolver(in.with("--threads", "1"))}
			if hasIbex {
				peer, err := b.ibex(in)
				if err != nil {
					return t, err
				}
				runners = append(runners, peer)
			}
			row := b.measure(ctx, in.name, runners...)
			t.add(in.name, cells(row)...)
			rows = append(rows, row)
		}
		if hasIbex {
			t.header = append(t.header, "IbexOpt")
		}
		t.summarize(rows)
		if hasIbex {
			t.compare(rows, 1, 0)
			t.losses(rows, 1)
		}
		return t, nil
	})
}
