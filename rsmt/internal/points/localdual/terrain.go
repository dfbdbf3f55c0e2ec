package localdual

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Terrain is what makes wires dearer than their length, or forbids them.
//
// The bound still holds if no edge of a grid costs more than a wire beside it in any cell that it borders: potentials
// that fit the edges of a cell fit all wires within it, and a cell that no wire can enter asks nothing of them.
type Terrain struct {
	// Lines are on every grid that is priced. They enclose the points and some cheapest tree.
	Lines [][]int64
	// Features are the boxes on whose faces costs change, along the first Plane axes.
	Features []hanan.Box
	Plane    int
	// Links are a spanning tree of the points, by their distances around the walls.
	Links []core.Edge
	// Open is about the length of a shortest tree without the terrain.
	Open core.Length
	// Price returns the cost of the edge upwards from each vertex of a grid, which is negative if there is none, and the work done.
	Price       func(lines [][]int64) (cost func(ranks []int, axis int) core.Length, work int64)
	VertexBytes int64
}

// NewAmongWalls is NewSolver in a terrain. It has no Field.
func NewAmongWalls(r *run.Run, points []hanan.Point, t *Terrain) *Solver {
	s := newSolver(r, points, t.Links, t)
	s.features = slices.Clone(t.Features)
	for axis, lines := range t.Lines {
		s.rulers[axis].require(slices.Min(lines))
		s.rulers[axis].require(slices.Max(lines))
	}
	return s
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
