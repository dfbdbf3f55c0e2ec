package rsmt_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

func withPaths(p *rsmt.Problem, paths *oracle.Paths) *rsmt.Problem {
	for _, price := range paths.Prices {
		p.DetourCosts = append(p.DetourCosts, rsmt.Ratio{Num: price, Den: paths.Denominator})
	}
	if paths.Stretch > 0 {
		p.MaxStretch = rsmt.Ratio{Num: paths.Stretch, Den: 4}
	}
	p.MaxPaths = paths.Limits
	return p
}

// solveWithPaths returns a verified tree that has the oracle's direct ways, or nil if there is rightly none.
func solveWithPaths(t *rapid.T, p *rsmt.Problem, optimum rsmt.Length, direct []rsmt.Length) *rsmt.Tree {
	tree, err := p.Solve(context.Background(), rsmt.Options{Threads: 1})
	if optimum == oracle.None {
		if err == nil || strings.Contains(err.Error(), "internal") {
			t.Fatalf("there is no tree, but got %+v, %v", tree, err)
		}
		return nil
	}
	if err != nil {
		t.Fatal(err)
	}
	for terminal, way := range direct {
		if way == oracle.None {
			direct[terminal] = -1
		}
	}
	if err := p.Verify(tree); err != nil || tree.Direct != nil && !slices.Equal(tree.Direct, direct) {
		t.Fatalf("got %+v, %v; want the direct ways %v", tree, err, direct)
	}
	again, _ := p.Solve(context.Background(), rsmt.Options{Threads: 2})
	again.Stats = tree.Stats
	if !reflect.DeepEqual(again, tree) {
		t.Fatalf("two threads give %+v, and one %+v", again, tree)
	}
	for name, corrupt := range pathCorruptions {
		q, wrong := *p, cloneWithTerms(tree)
		if corrupt(&q, wrong) && q.Verify(wrong) == nil {
			t.Fatalf("verify accepts a tree with %s: %+v", name, wrong)
		}
	}
	return tree
}

// Each reports whether it applies.
var pathCorruptions = map[string]func(*rsmt.Problem, *rsmt.Tree) bool{
	"the detours left out of its cost": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		detours := t.Parts.Detours
		t.Length, t.LowerBound, t.Stopped, t.Parts = t.Length-detours, 0, rsmt.TimeLimit, rsmt.Parts{}
		return detours > 0
	},
	"its paths given as the direct ways": func(_ *rsmt.Problem, t *rsmt.Tree) bool {
		differ := !slices.Equal(t.Direct, t.Paths)
		t.Direct = t.Paths
		return differ && t.LeftOut == nil && t.Parts.Detours > 0
	},
	"a path past its limit": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		longest := slices.Max(t.Paths)
		p.MaxPaths = slices.Repeat([]rsmt.Length{longest - 1}, len(t.Paths))
		return longest > 0
	},
	"a detour under a stretch of 1": func(p *rsmt.Problem, t *rsmt.Tree) bool {
		p.MaxStretch = rsmt.Ratio{Num: 1, Den: 1}
		return t.LeftOut == nil && t.Direct != nil && !slices.Equal(t.Direct, t.Paths)
	},
}

func roundedUp(cost rsmt.Length, denominator int64) rsmt.Length {
	return (cost + rsmt.Length(denominator) - 1) / rsmt.Length(denominator)
}

func TestGraphsWithPathsAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := oracle.DrawNetwork(t)
		paths := n.DrawPaths(t)
		optimum, direct := n.OptimumWith(paths)
		tree := solveWithPaths(t, withPaths(problemInGraph(n), paths), optimum, direct)
		if tree != nil && (!tree.Optimal() || tree.Length != roundedUp(optimum, paths.Denominator)) {
			t.Fatalf("got %+v; want %d/%d", tree, optimum, paths.Denominator)
		}
	})
}

func TestScenesWithPathsAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		terms, paths := s.DrawPaths(t)
		p := &rsmt.Problem{Points: s.Points, Scene: &s.Scene, Weights: s.Weights, Obstacles: s.Obstacles, Terms: termsOf(terms)}
		optimum, direct := s.OptimumWith(terms, paths)
		tree := solveWithPaths(t, withPaths(p, paths), optimum, direct)
		switch want := roundedUp(optimum, paths.Denominator); {
		case tree == nil:
		case tree.Length < want || !paths.IsLoose() && (!tree.Optimal() || tree.Length != want):
			t.Fatalf("got %+v; want %d/%d", tree, optimum, paths.Denominator)
		case paths.IsLoose():
			// A bound that meets a cost is rounded up with it.
			fine, rounding := s.FineOptimumWith(terms, *paths), 2*rsmt.Length(paths.Denominator-1)
			if 2*rsmt.Length(paths.Denominator)*tree.LowerBound > fine+rounding || !tree.Optimal() && tree.Stopped != rsmt.OffGrid {
				t.Fatalf("got %+v; a finer grid has %d/%d", tree, fine, 2*paths.Denominator)
			}
		}
	})
}
