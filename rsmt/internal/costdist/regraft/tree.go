// Package regraft finds trees from a source in open space that pay for their wire and their paths. It anneals
// a binary tree by moving a subtree onto another edge, and sliding the branches nearby to their best places.
package regraft

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// Problem has at least one sink. A tree's edges must sum to at most core.MaxLength.
type Problem struct {
	Source hanan.Point
	Sinks  []Sink
	// Wire is the cost of a unit.
	Wire int64
	// Pitch has, by axis, what divides the differences of all coordinates. Only a limit can stop a branch between those of the points.
	Pitch [hanan.MaxDim]int64

	neighbours []int32 // of each sink, the nearest first
	each       int     // how many
}

// A Sink has a price for a unit of its path, and a limit on that, which may be NoLimit.
type Sink struct {
	Point hanan.Point
	Price int64
	Limit core.Length
}

// NoLimit is more than any path.
const NoLimit = 4 * core.MaxLength

const none = -1

// Tree has a node for each sink, then one for the source, which has one child, and then the branches.
type Tree struct {
	*Problem
	dim       int
	root      int32
	nodes     []node
	coords    []int64
	hasLimits bool
}

type node struct {
	parent   int32
	children [2]int32
	length   core.Length // of the edge above
	weight   int64       // the prices of the sinks below
	room     core.Length // the most that the path to here may be
}

// newTree has no edges yet.
func newTree(p *Problem) *Tree {
	n := len(p.Sinks)
	t := &Tree{Problem: p, dim: len(p.Source), root: int32(n), nodes: make([]node, 0, 2*n), coords: make([]int64, 0, 2*n*len(p.Source))}
	for i, s := range p.Sinks {
		t.add(s.Point)
		t.nodes[i].weight, t.nodes[i].room = s.Price, s.Limit
		t.hasLimits = t.hasLimits || s.Limit < NoLimit
	}
	t.add(p.Source)
	return t
}

func (t *Tree) add(at hanan.Point) int32 {
	t.nodes, t.coords = append(t.nodes, node{parent: none, children: [2]int32{none, none}}), append(t.coords, at...)
	return int32(len(t.nodes) - 1)
}

func (t *Tree) clone() *Tree {
	own := *t
	own.nodes, own.coords = slices.Clone(t.nodes), slices.Clone(t.coords)
	return &own
}

// Point returns where a node is.
func (t *Tree) Point(v int32) hanan.Point { return t.coords[int(v)*t.dim:][:t.dim:t.dim] }

// Parent returns that of a node other than the source.
func (t *Tree) Parent(v int32) int32 { return t.nodes[v].parent }

func (t *Tree) isBranch(v int32) bool { return v > t.root }

// siblingOf takes a child of a branch.
func (t *Tree) siblingOf(v int32) int32 {
	children := t.nodes[t.nodes[v].parent].children
	return children[0] ^ children[1] ^ v
}

// Nodes returns all that hang from the source, that first, and each before its children.
func (t *Tree) Nodes() []int32 {
	order := append(make([]int32, 0, len(t.nodes)), t.root)
	for i := 0; i < len(order); i++ {
		for _, child := range t.nodes[order[i]].children {
			if child != none {
				order = append(order, child)
			}
		}
	}
	return order
}

// Measure returns the length of the wire, and the path to each node.
func (t *Tree) Measure() (wire core.Length, paths []core.Length) {
	paths = make([]core.Length, len(t.nodes))
	for _, v := range t.Nodes()[1:] {
		n := &t.nodes[v]
		wire, paths[v] = wire+n.length, paths[n.parent]+n.length
	}
	return wire, paths
}

// replaceChild hangs another node in the place of a child.
func (t *Tree) replaceChild(parent, old, other int32) {
	children := &t.nodes[parent].children
	if children[0] == old {
		children[0] = other
	} else {
		children[1] = other
	}
	t.nodes[other].parent = parent
}

// refresh derives the lengths, weights and rooms from the links and the places.
func (t *Tree) refresh() {
	for _, v := range slices.Backward(t.Nodes()) {
		n := &t.nodes[v]
		if v >= t.root {
			n.weight, n.room = t.weightBelow(v), t.roomBelow(v)
		}
		if v != t.root {
			n.length = t.Point(v).Distance(t.Point(n.parent))
		}
	}
}

func (t *Tree) weightBelow(v int32) (weight int64) {
	for _, child := range t.nodes[v].children {
		if child != none {
			weight += t.nodes[child].weight
		}
	}
	return weight
}

func (t *Tree) roomBelow(v int32) core.Length {
	room := NoLimit
	for _, child := range t.nodes[v].children {
		if child != none {
			room = min(room, t.nodes[child].room-t.nodes[child].length)
		}
	}
	return room
}

func median(a, b, c int64) int64 { return max(min(a, b), min(max(a, b), c)) }
