package strategy

import (
	"cmp"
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
	"github.com/steiner/steiner/rsmt/internal/graphs/fullcomp"
	"github.com/steiner/steiner/rsmt/internal/graphs/provertest"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

const testMemory = 1 << 30

var provers = map[string]func() run.Turn[*graphs.Problem]{
	"directed cuts":   func() run.Turn[*graphs.Problem] { return dicut.Turns(branchcut.Tuned) },
	"full components": func() run.Turn[*graphs.Problem] { return fullcomp.Turns(hypermst.Tuned) },
}

// drawObstacles returns pins and boxes on a small lattice, with a way between the pins.
func drawObstacles(t *rapid.T) (pins []hanan.Point, boxes []hanan.Box, optimum core.Length) {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
	side := []int64{5, 8, 40}[r.IntN(3)]
	for range 1 + r.IntN(4) {
		lo := hanan.Point{r.Int64N(side), r.Int64N(side)}
		boxes = append(boxes, hanan.Box{Lo: lo, Hi: hanan.Point{lo[0] + 1 + r.Int64N(side/2), lo[1] + 1 + r.Int64N(side/2)}})
	}
	field := scene.New(boxes)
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
	optimum = oracle.OnPoints(pins, boxes...)
	if optimum >= oracle.None {
		t.Skip("a pin is walled off")
	}
	return pins, boxes, optimum
}

func TestEachProverMatchesTheOracleAmongObstacles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pins, boxes, want := drawObstacles(t)
		for name, turns := range provers {
			r, sketch := run.New(t.Context(), 1, testMemory), new(wire.Sketch)
			p, err := detours.NewProblem(&r, pins, scene.New(boxes), sketch)
			if err == nil {
				err = p.SolveAsGraph(provertest.Alone(turns(), want))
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

func TestLazyObstaclesMatchTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pins, boxes, want := drawObstacles(t)
		// Far specks make the whole grid so large that every round is worth trying.
		for at := int64(1000); at < 1100; at += 2 {
			boxes = append(boxes, hanan.Box{Lo: hanan.Point{at, at}, Hi: hanan.Point{at + 1, at + 1}})
		}
		r, sketch := run.New(t.Context(), 1, testMemory), new(wire.Sketch)
		p, err := detours.NewProblem(&r, pins, scene.New(boxes), sketch)
		if err == nil {
			err = cmp.Or(detour(p), shortestDetour(p), lazyObstacles(p))
		}
		if err != nil || r.Bound() != want || sketch.Length() != want {
			t.Fatalf("got %d, a bound of %d and %v; want %d", sketch.Length(), r.Bound(), err, want)
		}
	})
}

func TestProjectionBoundsTheOracleAndMeetsItIfFlat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := oracle.Clusters(t, 2, 6)
		dim, want := rapid.IntRange(1, len(distinct[0])).Draw(t, "axes kept"), oracle.OnPoints(distinct)
		r, p := run.New(t.Context(), 1, testMemory), new(points.Problem)
		p.Reset(&r, distinct)
		err := solveProjected(p, dim, run.Unlimited)
		isFlat := points.Project(distinct, dim).Thickness == 0
		if err != nil || r.Fault() != nil || r.Bound() > want || p.Length < want || isFlat && !r.Closed() {
			t.Fatalf("got %d to %d and %v, want %d", r.Bound(), p.Length, err, want)
		}
	})
}
