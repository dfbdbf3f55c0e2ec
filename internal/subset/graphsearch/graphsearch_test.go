package graphsearch_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/subset/graphsearch"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1500) }

// The search gets no tree to return. Its own answer, as the next guide, makes every rule as sharp as it can be.
func TestSearchMatchesDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 80, Edges: 200, Terminals: 9, LeastCost: 1})
		want := oracle.OnGraph(order, edges, terminals)
		p := graphsearch.Problem{Graph: core.NewGraph(order, edges), Terminals: terminals}
		p.Guide, _ = core.ShortestPathTree(t.Context(), p.Graph, terminals, 0)
		solver := densedual.NewSolver(p.Graph, terminals, rapid.IntRange(0, len(terminals)-1).Draw(t, "root"), 2*want, 1)
		for _, steps := range []int{0, 6, 60} {
			var err error
			p.Dual, err = solver.Solve(t.Context(), steps)
			if err != nil || p.Dual.Bound() > want {
				t.Fatalf("%d steps: the dual solution is wrong: %v", steps, err)
			}
			through := solver.EdgeBounds()
			for _, p.Limit = range []core.Length{2 * want, want, want - 1} {
				got, err := graphsearch.Search(t.Context(), p, core.Budget{Threads: 2})
				if found := got.Tree.Edges != nil; err != nil || found != (p.Limit >= want) ||
					found && (got.Tree.Length != want || !oracle.Joins(order, got.Tree, terminals)) {
					t.Fatalf("%d steps, limit %d, optimum %d: got %+v, %v", steps, p.Limit, want, got, err)
				} else if found {
					p.Guide = got.Tree
				}
			}
			for _, e := range p.Guide.Edges {
				if through(e.U, e.V) > want {
					t.Fatalf("%d steps: edge %v is in a tree of length %d, but has the bound %d", steps, e, want, through(e.U, e.V))
				}
			}
		}
	})
}
