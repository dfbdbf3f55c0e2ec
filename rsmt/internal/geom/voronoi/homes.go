package voronoi

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
)

// Homes returns the nearest terminal of each vertex, by its place among them. It gives up if a step is late.
func Homes(g *graph.Stored, terminals []core.Vertex, isLate func(step int) bool) []Nearby {
	homes := slices.Repeat([]Nearby{{Distance: Far}}, g.Order())
	var q queue.Heap[core.Vertex]
	for i, t := range terminals {
		homes[t] = Nearby{0, int32(i)}
		q.Push(0, t)
	}
	for step := 0; !q.Empty() && !isLate(step); step++ {
		key, v := q.Pop()
		if d := core.Length(key); d == homes[v].Distance {
			for _, arc := range g.Of(v) {
				if d+arc.Cost < homes[arc.To].Distance {
					homes[arc.To] = Nearby{d + arc.Cost, homes[v].Terminal}
					q.Push(int64(d+arc.Cost), arc.To)
				}
			}
		}
	}
	return homes
}

// Links returns the way between two terminals through each edge whose ends have different homes.
// Among them is a minimum spanning tree of the terminals (Mehlhorn, 1988).
func Links(edges []core.Edge, homes []Nearby) (links []core.Edge) {
	for _, e := range edges {
		if a, b := homes[e.U], homes[e.V]; a.Terminal != b.Terminal {
			links = append(links, core.Edge{U: core.Vertex(a.Terminal), V: core.Vertex(b.Terminal), Cost: a.Distance + e.Cost + b.Distance})
		}
	}
	return links
}
