package hwang

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1500) }

// draw returns up to so many distinct points: on lattices, on lines, weighted, or with coordinates up to 10^15.
func draw(t *rapid.T, most int) (distinct []hanan.Point) {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
	side := []int64{3, 4, 5, 6, 8, 12, 20, 1000}[r.IntN(8)]
	shapes := []func(x, y int64) hanan.Point{
		func(x, y int64) hanan.Point { return hanan.Point{x, y} },
		func(x, y int64) hanan.Point { return hanan.Point{x, y} },
		func(x, y int64) hanan.Point { return hanan.Point{x + y, side + x - y} },
		func(x, y int64) hanan.Point { return hanan.Point{x, y % 3 * 2} },
		func(x, y int64) hanan.Point { return hanan.Point{x + y%2*3, x} },
		func(x, y int64) hanan.Point { return hanan.Point{x * x, y + x%2*side} },
	}
	shape, weights, nudge := shapes[r.IntN(len(shapes))], [2]int64{1, 1}, int64(1)
	switch r.IntN(6) {
	case 0:
		weights = [2]int64{1 + r.Int64N(3), 1 + r.Int64N(3)}
	case 1:
		weights, nudge = [2]int64{1e15 / (side * side), 1e15 / (side * side)}, 3
	}
	for count := 3 + r.IntN(most-2); count > 0 || len(distinct) < 2; count-- {
		p := shape(r.Int64N(side), r.Int64N(side))
		p = hanan.Point{p[0]*weights[0] + r.Int64N(nudge), p[1]*weights[1] + r.Int64N(nudge)}
		if !slices.ContainsFunc(distinct, func(q hanan.Point) bool { return slices.Equal(p, q) }) {
			distinct = append(distinct, p)
		}
	}
	t.Logf("points %v", distinct)
	return distinct
}

// solve returns the length that some methods prove.
func solve(t *rapid.T, distinct []hanan.Point, route ...run.Method[*points.Problem]) core.Length {
	r, p := run.New(t.Context(), 1, 1<<30), new(points.Problem)
	p.Reset(&r, distinct)
	if err := run.Follow(&r, p, route); err != nil || wire.LengthOf(distinct, p.Tree) != r.Best() {
		t.Fatalf("got %v, with a tree of %d and the bound %d", err, r.Best(), r.Bound())
	}
	return r.Best()
}

// under returns the method with some settings, for any number of points.
func under(s hypermst.Settings) run.Method[*points.Problem] {
	return func(p *points.Problem) error { return prove(p, run.Unlimited, s) }
}

func TestComponentsMatchDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := draw(t, 8)
		if got, want := solve(t, distinct, under(hypermst.Tuned)), oracle.OnPoints(distinct); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

func TestComponentsMatchTheBoxEngine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		distinct := draw(t, 22)
		want := solve(t, distinct, points.FirstTree, points.ExhaustBoxes)
		for _, settings := range append(hypermst.Forced[:], hypermst.Tuned) {
			if got := solve(t, distinct, under(settings)); got != want {
				t.Fatalf("%+v: got %d, want %d", settings, got, want)
			}
		}
	})
}

// BenchmarkComponents times generation alone. Ten times the points should cost little more than ten times as much.
func BenchmarkComponents(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		random := rand.New(rand.NewPCG(1, 1))
		distinct := make([]hanan.Point, count)
		for i := range distinct {
			distinct[i] = hanan.Point{random.Int64N(1e9), random.Int64N(1e9)}
		}
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				r := run.New(b.Context(), runtime.GOMAXPROCS(0), 1<<32)
				if _, _, err := list(&points.Problem{Run: &r, Points: distinct}, run.Unlimited); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
