package arborescence

import "github.com/steiner/steiner/internal/disjoint"

// This file has the reductions that need no bound. Each leaves a network whose cheapest tree costs the same.

const (
	// reduceWork is counted for each vertex and arc in a round of reductions.
	reduceWork = 20 + 2*linkWork
	// A round is repeated if it takes out one in so many vertices and arcs.
	reduceGain = 16
)

// reduce takes a network that need not be linked, and links it.
func (p *Problem) reduce(n *network) {
	n.compact()
	for gain := true; gain && !p.isOver(); {
		before := n.size()
		p.Run.Spend(reduceWork * before)
		p.removeSmallDegrees(n)
		n.compact()
		n.payInAdvance()
		p.contractFreeArcs(n)
		n.compact()
		gain = reduceGain*(before-n.size()) > before
	}
}

// payInAdvance moves to the offset what a vertex costs in any case: the least of its prize and the arcs that enter it.
// It also deletes those arcs that are no cheaper than one from the root, which can always take their place.
func (n *network) payInAdvance() {
	for v := range n.order() {
		first, end := n.into(v)
		arcs, least, fromRoot := n.arcs[first:end], n.vertices[v].prize, Required
		for _, a := range arcs {
			least = min(least, a.cost)
			if a.tail == n.root {
				fromRoot = a.cost
			}
		}
		if v == n.root {
			continue
		}
		n.vertices[v].prize -= least
		n.offset = addCosts(n.offset, least)
		for i := range arcs {
			if arcs[i].cost >= fromRoot && arcs[i].tail != n.root {
				arcs[i].cost = deleted
			} else {
				arcs[i].cost -= least
			}
		}
	}
}

// contractFreeArcs makes one vertex of two that reach each other for nothing, since a tree with either loses nothing by taking both.
// The same goes for the root and all that it reaches for nothing.
func (p *Problem) contractFreeArcs(n *network) {
	parts := disjoint.New(len(n.vertices), nil)
	var trails []arc // those of the contracted arcs, with a vertex of their part
	contract := func(a int32) {
		parts.Join(n.arcs[a].tail, n.arcs[a].head)
		trails = append(trails, n.arcs[a])
	}
	n.walk(n.root, make([]bool, n.order()), func(a int32) bool {
		if n.arcs[a].cost == 0 {
			contract(a)
		}
		return n.arcs[a].cost == 0
	})
	freeFrom := make([]int32, n.order()) // by tail: its free arc to the vertex in hand, or to an earlier one, plus one
	for v := range n.order() {
		for a, end := n.into(v); a < end; a++ {
			if n.arcs[a].cost == 0 {
				freeFrom[n.arcs[a].tail] = a + 1
			}
		}
		for _, a := range n.from(v) {
			head := n.arcs[a].head
			back := freeFrom[head] - 1
			isMutual := n.arcs[a].cost == 0 && back != none && n.arcs[back].head == v
			if !isMutual || parts.Find(v) == parts.Find(head) {
				continue
			}
			// A tree takes only one of the two arcs, so the trail of the part must be right for either.
			if p.trails.areAlike(n.arcs[a].trail, n.arcs[back].trail) {
				contract(a)
			}
		}
	}
	if trails != nil {
		p.merge(n, parts, trails)
	}
}

// merge makes one vertex of each part, which takes the trails of some arcs within it. The others are left without arcs or a prize.
func (p *Problem) merge(n *network, parts disjoint.Sets, within []arc) {
	into := func(v int32) int32 {
		if parts.Find(v) == parts.Find(n.root) {
			return n.root
		}
		return parts.Find(v)
	}
	targets := make([]int32, n.order())
	for v := range n.order() {
		targets[v] = into(v)
		if targets[v] != v {
			p.absorb(n, targets[v], n.vertices[v])
			n.vertices[v].prize = 0
		}
	}
	for _, a := range within {
		p.absorb(n, targets[a.head], vertex{trail: a.trail})
	}
	for i := range n.arcs {
		a := &n.arcs[i]
		a.tail, a.head = targets[a.tail], targets[a.head]
	}
}

func (p *Problem) absorb(n *network, v int32, other vertex) {
	own := &n.vertices[v]
	own.prize = addPrizes(own.prize, other.prize)
	own.trail = p.trails.join(own.trail, other.trail)
}
