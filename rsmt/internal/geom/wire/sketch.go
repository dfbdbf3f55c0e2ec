// Package wire turns the trees that the solvers find into axis-parallel
// segments that neither overlap nor cross.
package wire

import (
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
)

// Sketch is a connected graph whose vertices are points. The first Terminals of
// them are distinct and must stay; the functions that change a sketch keep their numbers.
type Sketch struct {
	Dim       int
	Terminals int
	Coords    []int64 // of each vertex in turn
	Edges     [][2]int32

	boxes []int64
	at    []int32
}

// Reset makes s the given terminals with no edges, and keeps its memory.
func (s *Sketch) Reset(terminals []hanan.Point) {
	s.Dim, s.Terminals, s.Coords, s.Edges = len(terminals[0]), len(terminals), s.Coords[:0], s.Edges[:0]
	for _, p := range terminals {
		s.Coords = append(s.Coords, p...)
	}
}

// Order returns the number of vertices.
func (s *Sketch) Order() int { return len(s.Coords) / s.Dim }

// Point returns the position of v.
func (s *Sketch) Point(v int32) hanan.Point {
	at := int(v) * s.Dim
	return s.Coords[at : at+s.Dim : at+s.Dim]
}

// Add adds a vertex at p.
func (s *Sketch) Add(p hanan.Point) int32 {
	s.Coords = append(s.Coords, p...)
	return int32(s.Order() - 1)
}

// Length returns the sum of the lengths of the edges, or more than core.MaxLength if it is.
func (s *Sketch) Length() (length core.Length) {
	for _, e := range s.Edges {
		length = min(length+s.Point(e[0]).Distance(s.Point(e[1])), core.MaxLength+1)
	}
	return length
}

// Place returns, in dst, a position for each node of a topology over points that
// makes the tree as short as it can be (Farris). Its first half holds them.
func Place(points []hanan.Point, merges topology.Topology, dst []int64) []int64 {
	dim, k := len(points[0]), len(points)
	dst = slices.Grow(dst[:0], 2*(2*k-1)*dim)[:2*(2*k-1)*dim]
	lo, hi := dst[:len(dst)/2], dst[len(dst)/2:]
	for i, p := range points {
		copy(lo[i*dim:], p)
		copy(hi[i*dim:], p)
	}
	for i, m := range merges {
		for at, x, y, end := (k+i)*dim, int(m[0])*dim, int(m[1])*dim, (k+i+1)*dim; at < end; at, x, y = at+1, x+1, y+1 {
			l, h := max(lo[x], lo[y]), min(hi[x], hi[y])
			lo[at], hi[at] = min(l, h), max(l, h)
		}
	}
	// The last merge only splits an edge. Putting it on its second child keeps it from adding a bend.
	if k > 1 {
		copy(lo[(2*k-2)*dim:], clamp(lo, hi, dim, merges[k-2][1], lo[(2*k-2)*dim:]))
	}
	for i, m := range slices.Backward(merges) {
		for _, child := range m {
			clamp(lo, hi, dim, child, lo[(k+i)*dim:])
		}
	}
	return dst
}

// PlacedLength returns the length of a topology whose nodes are where [Place] put them.
func PlacedLength(dim int, merges topology.Topology, places []int64) (length core.Length) {
	at := func(node int32) hanan.Point { return places[int(node)*dim:][:dim] }
	for i, m := range merges {
		parent := at(int32(len(merges) + 1 + i))
		length = min(length+parent.Distance(at(m[0]))+parent.Distance(at(m[1])), core.MaxLength+1)
	}
	return length
}

// LengthOf returns the length of the shortest tree with a topology over points.
func LengthOf(points []hanan.Point, merges topology.Topology) core.Length {
	return PlacedLength(len(points[0]), merges, Place(points, merges, nil))
}

// clamp fixes a node at the point of its box that is nearest to parent.
func clamp(lo, hi []int64, dim int, node int32, parent []int64) []int64 {
	at, top := lo[int(node)*dim:][:dim], hi[int(node)*dim:][:dim]
	for axis := range at {
		at[axis] = min(max(parent[axis], at[axis]), top[axis])
		top[axis] = at[axis]
	}
	return at
}

// Embed makes s the shortest tree with a topology over distinct points. Its
// edges have positive length, but may be slanted.
func (s *Sketch) Embed(points []hanan.Point, merges topology.Topology) {
	s.Reset(points)
	k := len(points)
	s.boxes = Place(points, merges, s.boxes)
	place := func(node int32) hanan.Point { return s.boxes[int(node)*s.Dim:][:s.Dim] }
	// Nodes at one place become one vertex, the terminal if one is among them.
	s.at = slices.Grow(s.at[:0], 2*k-1)[:2*k-1]
	for node := range s.at {
		s.at[node] = int32(node)
	}
	for i, m := range merges {
		for _, child := range m {
			if s.at[child] < int32(k) && slices.Equal(place(child), place(int32(k+i))) {
				s.at[k+i] = s.at[child]
			}
		}
	}
	if root := int32(2*k - 2); s.at[root] >= int32(k) {
		s.at[root] = s.Add(place(root))
	}
	for i, m := range slices.Backward(merges) {
		parent := s.at[k+i]
		for _, child := range m {
			if slices.Equal(place(child), place(int32(k+i))) {
				s.at[child] = parent
				continue
			}
			if s.at[child] >= int32(k) {
				s.at[child] = s.Add(place(child))
			}
			s.Edges = append(s.Edges, [2]int32{parent, s.at[child]})
		}
	}
}

// Bend replaces each slanted edge by a path that follows the axes in order.
func (s *Sketch) Bend() {
	for i := range len(s.Edges) {
		from, to := s.Edges[i][0], s.Edges[i][1]
		last := s.Dim - 1
		for last > 0 && s.Point(from)[last] == s.Point(to)[last] {
			last--
		}
		for axis := range last {
			if x := s.Point(to)[axis]; x != s.Point(from)[axis] {
				bend := s.Add(s.Point(from))
				s.Point(bend)[axis] = x
				s.Edges, from = append(s.Edges, [2]int32{from, bend}), bend
			}
		}
		s.Edges[i][0] = from
	}
}

// Wires yields the boxes that the edges fill, which must be axis-parallel.
func (s *Sketch) Wires() iter.Seq[hanan.Box] {
	return func(yield func(hanan.Box) bool) {
		for _, e := range s.Edges {
			if !yield(Between(s.Point(e[0]), s.Point(e[1]))) {
				return
			}
		}
	}
}

// Between returns the box that a straight wire between two points fills.
func Between(a, b hanan.Point) hanan.Box {
	if slices.Compare(a, b) > 0 {
		a, b = b, a
	}
	return hanan.Box{Lo: a, Hi: b}
}

// Direction returns the first axis on which p and q differ, or their dimension.
func Direction(p, q hanan.Point) int {
	axis := 0
	for axis < len(p) && p[axis] == q[axis] {
		axis++
	}
	return axis
}
