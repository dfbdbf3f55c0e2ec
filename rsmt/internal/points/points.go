// Package points solves rectilinear problems: it picks among the engines by
// counted work and by memory, so that results repeat.
package points

import (
	"cmp"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/box"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/anneal"
	"github.com/steiner/steiner/rsmt/internal/large"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Method limits how a tree is found.
type Method int

// The methods.
const (
	Any       Method = iota // whichever engine suits
	Boxes                   // proofs by the box engine only
	Heuristic               // no search
	Quick                   // a first tree only
)

// maxPeeled is the most points for which peeling, which is quadratic at worst, is tried.
const maxPeeled = 2 * box.MaxTerminals

// Solver keeps its buffers from one problem to the next. Its zero value is ready.
type Solver struct {
	*run.Run
	peeler    peeler
	points    []hanan.Point // after peeling
	best      box.Topology
	annealers [chains]anneal.Annealer
	seed      uint64
	// coarseLines is the size of the finest coarse grid that has given a bound.
	coarseLines int
}

// The topologies of two and of three points. Each is the only one.
var only = [...]box.Topology{2: {{1, 0}}, 3: {{1, 2}, {3, 0}}}

// Solve returns the topology of a tree on distinct points, valid until the next
// call. The error says why it is not proven shortest.
func (s *Solver) Solve(r *run.Run, points []hanan.Point, method Method) (box.Topology, error) {
	s.Run, s.points, s.seed, s.coarseLines = r, points, 0, 1
	if len(points) < len(only) {
		r.Found(span(points))
		r.Proved(r.Length)
		return only[len(points)], nil
	}
	if len(points) > maxPeeled {
		err := s.solve(method)
		return s.best, err
	}
	s.points, r.Offset = s.peeler.peel(points)
	err := s.solve(method)
	r.Offset = 0
	return s.peeler.restore(s.best), err
}

func (s *Solver) solve(method Method) (err error) {
	k := len(s.points)
	switch {
	case k < len(only):
		s.best = only[k]
		s.Found(span(s.points))
	case k <= box.MaxTerminals:
		s.start()
	default:
		s.best = large.Solve(s.Run, s.points, method == Quick)
	}
	// Every tree spans the bounding box; and with four points, start has tried every topology.
	if s.Proved(span(s.points)); k == 4 {
		s.Proved(s.Best())
	}
	switch {
	case s.Closed():
	case method == Quick:
		if err = run.ErrHeuristic; k <= box.MaxTerminals {
			s.boundBySpanningTree()
		}
	case method == Heuristic:
		s.polish()
		err = cmp.Or(s.Context.Err(), run.ErrHeuristic)
	case method == Any && s.suitsGraph():
		err = s.solveAsGraph()
	case k > box.MaxTerminals:
		err = cmp.Or(s.Context.Err(), run.ErrTooMany)
	default:
		err = s.prove()
	}
	if s.Closed() {
		return nil
	}
	return err
}

// span returns the sum of the sides of the bounding box. It is the length of a
// shortest tree on up to three points.
func span(points []hanan.Point) (sum core.Length) {
	for axis, first := range points[0] {
		lo, hi := first, first
		for _, p := range points[1:] {
			lo, hi = min(lo, p[axis]), max(hi, p[axis])
		}
		sum += core.Length(hi - lo)
	}
	return sum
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
