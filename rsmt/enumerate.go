package rsmt

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/detours"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points"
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
		s, o := new(solver), o
		o.Engine = GridEngine
		ctx, cancel := o.limit(ctx, 0)
		defer cancel()
		if o.Scene != nil {
			enumerateScene(ctx, input, l, o, yield)
			return
		}
		lines, graph, err := s.prepareListing(ctx, input, o)
		if err != nil {
			yield(nil, err)
			return
		}
		terminals := points.Vertices(lines, s.frame.points)
		list(l, yield, core.Enumerate(ctx, graph, terminals, l, s.variant()), func(found core.Tree) *Tree {
			s.sketch.Trace(s.frame.points, terminals, found.Edges, lines.Point)
			return s.frame.tree(&s.sketch)
		})
	}
}

func (s *solver) prepareListing(ctx context.Context, input []Point, o Options) (*hanan.Grid, core.Graph, error) {
	if err := s.prepare(input, o); err != nil {
		return nil, nil, err
	}
	s.run = run.New(ctx, 1, s.options.memory())
	if err := s.setUp(); err != nil {
		return nil, nil, err
	}
	if len(s.frame.boxes) > 0 {
		return s.gridAroundObstacles()
	}
	grid := hanan.NewGrid(s.frame.points)
	if grid.Order() == 0 {
		return nil, nil, errHugeGrid
	}
	return grid, grid, nil
}

var errHugeGrid = fmt.Errorf("the Hanan grid is too large: %w", core.ErrMemory)

func (s *solver) gridAroundObstacles() (*hanan.Grid, core.Graph, error) {
	f := &s.frame
	// A first tree names any point that no wire reaches.
	err := strategy.SolveAroundObstacles(&s.run, f.points, f.boxes, strategy.Plan{Goal: strategy.FirstTree}, &s.sketch)
	if err != nil && !errors.Is(err, run.ErrHeuristic) {
		return nil, nil, f.inInputTerms(err)
	}
	lines := detours.Lines(f.points, f.boxes)
	grid, err := detours.NewGrid(&s.run, lines, f.boxes)
	if errors.Is(err, core.ErrMemory) {
		err = errHugeGrid
	}
	return lines, grid, err
}

// EnumerateGraph is [Enumerate] for a graph. Of parallel edges, only the cheapest counts.
func EnumerateGraph(ctx context.Context, g Graph, l Listing, o Options) iter.Seq2[*Tree, error] {
	return func(yield func(*Tree, error) bool) {
		o := o
		o.Engine = GridEngine
		ctx, cancel := o.limit(ctx, 0)
		defer cancel()
		in, names, err := prepareGraph(g, &o)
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
