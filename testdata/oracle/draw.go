package oracle

import (
	"cmp"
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

// hugeOneIn is how rarely lengths are stretched to near the limit of 2^60.
const hugeOneIn = 5

// Points is [SmallPoints], at times stretched until a path through the points in any order only just fits the limit.
func Points(t *rapid.T, least, most int) []hanan.Point {
	points, r := SmallPoints(t, least, most), uniform(t)
	if r.IntN(hugeOneIn) > 0 {
		return points
	}
	var span int64
	var lowest [hanan.MaxDim]int64
	for axis := range points[0] {
		along := func(p, q hanan.Point) int { return cmp.Compare(p[axis], q[axis]) }
		lowest[axis] = slices.MinFunc(points, along)[axis]
		span += slices.MaxFunc(points, along)[axis] - lowest[axis]
	}
	scale := int64(core.MaxLength)/int64(max(len(points)-1, 2))/max(span, 1) - 2*hanan.MaxDim
	for _, p := range points {
		for axis, x := range p {
			p[axis] = (x-lowest[axis])*scale + x*x%3 // near ties, with no common unit
		}
	}
	t.Logf("stretched to %v", points)
	return points
}

// gridLines has, by dimension, the fewest lines of an axis and the number of choices from there up.
var gridLines = [...]struct{ least, choices int }{1: {4, 20}, {4, 6}, {3, 4}, {2, 3}, {2, 2}, {2, 1}, {2, 1}, {2, 1}}

// SmallPoints draws from least to most distinct points in 1 to 8 dimensions, mostly 2 to 5, on
// a tiny grid: evenly spaced and so full of ties, or else unevenly.
func SmallPoints(t *rapid.T, least, most int) []hanan.Point {
	r := uniform(t)
	dim, count := 2+r.IntN(4), least+r.IntN(most-least+1)
	if r.IntN(4) == 0 {
		dim = []int{1, 6, 7, 8}[r.IntN(4)]
	}
	lines, spread := gridLines[dim].least+r.IntN(gridLines[dim].choices), []int64{1, 1, 3, 1000}[r.IntN(4)]
	if dim == 1 {
		lines += count
	}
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
// At times they sum to nearly the limit.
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
	if r.IntN(hugeOneIn) == 0 {
		stretch(edges, r)
	}
	t.Logf("edges %v, terminals %v", edges, terminals)
	return order, edges, terminals
}

func stretch(edges []core.Edge, r *rand.Rand) {
	const room = 1 << 10 // for nudges, and for what a test adds
	total := core.Length(1)
	for _, e := range edges {
		total += e.Cost
	}
	for i, e := range edges {
		if e.Cost > 0 {
			edges[i].Cost = e.Cost*((core.MaxLength-room)/total) + core.Length(r.IntN(2))
		}
	}
}

// Covering draws a graph whose terminals can only be joined through hubs, each of which reaches a few of them.
func Covering(t *rapid.T) (order int, edges []core.Edge, terminals []core.Vertex) {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	count, hubs, spread := 5+r.IntN(4), 7+r.IntN(12), 1+r.Int64N(3)
	for v := range count {
		terminals = append(terminals, core.Vertex(v))
	}
	for hub := range hubs {
		reached := r.Perm(count - 1)[:3]
		if own := hub % (count - 1); !slices.Contains(reached, own) {
			reached[0] = own
		}
		for _, v := range append(reached, count-1) {
			edges = append(edges, core.Edge{U: core.Vertex(v), V: core.Vertex(count + hub), Cost: core.Length(10 + r.Int64N(spread))})
		}
	}
	return count + hubs, edges, terminals
}

// Clusters is SmallPoints in up to three groups, which are moved apart by anything from nothing to many times their size.
func Clusters(t *rapid.T, least, most int) (points []hanan.Point) {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "moves"), 0))
	gap, drawn := int64(1)<<r.IntN(12), SmallPoints(t, least, most)
	var moves [3][hanan.MaxDim]int64
	for i := range 2 * hanan.MaxDim {
		moves[i%2][i/2] = r.Int64N(gap)
	}
	for _, p := range drawn {
		moved, group := slices.Clone(p), r.IntN(len(moves))
		for axis := range moved {
			moved[axis] += moves[group][axis]
		}
		if slices.ContainsFunc(points, func(q hanan.Point) bool { return slices.Equal(q, moved) }) {
			return drawn
		}
		points = append(points, moved)
	}
	return points
}
