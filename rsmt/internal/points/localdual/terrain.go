package localdual

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Terrain is what makes wires dearer than their length, or forbids them.
//
// The bound still holds if no edge of a grid costs more than a wire beside it in any cell that it borders: potentials
// that fit the edges of a cell fit all wires within it, and a cell that no wire can enter asks nothing of them.
type Terrain struct {
	// Pieces are the terminals, each with its boxes. No wire is needed within one.
	Pieces [][]hanan.Box
	// Prizes, if set, go by piece. The bound is then for the trees that hold the piece Root, and is not reported to the run.
	Prizes []core.Length
	Root   int
	// IsRising forbids a wire from the Root to fall along the last axis, except within a piece. It needs Prizes.
	IsRising bool
	// Lines are on every grid that is priced. They enclose the points and some cheapest tree.
	Lines [][]int64
	// Features are the boxes on whose faces costs change, along the first Plane axes.
	Features []hanan.Box
	Plane    int
	// Links are a spanning tree of the pieces, by their distances around the walls.
	Links []core.Edge
	// Open is about the length of a shortest tree without the terrain.
	Open core.Length
	// Price returns the cost of the edge upwards from each vertex of a grid, which is negative if there is none, and the work done.
	Price       func(lines [][]int64) (cost func(ranks []int, axis int) core.Length, work int64)
	VertexBytes int64
}

// NewInTerrain is NewSolver for a corner of each piece. It has no Field.
//
// The faces of a shape are lines, and its edges cost nothing. That cannot tell that boxes conduct which do not touch, so on such a shape all
// potentials are held at zero, as if it were a part of the root. If there is none, a shape that is longer than the mean link is the root.
func NewInTerrain(r *run.Run, t *Terrain) *Solver {
	p, longest, isApart := problem{terrain: t, isGrounded: make([]bool, len(t.Pieces))}, 0, false
	faces := make([][]int64, len(t.Lines))
	span := func(piece int) core.Length { return p.extents[piece].Lo.Distance(p.extents[piece].Hi) }
	for piece, boxes := range t.Pieces {
		p.points, p.extents = append(p.points, boxes[0].Lo), append(p.extents, box.Hull(boxes))
		if span(piece) == 0 {
			continue
		}
		p.shapes = append(p.shapes, piece)
		for _, b := range boxes {
			for axis := range faces {
				faces[axis] = append(faces[axis], b.Lo[axis], b.Hi[axis])
			}
		}
		list, parts := box.Index(boxes), len(boxes)
		list.Link(func(_, _ int) { parts-- })
		p.isGrounded[piece], isApart = parts > 1, isApart || parts > 1
		if span(piece) > span(longest) {
			longest = piece
		}
	}
	if t.Prizes != nil {
		p.demands, p.isGrounded[t.Root] = slices.Repeat([]float32{1}, len(t.Pieces)), true
		p.isCrowded = slices.Min(t.Prizes) <= core.MaxLength || t.IsRising
	} else if !isApart && span(longest) > r.Best()/core.Length(len(t.Pieces)) {
		p.isGrounded[longest] = true
	}
	s := newSolver(r, p, t.Links)
	s.features = slices.Clone(t.Features)
	for axis, lines := range t.Lines {
		s.rulers[axis].require(slices.Min(lines))
		s.rulers[axis].require(slices.Max(lines))
		if p.shapes != nil {
			s.faces = append(s.faces, slices.Compact(slices.Sorted(slices.Values(faces[axis]))))
		}
	}
	if s.rulers.verticesWith(s.faces)/lanes*float64(tileBytes(int64(len(faces)))) > float64(r.Room()) {
		s.isFinest, s.reason = true, core.ErrMemory // no grid with a bound will fit
	}
	return s
}

func (p *problem) isOneWay(axis int) bool {
	return p.terrain != nil && p.terrain.IsRising && axis == len(p.terrain.Lines)-1
}

// eachVertexOf visits the vertices in a piece, each with a bit for the axes along which its edge upwards is in it too.
func (p *program) eachVertexOf(piece int, visit func(vertex int, inner uint8)) {
	var walk func(b hanan.Box, axis, vertex int, inner uint8)
	walk = func(b hanan.Box, axis, vertex int, inner uint8) {
		if axis < 0 {
			visit(vertex, inner)
			return
		}
		a := &p.axes[axis]
		for rank, end := box.Ranks(a.lines, b.Lo[axis], b.Hi[axis]); rank < end; rank++ {
			walk(b, axis-1, vertex+a.offset(rank), inner|uint8(min(end-1-rank, 1))<<axis)
		}
	}
	for _, b := range p.terrain.Pieces[piece] {
		walk(b, len(p.axes)-1, 0, 0)
	}
}

// grounds returns the vertices at which all potentials are held at zero.
func (p *program) grounds() []int {
	grounds := []int{p.cell(p.points[p.Root], nil)[0].vertex}
	for _, piece := range p.shapes {
		if p.isGrounded[piece] {
			p.eachVertexOf(piece, func(v int, _ uint8) { grounds = append(grounds, v) })
		}
	}
	return grounds
}

// price gives each edge of a program its own cost.
func (p *program) price(r *run.Run) {
	const priceWork = 8
	lines := make([][]int64, len(p.axes))
	for i, a := range p.axes {
		lines[i] = a.lines
	}
	cost, work := p.terrain.Price(lines)
	p.costs, p.ownLengths = make([][lanes]fixed, len(p.bundles)), aligned.Make[vector](len(p.bundles))
	r.Spend(work + priceWork*lanes*int64(len(p.bundles)))
	p.eachTile(r, func(_, tile int, at *place) {
		ranks := make([]int, len(p.axes))
		for lane := range lanes {
			exists := lane < 1<<len(p.axes)
			for i := range p.axes {
				ranks[i] = p.axes[i].rank(at[i], lane)
				exists = exists && ranks[i] < len(lines[i])
			}
			for i := range p.axes {
				b := tile*len(p.axes) + i
				p.costs[b][lane], p.ownLengths[b][lane] = noArc, wall
				if !exists || ranks[i]+1 == len(lines[i]) {
					continue
				}
				if c := cost(ranks, i); c >= 0 {
					p.costs[b][lane], p.ownLengths[b][lane] = p.scale.Floor(c), float32(float64(c)/p.unit)
				}
			}
		}
	})
	for _, piece := range p.shapes {
		p.eachVertexOf(piece, func(v int, inner uint8) {
			r.Spend(priceWork)
			for i := range p.axes {
				if b := v/lanes*len(p.axes) + i; inner>>i&1 != 0 {
					p.costs[b][v%lanes], p.ownLengths[b][v%lanes] = 0, 0
				}
			}
		})
	}
}

// lengthsOf returns those of a bundle's edges.
func (p *program) lengthsOf(bundle, axis int, at *place) *vector {
	if p.costs != nil {
		return &p.ownLengths[bundle]
	}
	return &p.lengths[axis][at[axis]]
}

// costOf returns that of an edge in fixed point, or noArc.
func (p *program) costOf(tile, axis, lane int, at *place) fixed {
	if p.costs != nil {
		return p.costs[tile*len(p.axes)+axis][lane]
	}
	a := &p.axes[axis]
	if length := a.length(a.rank(at[axis], lane)); length > 0 {
		return p.scale.Floor(core.Length(length))
	}
	return noArc
}
