package points

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 400) }

func TestPeelingKeepsTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 4, 8)
		peeled, taken := new(Peeler).Peel(points)
		if got, want := oracle.OnPoints(peeled)+taken, oracle.OnPoints(points); got != want {
			t.Fatalf("%v and %d make %d, want %d", peeled, taken, got, want)
		}
	})
}

// poorStart returns a solver whose best tree takes the points in order.
func poorStart(t *rapid.T, points []hanan.Point) *Problem {
	r, s := run.New(t.Context(), 1, 1<<30), new(Problem)
	s.Reset(&r, points)
	var path []core.Edge
	terminals := []core.Vertex{0}
	for v := range core.Vertex(len(points) - 1) {
		path, terminals = append(path, core.Edge{U: v, V: v + 1}), append(terminals, v+1)
	}
	tree := wire.TopologyOf(core.NewGraph(len(points), path), terminals)
	s.Offer(tree, wire.LengthOf(points, tree))
	return s
}

// Small sets would never get as far as a dual solution. Here it comes from grids of all sizes, the coarsest
// too, and no heuristic finds the tree for the search.
func TestSearchUnderADualMatchesDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 4, 9)
		p, want := poorStart(t, points), oracle.OnPoints(points)
		b := prover{problem: p, hasTies: rapid.Bool().Draw(t, "one way")}
		for range rapid.IntRange(1, 4).Draw(t, "grids") {
			if _, err := b.tighten(0); err != nil {
				t.Fatal(err)
			}
		}
		// The rules are at their tightest when the limit is the optimum.
		limit := want + rapid.SampledFrom([]core.Length{0, 0, 0, 1, want / 20}).Draw(t, "spare")
		err := b.search(min(limit, p.Length), run.Unlimited)
		if err != nil || !p.Run.Closed() || p.Length != want || wire.LengthOf(points, p.Tree) != want {
			t.Fatalf("got length %d and bound %d, %v; want %d", p.Length, p.Run.Bound(), err, want)
		}
	})
}

// The spanning tree of a cross is as long, against its shortest tree, as any can be.
func TestShareOfTheSpanningTreeHoldsOnCrosses(t *testing.T) {
	const arm = 600
	for dim := 2; dim <= hanan.MaxDim; dim++ {
		var tips []hanan.Point
		for tip := range 2 * dim {
			tips = append(tips, make(hanan.Point, dim))
			tips[tip][tip/2] = int64(tip%2*2-1) * arm
		}
		r, p := run.New(t.Context(), 1, 1<<30), new(Problem)
		p.Reset(&r, tips)
		p.ProveShareOfSpanningTree(oracle.SpanningTree(tips))
		if cross := core.Length(2 * dim * arm); r.Bound() > cross || r.Bound() < cross-arm {
			t.Errorf("%d-D: the bound is %d, for a cross of %d", dim, r.Bound(), cross)
		}
	}
}
