package boxsearch_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/internal/subset/boxsearch"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

// chain is a poor guide: it takes the points in order.
func chain(k int) topology.Topology {
	merges := topology.Topology{{0, 1}}
	for i := 2; i < k; i++ {
		merges = append(merges, [2]int32{int32(k + i - 2), int32(i)})
	}
	return merges
}

// lengthOf prices a topology one axis at a time.
func lengthOf(points []hanan.Point, merges topology.Topology) (length core.Length) {
	for axis := range points[0] {
		var spans [][2]int64
		for _, p := range points {
			spans = append(spans, [2]int64{p[axis], p[axis]})
		}
		for _, m := range merges {
			lo, hi := max(spans[m[0]][0], spans[m[1]][0]), min(spans[m[0]][1], spans[m[1]][1])
			spans, length = append(spans, [2]int64{min(lo, hi), max(lo, hi)}), length+core.Length(max(lo-hi, 0))
		}
	}
	return length
}

// newDual returns a function that takes more steps each time, and gives the solution so far.
func newDual(t rapid.TB, points []hanan.Point, root int, known core.Length, threads int) func(steps int) *potential.Field {
	grid := hanan.NewGrid(points)
	var terminals []core.Vertex
	for _, p := range points {
		terminals = append(terminals, grid.Vertex(p))
	}
	solver := densedual.NewSolver(grid, terminals, root, known, threads)
	return func(steps int) *potential.Field {
		table, err := solver.Solve(context.Background(), steps)
		if err != nil {
			t.Fatal(err)
		}
		return potential.FieldOf(table, grid)
	}
}

// The search gets no tree to return, and must find one with no room to spare. A
// shortest tree as the guide makes every rule as sharp as it can be.
func TestSearchMatchesDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 3, 10)
		want, guide := oracle.OnPoints(points), chain(len(points))
		dualAfter := newDual(t, points, rapid.IntRange(0, len(points)-1).Draw(t, "root"), want+1, 1)
		// The dual solutions: none, with a poor guide and then a good one; dual ascent; a few steps; more steps.
		for _, steps := range []int{-1, -1, 0, 6, 60} {
			p := boxsearch.Problem{Points: points, Guide: guide, IsOneWay: rapid.Bool().Draw(t, "one way")}
			if steps >= 0 {
				p.Dual = dualAfter(steps)
				if p.Dual.Bound() > want {
					t.Fatalf("%d steps: the bound %d passes the optimum %d", steps, p.Dual.Bound(), want)
				}
			}
			for p.Limit = want - 1; p.Limit <= want+1; p.Limit++ {
				got, err := boxsearch.Search(t.Context(), p, core.Budget{})
				if found := got.Topology != nil; err != nil || found != (p.Limit >= want) {
					t.Fatalf("%d steps, limit %d, optimum %d: got %+v, %v", steps, p.Limit, want, got, err)
				} else if found && (got.Length != want || lengthOf(points, got.Topology) != want) {
					t.Fatalf("%d steps: got %+v, want length %d", steps, got, want)
				} else if found {
					guide = got.Topology
				}
			}
		}
	})
}

// With no potentials, an excess is a cost. Each pair has nearly a third of it, so only the node between them will do.
func TestThreeBranchesMeetThoughAnyTwoHaveOverHalfTheGap(t *testing.T) {
	points := []hanan.Point{{0, -10}, {0, -50}, {0, 10}, {0, 50}, {10, 0}, {50, 0}}
	grid, want := hanan.NewGrid(points), oracle.OnPoints(points)
	zeros := make([]potential.Fixed, grid.Order()*potential.Stride(len(points)))
	dual := potential.FieldOf(potential.NewTable(0, make([]core.Vertex, len(points)), 0, zeros), grid)
	got, err := boxsearch.Search(t.Context(), boxsearch.Problem{Points: points, Guide: chain(len(points)), Limit: want, Dual: dual}, core.Budget{})
	if err != nil || got.Length != want {
		t.Errorf("got %+v, %v; want length %d", got, err, want)
	}
}

func TestResultDependsOnNeitherThreadsNorKernels(t *testing.T) {
	for _, spec := range []gen.Spec{{Kind: gen.Lattice, Dim: 3, Points: 16}, {Kind: gen.Bonn, Dim: 3, Points: 18, Side: 40}} {
		points, _ := gen.Points(spec)
		p := boxsearch.Problem{Points: points, Guide: chain(len(points))}
		p.Limit = lengthOf(points, p.Guide)
		var first []boxsearch.Result
		simd.Each(func(level simd.Level) {
			threads := 1 + 2*int(level)
			plain, err := boxsearch.Search(t.Context(), p, core.Budget{Threads: threads})
			guided := boxsearch.Problem{Points: points, Guide: plain.Topology, Limit: plain.Length + 1}
			guided.Dual = newDual(t, points, 0, guided.Limit, threads)(20)
			second, errSecond := boxsearch.Search(t.Context(), guided, core.Budget{Threads: threads + 1})
			plain.Bytes, second.Bytes = 0, 0 // which do depend on the threads
			if first == nil {
				first = []boxsearch.Result{plain, second}
			}
			if err != nil || errSecond != nil || plain.Length != second.Length || !reflect.DeepEqual(first, []boxsearch.Result{plain, second}) {
				t.Errorf("%v on %d threads: got %+v and %+v, want %+v", level, threads, plain, second, first)
			}
		})
	}
}

func TestSetsSpanAllTheirWords(t *testing.T) {
	const intoTheLastWord = core.MaxTerminals - 60
	var points []hanan.Point
	for i := range int64(intoTheLastWord) {
		points = append(points, hanan.Point{3 * i, 3*i + i%2})
	}
	want := points[0].Distance(points[len(points)-1])
	solution := newDual(t, points, 70, want, 1)(0)
	got, err := boxsearch.Search(t.Context(), boxsearch.Problem{Points: points, Guide: chain(len(points)), Limit: want, Dual: solution}, core.Budget{Threads: 2})
	if err != nil || got.Length != want || lengthOf(points, got.Topology) != want {
		t.Errorf("a staircase: got length %d, %v; want %d", got.Length, err, want)
	}
}

func TestBudgetEndsTheSearch(t *testing.T) {
	points, _ := gen.Points(gen.Spec{Kind: gen.Bonn, Dim: 4, Points: 40})
	p := boxsearch.Problem{Points: points, Guide: chain(len(points)), Limit: core.MaxLength}
	for want, budget := range map[error]core.Budget{core.ErrWork: {Work: 1e6, Threads: 2}, core.ErrMemory: {Memory: 1e6, Threads: 2}} {
		if got, err := boxsearch.Search(t.Context(), p, budget); !errors.Is(err, want) || got.Topology != nil {
			t.Errorf("got %+v, %v; want %v", got, err, want)
		}
	}
	if _, err := boxsearch.Search(t.Context(), boxsearch.Problem{Points: slices.Repeat(points, 5)}, core.Budget{}); err == nil {
		t.Error("200 points were taken")
	}
}
