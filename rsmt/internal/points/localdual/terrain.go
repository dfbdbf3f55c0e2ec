package localdual

import (
	"cmp"
	"math"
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
	// Lines are on every grid. They enclose the points and some cheapest tree.
	Lines [][]int64
	// Features are the boxes on whose faces costs change, along the first Plane axes.
	Features []hanan.Box
	Plane    int
	// Links are a spanning tree of the points, by their distances around the walls.
	Links []core.Edge
	// Price returns the cost of the edge upwards from each vertex of a grid, which is negative if there is none, and the work done.
	Price       func(lines [][]int64) (cost func(ranks []int, axis int) core.Length, work int64)
	VertexBytes int64
}

// NewAmongWalls is NewSolver in a terrain. It gives no future cost.
func NewAmongWalls(r *run.Run, points []hanan.Point, t *Terrain) *Solver {
	s := newSolver(r, points, t.Links, t)
	s.features = slices.SortedStableFunc(slices.Values(t.Features), func(a, b hanan.Box) int { return cmp.Compare(t.breadth(b), t.breadth(a)) })
	for axis, lines := range t.Lines {
		for _, x := range lines {
			s.rulers[axis].require(x)
		}
	}
	return s
}

// breadth returns the side of a square, or a cube, as large as a box's largest face. It says how far a wire must go around.
func (t *Terrain) breadth(b hanan.Box) float64 {
	var sides []float64
	for axis := range t.Plane {
		sides = append(sides, float64(b.Hi[axis]-b.Lo[axis]))
	}
	slices.Sort(sides)
	if len(sides) < 3 {
		return slices.Max(sides)
	}
	return math.Sqrt(sides[len(sides)-1] * sides[len(sides)-2])
}

// wallBreadth, in units of length, is that of a box that matters more than the points' own lines.
const wallBreadth = 0.5

// addFeatures requires the faces of the largest boxes that are left, while the grid has less than so many vertices.
// While the points still want lines, only walls count, and only if they leave those their share.
func (s *Solver) addFeatures(vertices int64) {
	for ; len(s.features) > 0 && s.rulers.vertices() < vertices; s.features = s.features[1:] {
		b := s.features[0]
		if s.rulers.neediest() != nil && s.terrain.breadth(b) < wallBreadth*s.unit {
			return
		}
		for axis := range s.terrain.Plane {
			s.rulers[axis].require(b.Lo[axis])
			s.rulers[axis].require(b.Hi[axis])
		}
	}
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
	if p.terrain != nil {
		return &p.ownLengths[bundle]
	}
	return &p.lengths[axis][at[axis]]
}

// costOf returns that of an edge in fixed point, or noArc.
func (p *program) costOf(tile, axis, lane int, at *place) fixed {
	if p.terrain != nil {
		return p.costs[tile*len(p.axes)+axis][lane]
	}
	a := &p.axes[axis]
	if length := a.length(a.rank(at[axis], lane)); length > 0 {
		return p.scale.Floor(core.Length(length))
	}
	return noArc
}
