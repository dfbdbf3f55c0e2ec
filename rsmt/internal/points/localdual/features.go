package localdual

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file chooses the boxes of a terrain whose faces become lines. Any choice gives a valid bound.

const (
	// A terrain that adds one in mazeShare to the length is a maze, unless wires can change layers to pass a box.
	// There, boxes of wallBreadth units matter more than the points' own lines.
	mazeShare, wallBreadth = 20, 0.5
	// leastHindrance, in units, is the least that a box must seem to add to the bound.
	leastHindrance = 0.002
	// mostLeap is how many times larger the faces of the shapes may make a grid at once. One that is far finer than the last does not settle.
	mostLeap = 8
)

// addFeatures requires the faces of the boxes that matter most, while the grid has less than so many vertices.
// It reports whether any that matter are left.
func (s *Solver) addFeatures(r *run.Run, vertices int64) (more bool) {
	if s.terrain == nil {
		return false
	}
	added := r.Best() - s.terrain.Open
	isMaze, wantsPoints := s.terrain.isMaze(r.Best()), s.rulers.neediest() != nil
	// There is no bound without the faces of the shapes, so they come as soon as they can.
	takesFaces := s.faces != nil && (!wantsPoints || s.rulers.verticesWith(s.faces) <= mostLeap*float64(vertices))
	isFar := s.terrain.Open-s.bound > added && wantsPoints && !takesFaces
	if !s.isPriced && !isMaze && (s.program == nil || isFar) {
		return true
	}
	s.isPriced = true
	s.rulers.require(s.terrain.Lines)
	if takesFaces {
		s.rulers.require(s.faces)
		s.faces = nil
	}
	more = s.faces != nil
	worth, least := s.terrain.breadth, 0.0
	switch {
	case isMaze && wantsPoints:
		least = wallBreadth * s.unit
	case isMaze:
	default:
		worth, least = func(b hanan.Box) float64 { return s.program.hindrance(r, b) }, leastHindrance*s.unit
		if wantsPoints {
			vertices = (vertices + s.rulers.vertices()) / 2
		}
	}
	worths, order := make([]float64, len(s.features)), make([]int, len(s.features))
	for i, b := range s.features {
		worths[i], order[i] = worth(b), i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(worths[b], worths[a]) })
	var left []hanan.Box
	for _, i := range order {
		if matters := worths[i] >= least; !matters || s.rulers.vertices() >= vertices {
			left, more = append(left, s.features[i]), more || matters
			continue
		}
		for axis := range s.terrain.Plane {
			s.rulers[axis].require(s.features[i].Lo[axis])
			s.rulers[axis].require(s.features[i].Hi[axis])
		}
	}
	s.features = left
	return more
}

// isMaze takes the length of a good tree.
func (t *Terrain) isMaze(length core.Length) bool {
	hasLayers := t.Plane < len(t.Lines)
	return length-t.Open > length/mazeShare && !hasLayers
}

// breadth returns the side of a square as large as a box's largest face. It says how far a wire must go around.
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

// hindrance guesses what a box would add to the bound: the flow on the edges that reach across its faces, times the way around.
func (p *program) hindrance(r *run.Run, b hanan.Box) (hindrance float64) {
	for along := range p.axes {
		var first, end place
		around := float64(core.MaxLength)
		for i := range p.axes {
			// The ranks of the lines inside the box, or on layers, within it.
			margin := int64(min(max(p.terrain.Plane-i, 0), 1))
			first[i], _ = slices.BinarySearch(p.axes[i].lines, b.Lo[i]+margin)
			end[i], _ = slices.BinarySearch(p.axes[i].lines, b.Hi[i]-margin+1)
			if i != along && i < p.terrain.Plane {
				around = min(around, float64(b.Hi[i]-b.Lo[i]))
			}
		}
		// Edges that lie wholly inside are priced already, and the lines between add little.
		first[along] = max(first[along]-1, 0)
		hindrance += float64(p.flowWithin(r, along, len(p.axes)-1, 0, &first, &end)*around) / float64(max(end[along]-first[along], 1))
	}
	return hindrance
}

// flowWithin returns the sum on the edges along an axis, from the vertices within some ranks.
func (p *program) flowWithin(r *run.Run, along, axis, offset int, first, end *place) (flow float64) {
	const vertexWork = 5
	for rank := first[axis]; rank < end[axis]; rank++ {
		v := offset + p.axes[axis].offset(rank)
		if axis > 0 {
			flow += p.flowWithin(r, along, axis-1, v, first, end)
			continue
		}
		b := &p.bundles[v/lanes*len(p.axes)+along]
		flow += float64(b.p[v%lanes] + b.q[v%lanes])
		r.Spend(vertexWork)
	}
	return flow
}
