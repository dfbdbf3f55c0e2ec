package hanan_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 100) }

func TestGridIsTheExplicitOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 1, 8)
		order, edges, terminals := oracle.Grid(points, nil)
		g := hanan.NewGrid(points)
		if g.Order() != order {
			t.Fatalf("order %d, want %d", g.Order(), order)
		}
		var scratch []core.Arc
		arcs, distances := 0, make([]core.Length, order)
		g.Distances(terminals[0], distances)
		for v := range core.Vertex(order) {
			arcs += len(g.Arcs(v, &scratch))
			if p := g.Point(v); g.Vertex(p) != v || distances[v] != p.Distance(points[0]) {
				t.Fatalf("vertex %d is at %v, at distance %d", v, p, distances[v])
			}
		}
		for _, e := range edges {
			if arcs != 2*len(edges) || !slices.Contains(g.Arcs(e.U, &scratch), core.Arc{To: e.V, Cost: e.Cost}) {
				t.Fatalf("%d arcs for %d edges, or %v is missing", arcs, len(edges), e)
			}
		}
	})
}

func TestHugeGridHasNoOrder(t *testing.T) {
	var points []hanan.Point
	for i := range int64(20) {
		points = append(points, slices.Repeat(hanan.Point{i}, 8))
	}
	if g := hanan.NewGrid(points); g.Order() != 0 || len(g.Axis(7)) != 20 {
		t.Errorf("order %d with %d lines, want 0 with 20", g.Order(), len(g.Axis(7)))
	}
}
