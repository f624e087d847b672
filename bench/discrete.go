package main

import "context"

// discrete runs cegio beside Z3's optimizer, one thread each.
func (b *bench) discrete(ctx context.Context) ([]table, error) {
	problems, err := b.suite(ctx, "discrete")
	if err != nil {
		return nil, err
	}
	t := table{header: []string{"Problem", "`auto`", "`sat`"}}
	hasZ3 := b.hasPeer(ctx, "z3")
	if hasZ3 {
		t.header = append(t.header, "Z3", "Z3's theory")
	}
	t.header = append(t.header, "Memory, `auto`")
	var rows [][]sample
	for _, in := range problems {
		in = in.with("--threads", "1")
		runners := []runner{b.solver(in), b.solver(in.with("--engine", "sat"))}
		var peer *z3
		if hasZ3 {
			if peer, err = b.newZ3(in); err != nil {
				return nil, err
			}
			runners = append(runners, peer.run)
		}
		row := b.measure(ctx, in.name, runners...)
		texts := cells(row)
		if hasZ3 {
			texts = append(texts, peer.winner)
		}
		t.add(in.name, append(texts, size(b.peakMemory(ctx, in, row[0])))...)
		rows = append(rows, row)
	}
	t.summarize(rows)
	if hasZ3 {
		t.compare(rows, 2, 0)
		t.compare(rows, 2, 1)
		t.losses(rows, 2)
	}
	return []table{t}, nil
}
