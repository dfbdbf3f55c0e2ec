package skeleton

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
)

// A sighting is a component as it was grown in one direction.
type sighting struct {
	members   []int32 // the root, the legs, the tip, and if forked, the site ahead
	sorted    []int32
	length    core.Length
	direction uint8
	forked    bool
}

// seenFromBothEnds keeps one shortest component of each set of sites, if that was grown in opposite directions.
// Flips and slides turn a component into one as long that grows from the other end, so both must pass every test.
func seenFromBothEnds(all []sighting) []sighting {
	for i, s := range all {
		all[i].sorted = slices.Sorted(slices.Values(s.members))
	}
	slices.SortStableFunc(all, func(a, b sighting) int {
		return cmp.Or(slices.Compare(a.sorted, b.sorted), cmp.Compare(a.length, b.length))
	})
	kept := all[:0]
	for i := 0; i < len(all); {
		best := all[i]
		var seen [directions]bool
		for ; i < len(all) && slices.Equal(all[i].sorted, best.sorted); i++ {
			if all[i].length == best.length {
				seen[all[i].direction] = true
			}
		}
		if seen[east] && seen[west] || seen[north] && seen[south] {
			kept = append(kept, best)
		}
	}
	return kept
}

// draw passes on the straight wires of a component.
func (s *sighting) draw(h *heading, wire func(from, to point)) {
	join := func(from, to point) { wire(h.restore(from), h.restore(to)) }
	end, legs := h.sites[s.members[0]].point, s.members[1:]
	if s.forked {
		ahead, tip := h.sites[legs[len(legs)-1]].point, h.sites[legs[len(legs)-2]].point
		join(ahead, point{tip.x, ahead.y})
		legs = legs[:len(legs)-1]
	}
	for _, leg := range legs {
		foot := point{h.sites[leg].x, end.y}
		join(end, foot)
		join(foot, h.sites[leg].point)
		end = foot
	}
}
