package arborescence

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/queue"
)

// Work counted for each arc among the vertices of a tree, and for each arc that a growing tree looks at.
const spanWork, growWork = 40, 12

// A branching is a tree in a network. Each of its arcs comes after the one that leads to it.
type branching struct {
	root int32
	arcs []int32
	cost core.Length
}

// grow returns the vertices of a tree that takes the nearest prize in turn (Takahashi and Matsuyama), by the arcs that pass a test.
func (p *Problem) grow(n *network, passes func(arc int32) bool) []int32 {
	distances, before := slices.Repeat([]core.Length{Required}, len(n.vertices)), make([]int32, n.order())
	held, isHeld := []int32{n.root}, make([]bool, n.order())
	var open queue.Heap[int32]
	distances[n.root], isHeld[n.root] = 0, true
	open.Push(0, n.root)
	var scanned int64
	for steps := 1; !open.Empty() && (steps%pollEvery != 0 || !p.isOver()); steps++ {
		key, v := open.Pop()
		if core.Length(key) != distances[v] {
			continue
		}
		if n.vertices[v].prize > 0 && !isHeld[v] {
			for ; !isHeld[v]; v = before[v] {
				held, isHeld[v], distances[v] = append(held, v), true, 0
				open.Push(0, v)
			}
			continue
		}
		scanned += int64(len(n.from(v)))
		for _, a := range n.from(v) {
			if !passes(a) {
				continue
			}
			head, distance := n.arcs[a].head, addCosts(distances[v], n.arcs[a].cost)
			if distance < distances[head] {
				distances[head], before[head] = distance, v
				open.Push(int64(distance), head)
			}
		}
	}
	p.Run.Spend(growWork * scanned)
	return held
}

// treeWithin spans some vertices and prunes the tree, for as long as that gains.
func (p *Problem) treeWithin(n *network, root int32, vertices []int32) *branching {
	const mostRounds = 4
	var best *branching
	for range mostRounds {
		t, spanned := p.span(n, root, vertices)
		if best != nil && t.cost >= best.cost {
			break
		}
		best = t
		if len(t.arcs)+1 == spanned {
			break
		}
		vertices = vertices[:0]
		for _, a := range t.arcs {
			vertices = append(vertices, n.arcs[a].head)
		}
	}
	return best
}

// span returns the best part of a cheapest tree on those of some vertices that the root reaches among them, and their number.
func (p *Problem) span(n *network, root int32, vertices []int32) (t *branching, spanned int) {
	isClosed := slices.Repeat([]bool{true}, len(n.vertices))
	for _, v := range vertices {
		isClosed[v] = false
	}
	isClosed[root] = false
	reached := n.walk(root, isClosed, func(int32) bool { return true })
	places := make([]int32, n.order()) // among those, plus one
	for i, v := range reached {
		places[v] = int32(i + 1)
	}
	var inner []arc // each with its number as its trail
	for _, v := range reached[1:] {
		for a, end := n.into(v); a < end; a++ {
			if tail := places[n.entering.Tail[a]]; tail > 0 {
				inner = append(inner, arc{tail - 1, places[v] - 1, n.arcs[a].cost, trail(a)})
			}
		}
	}
	p.Run.Spend(spanWork*int64(len(inner)) + int64(n.order()))
	t = &branching{root: root}
	for _, a := range cheapestSpanning(len(reached), inner)[1:] {
		t.arcs = append(t.arcs, int32(inner[a].trail))
	}
	n.prune(t)
	return t, len(reached)
}

// prune orders the arcs of a tree, cuts off each subtree that earns nothing (Johnson, Minkoff and Phillips, 2000), and sets its cost.
func (n *network) prune(t *branching) {
	isTaken := make([]bool, len(n.arcs))
	entering := make([]int32, n.order())
	for _, a := range t.arcs {
		isTaken[a], entering[n.arcs[a].head] = true, a
	}
	downwards := n.walk(t.root, make([]bool, n.order()), func(a int32) bool { return isTaken[a] })[1:]
	earnings := make([]core.Length, n.order())
	for _, v := range slices.Backward(downwards) {
		a := n.arcs[entering[v]]
		earnings[v] = addPrizes(earnings[v], n.vertices[v].prize) - a.cost
		earnings[a.tail] = addPrizes(earnings[a.tail], max(earnings[v], 0))
	}
	isHeld := make([]bool, n.order())
	isHeld[t.root] = true
	t.arcs, t.cost = t.arcs[:0], n.offset
	for _, v := range downwards {
		if a := n.arcs[entering[v]]; isHeld[a.tail] && earnings[v] > 0 {
			isHeld[v] = true
			t.arcs, t.cost = append(t.arcs, entering[v]), addCosts(t.cost, a.cost)
		}
	}
	for v, own := range n.vertices {
		if !isHeld[v] {
			t.cost = addCosts(t.cost, own.prize)
		}
	}
}

// followDual offers a tree along the arcs that a dual solution has used up, and returns it. If those lead to none, all arcs count.
func (p *Problem) followDual(n *network, d *dual) *branching {
	t := p.treeWithin(n, n.root, p.grow(n, func(a int32) bool { return d.reduced[a] == 0 }))
	if t.cost == tooDear && !p.isOver() {
		t = p.treeWithin(n, n.root, p.grow(n, func(int32) bool { return true }))
	}
	p.offer(n, t)
	return t
}

// bequeathGuide marks the vertices of a tree, for the networks that are made of this one.
func (n *network) bequeathGuide(t *branching) {
	for v := range n.vertices {
		n.vertices[v].isGuide = false
	}
	for _, a := range t.arcs {
		n.vertices[n.arcs[a].head].isGuide = true
	}
}

// inheritGuide offers a tree on the marked vertices, and returns each vertex's parent in it, or none.
func (p *Problem) inheritGuide(n *network) (parents []int32) {
	var held []int32
	for v, own := range n.vertices {
		if own.isGuide || isRequired(own.prize) {
			held = append(held, int32(v))
		}
	}
	t, _ := p.span(n, n.root, held)
	p.offer(n, t)
	parents = slices.Repeat([]int32{none}, len(n.vertices))
	for _, a := range t.arcs {
		parents[n.arcs[a].head] = n.arcs[a].tail
	}
	return parents
}
