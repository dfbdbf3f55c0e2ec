package graphs

import (
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
)

// Explicit lists an implicit graph that has about so many edges.
func Explicit(g core.Graph, terminals []core.Vertex, edges int) Instance {
	return Instance{g.Order(), slices.AppendSeq(make([]core.Edge, 0, edges), edgesOf(g)), terminals}
}

// Pick returns the edges to which [Explicit] gave these numbers.
func Pick(g core.Graph, numbers []int32) (picked []core.Edge) {
	slices.Sort(numbers)
	var number int32
	for e := range edgesOf(g) {
		if len(picked) < len(numbers) && numbers[len(picked)] == number {
			picked = append(picked, e)
		}
		number++
	}
	return picked
}

func edgesOf(g core.Graph) iter.Seq[core.Edge] {
	return func(yield func(core.Edge) bool) {
		var scratch []core.Arc
		for v := range core.Vertex(g.Order()) {
			for _, arc := range g.Arcs(v, &scratch) {
				if arc.To > v && !yield(core.Edge{U: v, V: arc.To, Cost: arc.Cost}) {
					return
				}
			}
		}
	}
}
