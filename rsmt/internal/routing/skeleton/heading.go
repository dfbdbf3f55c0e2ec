package skeleton

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
)

// A heading shows the sites as if its direction were east.
type heading struct {
	direction fst.Direction
	sites     []site
	order     []int32 // from the west
	sorted    []site  // in that order
	beyond    []int32 // by site: the first place in that order with a greater x
}

func newHeading(sites []site, direction fst.Direction) *heading {
	if direction >= fst.North {
		sites = mapped(sites, site.transposed)
	}
	if direction == fst.West || direction == fst.South {
		sites = mapped(sites, site.mirrored)
	}
	h := &heading{direction: direction, sites: sites, order: fromWest(sites), beyond: make([]int32, len(sites))}
	for _, s := range h.order {
		h.sorted = append(h.sorted, sites[s])
	}
	next := len(sites)
	for i, s := range slices.Backward(h.order) {
		if i+1 < len(sites) && h.sorted[i+1].x > h.sorted[i].x {
			next = i + 1
		}
		h.beyond[s] = int32(next)
	}
	return h
}

// restore returns where a point of the heading really is.
func (h *heading) restore(p point) point {
	if h.direction == fst.West || h.direction == fst.South {
		p.x = -p.x
	}
	if h.direction >= fst.North {
		return p.transposed()
	}
	return p
}

// links returns free wires of at most one bend that lead east from a site, or straight north: at least those
// whose bounding boxes hold no other site. It also returns the number of sites that it looked at.
func (h *heading) links(from int) (links []core.Edge, looks int) {
	u, open := &h.sorted[from], h.sorted[from].own.y
	for i := from + 1; i < len(h.sorted) && h.sorted[i].x <= u.own.x.hi; i++ {
		looks++
		w := &h.sorted[i]
		if !open.has(w.y) {
			continue
		}
		if w.own.y.has(u.y) {
			links = append(links, core.Edge{U: core.Vertex(h.order[from]), V: core.Vertex(h.order[i]), Cost: u.distance(w.point)})
		}
		if w.y > u.y {
			open.hi = w.y - 1
		} else {
			open.lo = w.y + 1
		}
	}
	return links, looks
}
