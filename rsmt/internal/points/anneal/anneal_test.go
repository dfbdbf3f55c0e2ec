package anneal

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 200) }

func TestMovesArePricedExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, _ := gen.Points(gen.Spec{Kind: gen.Lattice, Dim: rapid.IntRange(1, 8).Draw(t, "dim"), Points: rapid.IntRange(4, 128).Draw(t, "points"), Seed: rapid.Uint64().Draw(t, "seed")})
		var a Annealer
		a.Reset(points)
		a.Grow()
		if a.Length() > oracle.SpanningTree(points) {
			t.Fatalf("grew to %d, longer than the spanning tree", a.Length())
		}
		var sketch wire.Sketch
		for round := range 30 {
			before := a.Length()
			a.heat = float64(round % 2)
			for node := len(points); node < 2*len(points)-2; node++ {
				a.slide(portOf(node) + port(round%3))
			}
			a.reconnect()
			sketch.Embed(points, a.Topology())
			if sketch.Length() != a.Length() || a.heat == 0 && a.Length() > before {
				t.Fatalf("round %d: from %d to %d, but the tree is %d long", round, before, a.Length(), sketch.Length())
			}
		}
	})
}
