package core_test

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 300) }

var bounds = []core.Bound{
	core.NoBound, core.OneTree, core.TSP, core.Terminals1, core.Terminals2, core.Terminals3,
	core.OneTree | core.Terminals2, core.OneTree | core.TSP | core.Terminals3,
}

func TestEveryVariantMatchesDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 20, Edges: 45, Terminals: 8, LeastCost: 1})
		want, root := oracle.OnGraph(order, edges, terminals), rapid.IntRange(0, len(terminals)-1).Draw(t, "root")
		for _, bound := range bounds {
			for prune := range core.PruneBySet + 1 {
				got, err := core.Solve(t.Context(), core.NewGraph(order, edges), terminals, core.Options{Bound: bound, Prune: prune, Root: root})
				if err != nil || got.Tree.Length != want || got.LowerBound != want || !oracle.Joins(order, got.Tree, terminals) {
					t.Fatalf("bound %b, prune %d: got %+v, %v; want length %d", bound, prune, got, err, want)
				}
			}
		}
	})
}

func TestImplicitGridMatchesDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 8)
		order, edges, terminals := oracle.Grid(points, nil)
		got, err := core.Solve(t.Context(), hanan.NewGrid(points), terminals, core.Options{})
		if want := oracle.OnGraph(order, edges, terminals); err != nil || got.Tree.Length != want || !oracle.Joins(order, got.Tree, terminals) {
			t.Fatalf("got %+v, %v; want length %d", got.Tree, err, want)
		}
	})
}

// The paper's definition: L(root, {root}) = 0, and L(v, I) ≤ L(w, J) + smt((I \ J) ∪ {v, w}) for {root} ⊆ J ⊆ I.
func TestBoundsAreValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 8, Edges: 14, Terminals: 5, LeastCost: 1})
		all := 1<<len(terminals) - 1
		for _, bound := range bounds {
			future, err := core.Futures(core.NewGraph(order, edges), terminals, core.Options{Bound: bound})
			if err != nil || future(terminals[0], 1) != 0 {
				t.Fatalf("bound %b is not 0 at the root: %v", bound, err)
			}
			for w := range core.Vertex(order) {
				smt := oracle.Table(order, edges, append(terminals[:len(terminals):len(terminals)], w))
				for pair := range 1 << (2 * len(terminals)) {
					i, j := pair&all, pair>>len(terminals)
					for v := core.Vertex(0); int(v) < order && j&1 == 1 && j&^i == 0; v++ {
						if future(v, i) > future(w, j)+2*smt[i&^j|(all+1)][v] {
							t.Fatalf("bound %b: L(%d, %b) = %d/2, but L(%d, %b) = %d/2", bound, v, i, future(v, i), w, j, future(w, j))
						}
					}
				}
			}
		}
	})
}

func TestTerminalBoundsMatchTheirDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, edges, terminals := oracle.Graph(t, oracle.Shape{Vertices: 10, Edges: 18, Terminals: 6, LeastCost: 1})
		smt, v := oracle.Table(order, edges, terminals), core.Vertex(order-1)
		for j := 1; j <= 3; j++ {
			var want core.Length
			for set := 1; set < len(smt); set += 2 {
				if size := bits.OnesCount(uint(set)); size <= j {
					want = max(want, smt[set][v])
				} else if size == j+1 {
					want = max(want, smt[set][terminals[0]])
				}
			}
			future, _ := core.Futures(core.NewGraph(order, edges), terminals, core.Options{Bound: core.Terminals1 << (j - 1)})
			if got := future(v, len(smt)-1); got != 2*want {
				t.Fatalf("j = %d: got %d/2, want %d", j, got, want)
			}
		}
	})
}

func TestLimitsLeaveAHeuristicTree(t *testing.T) {
	var points []hanan.Point
	var terminals []core.Vertex
	for i := range int64(22) {
		points = append(points, hanan.Point{i, i * 7 % 23, i * i % 19})
	}
	grid := hanan.NewGrid(points)
	for _, p := range points {
		terminals = append(terminals, grid.Vertex(p))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, o := range map[error]core.Options{core.ErrMemory: {Memory: 2 << 20}, context.Canceled: {Progress: func(_, _ core.Length) { cancel() }}} {
		run := ctx
		if o.Progress == nil {
			run = t.Context()
		}
		got, err := core.Solve(run, grid, terminals, o)
		if !errors.Is(err, want) || !oracle.Joins(grid.Order(), got.Tree, terminals) || got.LowerBound <= 0 || got.LowerBound >= got.Tree.Length {
			t.Errorf("got length %d, bound %d and %v; want a tree, a lower bound and %v", got.Tree.Length, got.LowerBound, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	apart := core.NewGraph(3, []core.Edge{{U: 0, V: 1, Cost: 1}})
	long := core.NewGraph(3, []core.Edge{{U: 0, V: 1, Cost: core.MaxLength}, {U: 1, V: 2, Cost: core.MaxLength}})
	for want, g := range map[error]core.Graph{core.ErrDisconnected: apart, core.ErrTooLong: long} {
		if _, err := core.Solve(t.Context(), g, []core.Vertex{0, 2}, core.Options{}); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

// uphill is a grid whose edges along the first axis cost three times as much.
type uphill struct{ *hanan.Grid }

func (u uphill) Arcs(v core.Vertex, scratch *[]core.Arc) []core.Arc {
	arcs := slices.Clone(u.Grid.Arcs(v, scratch))
	for i, arc := range arcs {
		if u.Point(arc.To)[0] != u.Point(v)[0] {
			arcs[i].Cost *= 3
		}
	}
	return arcs
}

func TestEmbeddedGridWithRepeatedTerminalsGoesByItsOwnArcs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 2, 5)
		g := uphill{hanan.NewGrid(points)}
		var terminals []core.Vertex
		var stretched []hanan.Point
		for _, p := range points {
			terminals = append(terminals, g.Vertex(p), g.Vertex(points[0]))
			stretched = append(stretched, append(hanan.Point{3 * p[0]}, p[1:]...))
		}
		got, err := core.Solve(t.Context(), g, terminals, core.Options{})
		if want := oracle.OnPoints(stretched); err != nil || got.Tree.Length != want {
			t.Fatalf("got %d and %v, want %d", got.Tree.Length, err, want)
		}
	})
}
