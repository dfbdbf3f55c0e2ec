package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// A Branch is a node of a tree without its geometry: a terminal, a branch point or the root.
type Branch struct {
	// Parent is the place of an earlier branch, or -1 at the root.
	Parent int
	// Length is the cost of the way from the parent.
	Length rsmt.Length
	// Names has one for each terminal here. A point without a name goes by its number from 1.
	Names []string
	// Vertices are the tree's own. A conducting shape makes one branch of several.
	Vertices []int
}

// An outline is a tree as a graph of nodes.
type outline struct {
	nodes  []Branch
	links  [][]link // by node
	nodeOf map[int]int
}

type link struct {
	to     int
	length rsmt.Length
}

// Branches returns the tree without its bends, each parent before its children. It hangs from origin, which is
// a terminal's name or a point on the tree, such as "2,0.5". The default is the first terminal.
func (r *Result) Branches(origin string) ([]Branch, error) {
	if r.Tree == nil {
		return nil, errors.New("the result holds no tree")
	}
	costs, err := r.costs()
	if err != nil {
		return nil, err
	}
	o := r.outline(costs)
	if len(o.nodes) == 0 {
		return nil, errors.New("the tree is empty")
	}
	if origin == "" {
		return o.hang(0), nil
	}
	if root := slices.IndexFunc(o.nodes, func(b Branch) bool { return slices.Contains(b.Names, origin) }); root >= 0 {
		return o.hang(root), nil
	}
	split, vertex, found := r.splitAt(origin)
	if !found {
		return nil, fmt.Errorf("%s: %q is neither the name of a terminal nor a point on the tree; to root it at a new point, add that to the input", Printable(r.Name), origin)
	}
	costs, err = split.costs()
	if err != nil {
		return nil, err
	}
	o = split.outline(costs)
	return o.hang(o.nodeOf[vertex]), nil
}

// costs returns those of the tree's edges. They are 0 for a graph that the result lacks.
func (r *Result) costs() ([]rsmt.Length, error) {
	var w Writer
	if err := w.price(r); err != nil {
		return nil, err
	}
	costs := make([]rsmt.Length, len(r.Tree.Edges))
	for i, e := range r.Tree.Edges {
		costs[i] = w.edgeLength(r, e)
	}
	return costs, nil
}

func (r *Result) outline(costs []rsmt.Length) *outline {
	input := r.input()
	o, shapes := &outline{nodeOf: map[int]int{}}, input.Shapes
	conductors, byPart := input.Conductors(r.Tree.Vertices), map[int]int{}
	nodeOfPart := func(part int) int {
		if r.Tree.Vertices != nil || shapes != nil {
			part = int(conductors.Parts.Find(int32(part)))
		}
		if _, known := byPart[part]; !known {
			byPart[part], o.nodes, o.links = len(o.nodes), append(o.nodes, Branch{}), append(o.links, nil)
		}
		return byPart[part]
	}
	nodeOf := func(v int) int {
		if _, known := o.nodeOf[v]; !known {
			node := nodeOfPart(len(shapes) + v)
			o.nodeOf[v], o.nodes[node].Vertices = node, append(o.nodes[node].Vertices, v)
		}
		return o.nodeOf[v]
	}
	name := func(node int, name string) { o.nodes[node].Names = append(o.nodes[node].Names, name) }
	for i, v := range r.Tree.Terminals {
		if _, isRepeat := o.nodeOf[v]; r.Tree.Vertices != nil {
			name(nodeOf(v), cmp.Or(r.pointName(i), strconv.Itoa(i+1)))
		} else if !isRepeat {
			name(nodeOf(v), r.vertexName(v))
		}
	}
	var places []rsmt.Box
	for v := 0; v < len(r.Tree.Vertices) && shapes != nil; v++ {
		places = append(places, box.At(r.Tree.Vertices[v]))
	}
	vertices := box.Index(places)
	for i, shape := range shapes {
		node := -1
		if !shape.Any {
			node = nodeOfPart(i)
		}
		for j := 0; node < 0 && j < len(shape.Boxes); j++ {
			if met := vertices.AppendTouching(nil, shape.Boxes[j]); met != nil {
				node = nodeOf(slices.Min(met))
			} else if met := conductors.AppendTouching(nil, shape.Boxes[j]); met != nil {
				node = nodeOfPart(int(conductors.ShapeOf[slices.Min(met)]))
			}
		}
		if node >= 0 {
			name(node, cmp.Or(shape.Name, "shape "+strconv.Itoa(i+1)))
		}
	}
	for i, e := range r.Tree.Edges {
		u, v := nodeOf(e[0]), nodeOf(e[1])
		o.links[u], o.links[v] = append(o.links[u], link{v, costs[i]}), append(o.links[v], link{u, costs[i]})
	}
	return o
}

// hang returns the nodes depth first, without those that are only passed through.
func (o *outline) hang(root int) (branches []Branch) {
	type step struct {
		link
		parent int
	}
	seen := make([]bool, len(o.nodes))
	for stack := []step{{link{to: root}, -1}}; len(stack) > 0; {
		s := stack[len(stack)-1]
		stack, seen[s.to] = stack[:len(stack)-1], true
		if b := o.nodes[s.to]; s.to == root || b.Names != nil || len(o.links[s.to]) != 2 {
			b.Parent, b.Length = s.parent, s.length
			s.parent, s.length, branches = len(branches), 0, append(branches, b)
		}
		for _, l := range slices.Backward(o.links[s.to]) {
			if !seen[l.to] {
				stack = append(stack, step{link{l.to, s.length + l.length}, s.parent})
			}
		}
	}
	return branches
}

// splitAt returns a result whose tree has a vertex at a point, or a graph's vertex of that name.
func (r *Result) splitAt(text string) (split *Result, vertex int, found bool) {
	t := *r.Tree
	if t.Vertices == nil {
		vertices, _ := numbered(r)
		at := slices.IndexFunc(vertices, func(v int) bool { return r.vertexName(v) == text })
		return r, vertices[max(at, 0)], at >= 0
	}
	numbers, err := parseNumbers("", strings.Split(strings.Trim(text, "() "), ",")...)
	if err != nil || len(numbers) != r.Dim() || slices.ContainsFunc(numbers, func(n decimal.Number) bool { return n.Places() > r.Decimals }) {
		return nil, 0, false
	}
	p := make(rsmt.Point, len(numbers))
	for axis, n := range numbers {
		p[axis], found = n.At(r.Decimals)
		if !found {
			return nil, 0, false
		}
	}
	vertex = slices.IndexFunc(t.Vertices, func(q rsmt.Point) bool { return slices.Equal(p, q) })
	if vertex >= 0 {
		return r, vertex, true
	}
	edge := slices.IndexFunc(t.Edges, func(e [2]int) bool {
		return box.Touch(box.At(p), wire.Between(t.Vertices[e[0]], t.Vertices[e[1]]))
	})
	isOffLayers := r.Scene != nil && r.Scene.Layers != nil && !slices.ContainsFunc(r.Scene.Layers, func(l rsmt.Layer) bool { return l.At == p[len(p)-1] })
	if edge < 0 || isOffLayers {
		return nil, 0, false
	}
	vertex = len(t.Vertices)
	t.Vertices, t.Edges = append(slices.Clone(t.Vertices), p), append(slices.Clone(t.Edges), [2]int{vertex, t.Edges[edge][1]})
	t.Edges[edge][1] = vertex
	return &Result{r.Instance, &t}, vertex, true
}
