package oracle

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// uniform returns a generator seeded by rapid, whose own numbers lean towards small and thus easy cases.
func uniform(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

// Points draws from least to most distinct points in 2 to 5 dimensions, on a tiny
// grid: evenly spaced and so full of ties, or else unevenly.
func Points(t *rapid.T, least, most int) []hanan.Point {
	r := uniform(t)
	dim, count := 2+r.IntN(4), least+r.IntN(most-least+1)
	lines, spread := []int{2: 4, 3: 3, 4: 2, 5: 2}[dim]+r.IntN([]int{2: 6, 3: 4, 4: 3, 5: 2}[dim]), []int64{1, 1, 3, 1000}[r.IntN(4)]
	axes := make([][]int64, dim)
	for axis := range axes {
		for x := r.Int64N(7) - 3; len(axes[axis]) < lines; x += 1 + r.Int64N(spread) {
			axes[axis] = append(axes[axis], x)
		}
	}
	var points []hanan.Point
	for len(points) < count {
		var p hanan.Point
		for _, coords := range axes {
			p = append(p, coords[r.IntN(lines)])
		}
		if !slices.ContainsFunc(points, func(q hanan.Point) bool { return slices.Equal(p, q) }) {
			points = append(points, p)
		}
	}
	t.Logf("points %v", points)
	return points
}

// Shape bounds the graphs that [Graph] draws.
type Shape struct {
	Vertices, Edges, Terminals int
	LeastCost                  core.Length
}

// Graph draws a connected graph without loops or parallel edges, most often with few different costs.
func Graph(t *rapid.T, s Shape) (order int, edges []core.Edge, terminals []core.Vertex) {
	r := uniform(t)
	order = s.Vertices/2 + r.IntN(s.Vertices/2+1)
	costs, reach := []int64{1, 2, 3, 50}[r.IntN(4)], []int{3, order}[r.IntN(2)]
	add := func(u, v core.Vertex) {
		if !slices.ContainsFunc(edges, func(e core.Edge) bool { return e.U == u && e.V == v }) {
			edges = append(edges, core.Edge{U: u, V: v, Cost: s.LeastCost + core.Length(r.Int64N(costs))})
		}
	}
	for i := range order - 1 + r.IntN(s.Edges-order+2) {
		v := i + 1
		if v >= order {
			v = 1 + r.IntN(order-1)
		}
		add(core.Vertex(v-1-r.IntN(min(v, reach))), core.Vertex(v))
	}
	for _, v := range r.Perm(order)[:2+r.IntN(min(s.Terminals, order)-1)] {
		terminals = append(terminals, core.Vertex(v))
	}
	t.Logf("edges %v, terminals %v", edges, terminals)
	return order, edges, terminals
}
