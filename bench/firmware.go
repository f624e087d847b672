package main

import "context"

// firmware runs cegio beside Z3, one thread each. Z3 runs as an optimizer, and
// again with half the job: told the optimum, it has only to refute a better point.
func (b *bench) firmware(ctx context.Context) ([]table, error) {
	problems, err := b.suite(ctx, "firmware")
	if err != nil {
		return nil, err
	}
	raced := table{header: []string{"Beside Z3", "cegio", "Z3", "Z3 told the optimum", "Z3's theories"}}
	alone := table{header: []string{"Without Z3", "cegio"}}
	hasZ3 := b.hasPeer(ctx, "z3")
	var racedRows, aloneRows [][]sample
	for _, in := range problems {
		in = in.with("--threads", "1")
		whole, err := in.inWholeNumbers()
		if err != nil || !hasZ3 {
			row := b.measure(ctx, in.name, b.solver(in))
			alone.add(in.name, cells(row)...)
			aloneRows = append(aloneRows, row)
			continue
		}
		optimizer, err := b.newZ3(whole)
		if err != nil {
			return nil, err
		}
		refuter, err := b.newZ3(whole.beaten())
		if err != nil {
			return nil, err
		}
		row := b.measure(ctx, in.name, b.solver(in), optimizer.run, refuter.run)
		raced.add(in.name, append(cells(row), optimizer.winner+", "+refuter.winner)...)
		racedRows = append(racedRows, row)
	}
	var tables []table
	if len(racedRows) > 0 {
		raced.summarize(racedRows)
		for _, peer := range []int{1, 2} {
			raced.compare(racedRows, peer, 0)
			raced.losses(racedRows, peer)
		}
		tables = append(tables, raced)
	}
	if len(aloneRows) > 0 {
		alone.summarize(aloneRows)
		tables = append(tables, alone)
	}
	return tables, nil
}
