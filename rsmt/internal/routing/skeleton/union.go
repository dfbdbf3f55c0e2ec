package skeleton

import (
	"slices"

	"github.com/steiner/steiner/core"
)

// A union is a set of straight wires. It has a vertex wherever one ends.
type union struct {
	at      []point
	numbers map[point]int32
	// reach has, by vertex, how far east and north the wires go that start there.
	reach []point
}

func (u *union) vertex(p point) int32 {
	v, known := u.numbers[p]
	if !known {
		v = int32(len(u.at))
		u.numbers[p], u.at, u.reach = v, append(u.at, p), append(u.reach, p)
	}
	return v
}

func (u *union) add(from, to point) {
	if to.compare(from) < 0 {
		from, to = to, from
	}
	u.vertex(to)
	v := u.vertex(from)
	u.reach[v] = point{max(u.reach[v].x, to.x), max(u.reach[v].y, to.y)}
}

// edges cuts the wires at all vertices on them.
func (u *union) edges() []core.Edge {
	return append(u.edgesAlongY(func(p point) point { return p }), u.edgesAlongY(point.transposed)...)
}

func (u *union) edgesAlongY(view func(point) point) (edges []core.Edge) {
	order := make([]core.Vertex, len(u.at))
	for v := range order {
		order[v] = core.Vertex(v)
	}
	slices.SortFunc(order, func(a, b core.Vertex) int { return view(u.at[a]).compare(view(u.at[b])) })
	covered := -far
	for i, upper := range order[1:] {
		lower := order[i]
		from, to := view(u.at[lower]), view(u.at[upper])
		covered = max(covered, view(u.reach[lower]).y)
		switch {
		case from.x != to.x:
			covered = -far
		case to.y <= covered:
			edges = append(edges, core.Edge{U: lower, V: upper, Cost: to.y - from.y})
		}
	}
	return edges
}
