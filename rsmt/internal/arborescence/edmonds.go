package arborescence

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

// A contraction is the state of Edmonds' method ("Optimum branchings", 1967). Each node takes its cheapest arc from
// outside, and a cycle of those becomes a new node. The first nodes are the vertices.
type contraction struct {
	arcs  []arc
	heaps []heapNode // by arc

	// These go by node.
	waiting []int32 // the heap of the arcs that enter it
	taken   []int32 // the arc
	within  []int32 // the cycle that it has become a part of, or none
	top     []int32 // a way to the last such cycle
}

// A heapNode is an arc in a skew heap. Its key is relative to that of its parent.
type heapNode struct {
	key         core.Length
	left, right int32
}

// cheapestSpanning returns by vertex the arc that enters it in a cheapest tree from vertex 0, which reaches all and has no arc into it.
func cheapestSpanning(order int, arcs []arc) []int32 {
	c := contraction{arcs: arcs, heaps: make([]heapNode, len(arcs))}
	for range order {
		c.addNode(none)
	}
	for i, a := range arcs {
		c.heaps[i] = heapNode{a.cost, none, none}
		c.waiting[a.head] = c.meld(c.waiting[a.head], int32(i))
	}
	visitor := make([]int32, 2*order) // by node: the start of the path that has passed it
	visitor[0] = none
	for start := int32(1); int(start) < order; start++ {
		for node := c.find(start); visitor[node] == 0; {
			visitor[node] = start
			node = c.take(node)
			if visitor[node] == start {
				node = c.contract(node)
			}
		}
	}
	return c.expand()[:order]
}

func (c *contraction) addNode(heap int32) int32 {
	node := int32(len(c.top))
	c.waiting, c.taken = append(c.waiting, heap), append(c.taken, none)
	c.within, c.top = append(c.within, none), append(c.top, node)
	return node
}

func (c *contraction) find(node int32) int32 { return disjoint.Sets(c.top).Find(node) }

// take gives a node its cheapest arc, whose cost comes off the others. It returns the node that the arc leaves.
func (c *contraction) take(node int32) int32 {
	for {
		a := c.waiting[node]
		own := c.heaps[a]
		rest, from := c.meld(own.left, own.right), c.find(c.arcs[a].tail)
		c.waiting[node] = rest
		if from != node {
			c.taken[node] = a
			return from
		}
		if rest != none {
			c.heaps[rest].key += own.key
		}
	}
}

func (c *contraction) contract(member int32) int32 {
	cycle := c.addNode(none)
	for member != cycle {
		c.waiting[cycle] = c.meld(c.waiting[cycle], c.waiting[member])
		c.within[member], c.top[member] = cycle, cycle
		member = c.find(c.arcs[c.taken[member]].tail)
	}
	return cycle
}

// expand lets the arc of each cycle, the last first, replace those of the nodes that it enters.
func (c *contraction) expand() []int32 {
	isReplaced := make([]bool, len(c.taken))
	for node := int32(len(c.taken) - 1); node > 0; node-- {
		if isReplaced[node] {
			continue
		}
		a := c.taken[node]
		for inner := c.arcs[a].head; inner != node; inner = c.within[inner] {
			c.taken[inner], isReplaced[inner] = a, true
		}
	}
	return c.taken
}

func (c *contraction) meld(a, b int32) int32 {
	if a == none || b == none {
		return max(a, b)
	}
	if c.heaps[b].key < c.heaps[a].key {
		a, b = b, a
	}
	own := &c.heaps[a]
	c.heaps[b].key -= own.key
	own.left, own.right = c.meld(own.right, b), own.left
	return a
}
