package strategy

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/detours"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/dicut"
	"github.com/steiner/steiner/rsmt/internal/graphs/dualascent"
	"github.com/steiner/steiner/rsmt/internal/graphs/fullcomp"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

const testMemory = 1 << 30

var provers = map[string]func() run.Turn[*graphs.Problem]{"directed": dicut.Turns, "full": fullcomp.Turns}

// alone returns a solver that has one method, no reductions and no first tree. It is told of a
// tree just longer than the optimum, so every test that could drop the optimum is at its tightest.
func alone(turns func() run.Turn[*graphs.Problem], optimum core.Length) graphs.Solver {
	return func(r *run.Run, in graphs.Instance) ([]int32, error) {
		r.Found(optimum + 1)
		p := graphs.Open(r, in, nil)
		defer p.Close()
		p.Tidy()
		if len(p.Terminals()) < 2 {
			return nil, run.ErrHeuristic
		}
		stopped := run.TakeTurns(r, p, 1000, turns())
		return p.Tree(), stopped
	}
}

var tiedGraphs = oracle.Shape{Vertices: 22, Edges: 60, Terminals: 8}

func TestEachProverMatchesTheOracleOnGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := tiedGraphs
		shape.LeastCost = core.Length(rapid.IntRange(0, 2).Draw(t, "least cost"))
		order, edges, terminals := oracle.Graph(t, shape)
		want := oracle.OnGraph(order, edges, terminals)
		for name, turns := range provers {
			r := run.New(t.Context(), 1, testMemory)
			chosen, err := alone(turns, want)(&r, graphs.Instance{Order: order, Edges: slices.Clone(edges), Terminals: slices.Clone(terminals)})
			var length core.Length
			for _, e := range chosen {
				length += edges[e].Cost
			}
			if want > 0 && (err != nil || !r.Closed() || r.Best() != want || length != want) {
				t.Fatalf("%s: got %d in edges, bounds of %d and %d, and %v; want %d", name, length, r.Bound(), r.Best(), err, want)
			}
		}
	})
}

func TestAscentKeepsAShortestTree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := tiedGraphs
		shape.LeastCost = 1
		order, edges, terminals := oracle.Graph(t, shape)
		want := oracle.OnGraph(order, edges, terminals)
		r := run.New(t.Context(), 1, testMemory)
		p := graphs.Open(&r, graphs.Instance{Order: order, Edges: edges, Terminals: terminals}, nil)
		p.Tidy()
		dual := dualascent.Ascend(&r, p.Graph(), p.Terminals(), p.CentralTerminal(), nil)
		var kept []core.Edge
		for i, bound := range dual.EdgeBounds() {
			if bound <= want {
				kept = append(kept, p.Edges()[i])
			}
		}
		if got := oracle.OnGraph(p.Graph().Order(), kept, p.Terminals()); dual.Bound > want || got != want {
			t.Fatalf("the bound is %d, and the edges that are left give %d; want %d", dual.Bound, got, want)
		}
	})
}

// drawObstacles returns pins and boxes on a small lattice, with a way between the pins.
func drawObstacles(t *rapid.T) (pins []hanan.Point, boxes []hanan.Box, optimum core.Length) {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
	side := []int64{5, 8, 40}[r.IntN(3)]
	for range 1 + r.IntN(4) {
		lo := hanan.Point{r.Int64N(side), r.Int64N(side)}
		boxes = append(boxes, hanan.Box{Lo: lo, Hi: hanan.Point{lo[0] + 1 + r.Int64N(side/2), lo[1] + 1 + r.Int64N(side/2)}})
	}
	field := detours.NewField(boxes)
	for range 7 {
		p := hanan.Point{r.Int64N(side + side/2), r.Int64N(side + side/2)}
		if field.Blocker(hanan.Box{Lo: p, Hi: p}) < 0 && !slices.ContainsFunc(pins, func(q hanan.Point) bool { return slices.Equal(p, q) }) {
			pins = append(pins, p)
		}
	}
	t.Logf("pins %v, boxes %v", pins, boxes)
	if len(pins) < 2 {
		t.Skip("too few pins")
	}
	if optimum = oracle.OnPoints(pins, boxes...); optimum >= oracle.None {
		t.Skip("a pin is walled off")
	}
	return pins, boxes, optimum
}

func TestEachProverMatchesTheOracleAmongObstacles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pins, boxes, want := drawObstacles(t)
		for name, turns := range provers {
			r, sketch := run.New(t.Context(), 1, testMemory), new(wire.Sketch)
			p, err := detours.NewProblem(&r, pins, boxes, sketch)
			if err == nil {
				err = p.SolveAsGraph(alone(turns, want))
			}
			if err != nil || !r.Closed() || sketch.Length() != want {
				t.Fatalf("%s: got %d, a bound of %d and %v; want %d", name, sketch.Length(), r.Bound(), err, want)
			}
		}
	})
}

func TestPointsAsAGraphMatchTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := oracle.SmallPoints(t, 2, 7)
		r, p := run.New(t.Context(), 1, testMemory), new(points.Problem)
		p.Reset(&r, distinct)
		err := pointsAsGraph(p, hanan.NewGrid(distinct))
		if got, want := wire.LengthOf(distinct, p.Tree), oracle.OnPoints(distinct); err != nil || got != want {
			t.Fatalf("got %d and %v, want %d", got, err, want)
		}
	})
}
