package finite_test

import (
	"flag"
	"time"
)

func init() {
	flag.Uint64("seed", 0, "the first seed of the random problems")
	flag.Duration("soak", 0, "keep each random-problem test going for this long")
}

// seeds yields a few fixed seeds, or with -soak as many as fit in that time.
func seeds(count uint64) func(yield func(uint64) bool) {
	first := flag.Lookup("seed").Value.(flag.Getter).Get().(uint64)
	end := time.Now().Add(flag.Lookup("soak").Value.(flag.Getter).Get().(time.Duration))
	return func(yield func(uint64) bool) {
		for seed := first; (seed < first+count || time.Now().Before(end)) && yield(seed); {
			seed++
		}
	}
}
