package export

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// Branch is as in the package format.
type Branch struct {
	Parent   int
	Length   rsmt.Length
	Names    []string
	Vertices []int
}

// An outline is a tree as a graph of nodes.
type outline struct {
	nodes  []Branch
	links  [][]link // by node
	nodeOf map[int]int
	root   int // the source, or else the first terminal
}

type link struct {
	to     int
	length rsmt.Length
}

// Branches is as in the package format.
func (r *Result) Branches(origin string) ([]Branch, error) {
	if r.Tree == nil {
		return nil, errors.New("the result holds no tree")
	}
	o, err := r.outline()
	if err != nil {
		return nil, err
	}
	if len(o.nodes) == 0 {
		return nil, errors.New("the tree is empty")
	}
	if origin == "" {
		return o.hang(o.root), nil
	}
	if root := slices.IndexFunc(o.nodes, func(b Branch) bool { return slices.Contains(b.Names, origin) }); root >= 0 {
		return o.hang(root), nil
	}
	split, vertex, found := r.splitAt(origin)
	if !found {
		return nil, fmt.Errorf("%s: %q is neither the name of a terminal nor a point on the tree; to root it at a new point, add that to the input", Printable(r.Name), origin)
	}
	o, err = split.outline()
	if err != nil {
		return nil, err
	}
	return o.hang(o.nodeOf[vertex]), nil
}

func (r *Result) outline() (*outline, error) {
	var w Writer
	if err := cmp.Or(r.checkTerms(), w.price(r)); err != nil {
		return nil, err
	}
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
	name := func(terminal, node int, name string) {
		if name != "" {
			o.nodes[node].Names = append(o.nodes[node].Names, name)
		}
		if terminal == r.source() {
			o.root = node
		}
	}
	for i, v := range joined(r.Tree) {
		switch _, isRepeat := o.nodeOf[v]; {
		case r.Tree.Vertices != nil:
			name(i, nodeOf(v), cmp.Or(NameAt(r.Names, i), strconv.Itoa(i+1)))
		case isRepeat:
			name(i, nodeOf(v), "")
		default:
			name(i, nodeOf(v), r.VertexName(v))
		}
	}
	var places []rsmt.Box
	for v := 0; v < len(r.Tree.Vertices) && shapes != nil; v++ {
		places = append(places, box.At(r.Tree.Vertices[v]))
	}
	vertices := box.Index(places)
	isLeftOut := func(met int) bool { return r.Tree.LeavesOut(len(r.Tree.Terminals) + int(conductors.ShapeOf[met])) }
	for i, shape := range shapes {
		node, terminal := -1, len(r.Tree.Terminals)+i
		if r.Tree.LeavesOut(terminal) {
			continue
		}
		if !shape.Any {
			node = nodeOfPart(i)
		}
		for j := 0; node < 0 && j < len(shape.Boxes); j++ {
			if met := vertices.AppendTouching(nil, shape.Boxes[j]); met != nil {
				node = nodeOf(slices.Min(met))
			} else if met := slices.DeleteFunc(conductors.AppendTouching(nil, shape.Boxes[j]), isLeftOut); len(met) > 0 {
				node = nodeOfPart(int(conductors.ShapeOf[slices.Min(met)]))
			}
		}
		if node >= 0 {
			name(terminal, node, cmp.Or(shape.Name, "shape "+strconv.Itoa(i+1)))
		}
	}
	for _, e := range r.Tree.Edges {
		u, v, cost := nodeOf(e[0]), nodeOf(e[1]), w.edgeLength(r, e)
		o.links[u], o.links[v] = append(o.links[u], link{v, cost}), append(o.links[v], link{u, cost})
	}
	return o, nil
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
		vertices := Vertices(r.Tree)
		at := slices.IndexFunc(vertices, func(v int) bool { return r.VertexName(v) == text })
		return r, vertices[max(at, 0)], at >= 0
	}
	p := r.ParsePoint(text)
	if p == nil {
		return nil, 0, false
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
	split = new(*r)
	split.Tree = &t
	return split, vertex, true
}
