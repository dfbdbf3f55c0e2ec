package arborescence

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
)

// A network is an instance with one root, as reductions and branching have left it.
type network struct {
	vertices []vertex
	arcs     []arc // by head, once they are linked
	root     int32
	offset   core.Length // what every tree costs beyond its arcs and prizes here

	entering dualascent.Network
	firstOut []int32 // by vertex: its first place in out
	out      []int32 // arcs, by tail
}

type vertex struct {
	prize   core.Length
	trail   trail
	isGuide bool // it is in the last tree that was found here, or in the parent node
}

type arc struct {
	tail, head int32
	cost       core.Length
	trail      trail
}

// deleted is the cost of an arc that the next link drops.
const deleted core.Length = -1

// linkWork is counted for each vertex and arc of a network that is linked.
const linkWork = 15

func isRequired(prize core.Length) bool { return prize >= tooDear }

func addPrizes(a, b core.Length) core.Length { return min(a+b, Required) }

func addCosts(a, b core.Length) core.Length { return min(a+b, tooDear) }

func (n *network) order() int32 { return int32(len(n.vertices)) }

func (n *network) size() int64 { return int64(len(n.vertices) + len(n.arcs)) }

func (n *network) bytes() int64 {
	return vertexBytes*int64(len(n.vertices)) + arcBytes*int64(len(n.arcs))
}

// into returns the range of the arcs that enter v.
func (n *network) into(v int32) (first, end int32) { return n.entering.First[v], n.entering.First[v+1] }

// from returns the arcs that leave v.
func (n *network) from(v int32) []int32 { return n.out[n.firstOut[v]:n.firstOut[v+1]] }

// clone returns a copy that has to be linked.
func (n *network) clone() *network {
	return &network{vertices: slices.Clone(n.vertices), arcs: slices.Clone(n.arcs), root: n.root, offset: n.offset}
}

// link indexes the arcs. It drops those that are deleted, loops, those into the root, and all but the cheapest between two vertices.
func (n *network) link() {
	isUseful := func(a *arc) bool { return a.cost != deleted && a.tail != a.head && a.head != n.root }
	next := make([]int32, n.order()+2)
	for i := range n.arcs {
		if isUseful(&n.arcs[i]) {
			next[n.arcs[i].head+2]++
		}
	}
	accumulate(next)
	sorted := make([]arc, next[len(next)-1])
	for i := range n.arcs {
		if a := &n.arcs[i]; isUseful(a) {
			sorted[next[a.head+1]] = *a
			next[a.head+1]++
		}
	}
	n.keepCheapest(sorted)
	n.index()
}

// keepCheapest takes arcs that are sorted by head.
func (n *network) keepCheapest(sorted []arc) {
	n.arcs = sorted[:0]
	last := make([]int32, n.order()) // by tail: its latest arc, plus one
	for _, a := range sorted {
		known := last[a.tail] - 1
		switch {
		case known == none || n.arcs[known].head != a.head:
			n.arcs = append(n.arcs, a)
			last[a.tail] = int32(len(n.arcs))
		case a.cost < n.arcs[known].cost:
			n.arcs[known] = a
		}
	}
}

func (n *network) index() {
	first, tails := make([]int32, n.order()+1), make([]int32, len(n.arcs))
	next := make([]int32, n.order()+2)
	for i, a := range n.arcs {
		first[a.head+1]++
		next[a.tail+2]++
		tails[i] = a.tail
	}
	accumulate(first)
	accumulate(next)
	n.out = make([]int32, len(n.arcs))
	for i, tail := range tails {
		n.out[next[tail+1]] = int32(i)
		next[tail+1]++
	}
	n.entering, n.firstOut = dualascent.Network{First: first, Tail: tails}, next
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// compact drops the vertices that no arc enters, whose prizes are lost, and links the rest.
func (n *network) compact() {
	numbers := slices.Repeat([]int32{none}, len(n.vertices))
	for _, a := range n.arcs {
		if a.cost != deleted && a.tail != a.head {
			numbers[a.head] = 0
		}
	}
	numbers[n.root] = 0
	kept := n.vertices[:0]
	for v, own := range n.vertices {
		if numbers[v] == none {
			n.offset = addCosts(n.offset, own.prize)
			continue
		}
		numbers[v] = int32(len(kept))
		kept = append(kept, own)
	}
	for i := range n.arcs {
		a := &n.arcs[i]
		a.tail, a.head = numbers[a.tail], numbers[a.head]
		if a.tail == none {
			a.cost = deleted
		}
	}
	n.vertices, n.root = kept, numbers[n.root]
	n.link()
}

// walk marks the vertices that are not yet seen, and to which the arcs that pass a test lead from a start. It returns them, the start first.
func (n *network) walk(start int32, seen []bool, passes func(arc int32) bool) []int32 {
	if seen[start] {
		return nil
	}
	seen[start] = true
	found := []int32{start}
	for i := 0; i < len(found); i++ {
		for _, a := range n.from(found[i]) {
			if head := n.arcs[a].head; !seen[head] && passes(a) {
				seen[head] = true
				found = append(found, head)
			}
		}
	}
	return found
}

// A trail is the vertices of the instance that a vertex or an arc stands for: one of those, a pair of trails, or none.
type trail int32

type trails struct {
	order int32 // of the instance; the pairs have the numbers from there on
	pairs [][2]trail
}

func (t *trails) join(a, b trail) trail {
	if a == none || b == none {
		return max(a, b)
	}
	t.pairs = append(t.pairs, [2]trail{a, b})
	return trail(t.order) + trail(len(t.pairs)-1)
}

// appendVertices appends those of some trails. Of a pair, those of its first part come first.
func (t *trails) appendVertices(vertices []int32, stack ...trail) []int32 {
	for len(stack) > 0 {
		last := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if last >= trail(t.order) {
			pair := t.pairs[int32(last)-t.order]
			stack = append(stack, pair[1], pair[0])
		} else if last != none {
			vertices = append(vertices, int32(last))
		}
	}
	return vertices
}

// areAlike reports whether two trails have the same vertices.
func (t *trails) areAlike(a, b trail) bool {
	if a == none || b == none {
		return a == b
	}
	first, second := t.appendVertices(nil, a), t.appendVertices(nil, b)
	slices.Sort(first)
	slices.Sort(second)
	return slices.Equal(first, second)
}
