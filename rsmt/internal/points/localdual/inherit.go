package localdual

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A step moves information by one edge, so a fine grid settles slowly. This file starts it from the solution on a
// coarser one. Potentials are interpolated, and each coarse edge hands its flows to the fine edges along it.

// An heir is one thread's scratch.
type heir struct {
	*program
	coarse *program
	spans  [][]span // of each fine line among the coarse ones
	slots  []int32  // by point: its place among the entries of the tile in hand, plus one
	cell   cell

	_ [64]byte // keeps the heirs of different threads in different cache lines
}

func (p *program) inherit(r *run.Run, coarse *program) {
	var spans [][]span
	for i, a := range p.axes {
		spans = append(spans, coarse.axes[i].spans(a.lines))
	}
	heirs := make([]heir, p.threads(r))
	for i := range heirs {
		heirs[i] = heir{program: p, coarse: coarse, spans: spans, slots: make([]int32, len(p.points))}
	}
	p.eachTile(r, func(worker, tile int, at *place) { heirs[worker].inheritTile(tile, at) })
	r.Spend(inheritWork * int64(len(p.flows)))
}

func (h *heir) inheritTile(tile int, at *place) {
	first, end := h.entries(tile)
	for i, t := range h.owner[first:end] {
		h.slots[t] = int32(i + 1)
	}
	for lane := range min(lanes, 1<<len(h.axes)) {
		h.inheritVertex(tile, at, lane)
	}
	for entry := first; entry < end; entry++ {
		h.slots[h.owner[entry]] = 0
		for lane := range lanes {
			if h.held[entry]>>lane&1 != 0 {
				h.potential[entry][lane] = 0
			}
		}
	}
	copy(h.mean[first:end], h.potential[first:end])
}

func (h *heir) inheritVertex(tile int, at *place, lane int) {
	var spans [hanan.MaxDim]span
	between := 0 // the last axis on which the vertex is between coarse lines
	for i := range h.axes {
		rank := h.axes[i].rank(at[i], lane)
		if rank >= len(h.spans[i]) {
			return
		}
		spans[i] = h.spans[i][rank]
		if spans[i].step != 0 {
			between = i
		}
	}
	h.cell = h.cell.around(spans[:len(h.axes)])
	potentials := h.potential[h.first[tile]:]
	for _, c := range h.cell {
		share, from := c.share(), c.vertex%lanes
		for entry, end := h.coarse.entries(c.vertex / lanes); entry < end; entry++ {
			if slot := h.slots[h.coarse.owner[entry]]; slot > 0 {
				potentials[slot-1][lane] += float32(h.coarse.mean[entry][from] * share)
			}
		}
	}
	for i := range h.axes {
		if len(h.cell) == 1 || len(h.cell) == 2 && i == between {
			h.inheritEdge(tile, lane, i, h.cell[0].vertex)
		}
	}
}

func (h *heir) inheritEdge(tile, lane, axis, coarseVertex int) {
	coarseTile, from := coarseVertex/lanes, coarseVertex%lanes
	old, own := &h.coarse.bundles[coarseTile*len(h.axes)+axis], &h.bundles[tile*len(h.axes)+axis]
	if old.p[from]+old.q[from] == 0 {
		return
	}
	own.p[lane], own.q[lane] = old.p[from], old.q[from]
	h.busy[tile*len(h.axes)+axis] = true
	ownLinks, _ := h.links(tile, axis)
	oldLinks, _ := h.coarse.links(coarseTile, axis)
	first, end := h.coarse.entries(coarseTile)
	for i, t := range h.coarse.owner[first:end] {
		if slot := int(h.slots[t]); slot > 0 {
			h.flows[ownLinks+slot-1][lane] = h.coarse.flows[oldLinks+i][from]
		}
	}
}
