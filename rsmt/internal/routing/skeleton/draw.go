package skeleton

import "github.com/steiner/steiner/rsmt/internal/geom/fst"

// draw passes on the straight wires of a component.
func (h *heading) draw(s *fst.Sighting, wire func(from, to point)) {
	join := func(from, to point) { wire(h.restore(from), h.restore(to)) }
	end, legs := h.sites[s.Members[0]].point, s.Members[1:]
	if s.Forked {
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
