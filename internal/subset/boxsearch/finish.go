package boxsearch

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/topology"
)

// A tree is three labels, on sets that together hold every terminal, joined at one node.
type tree struct {
	length   core.Length
	branches [3]labelID
}

func (s *search) noTree() tree { return tree{length: s.limit + 1} }

// shorter breaks ties by label, so that the winner does not depend on timing.
func (t *tree) shorter(u *tree) bool {
	return t.length < u.length || t.length == u.length && slices.Compare(t.branches[:], u.branches[:]) < 0
}

// joinAtCentroid pairs the two smaller branches of a centroid, and looks up the third.
func (s *search) joinAtCentroid() tree {
	k := len(s.terminals)
	var buffer [16]join.Sizes
	sizes := buffer[:0]
	for third := (k + 2) / 3; third <= s.largestSet(); third++ {
		for small := max(k-2*third, 1); 2*small <= k-third; small++ {
			sizes = append(sizes, join.Sizes{Small: small, Large: k - third - small})
		}
	}
	first, _ := s.index.Layer((k + 2) / 3)
	s.sets.Reset(len(s.groups) - int(first))
	for _, set := range s.index.Sets[first:] {
		s.sets.Add(set)
	}
	for _, b := range s.builders {
		b.best, b.joinTally = s.noTree(), meter.Tally{Meter: &s.meter}
	}
	s.index.Widen(s.gap)
	s.index.Pairs(sizes, func(worker int, a join.Group, partners []join.Group) {
		// Each call starts afresh, so that the work does not depend on which thread found what.
		own, best := s.builders[worker], s.noTree()
		rest := s.all.Minus(s.index.Sets[a])
		for _, b := range partners {
			if c := s.sets.Find(rest.Minus(s.index.Sets[b])); c >= 0 {
				own.joinGroups(&best, &s.groups[a], &s.groups[b], &s.groups[first+join.Group(c)])
			}
		}
		if best.shorter(&own.best) {
			own.best = best
		}
	})
	best := s.noTree()
	for _, b := range s.builders {
		b.joinTally.Flush()
		if b.best.shorter(&best) {
			best = b.best
		}
	}
	return best
}

// joinGroups improves best with the trees that take a label from each group. It stops early if the meter runs out.
func (b *builder) joinGroups(best *tree, f, g, h *group) {
	labels := b.search.labels
	hull, gap := b.merge(f.hull, g.hull)
	least := gap + b.distance(hull, h.hull) + h.cheapest
	for i := f.first; i < f.end && labels[i].cost+g.cheapest+least <= best.length; i++ {
		for j := g.first; j < g.end && labels[i].cost+labels[j].cost+least <= best.length; j++ {
			if !b.joinTally.MayGoOn() {
				return
			}
			b.joinThird(best, i, j, h)
		}
	}
}

// joinThird improves best with the trees of two labels and one of h.
func (b *builder) joinThird(best *tree, i, j labelID, h *group) {
	labels := b.search.labels
	merged, gap := b.merge(labels[i].box, labels[j].box)
	cost := labels[i].cost + labels[j].cost + gap
	least := cost + b.distance(merged, h.hull)
	b.joinTally.Work += 2 * mergeWork
	for l := h.first; l < h.end && least+labels[l].cost <= best.length; l++ {
		b.joinTally.Work += mergeWork
		t := tree{cost + labels[l].cost + b.distance(merged, labels[l].box), [3]labelID{i, j, l}}
		if t.shorter(best) {
			*best = t
		}
	}
}

// topology follows the labels of t back to the terminals.
func (s *search) topology(t tree) topology.Topology {
	k := int32(len(s.terminals))
	merges := make(topology.Topology, 0, k-1)
	add := func(x, y int32) int32 {
		merges = append(merges, [2]int32{x, y})
		return k + int32(len(merges)) - 1
	}
	var node func(labelID) int32
	node = func(id labelID) int32 {
		l := &s.labels[id]
		if l.left == leaf {
			return int32(l.right)
		}
		return add(node(l.left), node(l.right))
	}
	add(add(node(t.branches[0]), node(t.branches[1])), node(t.branches[2]))
	return merges
}
