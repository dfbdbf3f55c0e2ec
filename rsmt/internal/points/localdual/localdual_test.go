package localdual

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1500) }

// Coarse grids, small regions and damaged floats may all weaken the bound, but never make it wrong.
func TestNoBoundPassesTheOptimum(t *testing.T) {
	tight, coarse := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 6)
		if rapid.Bool().Draw(t, "clustered") {
			points = oracle.Clusters(t, 3, 6)
		}
		optimum := oracle.OnPoints(points)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "choices"), 0))
		r := run.New(t.Context(), 1, 1<<30)
		r.Found(2 * optimum)
		s := NewSolver(&r, points)
		for i := range s.Link {
			s.Link[i] >>= random.IntN(6) / 2
		}
		s.vertices = 1 << random.IntN(9)
		for range 1 + random.IntN(3) {
			s.refine(&r, refinement)
			s.program.stepUntil(&r, 30, 1)
		}
		if !s.isFinest {
			coarse++
		}
		for _, damage := range []float32{1, 1.5, 1e30, float32(math.NaN())} {
			bound, err := newCertificate(s.program).certify(&r)
			if err != nil || bound > optimum {
				t.Fatalf("got %d and %v, but the optimum is %d", bound, err, optimum)
			}
			if bound == optimum {
				tight++
			}
			spoil(s.program.mean, damage, random)
		}
	})
	if tight == 0 || coarse == 0 {
		t.Errorf("%d bounds reached the optimum, and %d grids were coarse", tight, coarse)
	}
}

func spoil(potentials []vector, factor float32, random *rand.Rand) {
	for i := range potentials {
		for lane, a := range potentials[i] {
			if random.IntN(3) == 0 {
				potentials[i][lane] = (a + random.Float32()) * factor
			}
		}
	}
}

func TestBoundIsCloseAndTheSameOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]hanan.Point, 150)
	for i := range points {
		points[i] = hanan.Point{random.Int64N(1e12), random.Int64N(1e12), random.Int64N(1e12)}
	}
	spanning := oracle.SpanningTree(points)
	var bounds []core.Length
	for _, threads := range []int{1, 3} {
		r := run.New(t.Context(), threads, 1<<30)
		r.Found(spanning)
		_ = NewSolver(&r, points).Continue(&r, 200_000_000) // it runs out of work
		bounds = append(bounds, r.Bound())
	}
	// A shortest tree is about 84% of the spanning tree.
	if bounds[0] != bounds[1] || bounds[0] < spanning/10*7 {
		t.Errorf("got the bounds %v under a spanning tree of %d", bounds, spanning)
	}
}

// Grids that only doubled would leave most of the memory unused under some limits.
func TestTheLastGridFillsTheMemory(t *testing.T) {
	points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: 3, Points: 300, Side: 1e9})
	for limit := int64(12 << 20); limit < 30<<20; limit += limit / 4 {
		r := run.New(t.Context(), 1, limit)
		r.Found(oracle.SpanningTree(points))
		s := NewSolver(&r, points)
		for !s.IsFinest() {
			if err := s.Advance(&r); err != nil {
				t.Fatal(err)
			}
		}
		if s.bytes < limit/3 {
			t.Errorf("the last grid takes %d bytes of %d", s.bytes, limit)
		}
	}
}

func TestReducedCostTestKeepsATreeThatIsShorterByOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 5)
		r := run.New(t.Context(), 1, 1<<30)
		r.Found(oracle.OnPoints(points) + 1)
		s := NewSolver(&r, points)
		_ = s.Continue(&r, 1e5) // which says only why it stopped
		if _, err := s.Certify(&r); err != nil {
			t.Fatal(err)
		}
		passes, err := s.ReducedCostTest(&r)
		if err != nil || slices.ContainsFunc(points, func(p hanan.Point) bool { return !passes(p) }) {
			t.Fatalf("a point was ruled out, or: %v", err)
		}
	})
}
