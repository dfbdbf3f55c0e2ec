// Package obstacle routes around boxes. A wire may run along the border of a
// box, but not through its interior.
package obstacle

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/spatial"
)

// Field is a set of boxes.
type Field struct {
	boxes []hanan.Box
	index *spatial.Tree
}

// NewField indexes one or more boxes.
func NewField(boxes []hanan.Box) *Field {
	return &Field{boxes, spatial.New(len(boxes), func(i int) hanan.Box { return boxes[i] })}
}

// Blocker returns a box whose interior meets a point or an axis-parallel segment, or -1.
func (f *Field) Blocker(wire hanan.Box) (blocker int) {
	blocker = -1
	f.index.Touching(wire, func(i int) bool {
		for axis, lo := range f.boxes[i].Lo {
			if hi := f.boxes[i].Hi[axis]; wire.Hi[axis] <= lo || hi <= wire.Lo[axis] || lo == hi {
				return true
			}
		}
		blocker = i
		return false
	})
	return blocker
}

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

// NewGrid blocks the edges of lines, which must come from [Lines] and have an order.
func NewGrid(lines *hanan.Grid, boxes []hanan.Box) *Grid {
	g := &Grid{lines: lines, closed: make([]uint8, lines.Order())}
	stride := core.Vertex(1)
	for axis := range lines.Dim() {
		g.strides, stride = append(g.strides, stride), stride*core.Vertex(len(lines.Axis(axis)))
	}
	for _, b := range boxes {
		lo, hi := g.ranks(b.Lo), g.ranks(b.Hi)
		for along := range lines.Dim() {
			g.block(lo, hi, along, lines.Dim()-1, 0)
		}
	}
	return g
}

func (g *Grid) ranks(p hanan.Point) (ranks [hanan.MaxDim]core.Vertex) {
	for axis, x := range p {
		rank, _ := slices.BinarySearch(g.lines.Axis(axis), x)
		ranks[axis] = core.Vertex(rank)
	}
	return ranks
}

// block closes the edges along one axis inside a box, for all ranks of the axes up to axis.
func (g *Grid) block(lo, hi [hanan.MaxDim]core.Vertex, along, axis int, v core.Vertex) {
	first := lo[axis] + 1
	if axis == along {
		first--
	}
	for rank := first; rank < hi[axis]; rank++ {
		if axis == 0 {
			g.closed[v+rank] |= 1 << along
		} else {
			g.block(lo, hi, along, axis-1, v+rank*g.strides[axis])
		}
	}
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
		lo, hi := g.ranks(b.Lo), g.ranks(b.Hi)
		for axis := range 2 {
			for rank := lo[axis]; rank <= hi[axis]; rank++ {
				held[rank*g.strides[axis]+lo[1-axis]*g.strides[1-axis]] |= 1 << axis
				held[rank*g.strides[axis]+hi[1-axis]*g.strides[1-axis]] |= 1 << axis
			}
		}
	}
	for axis := range 2 {
		for line := range core.Vertex(len(g.lines.Axis(1 - axis))) {
			g.closeLooseStretches(held, axis, line*g.strides[1-axis])
		}
	}
}

func (g *Grid) closeLooseStretches(held []uint8, axis int, first core.Vertex) {
	bit, stride := uint8(1)<<axis, g.strides[axis]
	last := first + core.Vertex(len(g.lines.Axis(axis))-1)*stride
	for v, start, loose := first, first, true; v <= last; v += stride {
		if loose = loose && held[v]&bit == 0; v == last || g.closed[v]&bit != 0 {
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
