package oracle

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cegio/cegio/internal/oracle/bound"
)

func TestWaitingCubesKeepTheirBoxes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	ranges := bound.Box{{Hi: 1}, {}, {Lo: 1, Hi: 1}, {Lo: 0.25, Hi: 0.5}, {Hi: math.Inf(1)}}
	var f frontier
	f.taken = make([]cube, 1)
	var boxes []bound.Box
	var hull bound.Box
	for i := range 20 {
		box := make(bound.Box, leastPacked)
		for v := range box {
			box[v] = ranges[rng.IntN(len(ranges))]
		}
		boxes, hull = append(boxes, box), hull.Join(box)
		f.giveBack(0, &burst{stack: []cube{{box: box.Copy(), lower: float64(i), parent: &parent{}}}}, false)
	}
	if f.open[0].packed == nil || !slices.Equal(f.hull(math.Inf(1)), hull) || !slices.Equal(f.worst(), boxes[0]) {
		t.Fatalf("the hull is %v, and the worst box %v", f.hull(math.Inf(1)), f.worst())
	}
	for i, want := range boxes {
		if c, _ := f.take(0, math.Inf(1)); !slices.Equal(c.box, want) {
			t.Fatalf("cube %d is %v, want %v", i, c.box, want)
		}
	}
}
