package graphs

import (
	"context"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// pollEvery is the number of steps between looks at a context.
const pollEvery = 1 << 14

// listWork is counted for each vertex and edge of an implicit graph.
const listWork = 20

// Explicit lists an implicit graph that has about so many edges, if that is within the run's limits.
func Explicit(r *run.Run, g core.Graph, terminals []core.Vertex, edges int) (Instance, error) {
	if !r.Fits(Bytes(g.Order(), edges)) {
		return Instance{}, core.ErrMemory
	}
	defer r.Begin(run.Grid).End()
	r.Spend(listWork * int64(g.Order()+edges))
	in := Instance{g.Order(), make([]core.Edge, 0, edges), terminals}
	in.Edges = slices.AppendSeq(in.Edges, edgesOf(r.Context, g))
	return in, r.Err()
}

// Pick returns the edges to which [Explicit] gave these numbers.
func Pick(g core.Graph, numbers []int32) (picked []core.Edge) {
	slices.Sort(numbers)
	var number int32
	for e := range edgesOf(context.Background(), g) {
		if len(picked) < len(numbers) && numbers[len(picked)] == number {
			picked = append(picked, e)
		}
		number++
	}
	return picked
}

// edgesOf stops early if ctx ends.
func edgesOf(ctx context.Context, g core.Graph) iter.Seq[core.Edge] {
	return func(yield func(core.Edge) bool) {
		var scratch []core.Arc
		for v := range core.Vertex(g.Order()) {
			if v%pollEvery == 0 && ctx.Err() != nil {
				return
			}
			for _, arc := range g.Arcs(v, &scratch) {
				if arc.To > v && !yield(core.Edge{U: v, V: arc.To, Cost: arc.Cost}) {
					return
				}
			}
		}
	}
}
