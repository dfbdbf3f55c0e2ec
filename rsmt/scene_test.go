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

func optionsOf(s *oracle.Scene) rsmt.Options {
	return rsmt.Options{Scene: &s.Scene, Weights: s.Weights, Obstacles: s.Obstacles, Threads: 1}
}

func TestScenesAgreeWithTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		want, o := s.Optimum(), optionsOf(s)
		tree, err := rsmt.Solve(context.Background(), s.Points, o)
		if want == oracle.None {
			if err == nil || strings.Contains(err.Error(), "internal") {
				t.Fatalf("there is no tree, but got %+v, %v", tree, err)
			}
			return
		}
		if err != nil || tree.Length != want || !tree.Optimal() {
			t.Fatalf("got %+v, %v; want %d", tree, err, want)
		}
		if err := rsmt.Verify(s.Points, tree, o); err != nil {
			t.Fatal(err)
		}
		o.Threads = 2
		if again, _ := rsmt.Solve(context.Background(), s.Points, o); !reflect.DeepEqual(again.Vertices, tree.Vertices) || !slices.Equal(again.Edges, tree.Edges) {
			t.Fatalf("two threads give %+v, and one %+v", again, tree)
		}
		checkFewestBends(t, s, tree)
		// A tree that is valid in a harder scene can cost no less than that scene's optimum.
		harder := harden(t, *s)
		if rsmt.Verify(s.Points, tree, optionsOf(harder)) == nil && harder.Optimum() > tree.Length {
			t.Fatalf("verify accepts %+v in %+v", tree, harder)
		}
	})
}

// harden changes one feature.
func harden(t *rapid.T, s oracle.Scene) *oracle.Scene {
	box := rsmt.Box{Lo: make(rsmt.Point, s.Dim), Hi: make(rsmt.Point, s.Dim)}
	for axis := range s.Dim - min(len(s.Layers), 1) {
		box.Lo[axis] = rapid.Int64Range(0, s.Side).Draw(t, "low")
		box.Hi[axis] = rapid.Int64Range(box.Lo[axis], s.Side).Draw(t, "high")
	}
	switch feature := rapid.IntRange(0, 7).Draw(t, "feature"); {
	case feature == 0:
		s.Obstacles = append(slices.Clone(s.Obstacles), box)
	case feature == 1:
		s.Clearance++
	case feature == 2:
		s.Solid = true
	case feature == 3:
		s.Bounds = &box
	case feature == 4:
		s.Regions = append(slices.Clone(s.Regions), rsmt.Region{Box: box, Factor: 9})
	case feature == 5 && s.Layers != nil:
		s.Layers = slices.Clone(s.Layers)
		s.Layers[0].Via++
		s.Layers[0].Weights = append([]int64{0}, s.Layers[0].Weights[1:]...)
	case feature == 6 && s.Shapes != nil:
		s.Shapes = slices.Clone(s.Shapes)
		s.Shapes[0].Any = true
	default:
		s.Shapes = append(slices.Clone(s.Shapes), rsmt.Shape{Boxes: []rsmt.Box{box}, Any: feature%2 == 1})
	}
	return &s
}

// checkFewestBends follows each wire between two vertices at which a tree does more than bend.
func checkFewestBends(t *rapid.T, s *oracle.Scene, tree *rsmt.Tree) {
	hasFreeVia := slices.ContainsFunc(s.Layers, func(l rsmt.Layer) bool { return l.Via == 0 })
	if s.Shapes != nil || hasFreeVia { // the oracle's way could then touch the rest of the tree
		return
	}
	next := make([][]int, len(tree.Vertices))
	for _, e := range tree.Edges {
		next[e[0]], next[e[1]] = append(next[e[0]], e[1]), append(next[e[1]], e[0])
	}
	isBend := func(v int) bool { return len(next[v]) == 2 && !slices.Contains(tree.Terminals, v) }
	for start := range next {
		for _, at := range next[start] {
			wires := 1
			for before := start; isBend(at); wires++ {
				before, at = at, next[at][0]+next[at][1]-before
			}
			if !isBend(start) && start < at && wires > 1 && wires > s.FewestWires(tree.Vertices[start], tree.Vertices[at]) {
				t.Fatalf("%d wires from %v to %v in %+v", wires, tree.Vertices[start], tree.Vertices[at], tree)
			}
		}
	}
}

func TestPlainObstaclesGetTheFewestBends(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		if s.Layers != nil || len(s.Points) < 2 || s.Obstacles == nil {
			return
		}
		s.Scene = rsmt.Scene{}
		if tree, err := rsmt.Solve(context.Background(), s.Points, rsmt.Options{Obstacles: s.Obstacles, Weights: s.Weights}); err == nil {
			checkFewestBends(t, s, tree)
		}
	})
}

func TestScenesAreEnumeratedCheapestFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		last, o := s.Optimum(), optionsOf(s)
		if last == oracle.None {
			return
		}
		var listed []*rsmt.Tree
		for tree, err := range rsmt.Enumerate(context.Background(), s.Points, rsmt.Listing{Delta: 1}, o) {
			if err != nil || tree.Length < last || listed == nil && tree.Length != last {
				t.Fatalf("got %+v, %v after %d", tree, err, last)
			}
			if err := rsmt.Verify(s.Points, tree, o); err != nil {
				t.Fatal(err, tree)
			}
			last, listed = tree.Length, append(listed, tree)
			if len(listed) == 6 {
				break
			}
		}
		if listed == nil {
			t.Fatal("no tree is listed")
		}
	})
}

func TestSceneErrorsNameTheCause(t *testing.T) {
	box := func(x1, y1, x2, y2 int64) rsmt.Box { return rsmt.Box{Lo: rsmt.Point{x1, y1}, Hi: rsmt.Point{x2, y2}} }
	room, points := box(0, 0, 9, 9), []rsmt.Point{{1, 1}, {8, 8}}
	for want, o := range map[string]rsmt.Options{
		"point 2 is inside obstacle 1": {Scene: &rsmt.Scene{Clearance: 1}, Obstacles: []rsmt.Box{box(7, 7, 9, 9)}},
		"point 2 is out of bounds":     {Scene: &rsmt.Scene{Bounds: new(box(0, 0, 5, 9))}},
		"point 2 ":                     {Scene: &rsmt.Scene{Bounds: &room}, Obstacles: []rsmt.Box{box(4, -1, 5, 10)}},
		"no layer leads along x":       {Scene: &rsmt.Scene{Layers: []rsmt.Layer{{At: 1, Weights: []int64{0}}, {At: 8, Weights: []int64{0}}}}},
		"point 2 lies on no layer":     {Scene: &rsmt.Scene{Layers: []rsmt.Layer{{At: 1}, {At: 9}}}},
		`shape 1 ("pad") is cut off`:   {Scene: &rsmt.Scene{Bounds: &room, Shapes: []rsmt.Shape{{Name: "pad", Boxes: []rsmt.Box{box(20, 0, 21, 1)}}}}},
		"factor is not positive":       {Scene: &rsmt.Scene{Regions: []rsmt.Region{{Box: room}}}},
		"2^60":                         {Scene: &rsmt.Scene{Ambient: 1 << 59}},
	} {
		if _, err := rsmt.Solve(context.Background(), points, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
