package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
)

// proofs measures what certificates and reports cost.
func (b *bench) proofs(ctx context.Context) ([]table, error) {
	paper, err := b.paperAt(ctx, "3")
	if err != nil {
		return nil, err
	}
	t := table{brief: true, header: []string{"Suite", "Accepted", "Solve", "With `--proof`", "`check`", "Writing ratio", "Checking ratio", "Median size", "Largest"}}
	all := slices.Concat(b.certify(ctx, &t, "paper, `auto`", paper), b.certify(ctx, &t, "paper, `sat`", paper, "--engine", "sat"))
	for _, name := range []string{"traps", "real", "discrete"} {
		problems, err := b.suite(ctx, name)
		if err != nil {
			return nil, err
		}
		all = append(all, b.certify(ctx, &t, name, problems)...)
	}
	t.say("Over all suites, %s are accepted; in the median, writing takes %s times as long as the run without a certificate, and checking %s times.",
		columnOf(all, 2).solved(), medianRatio(all, 1), medianRatio(all, 2))
	b.reports(ctx, &t, paper)
	return []table{t}, nil
}

// certify adds a row for a suite, and returns each problem's times to solve, prove and check.
func (b *bench) certify(ctx context.Context, t *table, title string, problems []instance, flags ...string) [][]sample {
	if len(problems) == 0 {
		return nil
	}
	var rows [][]sample
	var sizes []float64
	var largest int64
	proof := filepath.Join(b.work, "certificate")
	for _, in := range problems {
		in = in.with(flags...).with("--threads", "1")
		rows = append(rows, b.measure(ctx, in.label(), b.solver(in), b.solver(in.with("--proof", proof)), b.checker(in, proof)))
		if bytes := takeFile(proof); bytes > 0 {
			sizes, largest = append(sizes, float64(bytes)), max(largest, bytes)
		}
	}
	row := []string{columnOf(rows, 2).solved()}
	for i := range rows[0] {
		row = append(row, duration(sum(columnOf(rows, i).seconds())))
	}
	middle := "-"
	if len(sizes) > 0 {
		middle = size(int64(median(sizes)))
	}
	t.add(title, append(row, medianRatio(rows, 1), medianRatio(rows, 2), middle, size(largest))...)
	return rows
}

func medianRatio(rows [][]sample, i int) string {
	return figure(median(columnOf(rows, i).over(columnOf(rows, 0))))
}

// checker runs `cegio check` on the certificate that the run before it wrote.
func (b *bench) checker(in instance, proof string) runner {
	return func(ctx context.Context) sample {
		if _, err := os.Stat(proof); err != nil {
			return b.unsolved(gaveUp)
		}
		p := b.execute(ctx, b.limit, b.cegio, "check", in.path, proof)
		switch {
		case p.stopped:
			return b.unsolved(timedOut)
		case p.code != 0:
			return b.fault("the certificate of "+in.label(), p.failure())
		}
		return sample{seconds: p.seconds}
	}
}

func (b *bench) reports(ctx context.Context, t *table, problems []instance) {
	if len(problems) == 0 {
		return
	}
	var times column
	var largest int64
	page := filepath.Join(b.work, "report.html")
	for _, in := range problems {
		times = append(times, b.measure(ctx, in.name+" --report", b.solver(in.with("--report", page)))...)
		largest = max(largest, takeFile(page))
	}
	t.say("With `--report`, %s of the paper's problems are solved; the slowest takes %s and the largest page is %s.",
		times.solved(), duration(slices.Max(times.seconds())), size(largest))
}

// takeFile removes a file and returns its size, or 0 if there was none.
func takeFile(path string) int64 {
	info, err := os.Stat(path)
	if err != nil || os.Remove(path) != nil {
		return 0
	}
	return info.Size()
}
