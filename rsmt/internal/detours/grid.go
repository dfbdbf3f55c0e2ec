package detours

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Grid is the Hanan grid of some points and of the corners of the boxes, less
// the edges inside a box. It contains a shortest tree that avoids the boxes.
type Grid struct {
	lines   *hanan.Grid
	strides []core.Vertex
	closed  []uint8 // by vertex, a bit for each axis: there is no edge upwards
}

// Lines returns the grid of the points and the corners of the boxes.
func Lines(points []hanan.Point, boxes []hanan.Box) *hanan.Grid {
	points = slices.Clone(points)
	for _, b := range boxes {
		points = append(points, b.Lo, b.Hi)
	}
	return hanan.NewGrid(points)
}

// NewGrid blocks the edges of lines inside the boxes, if that is within the run's limits.
// Each face of a box must lie on a line, or beyond them all.
func NewGrid(r *run.Run, lines *hanan.Grid, boxes []hanan.Box) (*Grid, error) {
	order := int64(lines.Order())
	if order == 0 || order > maxGrid || !r.Fits(gridBytes*order) {
		return nil, core.ErrMemory
	}
	defer r.Begin(run.Grid).End()
	r.Spend(order)
	g := &Grid{lines: lines, closed: make([]uint8, lines.Order())}
	stride := core.Vertex(1)
	for axis := range lines.Dim() {
		g.strides = append(g.strides, stride)
		stride *= core.Vertex(len(lines.Axis(axis)))
	}
	for _, b := range boxes {
		if r.Err() != nil {
			return nil, r.Err()
		}
		lo, hi := g.ranks(b)
		for along := range lines.Dim() {
			r.Spend(g.block(lo, hi, along, lines.Dim()-1, 0))
		}
	}
	return g, nil
}

type ranks [hanan.MaxDim]core.Vertex

// ranks returns the lines of a box's faces. One that is beyond them all has a rank just outside their range.
func (g *Grid) ranks(b hanan.Box) (lo, hi ranks) {
	for axis := range b.Lo {
		low, onLine := slices.BinarySearch(g.lines.Axis(axis), b.Lo[axis])
		if !onLine {
			low--
		}
		high, _ := slices.BinarySearch(g.lines.Axis(axis), b.Hi[axis])
		lo[axis], hi[axis] = core.Vertex(low), core.Vertex(high)
	}
	return lo, hi
}

// block closes the edges along one axis inside a box, for all ranks of the axes up to axis. It returns the work done.
func (g *Grid) block(lo, hi ranks, along, axis int, v core.Vertex) (work int64) {
	first := lo[axis] + 1
	if axis == along {
		first = max(lo[axis], 0)
	}
	for rank := first; rank < hi[axis]; rank++ {
		if axis == 0 {
			g.closed[v+rank] |= 1 << along
		} else {
			work += g.block(lo, hi, along, axis-1, v+rank*g.strides[axis])
		}
	}
	return work + 1 + int64(max(hi[axis]-first, 0))
}

// Point returns the position of v.
func (g *Grid) Point(v core.Vertex) hanan.Point { return g.lines.Point(v) }

// Vertices returns the vertex of each point.
func (g *Grid) Vertices(points []hanan.Point) (vertices []core.Vertex) {
	for _, p := range points {
		vertices = append(vertices, g.lines.Vertex(p))
	}
	return vertices
}

// Order implements [core.Graph].
func (g *Grid) Order() int { return len(g.closed) }

// Arcs implements [core.Graph].
func (g *Grid) Arcs(v core.Vertex, scratch *[]core.Arc) []core.Arc {
	arcs, rest := (*scratch)[:0], int(v)
	for axis, stride := range g.strides {
		coords := g.lines.Axis(axis)
		rank := rest % len(coords)
		rest /= len(coords)
		if rank > 0 && g.closed[v-stride]>>axis&1 == 0 {
			arcs = append(arcs, core.Arc{To: v - stride, Cost: core.Length(coords[rank] - coords[rank-1])})
		}
		if rank+1 < len(coords) && g.closed[v]>>axis&1 == 0 {
			arcs = append(arcs, core.Arc{To: v + stride, Cost: core.Length(coords[rank+1] - coords[rank])})
		}
	}
	*scratch = arcs
	return arcs
}

// KeepEscapeLines closes, in the plane, each stretch of a line between boxes
// that has no point on it and runs along no box. A wire there can slide sideways
// at no cost until it meets one that does (Ganley and Cohoon's escape graph).
func (g *Grid) KeepEscapeLines(points []hanan.Point, boxes []hanan.Box) {
	if g.lines.Dim() != 2 {
		return
	}
	held := make([]uint8, len(g.closed)) // by vertex, a bit for each axis
	for _, p := range points {
		held[g.lines.Vertex(p)] = 0b11
	}
	for _, b := range boxes {
		lo, hi := g.ranks(b)
		for axis := range 2 {
			g.holdFace(held, axis, lo[axis], hi[axis], lo[1-axis])
			g.holdFace(held, axis, lo[axis], hi[axis], hi[1-axis])
		}
	}
	for axis := range 2 {
		for line := range core.Vertex(len(g.lines.Axis(1 - axis))) {
			g.closeLooseStretches(held, axis, line*g.strides[1-axis])
		}
	}
}

// holdFace marks a stretch of a line along an axis, as far as it is on the grid.
func (g *Grid) holdFace(held []uint8, axis int, from, to, line core.Vertex) {
	if line < 0 || int(line) == len(g.lines.Axis(1-axis)) {
		return
	}
	last := core.Vertex(len(g.lines.Axis(axis)) - 1)
	for rank := max(from, 0); rank <= min(to, last); rank++ {
		held[rank*g.strides[axis]+line*g.strides[1-axis]] |= 1 << axis
	}
}

func (g *Grid) closeLooseStretches(held []uint8, axis int, first core.Vertex) {
	bit, stride := uint8(1)<<axis, g.strides[axis]
	last := first + core.Vertex(len(g.lines.Axis(axis))-1)*stride
	for v, start, loose := first, first, true; v <= last; v += stride {
		loose = loose && held[v]&bit == 0
		if v == last || g.closed[v]&bit != 0 {
			for ; loose && start < v; start += stride {
				g.closed[start] |= bit
			}
			start, loose = v+stride, true
		}
	}
}

// Edges returns about how many edges are open.
func (g *Grid) Edges() (count int) {
	for _, c := range g.closed {
		count += len(g.strides) - bits.OnesCount8(c)
	}
	return count
}
