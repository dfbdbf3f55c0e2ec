package routing

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A mesh is a graph in a scene. Its edges are straight wires.
type mesh struct {
	order int
	point func(v core.Vertex) hanan.Point
	edges []core.Edge // each from its lower end
	piece []int32     // by vertex, or none
	meets []meeting
}

// linesWithin returns the grid of the faces of some boxes within a frame, and of its layers. To the needed boxes it adds
// the wanted ones, those that matter most to the needed first, up to so many vertices.
func (p *Problem) linesWithin(frame hanan.Box, needed, wanted []hanan.Box, most float64) *hanan.Grid {
	gridOf := func(boxes ...[]hanan.Box) *hanan.Grid {
		axes := make([][]int64, len(frame.Lo))
		for axis := range p.Scene.Plane() {
			for _, b := range slices.Concat(boxes...) {
				for _, x := range [...]int64{b.Lo[axis], b.Hi[axis]} {
					if frame.Lo[axis] <= x && x <= frame.Hi[axis] {
						axes[axis] = append(axes[axis], x)
					}
				}
			}
			if axes[axis] == nil {
				axes[axis] = []int64{frame.Lo[axis]}
			}
		}
		if heights, last := p.Scene.Heights(), len(axes)-1; heights != nil {
			first, end := scene.Ranks(heights, frame.Lo[last], frame.Hi[last])
			axes[last] = slices.Clone(heights[first:end])
		}
		return hanan.FromAxes(axes)
	}
	if lines := gridOf(needed, wanted); VertexCount(lines) <= most || math.IsInf(most, 1) {
		return lines
	}
	wanted = p.byConcern(wanted, needed)
	fitting := sort.Search(len(wanted), func(count int) bool { return VertexCount(gridOf(needed, wanted[:count+1])) > most })
	return gridOf(needed, wanted[:fitting])
}

// byConcern sorts boxes so that the near and the large come first.
func (p *Problem) byConcern(boxes, near []hanan.Box) []hanan.Box {
	const mostNear = 64
	type scored struct {
		box   hanan.Box
		score core.Length
	}
	all := make([]scored, len(boxes))
	for i, b := range boxes {
		gap := core.MaxLength
		for j := 0; j < len(near); j += len(near)/mostNear + 1 {
			gap = min(gap, p.metric.gap(b, near[j]))
		}
		all[i] = scored{b, gap - p.metric.longestSide(b)/4}
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Compare(a.score, b.score) })
	sorted := make([]hanan.Box, len(all))
	for i, s := range all {
		sorted[i] = s.box
	}
	return sorted
}

// VertexCount returns that of a grid of any size.
func VertexCount(lines *hanan.Grid) float64 {
	count := 1.0
	for axis := range lines.Dim() {
		count *= float64(len(lines.Axis(axis)))
	}
	return count
}

// Lines returns the Hanan grid of the scene, which holds a cheapest tree (Zachariasen, "A catalog of Hanan grid problems", 2001).
func (p *Problem) Lines() *hanan.Grid {
	return p.linesWithin(p.frame, append([]hanan.Box{p.frame}, p.sites.All...), p.Scene.AppendFeatures(nil, p.frame), math.Inf(1))
}

// gridWork is counted for each vertex and axis of a grid's mesh.
const gridWork = 15

// meshOn returns the wires that a scene allows on a grid, and marks the terminals. It stops early if ctx ends.
func meshOn(ctx context.Context, pricer *scene.Pricer, lines *hanan.Grid, t *terminals) *mesh {
	n := &mesh{order: lines.Order(), point: lines.Point, edges: make([]core.Edge, 0, lines.Order()*lines.Dim()), piece: slices.Repeat([]int32{none}, lines.Order())}
	pricer.Work += gridWork * int64(cap(n.edges))
	through, stride := make(hanan.Point, lines.Dim()), 1
	var costs []core.Length
	for axis := range lines.Dim() {
		stops := lines.Axis(axis)
		for line := 0; line < n.order/len(stops) && len(stops) > 1 && (line%pollEvery != 0 || ctx.Err() == nil); line++ {
			first := line%stride + line/stride*stride*len(stops)
			for a, rest := 0, first; a < len(through); a++ {
				through[a], rest = lines.Axis(a)[rest%len(lines.Axis(a))], rest/len(lines.Axis(a))
			}
			costs = pricer.AppendCosts(costs[:0], through, axis, stops)
			for i, cost := range costs {
				if v := core.Vertex(first + i*stride); cost != scene.Blocked {
					n.edges = append(n.edges, core.Edge{U: v, V: v + core.Vertex(stride), Cost: cost})
				}
			}
		}
		stride *= len(stops)
	}
	for site, b := range t.sites.All {
		eachVertexIn(lines, b, func(v core.Vertex) {
			pricer.Work++
			n.mark(pricer, t, v, t.owner[site])
		})
	}
	return n
}

const pollEvery = 1 << 10

// mark notes that a vertex is within a terminal.
func (n *mesh) mark(pricer *scene.Pricer, t *terminals, v core.Vertex, terminal int32) {
	if terminal < t.pieces {
		n.piece[v] = terminal
	} else if t.pieces > 0 || pricer.IsFree(n.point(v)) { // else a tree of one vertex could lie in an obstacle
		n.meets = append(n.meets, meeting{int32(v), terminal})
	}
}

func eachVertexIn(lines *hanan.Grid, b hanan.Box, visit func(core.Vertex)) {
	var walk func(axis, above int)
	walk = func(axis, above int) {
		first, end := scene.Ranks(lines.Axis(axis), b.Lo[axis], b.Hi[axis])
		for rank := first; rank < end; rank++ {
			if v := above*len(lines.Axis(axis)) + rank; axis == 0 {
				visit(core.Vertex(v))
			} else {
				walk(axis-1, v)
			}
		}
	}
	walk(lines.Dim()-1, 0)
}

// node returns the number of a vertex once each piece is one. The terminals have the first numbers.
func (n *mesh) node(t *terminals, v core.Vertex) int32 {
	if n.piece[v] != none {
		return n.piece[v]
	}
	return t.count + int32(v)
}

func (n *mesh) wire(e core.Edge) hanan.Box { return hanan.Box{Lo: n.point(e.U), Hi: n.point(e.V)} }
