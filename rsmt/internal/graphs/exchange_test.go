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
		s := &solver{Run: &run.Run{Context: t.Context(), Threads: 1}, problem: newProblem(Instance{1 << dim, append([]core.Edge(nil), edges...), terminals})}
		if _, err := s.reduce(); err != nil {
			t.Fatal(err)
		}
		before := s.Length
		if s.annealVertices(shortWalk); s.Length < before {
			improved++
		}
		if want := oracle.OnGraph(1<<dim, edges, terminals); s.Length != want {
			t.Errorf("seed %d: length %d, want %d", seed, s.Length, want)
		}
	}
	if improved == 0 {
		t.Error("every first tree was shortest already")
	}
}
