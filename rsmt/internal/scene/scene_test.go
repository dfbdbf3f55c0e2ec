package scene

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/hanan"
)

func TestCastStopsWhereUnitStepsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	point := func() hanan.Point { return hanan.Point{r.Int64N(12), r.Int64N(12), r.Int64N(12)} }
	for range 3000 {
		var boxes []hanan.Box
		for range 1 + r.IntN(30) {
			lo := point()
			boxes = append(boxes, hanan.Box{Lo: lo, Hi: hanan.Point{lo[0] + 1 + r.Int64N(4), lo[1] + 1 + r.Int64N(4), lo[2] + 1 + r.Int64N(4)}})
		}
		s, from, axis := New(boxes), point(), r.IntN(3)
		step := hanan.Box{Lo: slices.Clone(from), Hi: slices.Clone(from)}
		blocked := func() bool { return slices.ContainsFunc(boxes, func(b hanan.Box) bool { return Enters(step, b) }) }
		if blocked() != (s.Blocker(step) >= 0) {
			t.Fatalf("the blocker of %v among %v is %d", from, boxes, s.Blocker(step))
		}
		if blocked() {
			continue
		}
		for step.Hi[axis]++; step.Lo[axis] < 20 && !blocked(); step.Hi[axis]++ {
			step.Lo[axis]++
		}
		if end, blocker, _ := s.Cast(from, axis, 20); end != step.Lo[axis] || (blocker >= 0) != (end < 20) {
			t.Fatalf("from %v along %d among %v: got %d and obstacle %d, want %d", from, axis, boxes, end, blocker, step.Lo[axis])
		}
	}
}
