package rsmt_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

// graphOf names the vertices with gaps, and some below zero.
func graphOf(order int, edges []core.Edge, terminals []core.Vertex) (g rsmt.Graph) {
	name := func(v core.Vertex) int { return int(v)*(1+order%2*99) - order%3 }
	for _, e := range edges {
		g.Edges = append(g.Edges, rsmt.Edge{U: name(e.U), V: name(e.V), Cost: e.Cost})
	}
	for _, v := range terminals {
		g.Terminals = append(g.Terminals, name(v))
	}
	return g
}

func solveGraph(t tester, g rsmt.Graph, o rsmt.Options) *rsmt.Tree {
	t.Helper()
	tree, err := rsmt.SolveGraph(t.Context(), g, o)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	return tree
}

func TestGraphsMatchDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		least := core.Length(rapid.IntRange(0, 3).Draw(t, "least cost"))
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 60, Edges: 200, Terminals: 9, LeastCost: least})
		// A loop, a parallel edge, a part without terminals and a repeated terminal.
		edges = append(edges, core.Edge{U: 1, V: 1}, core.Edge{U: edges[2].V, V: edges[2].U, Cost: 2}, core.Edge{U: core.Vertex(order), V: core.Vertex(order + 1), Cost: 1})
		want := oracle.OnGraph(order+2, edges, terminals)
		for _, o := range []rsmt.Options{{}, {Engine: rsmt.GridEngine}, {Root: 1, Bound: core.TSP}, {Engine: rsmt.HeuristicEngine}} {
			checkAgainst(t, want, solveGraph(t, graphOf(order+2, edges, append(terminals, terminals[0])), o), o)
		}
	})
}

func TestManyTerminals(t *testing.T) {
	// Groups of three, each pair of which is dearer to join directly than all through their hub.
	var g rsmt.Graph
	for hub := 0; hub < 4*64; hub += 4 {
		for i := 1; i <= 3; i++ {
			g.Terminals = append(g.Terminals, hub+i)
			g.Edges = append(g.Edges, rsmt.Edge{U: hub, V: hub + i, Cost: 3}, rsmt.Edge{U: hub + i, V: hub + i%3 + 1, Cost: 5}, rsmt.Edge{U: hub + i, V: (hub+4)%(4*64) + i, Cost: 6})
		}
	}
	checkAgainst(t, 64*9+63*6, solveGraph(t, g, rsmt.Options{}), rsmt.Options{})
}

func TestDisconnectedTerminalsAreNamed(t *testing.T) {
	_, err := rsmt.SolveGraph(t.Context(), rsmt.Graph{Edges: []rsmt.Edge{{U: 1, V: 2}, {U: 3, V: 4}}, Terminals: []int{1, 4, 2, 9}}, rsmt.Options{})
	if apart := new(rsmt.DisconnectedError); !errors.As(err, &apart) || apart.From != 1 || !slices.Equal(apart.Apart, []int{4, 9}) {
		t.Errorf("got %v", err)
	}
}

func drawBoxes(t *rapid.T, dim int) (boxes []rsmt.Box) {
	for range rapid.IntRange(1, 12/dim).Draw(t, "boxes") {
		b := rsmt.Box{Lo: rapid.SliceOfN(rapid.Int64Range(-1, 5), dim, dim).Draw(t, "corner")}
		for _, lo := range b.Lo {
			b.Hi = append(b.Hi, lo+5-rapid.Int64Range(0, 5).Draw(t, "side"))
		}
		boxes = append(boxes, b)
	}
	return boxes
}

func TestObstaclesMatchDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dim := rapid.IntRange(2, 3).Draw(t, "dim")
		boxes, weights := drawBoxes(t, dim), []int64{2, 1, 3}[:dim]
		points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: dim, Points: 7, Side: 10, Seed: rapid.Uint64().Draw(t, "seed")})
		weigh := func(points ...rsmt.Point) []rsmt.Point {
			return transform(points, func(p rsmt.Point, axis int) int64 { return p[axis] * weights[axis] })
		}
		var weighed []rsmt.Box
		for _, b := range boxes {
			weighed = append(weighed, rsmt.Box{Lo: weigh(b.Lo)[0], Hi: weigh(b.Hi)[0]})
		}
		// Points that no wire reaches must be named; they are then left out.
		for blocked := new(rsmt.BlockedError); len(points) > 1; points = slices.Delete(points, blocked.Point, blocked.Point+1) {
			want := oracle.OnPoints(weigh(points...), weighed...)
			if _, err := rsmt.Solve(t.Context(), points, rsmt.Options{Obstacles: boxes}); errors.As(err, &blocked) {
				if blocked.Obstacle < 0 && want != oracle.None {
					t.Fatalf("%v, but there is a tree", err)
				}
				continue
			}
			for _, o := range []rsmt.Options{{}, {Engine: rsmt.GridEngine}, {Engine: rsmt.HeuristicEngine}, {Engine: rsmt.HeuristicEngine, MemoryLimit: 1}} {
				o.Weights, o.Obstacles = weights, boxes
				checkAgainst(t, want, solve(t, points, o), o)
			}
			return
		}
	})
}

func TestWalledInPointIsNamed(t *testing.T) {
	walls := []rsmt.Box{
		{Lo: rsmt.Point{-3, -3}, Hi: rsmt.Point{3, -1}}, {Lo: rsmt.Point{-3, 1}, Hi: rsmt.Point{3, 3}},
		{Lo: rsmt.Point{-4, -3}, Hi: rsmt.Point{-2, 3}}, {Lo: rsmt.Point{2, -3}, Hi: rsmt.Point{4, 3}},
	}
	for at := range 4 {
		points := slices.Insert([]rsmt.Point{{9, 0}, {-9, 1}, {1, 50}}, at, rsmt.Point{0, 0})
		_, err := rsmt.Solve(t.Context(), points, rsmt.Options{Obstacles: walls})
		if blocked := new(rsmt.BlockedError); !errors.As(err, &blocked) || *blocked != (rsmt.BlockedError{Point: at, Obstacle: -1}) {
			t.Errorf("point %d is walled in, but got %v", at+1, err)
		}
	}
}

func TestEnumerateOnPoints(t *testing.T) {
	square := []rsmt.Point{{0, 0}, {2, 0}, {0, 2}, {2, 2}}
	tee := []rsmt.Point{{0, 0}, {1, 1}, {2, 2}}
	for _, c := range []struct {
		points []rsmt.Point
		l      rsmt.Listing
		want   int
	}{{square, rsmt.Listing{}, 4}, {tee, rsmt.Listing{}, 4}, {tee, rsmt.Listing{Structures: true}, 1}, {tee[:1], rsmt.Listing{}, 1}} {
		count := 0
		for tree, err := range rsmt.Enumerate(t.Context(), c.points, c.l, rsmt.Options{}) {
			count++
			if err != nil || rsmt.Verify(c.points, tree, rsmt.Options{}) != nil || !tree.Optimal() {
				t.Fatalf("%v: got %+v, %v", c.points, tree, err)
			}
		}
		if count != c.want {
			t.Errorf("%v, %+v: %d trees, want %d", c.points, c.l, count, c.want)
		}
	}
}
