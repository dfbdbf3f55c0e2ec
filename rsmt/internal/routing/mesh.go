package routing

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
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
	gridOf := func(wanted []hanan.Box) *hanan.Grid {
		axes, boxes := make([][]int64, len(frame.Lo)), slices.Concat(needed, wanted)
		for axis := range p.Scene.Plane() {
			for _, b := range boxes {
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
			first, end := box.Ranks(heights, frame.Lo[last], frame.Hi[last])
			axes[last] = slices.Clone(heights[first:end])
		}
		return hanan.FromAxes(axes)
	}
	if lines := gridOf(wanted); VertexCount(lines) <= most {
		return lines
	}
	wanted = p.byConcern(wanted, needed)
	fitting := sort.Search(len(wanted), func(count int) bool { return VertexCount(gridOf(wanted[:count+1])) > most })
	return gridOf(wanted[:fitting])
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
	for i, s := range all {
		boxes[i] = s.box
	}
	return boxes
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
	return p.linesWithin(p.frame, p.guides(), nil, math.Inf(1))
}

// HasMoreVertices reports whether the Hanan grid has more than so many. It takes a scene with more walls to have.
func (p *Problem) HasMoreVertices(most float64) bool {
	return float64(len(p.Scene.Walls())) > most || VertexCount(p.Lines()) > most
}

// guides returns the boxes on whose faces the lines of the Hanan grid lie.
func (p *Problem) guides() []hanan.Box {
	return slices.Concat([]hanan.Box{p.frame}, p.Sites.All, p.Scene.Features(p.frame))
}

// HasEscapeLines reports whether the scene is a plane, in which most stretches of most lines are of no use.
func (p *Problem) HasEscapeLines() bool { return p.Scene.Dim() == 2 && p.Scene.Plane() == 2 }

// IsPlainPlane reports whether the scene is a plane with nothing but weights, bounds, and walls that are not solid.
func (p *Problem) IsPlainPlane() bool { return p.HasEscapeLines() && p.Scene.IsPlain() }

// A filter blocks some edges of the line along an axis through a vertex, given their costs.
type filter func(first core.Vertex, axis int, costs []core.Length)

// escapeLines returns, in the plane, a filter that blocks each stretch of a line between walls that runs along no face of a guide.
// A wire there can slide to one side at no cost, until it meets one that does (Ganley and Cohoon's escape graph).
func (p *Problem) escapeLines(lines *hanan.Grid, guides []hanan.Box) filter {
	if !p.HasEscapeLines() {
		return nil
	}
	faces := [2][][]hanan.Box{make([][]hanan.Box, len(lines.Axis(1))), make([][]hanan.Box, len(lines.Axis(0)))} // by axis and line
	for _, b := range guides {
		for axis := range faces {
			for _, x := range [...]int64{b.Lo[1-axis], b.Hi[1-axis]} {
				if line, exists := slices.BinarySearch(lines.Axis(1-axis), x); exists {
					faces[axis][line] = append(faces[axis][line], b)
				}
			}
		}
	}
	var isHeld []bool
	return func(first core.Vertex, axis int, costs []core.Length) {
		stops, line := lines.Axis(axis), int(first)
		if axis == 0 {
			line /= len(stops)
		}
		isHeld = append(isHeld[:0], make([]bool, len(stops))...)
		for _, b := range faces[axis][line] {
			for stop, end := box.Ranks(stops, b.Lo[axis], b.Hi[axis]); stop < end; stop++ {
				isHeld[stop] = true
			}
		}
		for start := 0; start < len(costs); {
			end := start
			for end < len(costs) && costs[end] != scene.Blocked {
				end++
			}
			if !slices.Contains(isHeld[start:end+1], true) {
				for i := start; i < end; i++ {
					costs[i] = scene.Blocked
				}
			}
			start = end + 1
		}
	}
}

const (
	// gridWork is counted for each edge of a grid's mesh.
	gridWork  = 15
	pollEvery = 1 << 10
)

// meshOn returns the wires on a grid that a scene allows and any filter leaves, and marks the terminals. It stops early if ctx ends.
func meshOn(ctx context.Context, pricer *scene.Pricer, lines *hanan.Grid, t *scene.Terminals, keep filter) *mesh {
	m := &mesh{order: lines.Order(), point: lines.Point, piece: slices.Repeat([]int32{none}, lines.Order())}
	if keep == nil {
		m.edges = make([]core.Edge, 0, m.order*lines.Dim())
	}
	stride := 1
	var costs []core.Length
	for axis := range lines.Dim() {
		stops := lines.Axis(axis)
		for line := 0; line < m.order/len(stops) && len(stops) > 1 && ctx.Err() == nil; line++ {
			first := core.Vertex(line%stride + line/stride*stride*len(stops))
			costs = pricer.AppendCosts(costs[:0], lines.Point(first), axis, stops)
			if keep != nil {
				keep(first, axis, costs)
			}
			for i, cost := range costs {
				if v := first + core.Vertex(i*stride); cost != scene.Blocked {
					m.edges = append(m.edges, core.Edge{U: v, V: v + core.Vertex(stride), Cost: cost})
				}
			}
		}
		stride *= len(stops)
	}
	pricer.Work += gridWork * int64(len(m.edges))
	for site := 0; site < len(t.Owner) && ctx.Err() == nil; site++ {
		box.EachVertex(lines, t.Sites.All[site], func(v core.Vertex) { m.mark(pricer, t, v, t.Owner[site]) })
	}
	return m
}

// mark notes that a vertex is within a terminal.
func (m *mesh) mark(pricer *scene.Pricer, t *scene.Terminals, v core.Vertex, terminal int32) {
	pricer.Work++
	if terminal < t.Pieces {
		m.piece[v] = terminal
	} else if t.Pieces > 0 || pricer.IsFree(m.point(v)) { // else a tree of one vertex could lie in an obstacle
		m.meets = append(m.meets, meeting{int32(v), terminal})
	}
}

func (m *mesh) wire(e core.Edge) hanan.Box { return hanan.Box{Lo: m.point(e.U), Hi: m.point(e.V)} }

// rises reports whether an edge runs along the last axis.
func (m *mesh) rises(e core.Edge) bool { return heightOf(m.point(e.U)) != heightOf(m.point(e.V)) }
