package graphs

import (
	"context"
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// fewTerminals is the most for which the first dual ascent comes before the tests that need distances.
	fewTerminals = 30
	// reduceWork is counted for each vertex and edge, for each reduction.
	reduceWork = 50
	// A round of reductions is repeated if it takes out one in so many edges, or terminals.
	edgeGain, terminalGain = 10, 20
)

// errShrunk starts a method afresh on a graph that has become much smaller.
var errShrunk = errors.New("the graph has shrunk")

// Presolve alternates reductions with dual ascent while they shrink the graph.
// It finds a first tree even if the run is over.
func Presolve(p *Problem) error {
	for {
		if err := p.reduce(); err != nil || p.Run.Over() {
			return err
		}
		if !p.openFuture() {
			if !p.ascend() {
				return nil
			}
		} else if _, _, err := p.future.tighten(0); !errors.Is(err, errShrunk) {
			return err
		}
	}
}

// ascend bounds a graph of any number of terminals, and looks for a tree along the bound. It reports whether that deleted edges.
func (p *Problem) ascend() bool {
	defer p.Run.Begin(run.DualAscent).End()
	dual := p.Ascend(p.CentralTerminal(), nil)
	p.Run.Proved(dual.Bound)
	if p.Run.Over() {
		return false
	}
	bounds := dual.EdgeBounds()
	p.followBounds(bounds, dual.Bound)
	return !p.Run.Over() && p.markTooLong(bounds, shrunkByAscent)
}

// markTooLong is markRuledOut for the edges whose trees, by some bounds, are no shorter than the best.
func (p *Problem) markTooLong(bounds []core.Length, share int) bool {
	return p.markRuledOut(func(edge int) bool { return bounds[edge] >= p.Run.Best() }, share)
}

// followBounds runs the heuristic on the edges with the lowest bounds, among which
// a shortest tree tends to lie: first on the very lowest, and then within a third of the gap.
func (p *Problem) followBounds(bounds []core.Length, least core.Length) {
	for thirds := core.Length(0); thirds < 2 && !p.Run.Closed(); thirds++ {
		_, _ = p.tryHeuristic(p.Run.Context, p.within(bounds, least+p.Run.Gap()/3*thirds)) // those edges may hold no tree
	}
	if !p.Run.Over() {
		p.startAtHub()
	}
}

// within returns the graph of the edges whose bounds are at most limit.
func (p *Problem) within(bounds []core.Length, limit core.Length) core.Graph {
	p.spare = p.spare[:0]
	for i, bound := range bounds {
		if bound <= limit {
			p.spare = append(p.spare, p.graph.edges[i])
		}
	}
	return core.NewGraph(p.graph.order, p.spare)
}

// DeleteEdges takes out the edges that no tree shorter than the best has, if they are at least one in so many, and presolves the rest.
func (p *Problem) DeleteEdges(ruledOut []bool, share int) {
	if !p.Run.Over() && p.markRuledOut(func(edge int) bool { return ruledOut[edge] }, share) {
		_ = Presolve(p) // the run has a tree, so only its own limits can end this
	}
}

// markRuledOut marks such edges as deleted, and reports whether they were enough.
func (p *Problem) markRuledOut(ruledOut func(edge int) bool, share int) bool {
	count := 0
	for i := range p.graph.edges {
		if ruledOut(i) {
			count++
		}
	}
	if count == 0 || count*share < len(p.graph.edges) {
		return false
	}
	for i := range p.graph.edges {
		if ruledOut(i) {
			p.graph.edges[i].Cost = deleted
		}
	}
	p.Run.Scope.OnlyShorter = true
	return true
}

// Tidy brings the graph into the form that the methods need. [Presolve] begins with it.
func (p *Problem) Tidy() {
	p.dropFuture()
	p.version++
	p.graph.contractFree()
	p.graph.rebuild()
}

// reduce applies the reductions until they gain little, and finds a first tree of what is left.
func (p *Problem) reduce() error {
	r, g := p.Run, p.graph
	// Once this is true it stays so, and nothing looks at the graph again.
	tooLate := func() bool { return r.HasTree() && r.Context.Err() != nil }
	g.abandon = tooLate
	defer func() { g.abandon = never }()
	defer r.Begin(run.Reductions).End()
	p.Tidy()
	worthTrying := func() bool { return g.connected && len(g.terminals) > 1 && r.Err() == nil }
	apply := func(reduction func() (removed int)) {
		if !worthTrying() {
			return
		}
		r.Spend(reduceWork * int64(g.order+len(g.edges)))
		if reduction() > 0 {
			g.rebuild()
		}
	}
	for gain := true; gain && worthTrying(); {
		edges, terminals := len(g.edges), len(g.terminals)
		apply(g.contractNeighbours)
		apply(g.dropLeavesAndBends)
		if r.HasTree() || len(g.terminals) > fewTerminals {
			apply(func() int {
				homes := voronoi.Homes(&g.links, g.terminals, g.late)
				if tooLate() {
					return 0
				}
				return g.contractShortLinks(homes) + g.deleteLongEdges(homes)
			})
		}
		gain = edgeGain*(edges-len(g.edges)) > edges || terminalGain*(terminals-len(g.terminals)) > terminals
	}
	if tooLate() {
		return nil
	}
	r.Scope.Offset = p.outer.Offset + g.offset
	p.guide, p.windows = noTree, windowState{size: p.windows.size}
	p.release()
	p.release = r.Hold(Bytes(g.order, len(g.edges)))
	if !g.connected {
		r.Proved(r.Best()) // only edges that no shorter tree uses were deleted
		return nil
	}
	return p.firstTree()
}

// FirstTree gives a graph that has been rebuilt a tree, unless the run has one.
func FirstTree(p *Problem) error {
	if p.Run.HasTree() {
		return nil
	}
	return p.firstTree()
}

func (p *Problem) firstTree() error {
	defer p.Run.Begin(run.FirstTree).End()
	ctx := p.Run.Context
	if !p.Run.HasTree() {
		ctx = context.WithoutCancel(ctx) // some tree is owed, however late
	}
	switch _, err := p.tryHeuristic(ctx, &p.graph.links); {
	case errors.Is(err, core.ErrTooLong) && p.Run.HasTree():
		p.guide = noTree
		return run.ErrTooMany
	case err != nil:
		return err
	}
	// The heuristic's tree is at most twice as long as a shortest one, and is one for two terminals.
	p.Run.Proved(p.guide.Length / 2)
	if len(p.graph.terminals) <= 2 {
		p.Run.Proved(p.guide.Length)
	}
	return nil
}

// hasGuide reports whether the graph as it stands has a tree to start from.
func (p *Problem) hasGuide() bool { return p.guide.Length <= core.MaxLength }
