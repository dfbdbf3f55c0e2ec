package rsmt_test

import (
	"strings"
	"testing"

	"github.com/steiner/steiner/rsmt"
)

func TestVerifySaysWhatIsWrong(t *testing.T) {
	points := []rsmt.Point{{0, 0}, {10, 0}, {5, 10}}
	extend := func(t *rsmt.Tree, from int, path ...rsmt.Point) {
		for _, p := range path {
			t.Vertices, t.Edges, from = append(t.Vertices, p), append(t.Edges, [2]int{from, len(t.Vertices)}), len(t.Vertices)
		}
	}
	reroute := func(path ...rsmt.Point) func(*rsmt.Tree, *rsmt.Options) {
		return func(t *rsmt.Tree, _ *rsmt.Options) {
			t.Vertices, t.Edges = t.Vertices[:3], [][2]int{{0, 1}}
			extend(t, 0, path...)
			t.Edges = append(t.Edges, [2]int{len(t.Vertices) - 1, 2})
		}
	}
	for want, damage := range map[string]func(*rsmt.Tree, *rsmt.Options){
		"":                      func(*rsmt.Tree, *rsmt.Options) {},
		"wrong length":          func(t *rsmt.Tree, _ *rsmt.Options) { t.Length-- },
		"wrong length: it":      func(_ *rsmt.Tree, o *rsmt.Options) { o.Weights = []int64{1, 2} },
		"wrong lower":           func(t *rsmt.Tree, _ *rsmt.Options) { t.LowerBound++ },
		"wrong status":          func(t *rsmt.Tree, _ *rsmt.Options) { t.LowerBound-- },
		"wrong dimension":       func(t *rsmt.Tree, _ *rsmt.Options) { t.Vertices[3] = rsmt.Point{5} },
		"missing terminal":      func(t *rsmt.Tree, _ *rsmt.Options) { t.Terminals[2] = 3 },
		"missing terminal: the": func(t *rsmt.Tree, _ *rsmt.Options) { t.Terminals = t.Terminals[1:] },
		"unknown vertex":        func(t *rsmt.Tree, _ *rsmt.Options) { t.Edges[0][1] = 4 },
		"empty edge":            func(t *rsmt.Tree, _ *rsmt.Options) { extend(t, 0, rsmt.Point{0, 0}) },
		"slanted edge":          func(t *rsmt.Tree, _ *rsmt.Options) { t.Edges[2] = [2]int{0, 2} },
		"cycle":                 func(t *rsmt.Tree, _ *rsmt.Options) { t.Edges = append(t.Edges, [2]int{0, 1}) },
		"not connected":         func(t *rsmt.Tree, _ *rsmt.Options) { t.Edges = t.Edges[1:] },
		"needless vertex":       func(t *rsmt.Tree, _ *rsmt.Options) { extend(t, 0, rsmt.Point{0, 3}) },
		"overlap":               reroute(rsmt.Point{5, 0}),
		"crossing":              reroute(rsmt.Point{0, -1}, rsmt.Point{5, -1}),
		"blocked edge": func(_ *rsmt.Tree, o *rsmt.Options) {
			o.Obstacles = []rsmt.Box{{Lo: rsmt.Point{4, 2}, Hi: rsmt.Point{6, 3}}}
		},
	} {
		tree, o := solve(t, points, rsmt.Options{}), rsmt.Options{}
		damage(tree, &o)
		if err := rsmt.Verify(points, tree, o); (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestVerifyFindsACrossingInALargeTree(t *testing.T) {
	var points []rsmt.Point
	tree := new(rsmt.Tree)
	for i := range 200 {
		points, tree.Terminals, tree.Edges = append(points, rsmt.Point{2 * int64(i), 0}), append(tree.Terminals, i), append(tree.Edges, [2]int{i, i + 1})
	}
	points = append(points, rsmt.Point{398, 1}, rsmt.Point{101, 1}, rsmt.Point{101, -1})
	tree.Vertices, tree.Terminals, tree.Edges = points, append(tree.Terminals, 200, 201, 202), append(tree.Edges, [2]int{200, 201}, [2]int{201, 202})
	if err := rsmt.Verify(points, tree, rsmt.Options{}); err == nil || !strings.HasPrefix(err.Error(), "crossing: edges [50 51] and [201 202]") {
		t.Errorf("got %v", err)
	}
}

func TestVerifyGraphSaysWhatIsWrong(t *testing.T) {
	g := rsmt.Graph{Edges: []rsmt.Edge{{U: 1, V: 2, Cost: 9}, {U: 2, V: 1, Cost: 1}, {U: 2, V: 3, Cost: 1}, {U: 1, V: 3, Cost: 5}, {U: 4, V: 5}}, Terminals: []int{1, 3}}
	for want, edges := range map[string][][2]int{
		"": {{1, 2}, {3, 2}}, "wrong length": {{1, 3}}, "missing terminal": {{1, 2}}, "cycle": {{1, 2}, {2, 3}, {1, 3}},
		"unknown edge": {{1, 4}}, "unknown edge:": {{1, 77}}, "not connected": {{1, 2}, {2, 3}, {4, 5}},
	} {
		if err := rsmt.VerifyGraph(g, &rsmt.Tree{Edges: edges, Length: 2, LowerBound: 2}); (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
