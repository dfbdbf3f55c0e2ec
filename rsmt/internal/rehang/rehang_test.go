package rehang

import (
	"slices"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
)

func TestPathBecomesAStar(t *testing.T) {
	const hub = 6
	var edges []core.Edge
	var terminals []core.Vertex
	var path core.Tree
	for v := range core.Vertex(hub) {
		terminals, edges = append(terminals, v), append(edges, core.Edge{U: v, V: hub, Cost: 5})
		if v > 0 {
			path.Edges, path.Length = append(path.Edges, core.Edge{U: v - 1, V: v, Cost: 9}), path.Length+9
		}
	}
	var links graph.Stored
	links.Link(hub+1, append(edges, path.Edges...))
	best, work := Anneal(t.Context(), Problem{Links: &links, Terminals: terminals}, path.Edges, Schedule{Work: 1e6, Hot: 3, Cold: 0.5})
	if !slices.Contains(best, hub) || work == 0 {
		t.Errorf("got the vertices %v after work of %d", best, work)
	}
}
