package regraft

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

const (
	// A sink looks at so many edges above each of its neighbours. With none of those in the tree, it looks above the latest sinks.
	edgesAbove, latestSinks = 4, 1024
	// GrowWork is about that of growing a tree, for each sink.
	GrowWork = 2000
)

func (p *Problem) findNeighbours() {
	if p.neighbours != nil || len(p.Sinks) == 1 {
		return
	}
	points := make([]hanan.Point, len(p.Sinks))
	for i, s := range p.Sinks {
		points[i] = s.Point
	}
	p.each = min(len(points)-1, 4*len(p.Source)+4)
	p.neighbours = kdtree.Neighbours(points, p.each, nil)
}

func (p *Problem) near(sink int32) []int32 { return p.neighbours[int(sink)*p.each:][:p.each] }

// Grow takes the sinks in order of distance, and hangs each from the edge nearby that is cheapest within its limit.
// The foresight is added to each price, for the sinks that will hang below.
func Grow(p *Problem, foresight float64) *Tree {
	p.findNeighbours()
	t, order, paths := newTree(p), make([]int32, len(p.Sinks)), make([]core.Length, 2*len(p.Sinks))
	for s, own := range p.Sinks {
		order[s], paths[s] = int32(s), own.Point.Distance(p.Source)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(paths[a], paths[b]), cmp.Compare(a, b)) })
	t.replaceChild(t.root, none, order[0])
	for i, s := range order[1:] {
		g := growth{Tree: t, paths: paths, sink: s, price: float64(p.Sinks[s].Price) + foresight, edge: none}
		for _, other := range p.near(s) {
			g.tryAbove(other)
		}
		if g.edge == none {
			for _, other := range order[max(i+1-latestSinks, 0) : i+1] {
				g.tryAbove(other)
			}
		}
		g.try(t.nodes[t.root].children[0]) // from which the way is direct
		g.insert()
	}
	t.refresh()
	return t
}

// A growth is the search for the edge from which a sink will hang.
type growth struct {
	*Tree
	paths []core.Length // by node
	sink  int32
	price float64
	edge  int32 // the best so far, by its lower end
	cost  float64
}

// tryAbove goes on upwards from a sink until some edges have kept the limit.
func (g *growth) tryAbove(v int32) {
	for tried := 0; tried < edgesAbove && g.nodes[v].parent != none; v = g.nodes[v].parent {
		if g.try(v) {
			tried++
		}
	}
}

func (g *growth) try(edge int32) (keepsLimit bool) {
	parent, at := g.nodes[edge].parent, g.Point(g.sink)
	above, below := g.Point(parent), g.Point(edge)
	var stub int64
	for axis, x := range at {
		stub += distance(median(above[axis], below[axis], x), x)
	}
	path := g.paths[parent] + above.Distance(at)
	if path > g.Sinks[g.sink].Limit {
		return false
	}
	cost := float64(float64(stub)*float64(g.Wire)) + float64(float64(path)*g.price)
	if g.edge == none || cost < g.cost {
		g.edge, g.cost = edge, cost
	}
	return true
}

func distance(a, b int64) int64 { return max(a-b, b-a) }

func (g *growth) insert() {
	parent, branch := g.nodes[g.edge].parent, g.add(g.Point(g.sink))
	for axis, x := range g.Point(g.sink) {
		g.Point(branch)[axis] = median(g.Point(parent)[axis], g.Point(g.edge)[axis], x)
	}
	g.splice(branch, g.edge, g.sink)
	g.paths[branch] = g.paths[parent] + g.Point(parent).Distance(g.Point(branch))
	g.paths[g.sink] = g.paths[parent] + g.Point(parent).Distance(g.Point(g.sink))
}

// splice links a branch into an edge, with another node as its second child.
func (t *Tree) splice(branch, edge, other int32) {
	t.replaceChild(t.nodes[edge].parent, edge, branch)
	t.nodes[branch].children = [2]int32{edge, other}
	t.nodes[edge].parent, t.nodes[other].parent = branch, branch
}
