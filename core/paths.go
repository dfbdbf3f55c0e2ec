package core

import (
	"context"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
)

// unreached is the distance of a vertex that no tree within MaxLength can use.
const unreached = MaxLength + 1

// pollEvery is the number of steps between looks at a context.
const pollEvery = 1 << 10

func distancesFrom(ctx context.Context, g Graph, source Vertex) []Length {
	distance := slices.Repeat([]Length{unreached}, g.Order())
	// Only the grid itself: a type that embeds one inherits its Distances, but may have other arcs.
	if grid, ok := g.(*hanan.Grid); ok {
		grid.Distances(source, distance)
		return distance
	}
	distance[source] = 0
	relax(ctx, g, distance)
	return distance
}

// relax lowers each distance to that of another vertex plus the way there.
func relax(ctx context.Context, g Graph, distance []Length) {
	var q queue.Monotone
	var scratch []Arc
	for v, d := range distance {
		if d < unreached {
			q.Push(int64(d), int32(v))
		}
	}
	for step := 0; !q.Empty() && (step%pollEvery != 0 || ctx.Err() == nil); step++ {
		if key, v := q.Pop(); Length(key) == distance[v] {
			for _, arc := range g.Arcs(Vertex(v), &scratch) {
				if d := Length(key) + arc.Cost; d < distance[arc.To] {
					distance[arc.To] = d
					q.Push(int64(d), int32(arc.To))
				}
			}
		}
	}
}

// ShortestPathTree is the shortest-path heuristic of Takahashi and Matsuyama:
// from terminals[start], it keeps adding a shortest path to the nearest
// terminal. The tree is at most twice as long as a shortest one.
func ShortestPathTree(ctx context.Context, g Graph, terminals []Vertex, start int) (Tree, error) {
	type state struct {
		distance Length // from the tree
		via      Vertex
		waiting  bool // a terminal that is not in the tree
		inTree   bool
	}
	states := slices.Repeat([]state{{distance: unreached}}, g.Order())
	left := 0
	for _, t := range terminals {
		if !states[t].waiting {
			left++
		}
		states[t].waiting = true
	}
	var q queue.Heap[int32]
	var scratch []Arc
	var tree Tree
	tooFar := false
	enter := func(v Vertex) {
		if states[v].waiting {
			left--
		}
		states[v] = state{inTree: true}
		q.Push(0, int32(v))
	}
	enter(terminals[start])
	for step := 0; left > 0 && !q.Empty() && tree.Length <= MaxLength; step++ {
		if step%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return Tree{}, ctx.Err()
		}
		key, popped := q.Pop()
		switch v := Vertex(popped); {
		case Length(key) != states[v].distance:
		case states[v].waiting:
			for tree.Length += Length(key); !states[v].inTree; {
				at := states[v]
				tree.Edges = append(tree.Edges, Edge{U: at.via, V: v, Cost: at.distance - states[at.via].distance})
				enter(v)
				v = at.via
			}
		default:
			for _, arc := range g.Arcs(v, &scratch) {
				if to, d := &states[arc.To], Length(key)+arc.Cost; d < to.distance {
					to.distance, to.via = d, v
					q.Push(int64(d), int32(arc.To))
				} else if d >= unreached {
					tooFar = true
				}
			}
		}
	}
	switch {
	case tree.Length > MaxLength || left > 0 && tooFar:
		return Tree{}, ErrTooLong
	case left > 0:
		return Tree{}, ErrDisconnected
	}
	return tree, nil
}
