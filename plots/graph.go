package plots

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// verticesOf returns those of a tree in a graph.
func verticesOf(t *rsmt.Tree) []int {
	vertices := slices.Clone(t.Terminals)
	for _, e := range t.Edges {
		vertices = append(vertices, e[0], e[1])
	}
	return slices.Compact(slices.Sorted(slices.Values(vertices)))
}

// dimOf returns that of a result's points, or of the places of its graph's vertices. It is 0 if some have none.
func dimOf(r *format.Result) (dim int) {
	if r.Tree.Vertices != nil {
		return r.Dim()
	}
	for i, v := range verticesOf(r.Tree) {
		if i > 0 && len(r.GraphPlaces[v]) != dim {
			return 0
		}
		dim = len(r.GraphPlaces[v])
	}
	return dim
}

// decimalsOf returns the places of a result's coordinates. A graph's get as many as a float has.
func decimalsOf(r *format.Result) int {
	if r.Tree.Vertices != nil {
		return r.Decimals
	}
	const digits = 12
	farthest := 0.0
	for _, at := range r.GraphPlaces {
		farthest = max(farthest, slices.Max(at), -slices.Min(at))
	}
	return max(digits-int(math.Log10(cmp.Or(farthest, 1))), 0)
}

// addGraph adds the tree, and appends the edges of the graph as boxes from one end to the other.
func (f *figure) addGraph(boxes []sceneBox, r *format.Result, net int) []sceneBox {
	const farthest = 1 << 61
	pointOf := func(v int) (p rsmt.Point) {
		for _, x := range r.GraphPlaces[v] {
			p = append(p, int64(min(max(math.Round(x*math.Pow10(f.units.Decimals)), -farthest), farthest)))
		}
		return p
	}
	numbers := map[int]int{}
	for _, v := range verticesOf(r.Tree) {
		numbers[v] = len(f.points)
		f.addVertex(pointOf(v))
	}
	for _, v := range r.Tree.Terminals {
		f.roles[numbers[v]], f.labels[numbers[v]] = terminal, cmp.Or(format.Printable(r.GraphNames[v]), strconv.Itoa(v))
	}
	for _, e := range r.Tree.Edges {
		f.segments = append(f.segments, segment{from: numbers[e[0]], to: numbers[e[1]], axis: slanted, net: net})
	}
	const mostStreets = 100_000
	f.streets = [][2]place{}
	for i := 0; r.Graph != nil && len(r.Graph.Edges) <= mostStreets && i < len(r.Graph.Edges); i++ {
		if u, v := pointOf(r.Graph.Edges[i].U), pointOf(r.Graph.Edges[i].V); len(u) == f.dim && len(v) == f.dim {
			boxes = append(boxes, sceneBox{rsmt.Box{Lo: u, Hi: v}, block{kind: street}})
		}
	}
	return boxes
}
