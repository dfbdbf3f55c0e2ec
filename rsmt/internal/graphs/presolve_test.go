package graphs_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/provertest"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

// The run knows of a tree just longer than the optimum, so that every test is at its tightest.
func TestPresolveKeepsAShortestTree(t *testing.T) {
	for name, presolve := range map[string]func(*graphs.Problem) error{"all": graphs.Presolve, "dual ascent": graphs.DeleteByAscent} {
		rapid.Check(t, func(t *rapid.T) {
			in := provertest.Draw(t)
			want := oracle.OnGraph(in.Order, in.Edges, in.Terminals)
			r := run.New(t.Context(), 1, 1<<30)
			r.Found(want + 1)
			p := graphs.Open(&r, in, nil)
			if err := presolve(p); err != nil {
				t.Fatal(err)
			}
			got := r.Best()
			if !r.Closed() {
				got = min(got, oracle.OnGraph(p.Graph().Order(), slices.Clone(p.Edges()), p.Terminals()))
			}
			got += r.Scope.Offset
			if got != want || r.Bound()+r.Scope.Offset > want {
				t.Fatalf("%s: what is left gives %d, with a bound of %d; want %d", name, got, r.Bound()+r.Scope.Offset, want)
			}
		})
	}
}

func TestSubsetSearchMatchesTheOracle(t *testing.T) {
	provertest.Check(t, func() run.Turn[*graphs.Problem] {
		return func(p *graphs.Problem, work int64) error {
			if err := graphs.Presolve(p); err != nil || p.Run.Over() {
				return err
			}
			return graphs.ProveBySubsets(p, work)
		}
	})
}

func TestSearchUnderAConfinedDualMatchesTheOracle(t *testing.T) {
	shared := 0
	rapid.Check(t, func(t *rapid.T) {
		in := provertest.Draw(t)
		want := oracle.OnGraph(in.Order, in.Edges, in.Terminals)
		r := run.New(t.Context(), 2, 1<<30)
		r.Found(want + 1)
		p := graphs.Open(&r, in, nil)
		p.Tidy()
		if len(p.Terminals()) < 2 {
			return
		}
		isShared, err := graphs.SearchWithinRegions(p, rapid.Float64Range(0, 1.5).Draw(t, "reach"), rapid.IntRange(1, 60).Draw(t, "steps"))
		if err != nil || !r.Closed() || r.Best() != want {
			t.Fatalf("got bounds of %d and %d, and %v; want %d", r.Bound(), r.Best(), err, want)
		}
		if isShared {
			shared++
		}
	})
	if shared == 0 {
		t.Error("no terminals ever shared a place")
	}
}
