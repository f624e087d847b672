package compile_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cegio/cegio/internal/num/interval"
	"github.com/cegio/cegio/internal/oracle/compile"
	"github.com/cegio/cegio/internal/problem/core"
	"github.com/cegio/cegio/internal/problem/exact"
	"github.com/cegio/cegio/internal/problem/expr"
	"github.com/cegio/cegio/internal/problem/randprob"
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
			if seed%2 == 0 {
				opts.Encoding = compile.Encoding{}
				for _, c := range compile.Choices() {
					if i := random.IntN(len(c.Ways) + 1); i < len(c.Ways) {
						opts.Encoding[c.Key] = c.Ways[i]
					}
				}
				t.Log(opts.Encoding)
				judge(t, p, opts)
			}
		})
	}
}

// The suites have wide words, which random problems are too small for.
func TestSuitesAtRandomPoints(t *testing.T) {
	files, err := filepath.Glob("../../../testdata/[dpt]*/*.cegio") // discrete, paper and traps
	if err != nil || len(files) == 0 {
		t.Fatalf("no problems: %v", err)
	}
	for _, file := range files {
		name := filepath.Base(filepath.Dir(file)) + "/" + strings.TrimSuffix(filepath.Base(file), ".cegio")
		t.Run(name, func(t *testing.T) {
			p, random := load(t, name), rand.New(rand.NewPCG(3, 4))
			sample := make([][]float64, 6)
			for _, v := range p.Vars {
				sample[0], sample[1] = append(sample[0], v.Lo), append(sample[1], v.Hi)
				for i := 2; i < len(sample); i++ {
					sample[i] = append(sample[i], v.Lo+float64(random.Int64N(int64(v.Hi-v.Lo)+1)))
				}
			}
			judgeAt(t, p, compile.Options{Precision: 8}, sample)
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
