package densedual

import (
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
)

// A step moves information by one edge, so a fine grid settles slowly. This file
// starts it from the solution on a grid with half as many lines. Interpolated
// potentials stay feasible: a slope inside a cell is a mean of those along its edges.

// coarsen returns the grid of every other line of g, and the outermost ones.
func coarsen(g *hanan.Grid) *hanan.Grid {
	axes := make([][]int64, g.Dim())
	for axis := range axes {
		fine := g.Axis(axis)
		for i := 0; i < len(fine); i += 2 {
			axes[axis] = append(axes[axis], fine[i])
		}
		axes[axis] = append(axes[axis], fine[len(fine)-1])
	}
	return hanan.FromAxes(axes)
}

type weighted struct {
	vertex int
	weight float32
}

// cell returns the corners of the cell of g around p, weighted to interpolate at p.
func cell(g *hanan.Grid, p hanan.Point, corners []weighted) []weighted {
	corners = append(corners[:0], weighted{0, 1})
	stride := 1
	for axis, x := range p {
		coords := g.Axis(axis)
		rank, onLine := slices.BinarySearch(coords, x)
		for i := range corners {
			corners[i].vertex += rank * stride
			if !onLine {
				below := float32(corners[i].weight * float32(float64(coords[rank]-x)/float64(coords[rank]-coords[rank-1])))
				corners[i].weight -= below
				corners = append(corners, weighted{corners[i].vertex - stride, below})
			}
		}
		stride *= len(coords)
	}
	return corners
}

// inherit starts p, on the grid fine, from the program from on the grid coarse.
func (p *program) inherit(ctx context.Context, fine *hanan.Grid, from *program, coarse *hanan.Grid, threads int) {
	par.Ranges(threads, fine.Order(), vertexRange, func(lo, hi int) {
		var corners []weighted
		for v := lo; v < hi && ctx.Err() == nil; v++ {
			a := p.potential[v*p.stride:][:p.stride]
			corners = cell(coarse, fine.Point(core.Vertex(v)), corners)
			for _, c := range corners {
				for t, x := range from.mean[c.vertex*p.stride:][:len(a)] {
					a[t] += float32(x * c.weight)
				}
			}
			copy(p.mean[v*p.stride:], a)
		}
	})
	// Each coarse edge hands its flows to the one or two fine edges along it.
	for i, e := range from.edges {
		if i%vertexRange == 0 && ctx.Err() != nil {
			return
		}
		if e.p == 0 && e.q == 0 {
			continue
		}
		u, w := int(fine.Vertex(coarse.Point(core.Vertex(e.u)))), int(fine.Vertex(coarse.Point(core.Vertex(e.w))))
		step := axisStride(coarse, fine, int(e.w-e.u))
		for ; u < w; u += step {
			at := p.edgeBetween(u, u+step)
			p.edges[at].p, p.edges[at].q = e.p, e.q
			copy(p.flows[at*p.stride:], from.flows[i*p.stride:][:p.stride])
		}
	}
}

// axisStride returns the fine stride of the axis that has the given coarse one.
func axisStride(coarse, fine *hanan.Grid, stride int) int {
	step := 1
	for axis := 0; stride > 1 || len(coarse.Axis(axis)) == 1; axis++ {
		stride, step = stride/len(coarse.Axis(axis)), step*len(fine.Axis(axis))
	}
	return step
}
