// Package hanan describes the Hanan grid of a point set without storing it.
//
// The grid has a line through every point along every axis, and contains a
// shortest rectilinear tree of the points (Hanan 1966; Snyder 1992 for any
// dimension). A [Grid] keeps only the sorted coordinates of each axis, and
// computes vertices, neighbours and edge costs from them.
package hanan

import (
	"math"
	"slices"

	"github.com/steiner/steiner/internal/graph"
)

// MaxDim is the largest number of axes.
const MaxDim = 8

// Point has one integer coordinate for each axis.
type Point []int64

// Distance returns the rectilinear distance from p to q, which must fit an int64.
func (p Point) Distance(q Point) graph.Length {
	var sum int64
	for axis, x := range p {
		sum += max(x-q[axis], q[axis]-x)
	}
	return graph.Length(sum)
}

// Box is the axis-parallel box between a low and a high corner.
type Box struct{ Lo, Hi Point }

// Grid is a Hanan grid. A vertex is the mixed-radix number made of its ranks
// along the axes, the first axis counting fastest. A grid whose Order is not
// zero is a [github.com/steiner/steiner/core.Graph].
type Grid struct {
	axes   [][]int64
	stride []graph.Vertex
	order  int
}

// NewGrid returns the grid of one or more points of equal dimension.
func NewGrid(points []Point) *Grid {
	axes := make([][]int64, len(points[0]))
	for axis := range axes {
		axes[axis] = make([]int64, len(points))
		for i, p := range points {
			axes[axis][i] = p[axis]
		}
	}
	return FromAxes(axes)
}

// FromAxes returns the grid with lines at the given coordinates of each axis.
// It takes over the slices, which need not be sorted or free of repeats.
func FromAxes(axes [][]int64) *Grid {
	g := &Grid{axes: axes, stride: make([]graph.Vertex, len(axes)), order: 1}
	for axis := range axes {
		slices.Sort(axes[axis])
		axes[axis] = slices.Compact(axes[axis])
		g.stride[axis] = graph.Vertex(g.order)
		if int64(g.order)*int64(len(axes[axis])) > math.MaxInt32 {
			g.order = 0
		}
		g.order *= len(axes[axis])
	}
	return g
}

// Dim returns the number of axes.
func (g *Grid) Dim() int { return len(g.axes) }

// Axis returns the coordinates along an axis, ascending. Do not modify them.
func (g *Grid) Axis(axis int) []int64 { return g.axes[axis] }

// Order returns the number of vertices, or 0 if they are too many to number.
func (g *Grid) Order() int { return g.order }

// Vertex returns the vertex at p, which must lie on the grid.
func (g *Grid) Vertex(p Point) graph.Vertex {
	var v graph.Vertex
	for axis, coords := range g.axes {
		rank, _ := slices.BinarySearch(coords, p[axis])
		v += graph.Vertex(rank) * g.stride[axis]
	}
	return v
}

// Point returns the position of v.
func (g *Grid) Point(v graph.Vertex) Point {
	p := make(Point, len(g.axes))
	for axis, coords := range g.axes {
		n := graph.Vertex(len(coords))
		p[axis] = coords[v%n]
		v /= n
	}
	return p
}

// Arcs returns the arcs from v to its neighbours, built in *scratch.
func (g *Grid) Arcs(v graph.Vertex, scratch *[]graph.Arc) []graph.Arc {
	arcs, rest := (*scratch)[:0], uint32(v)
	for axis, coords := range g.axes {
		n := uint32(len(coords))
		rank := rest % n
		rest /= n
		if rank > 0 {
			arcs = append(arcs, graph.Arc{To: v - g.stride[axis], Cost: graph.Length(coords[rank] - coords[rank-1])})
		}
		if rank+1 < n {
			arcs = append(arcs, graph.Arc{To: v + g.stride[axis], Cost: graph.Length(coords[rank+1] - coords[rank])})
		}
	}
	*scratch = arcs
	return arcs
}

// Distances fills to[w] with the distance from v to each vertex w. The engines
// use it in place of a shortest-path search.
func (g *Grid) Distances(v graph.Vertex, to []graph.Length) {
	p, filled := g.Point(v), 1
	to[0] = 0
	for axis, coords := range g.axes {
		for rank := len(coords) - 1; rank >= 0; rank-- {
			step := graph.Length(max(coords[rank]-p[axis], p[axis]-coords[rank]))
			for i, d := range to[:filled] {
				to[rank*filled+i] = d + step
			}
		}
		filled *= len(coords)
	}
}
