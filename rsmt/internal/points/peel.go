package points

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// A Peeler moves a point that is alone at the end of an axis in to the next
// coordinate. Flattening any tree onto that coordinate saves at least the
// distance moved, and a stub of that length undoes the move, so the shortest
// topologies stay the same. The grid loses a line, and points that meet merge.
type Peeler struct {
	coords []int64
	points []hanan.Point
	merging
}

// maxPeeled is the most points for which peeling, which is quadratic at worst, is tried.
const maxPeeled = 256

// WorthPeeling reports whether so many points are neither too few nor too many for it.
func WorthPeeling(points int) bool { return points >= len(only) && points <= maxPeeled }

// Peel returns the points that are left, and the length that was taken off.
func (p *Peeler) Peel(points []hanan.Point) ([]hanan.Point, core.Length) {
	dim := len(points[0])
	p.coords, p.points, p.nodes, p.merges = slices.Grow(p.coords[:0], dim*len(points)), p.points[:0], p.nodes[:0], p.merges[:0]
	for i, point := range points {
		p.coords = append(p.coords, point...)
		p.points, p.nodes = append(p.points, p.coords[i*dim:]), append(p.nodes, int32(i))
	}
	p.total = int32(len(points))
	var taken core.Length
	// Only a merge can leave another point alone at an end.
	for before := 0; before != len(p.points) && len(p.points) > 3; {
		before = len(p.points)
		for axis := range dim {
			taken += p.peelEnd(axis, 1) + p.peelEnd(axis, -1)
		}
	}
	return p.points, taken
}

func (p *Peeler) peelEnd(axis int, sign int64) core.Length {
	if len(p.points) == 1 {
		return 0
	}
	at, first, second := 0, int64(math.MinInt64), int64(math.MinInt64)
	for i, point := range p.points {
		x := sign * point[axis]
		second = max(second, min(first, x))
		if x > first {
			at, first = i, x
		}
	}
	if first == second {
		return 0
	}
	moved := p.points[at]
	moved[axis] = sign * second
	for i, point := range p.points {
		if point[axis] == moved[axis] && i != at && slices.Equal(point, moved) {
			p.merge(i, p.nodes[at])
			p.points, p.nodes = slices.Delete(p.points, at, at+1), slices.Delete(p.nodes, at, at+1)
			break
		}
	}
	return core.Length(first - second)
}
