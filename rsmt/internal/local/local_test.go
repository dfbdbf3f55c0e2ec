package local

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1500) }

// Coarse grids, small regions and damaged floats may all weaken the bound, but never make it wrong.
func TestNoBoundPassesTheOptimum(t *testing.T) {
	tight := 0
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 6)
		optimum := oracle.OnPoints(points)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "choices"), 0))
		r := run.New(t.Context(), 1, 1<<30)
		r.Found(2 * optimum)
		k := rank(r.Context, points)
		for i := range k.reach {
			k.reach[i] >>= random.IntN(4) / 2
		}
		g, _ := newGrid(points, 1<<random.IntN(9))
		p, _ := newProgram(&r, g, points, k)
		for range 60 {
			p.step(&r)
		}
		for _, damage := range []float32{1, 1.5, 1e30, float32(math.NaN())} {
			bound, err := p.certify(&r)
			if err != nil || bound > optimum {
				t.Fatalf("got %d and %v, but the optimum is %d", bound, err, optimum)
			}
			if bound == optimum {
				tight++
			}
			for i, owner := range p.owner {
				if owner != noOwner && random.IntN(3) == 0 {
					p.mean[i] = (p.mean[i] + random.Float32()) * damage
				}
			}
		}
	})
	if tight == 0 {
		t.Error("no bound reached the optimum")
	}
}

func TestBoundIsCloseAndTheSameOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]hanan.Point, 150)
	for i := range points {
		points[i] = hanan.Point{random.Int64N(1e12), random.Int64N(1e12), random.Int64N(1e12)}
	}
	spanning := oracle.SpanningTree(points)
	var bounds []core.Length
	for _, threads := range []int{1, 3} {
		r := run.New(t.Context(), threads, 1<<30)
		r.Found(spanning)
		_ = new(Bounder).Continue(&r, points, 400_000_000) // it runs out of work
		bounds = append(bounds, r.Bound())
	}
	// A shortest tree is about 84% of the spanning tree.
	if bounds[0] != bounds[1] || bounds[0] < spanning/10*7 {
		t.Errorf("got the bounds %v under a spanning tree of %d", bounds, spanning)
	}
}
