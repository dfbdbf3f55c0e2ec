package densedual

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/internal/subset/termset"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 200) }

func solverOn(points []hanan.Point, known core.Length, threads int) *Solver {
	grid := hanan.NewGrid(points)
	var terminals []core.Vertex
	for _, p := range points {
		terminals = append(terminals, grid.Vertex(p))
	}
	return NewSolver(grid, terminals, 0, known, threads)
}

func TestCorruptedFloatsStillGiveAValidBound(t *testing.T) {
	junk := []float32{float32(math.NaN()), float32(math.Inf(1)), float32(math.Inf(-1)), 1e30, -1e30, 50, 0}
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 8)
		optimum, random := oracle.OnPoints(points), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "noise"), 0))
		s := solverOn(points, optimum, 2)
		if _, err := s.Solve(t.Context(), 30); err != nil {
			t.Fatal(err)
		}
		for _, share := range []int{1000, 30, 1} {
			for i := range s.program.mean {
				s.program.mean[i] *= 1.3
				if random.IntN(share) == 0 {
					s.program.mean[i] = junk[random.IntN(len(junk))]
				}
			}
			solution, err := s.Solve(t.Context(), 0)
			if err != nil || solution.Bound() > optimum || solution.Bound() <= 0 || slices.Min(s.last.ascent.Reduced) < 0 {
				t.Fatalf("got %v; want a bound from 1 to %d, and no negative reduced cost", err, optimum)
			}
		}
	})
}

func TestStepsTightenTheBound(t *testing.T) {
	points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: 2, Points: 12, Seed: 3})
	optimum := oracle.OnPoints(points)
	solution, err := solverOn(points, optimum, 1).Solve(t.Context(), 1000)
	if err != nil || solution.Bound() > optimum || solution.Bound() < optimum-optimum/500 {
		t.Errorf("got the bound %d, %v; want it within 0.2%% of %d", solution.Bound(), err, optimum)
	}
}

func TestKernelsAndThreadsGiveTheSameBits(t *testing.T) {
	for _, spec := range []gen.Spec{{Dim: 2, Points: 9}, {Dim: 3, Points: 26}, {Dim: 2, Points: termset.Capacity, Side: 30}} {
		spec.Kind = gen.Bonn
		points, _ := gen.Points(spec)
		var want *program
		simd.Each(func(level simd.Level) {
			s := solverOn(points, 300*core.Length(len(points)), 1+int(level))
			got := s.start(t.Context(), 10)
			s.run(t.Context(), got, 10)
			if want == nil {
				want = got
			}
			if !slices.Equal(got.mean, want.mean) || !slices.Equal(got.flows, want.flows) || !slices.Equal(got.edges, want.edges) || slices.Max(got.flows) == 0 {
				t.Errorf("%+v: %v differs from pure Go, or moved no flow", spec, level)
			}
		})
		if spec.Dim == 3 && len(want.bands) < 2 {
			t.Errorf("%+v has one band, and so tests no threads", spec)
		}
	}
}

// BenchmarkSweep times one step on every edge and vertex of a 3-D grid of 40
// points, on one core. Its bytes are those of the arrays, as for the plain copy.
func TestKernelsPayTheSameTolls(t *testing.T) {
	for _, count := range []int{7, 40, MostLanes} {
		points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: 2, Points: count, Side: 12, Seed: 1})
		grid, sinks := hanan.NewGrid(points), make([]Sink, count)
		for i, p := range points {
			sinks[i] = Sink{Point: p, Rate: float64(i%5) / 10, Allowance: []float64{0, 3, math.Inf(1)}[i%3], Prize: math.Inf(1)}
		}
		tolls := func(u, w core.Vertex) (up, down float64) { return float64(u % 3), []float64{0, 2, math.Inf(1)}[w%3] }
		var want *program
		simd.Each(func(level simd.Level) {
			tolled := NewTolled(grid, grid.Vertex(points[0]), sinks, tolls, 3)
			tolled.Step(t.Context(), 30, 1)
			got := tolled.program
			want = cmp.Or(want, got)
			if !slices.Equal(got.mean, want.mean) || !slices.Equal(got.flows, want.flows) || slices.Max(got.paidTolls()) == 0 {
				t.Errorf("%d sinks: %v differs from pure Go, or paid no toll", count, level)
			}
		})
	}
}

func BenchmarkSweep(b *testing.B) {
	points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: 3, Points: 40, Seed: 1})
	s := solverOn(points, 10_000, 2)
	p := s.start(b.Context(), 40)
	s.run(b.Context(), p, 40)
	arrays := [][]float32{p.potential, p.imbalance, p.mean, p.flows}
	bytes := 4 * int64(3*len(p.mean)+len(p.flows))
	var pureGo float64
	simd.Each(func(level simd.Level) {
		b.Run(fmt.Sprint(level), func(b *testing.B) {
			b.SetBytes(bytes)
			for b.Loop() {
				p.steps = idleEvery*meanEvery - 1 // a step that skips nothing
				p.step(b.Context(), s.sigma(0), 1)
			}
			each := b.Elapsed().Seconds() / float64(b.N)
			if level == simd.PureGo {
				pureGo = each
			}
			b.ReportMetric(pureGo/each, "x-go")
		})
	})
	b.Run("copy", func(b *testing.B) {
		b.SetBytes(bytes)
		to := aligned.Make[float32](len(p.flows))
		for b.Loop() {
			for _, from := range arrays {
				copy(to, from)
			}
		}
	})
}
