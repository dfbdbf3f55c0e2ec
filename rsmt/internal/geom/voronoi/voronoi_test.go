package voronoi

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 300) }

func TestNearTerminalsAreNoNearerThanTheyAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 15, Edges: 30, Terminals: 6, LeastCost: 1})
		var g graph.Stored
		g.Link(order, edges)
		r := run.New(t.Context(), 1, 1<<30)
		s, table := New(&r, &g, edges, terminals), oracle.Table(order, edges, terminals)
		for v, near := range s.Near {
			nearest := core.MaxLength
			for i := range terminals {
				nearest = min(nearest, table[1<<i][v])
			}
			if near[0].Distance != nearest {
				t.Fatalf("vertex %d is %d from a terminal, not %d", v, nearest, near[0].Distance)
			}
			for _, n := range near {
				if n.Distance < Far && n.Distance < table[1<<slices.Index(terminals, s.VertexOf[n.Terminal])][v] {
					t.Fatalf("vertex %d sees %+v", v, n)
				}
			}
		}
	})
}
