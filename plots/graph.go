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
	var vertices []int
	for i, v := range t.Terminals {
		if !t.LeavesOut(i) {
			vertices = append(vertices, v)
		}
	}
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
func (f *figure) addGraph(boxes []sceneBox, r *format.Result, net int, courses []course) []sceneBox {
	const farthest, mostStreets = 1 << 61, 500_000
	pointOf := func(place []float64) (p rsmt.Point) {
		for _, x := range place {
			p = append(p, int64(min(max(math.Round(x*math.Pow10(f.units.Decimals)), -farthest), farthest)))
		}
		return p
	}
	numbers := map[int]int{}
	for _, v := range verticesOf(r.Tree) {
		numbers[v] = len(f.points)
		f.addVertex(pointOf(r.GraphPlaces[v]))
	}
	hasPlace := func(terminal int) bool {
		return r.Graph != nil && terminal < len(r.Graph.Terminals) && len(r.GraphPlaces[r.Graph.Terminals[terminal]]) == f.dim
	}
	for i, v := range r.Tree.Terminals {
		at, own := numbers[v], terminal
		isLeftOut := r.Tree.LeavesOut(i)
		switch {
		case isLeftOut && !hasPlace(i):
			continue
		case isLeftOut:
			v, at, own = r.Graph.Terminals[i], len(f.points), leftOut
			f.addVertex(pointOf(r.GraphPlaces[v]))
		case i == r.Terms.SourcePlace():
			own = source
		}
		f.roles[at], f.labels[at] = max(f.roles[at], own), cmp.Or(format.Printable(r.GraphNames[v]), strconv.Itoa(v))
	}
	for _, e := range courses {
		from := numbers[e.from]
		for _, place := range e.inner {
			f.segments = append(f.segments, segment{from: from, to: len(f.points), axis: slanted, net: net})
			from = len(f.points)
			f.addVertex(pointOf(place))
		}
		f.segments = append(f.segments, segment{from: from, to: numbers[e.to], axis: slanted, net: net})
	}
	f.streets = [][2]place{}
	for i := 0; r.Graph != nil && len(r.Graph.Edges) <= mostStreets && i < len(r.Graph.Edges); i++ {
		way := r.Course(i)
		if way == nil {
			way = [][]float64{r.GraphPlaces[r.Graph.Edges[i].U], r.GraphPlaces[r.Graph.Edges[i].V]}
		}
		for j, to := range way[1:] {
			if len(way[j]) == f.dim && len(to) == f.dim {
				boxes = append(boxes, sceneBox{rsmt.Box{Lo: pointOf(way[j]), Hi: pointOf(to)}, block{kind: street}})
			}
		}
	}
	return boxes
}

// A course is an edge of a tree, with the places that its line passes between its ends.
type course struct {
	from, to int
	inner    [][]float64
}

// coursesOf follows the first of the cheapest lines between two vertices, as the exports do.
func coursesOf(r *format.Result) (courses []course) {
	pair := func(u, v int) [2]int {
		if r.Terms.Directed {
			return [2]int{u, v}
		}
		return [2]int{min(u, v), max(u, v)}
	}
	cheapest := map[[2]int]int{}
	for i, hasLines := 0, r.Course(0) != nil; hasLines && i < len(r.Graph.Edges); i++ {
		e := r.Graph.Edges[i]
		if known, exists := cheapest[pair(e.U, e.V)]; !exists || e.Cost < r.Graph.Edges[known].Cost {
			cheapest[pair(e.U, e.V)] = i
		}
	}
	for _, e := range r.Tree.Edges {
		c := course{from: e[0], to: e[1]}
		if i, exists := cheapest[pair(e[0], e[1])]; exists {
			way := r.Course(i)
			c = course{r.Graph.Edges[i].U, r.Graph.Edges[i].V, way[1 : len(way)-1]}
		}
		courses = append(courses, c)
	}
	return courses
}

// mapStretch returns how long a unit of an axis is drawn. A degree of longitude shrinks towards the poles.
func (f *figure) mapStretch(axis int) float64 {
	const least = 0.01
	if axis != 0 || !f.results[0].InDegrees() {
		return 1
	}
	latitude := (float64(f.origin[1]) + f.extent[1]/2) / math.Pow10(f.units.Decimals)
	return max(math.Cos(latitude*math.Pi/180), least)
}

// treeShare returns about how much of the figure's width a tree takes among its streets.
func (f *figure) treeShare() float64 {
	const least = 0.3
	share := least
	for axis := range f.dim {
		along := func(p, q place) int { return cmp.Compare(p[axis], q[axis]) }
		share = max(share, (slices.MaxFunc(f.places, along)[axis]-slices.MinFunc(f.places, along)[axis])/f.longest(f.hidden(nil)...))
	}
	return share
}
