package strategy

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/testdata/oracle"
)

// The methods for large scenes start from grids with hardly any of a small scene's lines, so they meet
// walls thinner than a cell, seams and narrow doors. Each bound is checked, not only the last.
func TestNoBoundInALargeScenePassesTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkAsLarge(t, oracle.DrawScene(t)) })
}

// The reduced-cost test drops the best tree here, and leaves only dearer ones.
func TestAReducedGridMayHaveABoundAboveTheBestTree(t *testing.T) {
	s := &oracle.Scene{
		Dim: 3, Side: 5,
		Points:    []hanan.Point{{0, 1, 4}, {3, 0, 2}, {1, 2, 3}, {4, 5, 3}, {5, 1, 0}},
		Obstacles: []hanan.Box{{Lo: hanan.Point{1, 0, 0}, Hi: hanan.Point{5, 4, 5}}},
	}
	s.Clearance, s.Solid = 1, true
	checkAsLarge(t, s)
}

func checkAsLarge(t rapid.TB, s *oracle.Scene) {
	want := s.Optimum()
	if want == oracle.None {
		return
	}
	model, err := scene.Compile(scene.Input{Scene: s.Scene, Dim: s.Dim, Points: s.Points, Weights: s.Weights, Obstacles: s.Obstacles})
	if err != nil {
		t.Fatal(err)
	}
	distinct := slices.CompactFunc(slices.SortedFunc(slices.Values(s.Points), slices.Compare[hanan.Point]), slices.Equal)
	open := func() (*run.Run, *routing.Problem) {
		r := run.New(context.Background(), 1, 1<<30)
		p, err := routing.NewProblem(&r, model, distinct)
		if err != nil {
			t.Fatal(err)
		}
		return &r, p
	}
	r, p := open()
	err = run.Follow(r, p, forScenes(Plan{Goal: Proof}, 2*quickGrid))
	if err != nil || r.Best() != want || p.Best().Cost != want {
		t.Fatalf("got %d, %v; want %d", r.Best(), err, want)
	}
	for _, method := range []run.Method[*routing.Problem]{sceneTurns(boundAmongWalls), sceneTurns(sceneWindows), joinNearPairs, tryShortcuts, followOpenTree(Proof)} {
		r, p := open()
		_ = run.Follow(r, p, forScenes(Plan{Goal: FirstTree}, 2*quickGrid))
		if p.Best() == nil {
			t.Fatal("no first tree")
		}
		_ = method(p)
		if r.Fault() != nil || r.Bound() > want || r.Best() < want {
			t.Fatalf("bound %d, tree %d, %v; want %d", r.Bound(), r.Best(), r.Fault(), want)
		}
	}
}
