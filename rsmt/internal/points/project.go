package points

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
)

// A Projection is some points without their thinnest axes. The wire that a tree has along the other axes joins
// the projected points, and along each thin one it has at least that axis's span. So the two add up to a bound.
type Projection struct {
	// Points are distinct.
	Points []hanan.Point
	// Thickness is the sum of the spans of the axes that were left out.
	Thickness core.Length

	merging
}

// Sides returns those of the points' bounding box.
func Sides(points []hanan.Point) []core.Length {
	sides := make([]core.Length, len(points[0]))
	for axis := range sides {
		sides[axis] = side(points, axis)
	}
	return sides
}

// Project keeps so many of the widest axes.
func Project(points []hanan.Point, dim int) *Projection {
	sides, axes := Sides(points), make([]int, len(points[0]))
	for axis := range axes {
		axes[axis] = axis
	}
	slices.SortStableFunc(axes, func(a, b int) int { return cmp.Compare(sides[b], sides[a]) })
	slices.Sort(axes[:dim])
	p := &Projection{merging: merging{total: int32(len(points))}}
	for _, axis := range axes[dim:] {
		p.Thickness += sides[axis]
	}
	places := make(map[[hanan.MaxDim]int64]int, len(points))
	for i, point := range points {
		var image [hanan.MaxDim]int64
		for to, axis := range axes[:dim] {
			image[to] = point[axis]
		}
		if place, isRepeat := places[image]; isRepeat {
			p.merge(place, int32(i))
			continue
		}
		places[image], p.Points, p.nodes = len(p.Points), append(p.Points, slices.Clone(image[:dim])), append(p.nodes, int32(i))
	}
	return p
}

// A merging remembers which of some original points have become one.
type merging struct {
	nodes  []int32 // of the points that are left, in the topology of the originals
	merges topology.Topology
	total  int32 // of the originals
}

// merge joins a node to that of a point that is left.
func (m *merging) merge(point int, node int32) {
	m.merges = append(m.merges, [2]int32{m.nodes[point], node})
	m.nodes[point] = m.total + int32(len(m.merges)) - 1
}

// Restore turns a topology of the points that are left into one of the originals.
func (m *merging) Restore(merges topology.Topology) topology.Topology {
	for _, pair := range merges {
		m.nodes = append(m.nodes, m.nodes[pair[0]])
		m.merge(len(m.nodes)-1, m.nodes[pair[1]])
	}
	return m.merges
}
