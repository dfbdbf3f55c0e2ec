package points

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/wire"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 400) }

func TestPeelingKeepsTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 4, 8)
		peeled, taken := new(peeler).peel(points)
		if got, want := oracle.OnPoints(peeled)+taken, oracle.OnPoints(points); got != want {
			t.Fatalf("%v and %d make %d, want %d", peeled, taken, got, want)
		}
	})
}

// poorStart returns a solver whose best tree takes the points in order.
func poorStart(t *rapid.T, points []hanan.Point) *Solver {
	s := &Solver{Run: &run.Run{Context: t.Context(), Threads: 1, Memory: 1 << 30}, points: points}
	var path []core.Edge
	terminals := []core.Vertex{0}
	for v := range core.Vertex(len(points) - 1) {
		path, terminals = append(path, core.Edge{U: v, V: v + 1}), append(terminals, v+1)
	}
	topology := wire.TopologyOf(core.NewGraph(len(points), path), terminals)
	s.record(topology, lengthOf(points, topology))
	return s
}

func lengthOf(points []hanan.Point, topology [][2]int32) core.Length {
	var sketch wire.Sketch
	sketch.Embed(points, topology)
	return sketch.Length()
}

// unaided is the box engine with no heuristic to find the tree for it.
type unaided struct{ *prover }

func (unaided) Improve(int64) {}

// Small sets would never get as far as these routes.
func TestForcedRoutesMatchDreyfusWagner(t *testing.T) {
	routes := map[string]func(*Solver) error{
		"rounds of steps": func(s *Solver) error {
			p := &prover{Solver: s}
			p.startDual(hanan.NewGrid(s.points), 0)
			return s.Rounds(unaided{p}, 3, 0)
		},
		"graph": (*Solver).solveAsGraph,
	}
	for name, route := range routes {
		t.Run(name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				points := oracle.Points(t, 4, 9)
				s, want := poorStart(t, points), oracle.OnPoints(points)
				if err := route(s); err != nil || s.Length != want || s.Bound != want || lengthOf(points, s.best) != want {
					t.Fatalf("got length %d and bound %d, %v; want %d", s.Length, s.Bound, err, want)
				}
			})
		})
	}
}

func TestCoarseBoundsHold(t *testing.T) {
	positive := 0
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 4, 9)
		s := poorStart(t, points)
		s.boundOnLines(rapid.IntRange(2, 4).Draw(t, "lines"))
		if want := oracle.OnPoints(points); s.Bound > want {
			t.Fatalf("bound %d, but the optimum is %d", s.Bound, want)
		}
		positive += int(min(s.Bound, 1))
	})
	if positive == 0 {
		t.Error("no bound was above zero")
	}
}
