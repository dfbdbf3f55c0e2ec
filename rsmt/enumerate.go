package rsmt

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

// Listing says which trees [Enumerate] yields.
type Listing = core.Listing

// Enumerate yields, shortest first and each once, every tree on the Hanan grid of
// the points whose leaves are all points and whose length is at most the optimum
// plus l.Delta. Each route of a wire counts as another tree, unless l.Structures is set.
//
// The list is complete if it ends without an error. The time limit, which is for
// the whole list, and ctx end it with the context's error, and the memory limit with
// [core.ErrMemory]. It runs on [GridEngine], whatever o.Engine says, and has that engine's reach.
func Enumerate(ctx context.Context, input []Point, l Listing, o Options) iter.Seq2[*Tree, error] {
	return func(yield func(*Tree, error) bool) {
		s := new(solver)
		p, o := o.split(input, nil)
		o.Engine = GridEngine
		ctx, cancel := o.limit(ctx, 0)
		defer cancel()
		err := s.prepare(&p, o, true)
		if err == nil {
			s.run = run.New(ctx, 1, s.options.memory())
			err = s.setUp()
		}
		switch {
		case err != nil:
		case s.problem.Scene != nil:
			err = s.listInScene(l, yield)
		default:
			err = s.listInOpenSpace(l, yield)
		}
		if err != nil {
			yield(nil, explain(&s.input, err))
		}
	}
}

var errHugeGrid = fmt.Errorf("the Hanan grid is too large: %w", core.ErrMemory)

func (s *solver) listInOpenSpace(l Listing, yield func(*Tree, error) bool) error {
	grid, sketch := hanan.NewGrid(s.problem.Points), new(wire.Sketch)
	if grid.Order() == 0 {
		return errHugeGrid
	}
	terminals := points.Vertices(grid, s.problem.Points)
	list(l, yield, core.Enumerate(s.run.Context, grid, terminals, l, s.variant()), func(found core.Tree) *Tree {
		sketch.Trace(s.problem.Points, terminals, found.Edges, grid.Point)
		return s.tree(sketch, found.Length)
	})
	return nil
}

func (s *solver) listInScene(l Listing, yield func(*Tree, error) bool) error {
	p, err := strategy.Route(&s.run, &s.problem, strategy.Plan{Goal: strategy.FirstTree})
	if p == nil {
		return err
	}
	g, err := p.WholeGraph(p.Best().Cost+min(max(l.Delta, 0), MaxLength)+1, false)
	switch {
	case errors.Is(err, core.ErrMemory):
		return errHugeGrid
	case errors.Is(err, run.ErrTooMany):
		return routing.ErrTooLong
	case err != nil:
		return err
	}
	// A tree that meets a choice in several places is several trees of the graph.
	seen := map[string]bool{}
	trees := graphs.Enumerate(s.run.Context, graphs.Instance{Order: g.Order, Edges: slices.Clone(g.Edges), Terminals: g.Terminals}, l, s.variant())
	list(l, yield, trees, func(found core.Tree) *Tree {
		tree := p.TreeOf(g, found.Edges)
		if tree == nil || g.Penalty > 0 && seen[tree.Key()] {
			return nil
		}
		if g.Penalty > 0 {
			seen[tree.Key()] = true
		}
		return s.tree(&tree.Sketch, tree.Cost)
	})
	return nil
}

// EnumerateGraph is [Enumerate] for a graph. Of parallel edges, only the cheapest counts.
func EnumerateGraph(ctx context.Context, g Graph, l Listing, o Options) iter.Seq2[*Tree, error] {
	return func(yield func(*Tree, error) bool) {
		p, o := o.split(nil, &g)
		o.Engine = GridEngine
		ctx, cancel := o.limit(ctx, 0)
		defer cancel()
		in, names, err := p.prepareUndirected(&o)
		if err != nil {
			yield(nil, err)
			return
		}
		trees := graphs.Enumerate(ctx, in, l, o.variant(o.graphRoot(in)))
		list(l, yield, trees, func(found core.Tree) *Tree { return names.tree(g, found) })
	}
}

func list(l Listing, yield func(*Tree, error) bool, trees iter.Seq2[core.Tree, error], convert func(core.Tree) *Tree) {
	if l.Delta < 0 || l.Delta > MaxLength {
		yield(nil, errors.New("delta must be from 0 to 2^60"))
		return
	}
	optimum := Length(-1)
	for found, err := range trees {
		if err != nil {
			yield(nil, err)
			return
		}
		t := convert(found)
		if t == nil {
			continue
		}
		if optimum < 0 {
			optimum = t.Length
		}
		t.LowerBound = optimum
		if t.Length > optimum {
			t.Stopped = NearOptimal
		}
		if !yield(t, nil) {
			return
		}
	}
}
