package boxsearch

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/forest"
	"github.com/steiner/steiner/internal/topology"
)

// Rule 2, the paper's second pruning lemma. U(I) is the cost of some forest that
// ties each terminal of I to a terminal outside I. A subtree on I that costs more,
// counting its edge upwards, is in no shortest tree: the forest could replace it.
// This file finds such forests.

// A guide is a good tree, embedded, from which forests are picked.
type guide struct {
	forest.Guide
	boxes  []box
	length core.Length
}

func (g *guide) embed(s *space, terminals []corner, merges topology.Topology) {
	g.Merges, g.boxes, g.length = merges, g.boxes[:0], 0
	for _, at := range terminals {
		g.boxes = append(g.boxes, box{at, at})
	}
	for _, m := range merges {
		merged, gap := s.merge(g.boxes[m[0]], g.boxes[m[1]])
		g.boxes, g.length = append(g.boxes, merged), g.length+gap
	}
	g.Lengths = append(g.Lengths[:0], make([]core.Length, len(g.boxes))...)
	for i := len(merges) - 1; i >= 0; i-- {
		at := g.boxes[len(terminals)+i].lo
		for _, child := range merges[i] {
			b := &g.boxes[child]
			g.Lengths[child] = s.distance(box{at, at}, *b)
			_, clamped := sortRanks(at, b.lo)
			b.lo, _ = sortRanks(clamped, b.hi)
		}
	}
}

// An exit is a tree that holds a set and one terminal outside it.
type exit struct {
	cost     core.Length
	terminal int
}

const noTerminal = -1

func (b *builder) lowerTie(cost core.Length) {
	b.tie, b.ceiling = min(b.tie, cost), min(b.ceiling, cost)
}

// tieByGuide lowers U to the cheapest forest within the guide.
func (b *builder) tieByGuide() {
	b.lowerTie(b.guide.Cheapest(b.set, &b.forests))
	b.work += 3 * len(b.terminals)
}

// tieByParts lowers U to that of one part of the set plus an exit of the other, if
// that leads out of the whole set. The first part is then tied to outside
// terminals, or to the other part and so to its exit.
func (b *builder) tieByParts(g, h *group) {
	if !b.set.Has(g.exit.terminal) {
		b.lowerTie(g.exit.cost + h.tie)
		b.nearby = max(b.nearby, g.exit.terminal)
	}
}

// tieByInsertion finds the set's exit, by joining an outside terminal to the nearest edge of l.
func (b *builder) tieByInsertion(l *label) {
	b.edges = append(b.edges[:0], l.box)
	if l.left != leaf {
		x, y := &b.search.labels[l.left], &b.search.labels[l.right]
		b.edges[0], _ = b.merge(x.box, y.box)
		b.listEdges(x, y.box)
		b.listEdges(y, x.box)
	}
	b.hulls = b.hulls[:0]
	for chunk := range slices.Chunk(b.edges, chunkEdges) {
		b.hulls = append(b.hulls, hullOf(chunk))
	}
	around, nearest := hullOf(b.hulls), core.MaxLength+1
	if b.nearby != noTerminal {
		nearest = b.distanceToEdges(box{b.terminals[b.nearby], b.terminals[b.nearby]}, nearest) + 1
	}
	for t := range b.all.Minus(b.set).All() {
		at := box{b.terminals[t], b.terminals[t]}
		if b.distance(at, around) >= nearest {
			continue
		}
		if d := b.distanceToEdges(at, nearest); d < nearest {
			nearest, b.exit.terminal = d, t
		}
	}
	b.work += 5 * len(b.terminals)
	b.exit.cost = l.cost + nearest
	b.lowerTie(b.exit.cost)
}

// chunkEdges in a row lie near each other, so their hull spares a look at most.
const chunkEdges = 10

// distanceToEdges returns at most limit.
func (b *builder) distanceToEdges(at box, limit core.Length) core.Length {
	for i, hull := range b.hulls {
		if len(b.hulls) > 1 && b.distance(at, hull) >= limit {
			continue
		}
		chunk := b.edges[i*chunkEdges : min((i+1)*chunkEdges, len(b.edges))]
		for _, e := range chunk {
			limit = min(limit, b.distance(at, e))
		}
		b.work += 3 * len(chunk)
	}
	b.work += 3 * len(b.hulls)
	return limit
}

func hullOf(boxes []box) box {
	hull := boxes[0]
	for _, b := range boxes[1:] {
		hull = hull.hull(b)
	}
	return hull
}

// listEdges adds, for each edge below node, the box of the points that the edge
// can pass at no extra cost. above is the box of the rest of the tree.
func (b *builder) listEdges(node *label, above box) {
	if node.left == leaf {
		return
	}
	x, y := &b.search.labels[node.left], &b.search.labels[node.right]
	for range 2 {
		rest, _ := b.merge(above, y.box)
		edge, _ := b.merge(rest, x.box)
		b.edges = append(b.edges, edge)
		b.listEdges(x, rest)
		x, y = y, x
	}
}
