package compile_test

import (
	"flag"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/cegio/cegio/internal/compile"
	"github.com/cegio/cegio/internal/core"
	"github.com/cegio/cegio/internal/exact"
	"github.com/cegio/cegio/internal/expr"
	"github.com/cegio/cegio/internal/interval"
	"github.com/cegio/cegio/internal/randprob"
)

var seeds = flag.Uint64("seeds", 250, "how many random problems to try")

func TestRandomProblems(t *testing.T) {
	for seed := range *seeds {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			problem := randprob.Generate(seed, randprob.Options{MaxPoints: 64})
			t.Log(problem)
			p := lower(t, problem.Text, problem.Digits)
			random := rand.New(rand.NewPCG(seed, 0))
			opts := compile.Options{Precision: 2 + random.IntN(10)}
			if opts.Box = wholeBox(p); random.IntN(3) == 0 {
				shrink(opts.Box, random)
			}
			if !p.Empty && random.IntN(2) == 0 {
				opts.Ranges = tightRanges(t, p, opts.Box)
			}
			judge(t, p, opts)
		})
	}
}

func shrink(box []interval.Interval, random *rand.Rand) {
	for i := range box {
		box[i].Lo += float64(random.IntN(int(box[i].Width())/2 + 1))
		box[i].Hi -= float64(random.IntN(int(box[i].Width()) + 1))
	}
}

// tightRanges returns the least ranges that the options allow.
func tightRanges(t *testing.T, p *core.Problem, box []interval.Interval) []interval.Interval {
	ranges := make([]interval.Interval, p.Graph.Len())
	for id := range ranges {
		ranges[id] = interval.Empty()
		for _, point := range points(box) {
			v, defined, err := exact.Node(p.Graph, expr.ID(id), rats(point))
			if err != nil {
				t.Skip(err)
			}
			if defined {
				ranges[id] = ranges[id].Hull(interval.FromRat(v.Lo)).Hull(interval.FromRat(v.Hi))
			}
		}
	}
	return ranges
}
