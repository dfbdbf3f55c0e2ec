package graphs

import (
	"context"
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// fewTerminals is the most for which the first dual ascent comes before the tests that need distances.
	fewTerminals = 30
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
			return nil
		}
		if _, _, err := p.future.Tighten(0); !errors.Is(err, errShrunk) {
			return err
		}
	}
}

// reduce applies the reductions until they gain little, and finds a first tree of what is left.
func (p *Problem) reduce() error {
	r, g := p.Run, p.graph
	r.Enter(run.Reducing)
	p.dropFuture()
	if r.HasTree() && r.Err() != nil {
		return r.Err()
	}
	g.contractFree()
	g.rebuild()
	worthTrying := func() bool { return g.connected && len(g.terminals) > 1 && r.Err() == nil }
	apply := func(reduction func() (removed int)) {
		if worthTrying() && reduction() > 0 {
			g.rebuild()
		}
	}
	for gain := true; gain && worthTrying(); {
		edges, terminals := len(g.edges), len(g.terminals)
		apply(g.contractNeighbours)
		apply(g.dropLeavesAndBends)
		if r.HasTree() || len(g.terminals) > fewTerminals {
			apply(func() int {
				homes := g.voronoi()
				return g.contractShortLinks(homes) + g.deleteLongEdges(homes)
			})
		}
		gain = edgeGain*(edges-len(g.edges)) > edges || terminalGain*(terminals-len(g.terminals)) > terminals
	}
	r.Scope.Offset = p.outer.Offset + g.offset
	p.guide, p.windows = noTree, windowState{}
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
	ctx := p.Run.Context
	if !p.Run.HasTree() {
		ctx = context.WithoutCancel(ctx) // some tree is owed, however late
	}
	switch err := p.tryHeuristic(ctx, &p.graph.links); {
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
