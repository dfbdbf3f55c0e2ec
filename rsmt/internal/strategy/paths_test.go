package strategy

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

// proveAlone has no first tree, and no windows.
func proveAlone(r *run.Run, in costdist.Instance) (*costdist.Tree, error) {
	p := costdist.Open(r, in)
	stopped := costdist.Prove(p, run.Unlimited)
	return p.Tree(), stopped
}

// withheldPaths returns a problem whose run knows only of a tree of some cost. It has the direct ways, which it does not count.
func withheldPaths(t rapid.TB, s *oracle.Scene, given oracle.Terms, paths *oracle.Paths, cost core.Length) *routing.Directed {
	in, directed := loadDirected(t, s, given)
	r := run.New(context.Background(), 1, testMemory)
	d, _ := NewDirected(&r, in, directed)
	ways, err := d.MeasureWays(0)
	if err != nil {
		t.Fatal(err)
	}
	terms := costdist.Terms{Source: core.Vertex(directed.Source), Denominator: paths.Denominator, IsContinuous: true}
	for terminal, own := range in.TerminalOf {
		sink := costdist.Sink{Vertex: core.Vertex(own), Direct: ways[own], Price: paths.Prices[terminal], Prize: min(given.PrizeOf(terminal), costdist.Never)}
		sink.Limit, sink.HasFraction = paths.LimitOf(terminal, min(ways[own], 1<<40))
		sink.Limit = min(sink.Limit, costdist.Never)
		terms.Sinks = append(terms.Sinks, sink)
	}
	d.WeighPaths(terms, func(*run.Run, costdist.Instance) (*costdist.Tree, error) { return nil, core.ErrWork })
	if err := d.TakeDirectWays(); err != nil {
		t.Fatal(err)
	}
	r = run.New(context.Background(), 1, testMemory)
	r.Found(cost)
	return d
}

var pathBounds = map[string]directedMethod{
	"grid":       func(d *routing.Directed) error { return d.SolvePathsOnGrid(proveAlone, run.Unlimited) },
	"open space": func(d *routing.Directed) error { return d.SolveInSpace(spaceSolver(Proof), withheldWork) },
	"relaxation": func(d *routing.Directed) error {
		return d.RelaxPaths(wholeRoute, func(d *routing.Directed) error { return run.Follow(d.Run, d, forDirected(Plan{})) }, run.Unlimited)
	},
}

// Each method is told of a tree that is dearer than the cheapest by 1, and must not prove it. The grid must find the cheapest, unless that may lie off it.
func TestNoMethodWithPathsPassesTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		given, paths := s.DrawPaths(t)
		exact, _ := s.OptimumWith(given, paths)
		if exact == oracle.None {
			return
		}
		want, most := paths.RoundedUp(exact), paths.MostBound(exact, func() core.Length { return s.FineOptimumWith(given, *paths) })
		for name, method := range pathBounds {
			d := withheldPaths(t, s, given, paths, want+1)
			err := method(d)
			r, mustClose := d.Run, name == "grid" && !paths.IsLoose()
			if r.Fault() != nil || r.Bound() > most || r.Best() < want || mustClose && (!r.Closed() || r.Best() != want) {
				t.Fatalf("%s: a bound of %d, a tree of %d, %v and %v; want %d", name, r.Bound(), r.Best(), r.Fault(), err, want)
			}
		}
	})
}

// The way around the wall is no detour. In open space it would be, and a tree without one would cost 14.
func TestABoundFromOpenSpaceAllowsForLongerDirectWays(t *testing.T) {
	s := &oracle.Scene{Dim: 2, Points: []hanan.Point{{0, 0}, {0, 2}, {0, 4}, {2, 4}, {4, 4}, {4, 2}, {4, 0}}}
	s.Obstacles = []hanan.Box{{Lo: hanan.Point{1, -9}, Hi: hanan.Point{3, 4}}}
	paths := &oracle.Paths{Prices: slices.Repeat([]int64{1}, len(s.Points)), Denominator: 1}
	const want = 12
	d := withheldPaths(t, s, oracle.Terms{Source: new(0)}, paths, want+1)
	err := pathBounds["open space"](d)
	if d.Run.Fault() != nil || d.Run.Bound() > want {
		t.Fatalf("a bound of %d, %v and %v; want at most %d", d.Run.Bound(), d.Run.Fault(), err, want)
	}
}
