// Package points has the rectilinear problem without obstacles, and the methods
// for it that work in any dimension.
package points

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/points/anneal"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/points/windows"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Problem is a set of distinct points. It keeps its buffers from one Reset to the next.
type Problem struct {
	Run    *run.Run
	Points []hanan.Point
	// Tree is the shortest that has been offered, and Length its length.
	Tree   topology.Topology
	Length core.Length
	// Listed is set once the full components have been listed, or cannot be.
	Listed bool

	hasTree        bool
	annealers      [chains]anneal.Annealer
	seed           uint64
	spanningEffort int64             // of the last spanning tree; kdtree.Exact once one is minimal
	improver       *windows.Improver // or nil
	dual           *localdual.Solver // or nil
}

// Reset starts on new points.
func (p *Problem) Reset(r *run.Run, points []hanan.Point) {
	p.Run, p.Points = r, points
	p.Tree, p.hasTree, p.Listed = nil, false, false
	p.spanningEffort = kdtree.Exact
	p.seed, p.improver, p.dual = 0, nil, nil
}

// Dim returns the number of axes.
func (p *Problem) Dim() int { return len(p.Points[0]) }

// Offer reports a tree to the run, and keeps it if it is the best so far.
func (p *Problem) Offer(tree topology.Topology, length core.Length) {
	if !p.hasTree || length < p.Length {
		p.Tree, p.Length, p.hasTree = tree, length, true
	}
	p.Run.Found(length)
}

// span returns the sum of the sides of the bounding box. It is the length of a
// shortest tree on up to three points.
func span(points []hanan.Point) (sum core.Length) {
	for axis := range points[0] {
		sum += side(points, axis)
	}
	return sum
}

func side(points []hanan.Point, axis int) core.Length {
	lo, hi := points[0][axis], points[0][axis]
	for _, p := range points[1:] {
		lo, hi = min(lo, p[axis]), max(hi, p[axis])
	}
	return core.Length(hi - lo)
}

// Central returns the index of the point nearest the centroid, the paper's root for point sets.
func Central(points []hanan.Point) int {
	centroid := make(hanan.Point, len(points[0]))
	for axis := range centroid {
		var whole, rest int64 // of the division, so that nothing overflows
		n := int64(len(points))
		for _, p := range points {
			whole, rest = whole+p[axis]/n, rest+p[axis]%n
		}
		centroid[axis] = whole + rest/n
	}
	nearest := 0
	for i, p := range points {
		if p.Distance(centroid) < points[nearest].Distance(centroid) {
			nearest = i
		}
	}
	return nearest
}

// Vertices returns the vertex of each point.
func Vertices(grid *hanan.Grid, points []hanan.Point) []core.Vertex {
	vertices := make([]core.Vertex, len(points))
	for i, p := range points {
		vertices[i] = grid.Vertex(p)
	}
	return vertices
}

// EdgeCount returns the number of edges of a grid whose vertices can be numbered.
func EdgeCount(grid *hanan.Grid) (edges int) {
	for axis := range grid.Dim() {
		edges += grid.Order() - grid.Order()/len(grid.Axis(axis))
	}
	return edges
}
