package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
)

// paper times the paper's problems under each engine, and on a much finer grid.
func (b *bench) paper(ctx context.Context) ([]table, error) {
	coarse, err := b.paperAt(ctx, "3")
	if err != nil {
		return nil, err
	}
	reals, err := b.realPaper(ctx)
	if err != nil {
		return nil, err
	}
	t := table{header: []string{"Problem", "`auto`", "`sat`", "`plain`", "`auto`, 9 digits", "Memory, 9 digits", "The paper (other hardware)"}}
	var rows [][]sample
	var most int64
	for _, in := range coarse {
		i := slices.IndexFunc(reals, func(r instance) bool { return r.path == in.path })
		if i < 0 {
			return nil, fmt.Errorf("%s has no expected value over the reals", in.name)
		}
		fine := in.with("--digits", "9")
		fine.want, fine.nearby = reals[i].want, true
		row := b.measure(ctx, in.name, b.solver(in),
			b.solver(in.with("--engine", "sat")), b.solver(in.with("--engine", "plain")), b.solver(fine))
		memory := b.peakMemory(ctx, fine, row[3])
		rows, most = append(rows, row), max(most, memory)
		t.add(in.name, append(cells(row), size(memory), publishedTime(in.name))...)
	}
	t.summarize(rows)
	t.say("The most memory at 9 digits is %s.", size(most))
	return []table{t}, nil
}

// publishedTime is the least time in the paper's tables for CEGIO-G, -S and -F,
// over all of its solvers. A problem's name starts with its number there.
func publishedTime(name string) string {
	const under1 = 0
	seconds := []int{
		2, under1, under1, under1, 2, 2, 1, under1, under1, under1,
		662, under1, 305, 3245, 1, under1, 1, 6785, under1, 30,
		665, 393, 10, 2, 1, 438, 76, 645, 11, 383,
	}
	var number int
	if _, err := fmt.Sscanf(name, "%d-", &number); err != nil || number < 1 || number > len(seconds) {
		return "-"
	}
	if seconds[number-1] == under1 {
		return "under 1 s"
	}
	return strconv.Itoa(seconds[number-1]) + " s"
}
