package rsmt_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/gen"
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

func TestGraphsWithPathsAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := oracle.DrawNetwork(t)
		paths := n.DrawPaths(t)
		optimum, direct := n.OptimumWith(paths)
		tree := solveWithPaths(t, withPaths(problemInGraph(n), paths), optimum, direct)
		if tree != nil && (!tree.Optimal() || tree.Length != paths.RoundedUp(optimum)) {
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
		if tree == nil {
			return
		}
		want, most := paths.RoundedUp(optimum), paths.MostBound(optimum, func() rsmt.Length { return s.FineOptimumWith(terms, *paths) })
		isOffGrid := paths.IsLoose() && tree.Stopped == rsmt.OffGrid
		if tree.Length < want || tree.LowerBound > most || !tree.Optimal() && !isOffGrid {
			t.Fatalf("got %+v; want %d, and a bound of at most %d", tree, want, most)
		}
	})
}

// On this ring the cheapest tree has its top wire between the lines, just where the last path is at its limit.
func TestALimitCanStopAWireBetweenTheLines(t *testing.T) {
	p := rsmt.Problem{Points: []rsmt.Point{{0, 0}, {0, 70}, {0, 140}, {61, 140}, {130, 140}, {130, 70}, {120, 1}}}
	p.MaxPaths = slices.Repeat([]rsmt.Length{381}, len(p.Points))
	tree, err := p.Solve(t.Context(), rsmt.Options{})
	if err != nil || tree.Length != 428 || tree.Paths[6] != 381 {
		t.Errorf("got %+v, %v", tree, err)
	}
}

func TestAPriceOfZeroChangesNoTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 2, 7)
		plain, _ := rsmt.Solve(context.Background(), points, rsmt.Options{})
		p := rsmt.Problem{Points: points, Terms: rsmt.Terms{DetourCosts: make([]rsmt.Ratio, len(points))}}
		tree, err := p.Solve(context.Background(), rsmt.Options{})
		if err != nil || !slices.Equal(tree.Edges, plain.Edges) || tree.Stats.Labels != plain.Stats.Labels || tree.Parts != (rsmt.Parts{Wire: plain.Length}) {
			t.Fatalf("got %+v, %v; without a price %+v", tree, err, plain)
		}
	})
}

// These take rounds of the dual, annealing and windows, which small inputs never reach.
func TestLargerTreesWithPathsRepeatOnAnyThreads(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	pins, boxes := pinsAndBoxes(r, 2, 30, 12)
	for name, p := range map[string]rsmt.Problem{
		"points": {Points: generate(gen.Bonn, 2, 45, 3)},
		"boxes":  {Points: pins, Obstacles: boxes},
		"graph":  {Graph: new(randomGraph(r, 400, 900, 30))},
	} {
		p.DetourCosts = slices.Repeat([]rsmt.Ratio{{Num: 1, Den: 5}}, max(len(p.Points), 30))
		one, errOne := p.Solve(t.Context(), rsmt.Options{Threads: 1})
		three, errThree := p.Solve(t.Context(), rsmt.Options{Threads: 3})
		if err := errors.Join(errOne, errThree); err != nil {
			t.Fatal(err)
		}
		three.Stats = one.Stats
		if !one.Optimal() || !reflect.DeepEqual(one, three) {
			t.Errorf("%s: one thread gives %+v, and three %+v", name, one, three)
		}
	}
}

func TestWrongPathTermsAreNamed(t *testing.T) {
	points, tenth := []rsmt.Point{{0, 5}, {4, 7}, {9, 2}, {1, 1}}, rsmt.Ratio{Num: 1, Den: 10}
	withShape := func(isChoice bool) *rsmt.Scene {
		return &rsmt.Scene{Shapes: []rsmt.Shape{{Boxes: []rsmt.Box{{Lo: rsmt.Point{20, 0}, Hi: rsmt.Point{21, 1}}}, Any: isChoice}}}
	}
	huge := []rsmt.Point{{0, 0}, {0, 1 << 57}, {1 << 57, 1<<57 + 1}, {1 << 57, 3}}
	for want, p := range map[string]rsmt.Problem{
		"1 detour costs for 4 terminals":     {Points: points, Terms: rsmt.Terms{DetourCosts: []rsmt.Ratio{tenth}}},
		"the detour cost of point 2":         {Points: points, Terms: rsmt.Terms{DetourCosts: []rsmt.Ratio{tenth, {Num: 1}, tenth, tenth}}},
		"a common denominator":               {Points: points, Terms: rsmt.Terms{DetourCosts: []rsmt.Ratio{tenth, {Num: 1, Den: 1<<31 - 1}, {Num: 1, Den: 1 << 31}, tenth}}},
		"must be at least 1":                 {Points: points, Terms: rsmt.Terms{MaxStretch: tenth}},
		"the path to point 3 is negative":    {Points: points, Terms: rsmt.Terms{MaxPaths: []rsmt.Length{0, 9, -1, 9}}},
		"point 3 is 12 from the source":      {Points: points, Terms: rsmt.Terms{MaxPaths: []rsmt.Length{0, 5, 9, 9}}},
		"shape 1, is a choice":               {Points: points, Scene: withShape(true), Terms: rsmt.Terms{Source: new(4), MaxStretch: rsmt.Ratio{Num: 2, Den: 1}}},
		"shape 1 conducts and has a prize":   {Points: points, Scene: withShape(false), Terms: rsmt.Terms{Prizes: make([]rsmt.Length, 5), MaxStretch: rsmt.Ratio{Num: 2, Den: 1}}},
		"every way from point 3 to the sour": {Points: points, Terms: rsmt.Terms{Downhill: true, MaxStretch: rsmt.Ratio{Num: 2, Den: 1}}},
		"too far apart":                      {Points: huge, Terms: rsmt.Terms{DetourCosts: slices.Repeat([]rsmt.Ratio{tenth}, 4)}},
	} {
		_, err := p.Solve(t.Context(), rsmt.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
