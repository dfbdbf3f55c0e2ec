package graphs

import (
	"context"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// SolveAsPaper is [Solve] by the paper's algorithm, with no reduction but the
// contraction of edges of no cost.
func SolveAsPaper(r *run.Run, in Instance, o core.Options) ([]int32, error) {
	s := &solver{Run: r, problem: newProblem(in), guide: core.Tree{Length: core.MaxLength + 1}}
	s.contractFree()
	number, _ := s.rebuild()
	o.Root = slices.Index(s.Terminals, number[in.Terminals[o.Root]])
	if len(s.Terminals) > core.MaxTerminals {
		err := s.fallBack(run.ErrTooMany)
		return s.best, err
	}
	tree, err := Paper(r, s.graph(), s.Terminals, o)
	if err == nil || len(tree.Edges) > 0 {
		return s.restore(tree.Edges), err
	}
	err = s.fallBack(err)
	return s.best, err
}

// fallBack finds some tree, and returns reason unless that fails too.
func (s *solver) fallBack(reason error) error {
	if err := s.tryHeuristic(context.WithoutCancel(s.Context), s.graph()); err != nil {
		return err
	}
	s.Proved(s.guide.Length / 2)
	return reason
}

// Paper runs [core.Solve] and reports to the run. The tree has no edges if it is
// neither proven nor better than the run's best.
func Paper(r *run.Run, g core.Graph, terminals []core.Vertex, o core.Options) (core.Tree, error) {
	r.Enter(run.Searching)
	o.Memory = r.Memory
	o.Progress = func(length, bound core.Length) {
		r.Found(length)
		r.Proved(bound)
	}
	before, hadTree := r.Best(), r.HasTree()
	result, err := core.Solve(r.Context, g, terminals, o)
	if r.Count(result.Stats); err == nil || len(result.Tree.Edges) > 0 {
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
		p := newProblem(in)
		number, _ := p.rebuild()
		o.Root = slices.Index(p.Terminals, number[in.Terminals[o.Root]])
		original := make([]core.Vertex, p.Order)
		for v, n := range number {
			if n >= 0 {
				original[n] = core.Vertex(v)
			}
		}
		var edges []core.Edge
		for tree, err := range core.Enumerate(ctx, p.graph(), p.Terminals, l, o) {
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
