package dualascent

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 500) }

func TestWeightsBoundTheTreeAndEqualAPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 15, Edges: 35, Terminals: 6, LeastCost: 1})
		var g graph.Stored
		g.Link(order, edges)
		a := Ascent[core.Length]{Network: &Network{First: g.First}, Front: NewFront(order, 2*core.MaxLength), Growth: 4}
		for i, arc := range g.All {
			twin := g.First[arc.To] + int32(slices.Index(g.EdgesOf(arc.To), g.EdgeOf[i]))
			a.Tail, a.Twin, a.Reduced = append(a.Tail, int32(arc.To)), append(a.Twin, twin), append(a.Reduced, arc.Cost)
		}
		var bound core.Length
		for step := range a.Steps(terminals, terminals[0]) {
			bound += step.Height
		}
		want := oracle.OnGraph(order, edges, terminals)
		if bound > want || len(terminals) == 2 && bound != want || slices.ContainsFunc(a.Reduced, func(c core.Length) bool { return c < 0 }) {
			t.Fatalf("got %d, for a tree of %d, with the reduced costs %v", bound, want, a.Reduced)
		}
	})
}
