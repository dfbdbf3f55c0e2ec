package kdtree

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 200) }

func TestQueriesMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points, _ := gen.Points(gen.Spec{
			Kind: rapid.SampledFrom([]gen.Kind{gen.Bonn, gen.Clustered, gen.Lattice}).Draw(t, "kind"), Side: 60,
			Dim: rapid.IntRange(1, 5).Draw(t, "dim"), Points: rapid.IntRange(4, 300).Draw(t, "points"), Seed: rapid.Uint64().Draw(t, "seed"),
		})
		r, want := run.New(t.Context(), 1, 0), oracle.SpanningTree(points)
		for _, effort := range []int64{0, 5, 20, Quick, Exact} {
			s := SpanningTree(&r, points, effort)
			if len(s.Edges) != len(points)-1 || !oracle.Joins(len(points), core.Tree{Edges: s.Edges, Length: s.Length}, []core.Vertex{0}) {
				t.Fatalf("%v is no spanning tree of length %d", s.Edges, s.Length)
			}
			if s.Bound > want || effort == Exact && !s.Minimal() {
				t.Fatalf("effort %d: the bounds are %d and %d, and the minimum is %d", effort, s.Bound, s.Length, want)
			}
		}
		neighbours := Neighbours(points, 3, nil)
		for i, p := range points {
			var distances []core.Length
			for _, q := range points {
				distances = append(distances, p.Distance(q))
			}
			slices.Sort(distances)
			for rank, j := range neighbours[3*i:][:3] {
				if int(j) == i || p.Distance(points[j]) != distances[1+rank] {
					t.Fatalf("neighbour %d of point %d is %d", rank, i, j)
				}
			}
		}
	})
}
