package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// narrowGap, in mean lengths for each point, is where reduced costs begin to rule much out.
	narrowGap = 1
	// testWork is counted for each vertex of the whole grid, and the graph solver needs reducedWork for each edge that is left.
	testWork, reducedWork = 60, 15_000
)

func (p *Problem) isNarrow(gap core.Length) bool {
	return gap < narrowGap*p.Run.Best()/core.Length(p.Pieces)
}

// solveReduced spends about so much work on the part of the whole grid that a cheaper tree could use.
func (p *Problem) solveReduced(work int64, solve graphs.Solver) {
	m := p.reducedMesh(work, graphs.Bytes)
	if m == nil {
		return
	}
	switch g, cutOff, err := m.graph(p.Terminals, p.best.Cost+1); {
	case cutOff != none:
		p.Run.Proved(p.best.Cost)
	case err == nil:
		_ = p.prove(g, solve, work) // a better dual may follow
	}
}

// reducedMesh returns the part of the whole grid that passes the dual's test, or nil if solving that would take too much, or the run ends.
func (p *Problem) reducedMesh(work int64, bytes footprint) *mesh {
	lines := p.Lines()
	order := int64(lines.Order())
	if p.Count > p.Pieces || order == 0 || order > maxGrid || order*testWork > work || !p.Run.Fits(order*int64(lines.Dim())*meshBytes) {
		return nil
	}
	defer p.Run.Begin(run.Grid).End()
	passes, err := p.dual.ReducedCostTest(p.Run)
	if err != nil {
		return nil
	}
	kept, image := make([]bool, lines.Order()), make(hanan.Point, lines.Dim())
	for v := range kept {
		for axis, rest := 0, v; axis < len(image); axis++ {
			own := lines.Axis(axis)
			image[axis], rest = p.metric.place(axis, own[rest%len(own)]), rest/len(own)
		}
		kept[v] = passes(image)
		if v%pollEvery == 0 && p.Run.Context.Err() != nil {
			return nil
		}
	}
	p.Run.Spend(testWork * int64(len(kept)))
	m := meshOn(p.Run.Context, p.pricer(0), lines, p.Terminals, p.escapeLines(lines, p.guides()))
	p.spend()
	if p.Run.Context.Err() != nil {
		return nil
	}
	m.edges = slices.Clone(slices.DeleteFunc(m.edges, func(e core.Edge) bool { return !kept[e.U] || !kept[e.V] }))
	if int64(len(m.edges))*reducedWork > work || !p.Run.Fits(bytes(m.order, len(m.edges))) {
		return nil
	}
	return m
}

// solveReduced reports whether it has ruled out, within so much work, all cheaper trees from the dual's root.
func (d *Directed) solveReduced(root int32, work int64) bool {
	m := d.ground.reducedMesh(work, digraphBytes)
	if m == nil {
		return false
	}
	part := d.Run.Part(work)
	return d.improveWithin(part, d.digraph(m, root), d.solve) == nil && part.Closed()
}
