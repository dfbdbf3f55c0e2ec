package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// DeleteByAscent deletes every edge that one dual ascent rules out, with no heuristic to find the tree first.
func DeleteByAscent(p *Problem) error {
	p.Tidy()
	p.Run.Scope.Offset = p.graph.offset
	if len(p.Terminals()) < 2 {
		return nil
	}
	dual := p.Ascend(p.CentralTerminal(), nil)
	p.Run.Proved(dual.Bound)
	p.markTooLong(dual.EdgeBounds(), len(p.Edges()))
	p.graph.rebuild()
	if !p.graph.connected {
		p.Run.Proved(p.Run.Best())
	}
	return nil
}

// SearchWithinRegions takes some steps with the potentials held to regions, and then searches under that dual alone.
// It reports whether any two terminals shared a place.
func SearchWithinRegions(p *Problem, reach float64, steps int) (shared bool, err error) {
	best := p.Run.Best()
	p.Run.Scope.Offset = p.graph.offset
	p.guide = p.graph.respan(core.Tree{Edges: p.graph.edges})
	p.openFuture()
	f := p.future
	layout, _ := p.layOut(f.root, reach, mostPlaces)
	densedual.Confine(f.solver, layout)
	f.solution, err = f.solver.Solve(p.Run.Context, steps)
	if err != nil {
		return false, err
	}
	p.Run.Proved(f.solution.Bound())
	through := f.solver.EdgeBounds()
	for _, e := range p.graph.edges {
		f.bounds = append(f.bounds, through(e.U, e.V))
	}
	return slices.Max(layout.Place) < len(layout.Place)-2, f.search(best-1-p.graph.offset, run.Unlimited)
}
