package rsmt_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 300) }

// tester is what *testing.T and *rapid.T have in common.
type tester interface {
	Helper()
	Context() context.Context
	Fatalf(format string, args ...any)
}

func solve(t tester, points []rsmt.Point, o rsmt.Options) *rsmt.Tree {
	t.Helper()
	tree, err := rsmt.Solve(t.Context(), points, o)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	tree.Stats = rsmt.Stats{}
	return tree
}

// checkAgainst requires a proof of the optimum, or from the heuristic, bounds around it.
func checkAgainst(t tester, want rsmt.Length, tree *rsmt.Tree, o rsmt.Options) {
	t.Helper()
	if tree.LowerBound > want || tree.Length < want || tree.Optimal() != (tree.LowerBound == tree.Length) || !tree.Optimal() && o.Engine != rsmt.HeuristicEngine {
		t.Fatalf("%+v: got %+v, want length %d", o, tree, want)
	}
}

func generate(kind gen.Kind, dim, count int, seed uint64) []rsmt.Point {
	points, err := gen.Points(gen.Spec{Kind: kind, Dim: dim, Points: count, Seed: seed})
	if err != nil {
		panic(err)
	}
	return points
}

func TestEnginesMatchDreyfusWagner(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 1, 9)
		points = append(points, points[:rapid.IntRange(0, 1).Draw(t, "duplicates")]...)
		weights := rapid.SliceOfN(rapid.Int64Range(1, 3), len(points[0]), len(points[0])).Draw(t, "weights")
		want := oracle.OnPoints(transform(points, func(p rsmt.Point, axis int) int64 { return p[axis] * weights[axis] }))
		for engine := range rsmt.HeuristicEngine + 1 {
			o := rsmt.Options{Engine: engine, Weights: weights}
			checkAgainst(t, want, solve(t, points, o), o)
		}
	})
}

func TestEnginesMatchDreyfusWagnerUpToTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.Points(t, 2, 8)
		want := oracle.OnPoints(points)
		for engine := range rsmt.HeuristicEngine + 1 {
			o := rsmt.Options{Engine: engine}
			checkAgainst(t, want, solve(t, points, o), o)
		}
	})
}

func transform(points []rsmt.Point, coordinate func(p rsmt.Point, axis int) int64) (moved []rsmt.Point) {
	for _, p := range points {
		q := make(rsmt.Point, len(p))
		for axis := range q {
			q[axis] = coordinate(p, axis)
		}
		moved = append(moved, q)
	}
	return moved
}

func TestLengthIsInvariant(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := oracle.SmallPoints(t, 4, 14)
		dim := len(points[0])
		axes := rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6, 7}[:dim]).Draw(t, "axes")
		signs := rapid.SliceOfN(rapid.SampledFrom([]int64{1, -1}), dim, dim).Draw(t, "signs")
		shift, scale := rapid.Int64Range(-8e18, 8e18).Draw(t, "shift"), rapid.SampledFrom([]int64{1, 1e12}).Draw(t, "scale")
		moved := transform(rapid.Permutation(points).Draw(t, "order"), func(p rsmt.Point, axis int) int64 { return scale*signs[axis]*p[axes[axis]] + shift })
		checkAgainst(t, solve(t, points, rsmt.Options{}).Length*rsmt.Length(scale), solve(t, moved, rsmt.Options{}), rsmt.Options{})
	})
}

// Past the oracle's reach, the routes check each other: the box engine with and
// without a dual solution, and the graph solver.
func TestRoutesAgreeOnLargerSets(t *testing.T) {
	for seed := range uint64(12) {
		kind := []gen.Kind{gen.Bonn, gen.Clustered, gen.Lattice}[seed%3]
		for dim, count := range map[int]int{2: 36, 3: 20} {
			points := generate(kind, dim, count, seed)
			order, edges, terminals := oracle.Grid(points, nil)
			want := solveGraph(t, graphOf(order, edges, terminals), rsmt.Options{}).Length
			for _, o := range []rsmt.Options{{}, {Engine: rsmt.BoxEngine}, {Engine: rsmt.HeuristicEngine}} {
				checkAgainst(t, want, solve(t, points, o), o)
			}
		}
	}
}

func TestProvenTreeIsTheSameOnAnyThreads(t *testing.T) {
	for _, points := range [][]rsmt.Point{generate(gen.Bonn, 2, 50, 1), generate(gen.Bonn, 4, 15, 1), generate(gen.Lattice, 3, 40, 1)} {
		want := solve(t, points, rsmt.Options{Threads: 1})
		for _, threads := range []int{2, 5} {
			if got := solve(t, points, rsmt.Options{Threads: threads}); !got.Optimal() || !reflect.DeepEqual(got, want) {
				t.Errorf("%d threads: got %+v, want %+v", threads, got, want)
			}
		}
	}
}

