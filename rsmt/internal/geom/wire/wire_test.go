package wire_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

func TestUntangleMakesAValidTreeOfAnyRoute(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 14)
		var s wire.Sketch
		s.Reset(points)
		tree := &rsmt.Tree{Terminals: []int{0}, Stopped: rsmt.HeuristicOnly}
		for v := 1; v < len(points); v++ {
			s.Edges, tree.Terminals = append(s.Edges, [2]int32{int32(v), rapid.Int32Range(0, int32(v-1)).Draw(t, "parent")}), append(tree.Terminals, v)
		}
		before := s.Length()
		s.Bend()
		r := run.New(t.Context(), 1, 0)
		s.Untangle(&r)
		for v := range int32(s.Order()) {
			tree.Vertices = append(tree.Vertices, s.Point(v))
		}
		for _, e := range s.Edges {
			tree.Edges = append(tree.Edges, [2]int{int(e[0]), int(e[1])})
		}
		tree.Length = s.Length()
		if err := rsmt.Verify(points, tree, rsmt.Options{}); err != nil || tree.Length > before {
			t.Fatalf("from length %d to %d: %v", before, tree.Length, err)
		}
	})
}
