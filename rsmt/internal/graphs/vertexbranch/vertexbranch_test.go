package vertexbranch

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 3000) }

// The search is told only of a length just over the optimum, so its tests are at their tightest.
func TestSearchMatchesTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 17, Edges: 70, Terminals: 8, LeastCost: 1})
		want := oracle.OnGraph(order, edges, terminals)
		r := run.New(t.Context(), 1, 1<<30)
		r.Found(want + 1)
		p := graphs.Open(&r, graphs.Instance{Order: order, Edges: slices.Clone(edges), Terminals: terminals}, nil)
		p.Tidy()
		if len(p.Terminals()) < 2 {
			t.Skip("one terminal")
		}
		s, err := newSearch(p), core.ErrWork
		for errors.Is(err, core.ErrWork) {
			err = s.resume(1000)
		}
		var length core.Length
		for _, e := range p.Tree() {
			length += edges[e].Cost
		}
		if err != nil || r.Fault() != nil || !r.Closed() || length != want {
			t.Fatalf("got %d, a bound of %d and %v; want %d", length, r.Bound(), err, want)
		}
	})
}
