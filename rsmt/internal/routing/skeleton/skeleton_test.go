package skeleton

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 3000) }

// enters reports whether a point or straight wire meets the interior of a box.
func enters(from, to hanan.Point, boxes []hanan.Box) bool {
	for _, b := range boxes {
		inside := true
		for axis, lo := range b.Lo {
			inside = inside && lo < b.Hi[axis] && lo < max(from[axis], to[axis]) && min(from[axis], to[axis]) < b.Hi[axis]
		}
		if inside {
			return true
		}
	}
	return false
}

// scatter returns boxes, which may overlap or be flat, and distinct pins outside them.
func scatter(r *rand.Rand, side, boxSide, scale int64, pinCount, boxCount int) (pins []hanan.Point, boxes []hanan.Box) {
	for range boxCount {
		x, y := r.Int64N(side), r.Int64N(side)
		boxes = append(boxes, hanan.Box{Lo: hanan.Point{x * scale, y * scale}, Hi: hanan.Point{(x + r.Int64N(boxSide)) * scale, (y + r.Int64N(boxSide)) * scale}})
	}
	taken := map[point]bool{}
	for range pinCount {
		if p := (hanan.Point{r.Int64N(side+boxSide) * scale, r.Int64N(side+boxSide) * scale}); !taken[pointOf(p)] && !enters(p, p, boxes) {
			taken[pointOf(p)], pins = true, append(pins, p)
		}
	}
	return pins, boxes
}

func TestGraphIsFreeAndHasAShortestTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
		side := []int64{4, 7, 12, 60}[random.IntN(4)]
		scale := []int64{1, 1 << 55 / side}[random.IntN(2)]
		pins, boxes := scatter(random, side, 2+random.Int64N(side/2), scale, 3+random.IntN(6), 1+random.IntN(9))
		t.Logf("pins %v, boxes %v", pins, boxes)
		if len(pins) < 2 {
			t.Skip("too few pins")
		}
		want := oracle.OnPoints(pins, boxes...)
		if want >= oracle.None {
			t.Skip("a pin is walled off")
		}
		r := run.New(t.Context(), 1, 1<<30)
		g, err := Build(&r, pins, boxes, run.Unlimited)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range g.Edges {
			if from, to := g.Point(e.U), g.Point(e.V); from[0] != to[0] && from[1] != to[1] || e.Cost != from.Distance(to) || enters(from, to, boxes) {
				t.Fatalf("an edge of length %d joins %v and %v", e.Cost, from, to)
			}
		}
		if got := oracle.OnGraph(g.Order, g.Edges, g.Terminals); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestGraphIsSmallAndKeepsToItsLimits(t *testing.T) {
	pins, boxes := scatter(rand.New(rand.NewPCG(1, 2)), 100_000, 3000, 1, 600, 60)
	build := func(threads int, memory, work int64) (*Graph, int64, error) {
		r := run.New(t.Context(), threads, memory)
		g, err := Build(&r, pins, boxes, work)
		return g, r.Stats.Work, err
	}
	one, work, err := build(1, 1<<30, run.Unlimited)
	if err != nil || one.Order > 10*len(pins) {
		t.Fatalf("got %v, or too many vertices", err)
	}
	if three, same, _ := build(3, 1<<30, run.Unlimited); !reflect.DeepEqual(one, three) || same != work {
		t.Errorf("three threads give another graph, or the work %d for %d", same, work)
	}
	if _, _, err := build(3, 1<<30, work/2); !errors.Is(err, core.ErrWork) {
		t.Errorf("with half the work: got %v", err)
	}
	if _, _, err := build(3, 2<<20, run.Unlimited); !errors.Is(err, core.ErrMemory) {
		t.Errorf("in 2 MiB: got %v", err)
	}
}
