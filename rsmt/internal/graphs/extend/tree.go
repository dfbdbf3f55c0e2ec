package extend

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/graphs"
)

const (
	// A tree has at most mostNodes, and grows only at a vertex with up to mostOnward other edges.
	mostNodes, mostOnward = 10, 5
	// mostTries is the most trees that are tested for one edge.
	mostTries = 100
	// nearTerminals is the number at each end through which a walk is sought.
	nearTerminals = 3
	// walkWork is counted for each walk that is sought.
	walkWork = 40
)

// A tree is a guess at a part of a shortest tree. Its inner nodes are no terminals, and have no other edges there.
// The first two nodes are each other's parents. There is one for each thread.
type tree struct {
	*voronoi.Survey
	costs graphs.ReducedCosts
	gap   core.Length // from their bound to the best tree

	nodes []node
	walks [mostNodes][mostNodes]core.Length // between each node and the earlier ones
	tries int
	work  int64
}

type node struct {
	vertex core.Vertex
	parent int
	degree int
	arc    int32 // from the parent
}

// rulesOut reports whether no shortest tree has an edge, unless the best is one.
func (t *tree) rulesOut(e core.Edge) bool {
	arc := t.Graph.First[e.U] + int32(slices.IndexFunc(t.Graph.Of(e.U), func(a core.Arc) bool { return a.To == e.V }))
	t.nodes, t.tries = append(t.nodes[:0], node{e.U, 1, 0, t.costs.Twin[arc]}), 0
	t.add(0, arc)
	return t.isRuledOut(0)
}

func (t *tree) add(parent int, arc int32) {
	v := t.Graph.All[arc].To
	for i, n := range t.nodes {
		t.walks[len(t.nodes)][i] = t.walk(v, n.vertex)
	}
	t.nodes[parent].degree++
	t.nodes = append(t.nodes, node{v, parent, 1, arc})
}

// isRuledOut tests the tree, and then the ways to go on from one of the nodes that are new.
func (t *tree) isRuledOut(firstNew int) bool {
	t.tries++
	if t.hasLongPath(firstNew) || t.isRejoinedForLess() || t.passesTheGap() {
		return true
	}
	for leaf := firstNew; leaf < len(t.nodes) && t.tries < mostTries; leaf++ {
		if t.Terminal[t.nodes[leaf].vertex] < 0 && t.cannotGoOn(leaf) {
			return true
		}
	}
	return false
}

// cannotGoOn reports whether each choice of further edges at a leaf is ruled out. A shortest tree has some, as the leaf is no terminal.
func (t *tree) cannotGoOn(leaf int) bool {
	v, size := t.nodes[leaf].vertex, len(t.nodes)
	if t.Graph.Degree(v) > mostOnward+1 {
		return false
	}
	onward := make([]int32, 0, mostOnward+1)
	for arc := t.Graph.First[v]; arc < t.Graph.First[v+1]; arc++ {
		if !slices.ContainsFunc(t.nodes, func(n node) bool { return n.vertex == t.Graph.All[arc].To }) {
			onward = append(onward, arc)
		}
	}
	if size+len(onward) > mostNodes {
		return false
	}
	for choice := uint(1); choice < 1<<len(onward); choice++ {
		for rest := choice; rest != 0; rest &= rest - 1 {
			t.add(leaf, onward[bits.TrailingZeros(rest)])
		}
		isOut := t.isRuledOut(size)
		t.nodes = t.nodes[:size]
		t.nodes[leaf].degree = 1
		if !isOut {
			return false
		}
	}
	return true
}

// walk returns the longest stretch between terminals on some walk from u to v: a special distance.
func (t *tree) walk(u, v core.Vertex) core.Length {
	t.work += walkWork
	least := voronoi.Far
	for _, x := range t.Near[u][:nearTerminals] {
		for _, y := range t.Near[v][:nearTerminals] {
			ends := max(x.Distance, y.Distance)
			if ends < least {
				least = min(least, max(ends, t.Spanning.BetweenPlaces(x.Terminal, y.Terminal)))
			}
		}
	}
	if t.Graph.Degree(u) > 2*mostOnward || t.Graph.Degree(v) > 2*mostOnward {
		return least
	}
	for _, first := range t.Graph.Of(u) {
		if first.To == v {
			least = min(least, first.Cost)
		}
		for _, last := range t.Graph.Of(v) {
			if first.To == last.To {
				least = min(least, first.Cost+last.Cost)
			}
		}
	}
	return least
}

// spread visits each other node from its neighbour towards one, with the arc that leads to it.
func (t *tree) spread(from, before int, visit func(from, to int, arc int32)) {
	for to, n := range t.nodes {
		switch {
		case to == before:
		case n.parent == from:
			visit(from, to, n.arc)
			t.spread(to, from, visit)
		case t.nodes[from].parent == to:
			visit(from, to, t.costs.Twin[t.nodes[from].arc])
			t.spread(to, from, visit)
		}
	}
}

// hasLongPath reports whether the way from a new node to another has a path without branches that is longer than the stretches
// of some walk between them. Without that path the tree falls in two, and one of those stretches joins it again for less.
func (t *tree) hasLongPath(firstNew int) (isFound bool) {
	for start := max(firstNew, 1); start < len(t.nodes) && !isFound; start++ {
		var last, longest [mostNodes]core.Length
		t.spread(start, -1, func(from, to int, arc int32) {
			last[to] = t.Graph.All[arc].Cost
			if t.nodes[from].degree == 2 {
				last[to] = min(last[to]+last[from], voronoi.Far)
			}
			longest[to] = max(longest[from], last[to])
			isFound = isFound || t.walks[max(start, to)][min(start, to)] < longest[to]
		})
	}
	return isFound
}

// isRejoinedForLess reports whether walks span the leaves for less than the tree costs. Without the tree, the rest
// falls into a piece at each leaf, and one stretch of each walk joins those again.
func (t *tree) isRejoinedForLess() bool {
	var saving core.Length
	apart, nearest := make([]int, 0, mostNodes), [mostNodes]core.Length{}
	for i, n := range t.nodes {
		if i > 0 {
			saving = min(saving+t.Graph.All[n.arc].Cost, voronoi.Far)
		}
		if n.degree == 1 {
			apart, nearest[i] = append(apart, i), voronoi.Far
		}
	}
	for next := 0; len(apart) > 1 && saving > 0; saving -= nearest[apart[next]] {
		joined := apart[next]
		apart, next = slices.Delete(apart, next, next+1), 0
		for i, leaf := range apart {
			nearest[leaf] = min(nearest[leaf], t.walks[max(leaf, joined)][min(leaf, joined)])
			if nearest[leaf] < nearest[apart[next]] {
				next = i
			}
		}
	}
	return saving > 0
}

// passesTheGap reports whether the reduced costs make any tree with this part no shorter than the best. The root
// reaches the part at some leaf, and from each other leaf a way of its own leads on to a terminal.
func (t *tree) passesTheGap() bool {
	for top, n := range t.nodes {
		if n.degree > 1 {
			continue
		}
		sum := t.costs.FromRoot[n.vertex]
		t.spread(top, -1, func(_, to int, arc int32) {
			sum = min(sum+t.costs.OfArc[arc], voronoi.Far)
			if t.nodes[to].degree == 1 {
				sum += t.costs.ToTerminal[t.nodes[to].vertex]
			}
		})
		if sum < t.gap {
			return false
		}
	}
	return true
}
