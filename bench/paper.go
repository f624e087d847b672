package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	t.say("%s", publishedTotal(coarse))
	return []table{t}, nil
}

// publishedSeconds is the least time in any of the paper's tables, over all of its
// algorithms and solvers, with 0 for under a second. A problem's name starts with
// its number there.
func publishedSeconds(name string) (seconds int, ok bool) {
	times := []int{
		2, 0, 0, 0, 2, 2, 1, 0, 0, 0,
		662, 0, 3, 32, 1, 0, 1, 1, 0, 30,
		665, 393, 10, 2, 1, 438, 76, 645, 11, 383,
	}
	var number int
	if _, err := fmt.Sscanf(name, "%d-", &number); err != nil || number < 1 || number > len(times) {
		return 0, false
	}
	return times[number-1], true
}

func publishedTime(name string) string {
	switch seconds, ok := publishedSeconds(name); {
	case !ok:
		return "-"
	case seconds == 0:
		return "under 1 s"
	default:
		return strconv.Itoa(seconds) + " s"
	}
}

// publishedTotal adds up the paper's times, and shows the large terms.
func publishedTotal(problems []instance) string {
	const large = 100
	var terms []string
	var total, rest, others int
	for _, in := range problems {
		seconds, ok := publishedSeconds(in.name)
		if total += seconds; seconds >= large {
			terms = append(terms, fmt.Sprintf("%d s for %s", seconds, in.name))
		} else if ok {
			rest, others = rest+seconds, others+1
		}
	}
	terms = append(terms, fmt.Sprintf("%d s for the other %d", rest, others))
	return fmt.Sprintf("The paper's best times, on other hardware, add up to %d s: %s.", total, strings.Join(terms, ", "))
}
