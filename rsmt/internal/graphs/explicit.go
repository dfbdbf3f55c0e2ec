package graphs

import (
	"context"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
)

// pollEvery is the number of edges between looks at a context.
const pollEvery = 1 << 16

// Explicit lists an implicit graph that has about so many edges, unless ctx ends first.
func Explicit(ctx context.Context, g core.Graph, terminals []core.Vertex, edges int) (Instance, error) {
	in := Instance{g.Order(), make([]core.Edge, 0, edges), terminals}
	for e := range edgesOf(g) {
		if len(in.Edges)%pollEvery == 0 && ctx.Err() != nil {
			return Instance{}, ctx.Err()
		}
		in.Edges = append(in.Edges, e)
	}
	return in, nil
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