// Solvers are pooled, so what one leaves in its buffers must not steer the next.
func TestTreeDoesNotDependOnEarlierSolves(t *testing.T) {
	var sets [][]rsmt.Point
	for seed := range uint64(60) {
		sets = append(sets, generate([]gen.Kind{gen.Lattice, gen.Clustered}[seed%2], 2+int(seed%3), 12+int(seed%17), seed))
	}
	var used []*rsmt.Tree
	for _, points := range sets {
		used = append(used, solve(t, points, rsmt.Options{Threads: 1}))
	}
	for i, points := range sets {
		runtime.GC() // twice empties the pools
		runtime.GC()
		if fresh := solve(t, points, rsmt.Options{Threads: 1}); !reflect.DeepEqual(fresh, used[i]) {
			t.Errorf("set %d: a fresh solver found %+v, and a used one %+v", i, fresh, used[i])
		}
	}
}

func TestLimitsGiveAnHonestTree(t *testing.T) {
	hopeless := generate(gen.Bonn, 5, 60, 1)
	for _, c := range []struct {
		want   rsmt.Reason
		points []rsmt.Point
		o      rsmt.Options
	}{
		{rsmt.TimeLimit, hopeless, rsmt.Options{TimeLimit: 100 * time.Millisecond}},
		{rsmt.TimeLimit, hopeless[:14], rsmt.Options{TimeLimit: time.Millisecond, Engine: rsmt.GridEngine}},
		{rsmt.TimeLimit, generate(gen.Bonn, 3, 5000, 1), rsmt.Options{TimeLimit: time.Nanosecond}},
		{rsmt.MemoryLimit, generate(gen.Bonn, 3, 36, 1), rsmt.Options{MemoryLimit: 1 << 18}},
		{rsmt.MemoryLimit, hopeless, rsmt.Options{MemoryLimit: 1 << 20, Engine: rsmt.GridEngine}},
		{rsmt.TooManyTerminals, generate(gen.Bonn, 2, 200, 1), rsmt.Options{Engine: rsmt.GridEngine}},
		{rsmt.HeuristicOnly, hopeless[:12], rsmt.Options{Engine: rsmt.HeuristicEngine}},
	} {
		if tree := solve(t, c.points, c.o); tree.Stopped != c.want || tree.Optimal() || tree.LowerBound <= 0 || tree.LowerBound >= tree.Length {
			t.Errorf("%+v: stopped by %q with length %d and bound %d; want %q", c.o, tree.Stopped, tree.Length, tree.LowerBound, c.want)
		}
	}
}

// Wherever a solve is interrupted, its bounds hold the optimum between them.
func TestInterruptionAtEachStep(t *testing.T) {
	points := generate(gen.Bonn, 2, 44, 2)
	steps := 0
	want := solve(t, points, rsmt.Options{Progress: func(rsmt.Progress) { steps++ }}).Length
	for stop := 1; stop <= steps; stop++ {
		ctx, cancel := context.WithCancel(t.Context())
		seen := 0
		tree, err := rsmt.Solve(ctx, points, rsmt.Options{Progress: func(p rsmt.Progress) {
			seen++
			if seen == stop {
				cancel()
			}
			if p.LowerBound > want || p.Length < want {
				t.Errorf("progress %+v, but the optimum is %d", p, want)
			}
		}})
		cancel()
		if err != nil || tree.LowerBound > want || tree.Length < want || !tree.Optimal() && tree.Stopped != rsmt.Interrupted || stop == 1 && tree.Optimal() {
			t.Fatalf("interrupted at step %d: got %+v, %v; the optimum is %d", stop, tree, err, want)
		}
	}
}

// The spanning tree leaves a gap of 40%. A coarse grid must do better, well before the proof.
func TestRoughBoundComesBeforeTheProof(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	tree, err := rsmt.Solve(ctx, generate(gen.Bonn, 3, 52, 1), rsmt.Options{Progress: func(p rsmt.Progress) {
		if 10*p.LowerBound > 7*p.Length {
			cancel()
		}
	}})
	if err != nil || tree.Gap() < 0.01 || tree.Gap() > 0.3 {
		t.Errorf("got %+v, %v; want a gap from 1 to 30%%", tree, err)
	}
}

