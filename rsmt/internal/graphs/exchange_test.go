package graphs

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

// A hypercube with edges of one cost is all plateaus.
func TestAnnealingCrossesPlateaus(t *testing.T) {
	const dim = 6
	var edges []core.Edge
	for v := range core.Vertex(1 << dim) {
		for bit := core.Vertex(1); bit < 1<<dim; bit *= 2 {
			if v&bit == 0 {
				edges = append(edges, core.Edge{U: v, V: v | bit, Cost: 1})
			}
		}
	}
	improved := 0
	for seed := range uint64(10) {
		var terminals []core.Vertex
		for _, v := range rand.New(rand.NewPCG(seed, 0)).Perm(1 << dim)[:9] {
			terminals = append(terminals, core.Vertex(v))
		}
		r := run.New(t.Context(), 1, 1<<30)
		p := Open(&r, Instance{1 << dim, append([]core.Edge(nil), edges...), terminals}, nil)
		if err := p.reduce(); err != nil {
			t.Fatal(err)
		}
		before := r.Best()
		p.annealVertices(5_000_000)
		if r.Best() < before {
			improved++
		}
		p.Close()
		if want := oracle.OnGraph(1<<dim, edges, terminals); r.Best() != want {
			t.Errorf("seed %d: length %d, want %d", seed, r.Best(), want)
		}
	}
	if improved == 0 {
		t.Error("every first tree was shortest already")
	}
}
