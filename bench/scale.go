package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"
)

// A family is a problem that comes in any size, with its optimum in closed form.
type family struct {
	name  string
	sizes []int64
	flags []string
	write func(n int64) (text string, optimum *big.Rat)
}

// scale shows how time and memory grow with the size of a problem.
func (b *bench) scale(ctx context.Context) ([]table, error) {
	variables := []int64{10, 100, 1000, 10_000}
	t := table{brief: true, header: []string{"Problem", "Time", "Memory"}}
	for _, f := range []family{
		{"styblinski-tang", variables, []string{"--real"}, styblinskiTang},
		{"rastrigin", variables, []string{"--real"}, rastrigin},
		{"long-sum", []int64{10_000, 100_000}, nil, longSum},
	} {
		var times column
		for _, n := range f.sizes {
			name := fmt.Sprintf("%s-%d", f.name, n)
			if !b.wanted(name) {
				continue
			}
			text, optimum := f.write(n)
			path, err := b.save(name+".cegio", text)
			if err != nil {
				return nil, err
			}
			in, err := readInstance(ctx, path, optimum)
			if err != nil {
				return nil, err
			}
			in = in.with(f.flags...)
			s := b.measure(ctx, name, b.solver(in))[0]
			t.add(name, s.String(), size(b.peakMemory(ctx, in, s)))
			times = append(times, s)
		}
		if last := len(times) - 1; last > 0 && times[last].outcome == solved {
			t.say("The last step in size makes %s take %s times as long.", f.name, figure(times[last].seconds/times[last-1].seconds))
		}
	}
	return []table{t}, nil
}

func styblinskiTang(n int64) (string, *big.Rat) {
	const text = "var x[1..%[1]d] in [-5, 5]\nminimize sum(i in 1..%[1]d, x[i]^4 - 16*x[i]^2 + 5*x[i])/2\n"
	each := big.NewRat(-39_166_165_703_771, 1e12) // at the least root of 4x^3 - 32x + 5
	return fmt.Sprintf(text, n), each.Mul(each, big.NewRat(n, 1))
}

// rastrigin moves each variable's well by its own amount, so that no two terms
// are equal and the optimum is not the centre.
func rastrigin(n int64) (string, *big.Rat) {
	const text = "var x[1..%[1]d] in [-5.12, 5.12]\nlet u[i in 1..%[1]d] = x[i] - 3*i/(%[1]d + 1)\n" +
		"minimize sum(i in 1..%[1]d, 10 + u[i]^2 - 10*cos(2*pi*u[i]))\n"
	return fmt.Sprintf(text, n), new(big.Rat)
}

// longSum writes out the squared distances from x to 0.001, 0.002 and so on.
// For an even n, no grid point is nearer to their mean than the one numbered n/2.
func longSum(n int64) (string, *big.Rat) {
	terms := make([]string, n)
	var squares int64
	for i := int64(1); i <= n; i++ {
		terms[i-1] = fmt.Sprintf("(x - %d.%03d)^2", i/1000, i%1000)
		squares += (i - n/2) * (i - n/2)
	}
	return "var x in [-200, 200]\nminimize " + strings.Join(terms, " +\n") + "\n", big.NewRat(squares, 1e6)
}