func TestLargeSetsBeatTheirSpanningTree(t *testing.T) {
	const tooMuch = 1e9
	for dim := 1; dim <= 8; dim++ {
		for _, kind := range []gen.Kind{gen.Clustered, gen.Lattice} {
			points := generate(kind, dim, 600, 1)
			spanning := oracle.SpanningTree(points)
			beats := func(length, bound rsmt.Length) bool { return length >= 0 && length <= spanning && bound >= spanning/2 }
			tree, work := workUntil(t, onPoints(points, nil), rsmt.Options{}, func(turn rsmt.Turn, work int64) bool {
				return beats(turn.Length, turn.LowerBound) || work > tooMuch
			})
			if !beats(tree.Length, tree.LowerBound) || work > tooMuch {
				t.Errorf("%s in %d-D: length %d and bound %d after work of %d, but the spanning tree is %d", kind, dim, tree.Length, tree.LowerBound, work, spanning)
			}
		}
	}
}

func TestBadInput(t *testing.T) {
	square := []rsmt.Point{{0, 0}, {1, 1}}
	for want, c := range map[string]struct {
		points []rsmt.Point
		o      rsmt.Options
	}{
		"no points":             {},
		"point 2 has 1":         {points: []rsmt.Point{{0, 0}, {1}}},
		"9 dimensions":          {points: []rsmt.Point{make(rsmt.Point, 9)}},
		"limit of 2^60":         {points: []rsmt.Point{{math.MinInt64}, {math.MaxInt64}}},
		"too far apart":         {square, rsmt.Options{Weights: []int64{1 << 60, 1}}},
		"1 weights":             {square, rsmt.Options{Weights: []int64{1}}},
		"positive":              {square, rsmt.Options{Weights: []int64{1, 0}}},
		"unknown engine":        {square, rsmt.Options{Engine: 9}},
		"terminal 3":            {square, rsmt.Options{Root: 3}},
		"only the grid engine":  {square, rsmt.Options{Root: 1, Engine: rsmt.BoxEngine}},
		"low corner is above":   {square, rsmt.Options{Obstacles: []rsmt.Box{{Lo: square[1], Hi: square[0]}}}},
		"does not have the poi": {square, rsmt.Options{Obstacles: []rsmt.Box{{}}}},
	} {
		if _, err := rsmt.Solve(t.Context(), c.points, c.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLengthsNearTheLimit(t *testing.T) {
	points := generate(gen.Bonn, 2, 40, 5)
	want := solve(t, points, rsmt.Options{}).Length
	scale := int64(rsmt.MaxLength / oracle.SpanningTree(points))
	checkAgainst(t, want*rsmt.Length(scale), solve(t, points, rsmt.Options{Weights: []int64{scale, scale}}), rsmt.Options{})
	// A common unit is divided out. Moving the outermost point in by 1 leaves none, and saves exactly 1.
	huge := transform(points, func(p rsmt.Point, axis int) int64 { return p[axis] * scale })
	slices.MaxFunc(huge, slices.Compare)[0]--
	checkAgainst(t, want*rsmt.Length(scale)-1, solve(t, huge, rsmt.Options{}), rsmt.Options{})
	if _, err := rsmt.Solve(t.Context(), points, rsmt.Options{Weights: []int64{scale + 1, scale + 1}}); !errors.Is(err, rsmt.ErrTooWide) {
		t.Errorf("just past the limit: got %v", err)
	}
}

func TestSolveAllKeepsOrderAndGoesOn(t *testing.T) {
	var sets [][]rsmt.Point
	for i := range 1500 {
		sets = append(sets, generate(gen.Bonn, 2, 1+i%9, uint64(i)))
	}
	sets[7], sets[100], sets[101] = nil, generate(gen.Bonn, 2, 45, 1), generate(gen.Bonn, 3, 21, 1)
	i := 0
	for got, err := range rsmt.SolveAll(t.Context(), slices.Values(sets), rsmt.Options{Threads: 3}) {
		if (err != nil) != (i == 7) {
			t.Fatalf("set %d: %v", i, err)
		} else if err == nil && fmt.Sprint(got.Edges, got.Vertices) != func(t *rsmt.Tree) string { return fmt.Sprint(t.Edges, t.Vertices) }(solve(t, sets[i], rsmt.Options{})) {
			t.Fatalf("set %d has another tree", i)
		}
		i++
	}
	if i != len(sets) {
		t.Errorf("%d results for %d sets", i, len(sets))
	}
}

func TestSolveAllReadsOnlyABoundedWayAhead(t *testing.T) {
	read := 0
	endless := func(yield func([]rsmt.Point) bool) {
		for yield([]rsmt.Point{{0, 0}, {1, 2}}) {
			read++
		}
	}
	for _, err := range rsmt.SolveAll(t.Context(), endless, rsmt.Options{Threads: 2}) {
		if err != nil {
			t.Error(err)
		}
		time.Sleep(50 * time.Millisecond)
		break
	}
	if read > 10_000 {
		t.Errorf("%d sets were read for one result", read)
	}
}
