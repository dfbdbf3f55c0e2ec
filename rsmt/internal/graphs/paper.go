package graphs

import (
	"context"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// AsPaper returns the paper's algorithm, with no reduction but the contraction of edges of no cost.
func AsPaper(variant core.Options) run.Method[*Problem] {
	return func(p *Problem) error {
		g := p.graph
		g.contractFree()
		number := g.rebuild()
		if len(g.terminals) > core.MaxTerminals {
			return run.ErrTooMany
		}
		variant.Root = slices.Index(g.terminals, number[p.input[variant.Root]])
		tree, err := Paper(p.Run, &g.links, g.terminals, variant)
		if err == nil || len(tree.Edges) > 0 {
			p.best = g.restore(tree.Edges)
		}
		return err
	}
}

// Paper runs [core.Solve] and reports to the run. The tree has no edges if it is
// neither proven nor better than the run's best.
func Paper(r *run.Run, g core.Graph, terminals []core.Vertex, o core.Options) (core.Tree, error) {
	defer r.Begin(run.DijkstraSteiner).End()
	o.Memory = r.Budget(run.Unlimited).Memory
	o.Progress = func(length, bound core.Length) {
		r.Found(length)
		r.Proved(bound)
	}
	before, hadTree := r.Best(), r.HasTree()
	result, err := core.Solve(r.Context, g, terminals, o)
	r.Count(result.Stats, 0)
	if err == nil || len(result.Tree.Edges) > 0 {
		o.Progress(result.Tree.Length, result.LowerBound)
	}
	if err != nil && hadTree && result.Tree.Length >= before {
		return core.Tree{}, err
	}
	return result.Tree, err
}

// Enumerate is [core.Enumerate] on an instance, of whose parallel edges only the cheapest counts.
func Enumerate(ctx context.Context, in Instance, l core.Listing, o core.Options) iter.Seq2[core.Tree, error] {
	return func(yield func(core.Tree, error) bool) {
		g := newReduced(in)
		number := g.rebuild()
		o.Root = slices.Index(g.terminals, number[in.Terminals[o.Root]])
		original := make([]core.Vertex, g.order)
		for v, n := range number {
			if n >= 0 {
				original[n] = core.Vertex(v)
			}
		}
		var edges []core.Edge
		for tree, err := range core.Enumerate(ctx, &g.links, g.terminals, l, o) {
			edges = edges[:0]
			for _, e := range tree.Edges {
				edges = append(edges, core.Edge{U: original[e.U], V: original[e.V], Cost: e.Cost})
			}
			if !yield(core.Tree{Edges: edges, Length: tree.Length}, err) {
				return
			}
		}
	}
}
