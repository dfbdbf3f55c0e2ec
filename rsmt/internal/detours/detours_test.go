package detours

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestAWayIsFoundExactlyWhenThereIsOne(t *testing.T) {
	random, walledOff := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		var boxes []hanan.Box
		for range 14 {
			lo, size := hanan.Point{random.Int64N(14), random.Int64N(14)}, [2]int64{2, 2}
			size[random.IntN(2)] += random.Int64N(10)
			boxes = append(boxes, hanan.Box{Lo: lo, Hi: hanan.Point{lo[0] + size[0], lo[1] + size[1]}})
		}
		pins := []hanan.Point{{4 + random.Int64N(5), 4 + random.Int64N(9)}, {9 + random.Int64N(9), random.Int64N(18)}}
		r, sketch := run.New(t.Context(), 1, 1<<30), new(wire.Sketch)
		p, err := NewProblem(&r, pins, scene.New(boxes), sketch)
		if err != nil {
			continue // a pin is inside a box
		}
		err = p.OfferBent(topology.Topology{{0, 1}})
		want, blocked := oracle.OnPoints(pins, boxes...), new(BlockedError)
		if want >= oracle.None && errors.As(err, &blocked) {
			walledOff++
		} else if err != nil || sketch.Length() < want {
			t.Fatalf("%v among %v: got %d and %v, want at least %d", pins, boxes, sketch.Length(), err, want)
		}
	}
	if walledOff == 0 {
		t.Error("no pin was walled off")
	}
}
