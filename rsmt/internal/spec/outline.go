package spec

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// An Outline is a valid tree without its geometry. Conducting shapes that touch are one node with the vertices on them.
type Outline struct {
	order int
	links []core.Edge     // by edge of the tree
	nodes [][]core.Vertex // by terminal: those at which the tree meets it
}

// BoxesOf returns those of a terminal.
func (in *Input) BoxesOf(terminal int) []hanan.Box {
	if terminal < len(in.Points) {
		return []hanan.Box{box.At(in.Points[terminal])}
	}
	return in.OnLayers(in.Shapes[terminal-len(in.Points)].Boxes...)
}

// OutlineOf takes the vertices and edges of a tree, and the vertex of each point.
func (in *Input) OutlineOf(vertices []hanan.Point, edges [][2]int, at []int, isLeftOut func(terminal int) bool) *Outline {
	c := in.Conductors(vertices)
	o := &Outline{order: len(c.Parts), nodes: make([][]core.Vertex, len(in.Points)+len(in.Shapes))}
	nodeOf := func(vertex int) core.Vertex { return core.Vertex(c.Parts.Find(int32(len(in.Shapes) + vertex))) }
	wires, places := make([]hanan.Box, len(edges)), make([]hanan.Box, len(vertices))
	for i, e := range edges {
		wires[i] = wire.Between(vertices[e[0]], vertices[e[1]])
	}
	rules := in.RulesFor(wires)
	for i, e := range edges {
		cost, _ := rules.Price(wires[i])
		o.links = append(o.links, core.Edge{U: nodeOf(e[0]), V: nodeOf(e[1]), Cost: cost})
	}
	for v, p := range vertices {
		places[v] = box.At(p)
	}
	index := box.Index(places[:min(len(in.Shapes), 1)*len(places)])
	for terminal := range o.nodes {
		if isLeftOut(terminal) {
			continue
		}
		if terminal < len(in.Points) {
			o.nodes[terminal] = []core.Vertex{nodeOf(at[terminal])}
			continue
		}
		for _, b := range in.BoxesOf(terminal) {
			for _, v := range index.AppendTouching(nil, b) {
				o.nodes[terminal] = append(o.nodes[terminal], nodeOf(v))
			}
			for _, met := range c.AppendTouching(nil, b) {
				if shape := c.ShapeOf[met]; !isLeftOut(len(in.Points) + int(shape)) {
					o.nodes[terminal] = append(o.nodes[terminal], core.Vertex(c.Parts.Find(shape)))
				}
			}
		}
	}
	return o
}

// OutlineInGraph takes the edges of a tree with their costs, and the terminals of the graph.
func OutlineInGraph(edges [][2]int, costs []core.Length, terminals []int, isLeftOut func(terminal int) bool) *Outline {
	o, numbers := &Outline{nodes: make([][]core.Vertex, len(terminals))}, map[int]core.Vertex{}
	nodeOf := func(name int) core.Vertex {
		if _, known := numbers[name]; !known {
			numbers[name] = core.Vertex(len(numbers))
		}
		return numbers[name]
	}
	for i, e := range edges {
		o.links = append(o.links, core.Edge{U: nodeOf(e[0]), V: nodeOf(e[1]), Cost: costs[i]})
	}
	for terminal, name := range terminals {
		if !isLeftOut(terminal) {
			o.nodes[terminal] = []core.Vertex{nodeOf(name)}
		}
	}
	o.order = len(numbers)
	return o
}

// NoPath is that of a terminal that is left out.
const NoPath core.Length = -1

// A Hanging is a tree as it hangs from a source.
type Hanging struct {
	// Paths are the costs from there to each terminal, and AtEnds those to the ends of each edge.
	Paths  []core.Length
	AtEnds [][2]core.Length
	// IsReversed is set for an edge whose second end is the nearer one.
	IsReversed []bool
}

// Hang takes a terminal. Paths start wherever the tree meets it, and end where it first meets the other.
func (o *Outline) Hang(source int) Hanging {
	var tree graph.Stored
	tree.Link(o.order, o.links)
	costs, isReversed := slices.Repeat([]core.Length{NoPath}, o.order), make([]bool, len(o.links))
	waiting := slices.Clone(o.nodes[source])
	for _, node := range waiting {
		costs[node] = 0
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		node := waiting[0]
		for i, arc := range tree.Of(node) {
			if cost := costs[node] + arc.Cost; costs[arc.To] == NoPath || cost < costs[arc.To] {
				link := tree.EdgesOf(node)[i]
				costs[arc.To], isReversed[link] = cost, o.links[link].V == node
				waiting = append(waiting, arc.To)
			}
		}
	}
	atEnds := make([][2]core.Length, len(o.links))
	for i, link := range o.links {
		atEnds[i] = [2]core.Length{costs[link.U], costs[link.V]}
	}
	paths := slices.Repeat([]core.Length{NoPath}, len(o.nodes))
	for terminal, nodes := range o.nodes {
		for _, node := range nodes {
			if paths[terminal] == NoPath || costs[node] < paths[terminal] {
				paths[terminal] = costs[node]
			}
		}
	}
	return Hanging{paths, atEnds, isReversed}
}

// OpenWays returns the cheapest way from one point to each where there is nothing but points, or NoPath if all ways would fall.
func (in *Input) OpenWays(source int, isDownhill bool) []core.Length {
	ways, from := make([]core.Length, len(in.Points)), in.Points[source]
	for i, p := range in.Points {
		for axis, x := range p {
			weight := int64(1)
			if in.Weights != nil {
				weight = in.Weights[axis]
			}
			ways[i] = min(ways[i]+Weigh(min(x, from[axis]), max(x, from[axis]), weight), TooDear)
		}
		if isDownhill && p[len(p)-1] < from[len(p)-1] {
			ways[i] = NoPath
		}
	}
	return ways
}
