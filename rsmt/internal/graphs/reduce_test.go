package graphs

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 2000) }

func TestEachReductionKeepsTheOptimum(t *testing.T) {
	for name, reduce := range map[string]func(*reduced) int{
		"leaves and bends": (*reduced).dropLeavesAndBends,
		"neighbours":       (*reduced).contractNeighbours,
		"short links":      func(p *reduced) int { return p.contractShortLinks(voronoi.Homes(&p.links, p.terminals, p.late)) },
		"both at once": func(p *reduced) int {
			homes := voronoi.Homes(&p.links, p.terminals, p.late)
			return p.contractShortLinks(homes) + p.deleteLongEdges(homes)
		},
		"long edges": func(p *reduced) int { return p.deleteLongEdges(voronoi.Homes(&p.links, p.terminals, p.late)) },
	} {
		t.Run(name, func(t *testing.T) {
			removed := 0
			rapid.Check(t, func(t *rapid.T) {
				order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 14, Edges: 26, Terminals: 7, LeastCost: 1})
				p := newReduced(Instance{order, slices.Clone(edges), terminals})
				p.rebuild()
				removed += reduce(p)
				p.rebuild()
				found, err := core.Solve(t.Context(), &p.links, p.terminals, core.Options{})
				restored := core.Tree{Length: found.Tree.Length + p.offset}
				for _, i := range p.restore(found.Tree.Edges) {
					restored.Edges = append(restored.Edges, edges[i])
				}
				if want := oracle.OnGraph(order, edges, terminals); !p.connected || err != nil || restored.Length != want || !oracle.Joins(order, restored, terminals) {
					t.Fatalf("got %+v, %v; want length %d", restored, err, want)
				}
			})
			if removed == 0 {
				t.Error("it never removed anything")
			}
		})
	}
}
