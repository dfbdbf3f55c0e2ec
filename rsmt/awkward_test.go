package rsmt_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
)

// pointsOf returns n points, whose coordinates come from a formula.
func pointsOf(dim, n int, coordinate func(i, axis int) int) []rsmt.Point {
	points := make([]rsmt.Point, n)
	for i := range points {
		for axis := range dim {
			points[i] = append(points[i], int64(coordinate(i, axis)))
		}
	}
	return points
}

// slab returns a box with one range along the first axis, and another along all others.
func slab(dim, from, to, low, high int) rsmt.Box {
	corners := pointsOf(dim, 2, func(i, axis int) int { return [2][2]int{{from, to}, {low, high}}[min(axis, 1)][i] })
	return rsmt.Box{Lo: corners[0], Hi: corners[1]}
}

// A kind makes an input of about size n that some method finds awkward.
type kind func(r *rand.Rand, dim, n int) task

func formula(coordinate func(r *rand.Rand, n, i, axis int) int) kind {
	return func(r *rand.Rand, dim, n int) task {
		return onPoints(pointsOf(dim, n, func(i, axis int) int { return coordinate(r, n, i, axis) }), nil)
	}
}

var awkwardPoints = map[string]kind{
	"uniform":       formula(func(r *rand.Rand, _, _, _ int) int { return r.IntN(1e7) }),
	"staggered":     formula(func(_ *rand.Rand, _, i, axis int) int { return []int{7 * i, i / 2 % 2 * 90, i % 3}[min(axis, 2)] }),
	"two diagonals": formula(func(_ *rand.Rand, n, i, axis int) int { return i/2 + i%2*n*(1-axis%2*2) }),
	"scales":        formula(func(r *rand.Rand, _, i, _ int) int { return r.IntN(8 << (i % 27)) }),
	"clumps":        formula(func(r *rand.Rand, _, i, axis int) int { return (i%5*(axis+2))%7*1e7 + r.IntN(5000) }),
}

var awkwardScenes = map[string]kind{"wall among specks": wallAmongSpecks, "slats": slats}

// wallAmongSpecks has two pins 1,000 apart, whose way round a wall is 7,000 long. The specks are out of that way.
func wallAmongSpecks(r *rand.Rand, dim, n int) task {
	boxes := []rsmt.Box{slab(dim, 400, 600, -3000, 3000)}
	for _, lo := range pointsOf(dim, n, func(_, _ int) int { return 1 + r.IntN(2900) }) {
		boxes = append(boxes, rsmt.Box{Lo: lo, Hi: pointsOf(dim, 1, func(_, axis int) int { return int(lo[axis]) + 1 + r.IntN(30) })[0]})
	}
	return onPoints(pointsOf(dim, 2, func(i, axis int) int { return 1000 * i * (1 - min(axis, 1)) }), boxes)
}

func slats(r *rand.Rand, dim, n int) task {
	var boxes []rsmt.Box
	for i := range n/3 + 1 {
		boxes = append(boxes, slab(dim, 10*i+2, 10*i+7, r.IntN(50), 5000-r.IntN(50)))
	}
	return onPoints(pointsOf(dim, n, func(i, axis int) int { return []int{i / 3 * 10, r.IntN(5000)}[min(axis, 1)] }), boxes)
}

// hubbed is a path whose vertices also have edges to some hubs.
func hubbed(hubs int) kind {
	return func(r *rand.Rand, _, n int) task {
		var g rsmt.Graph
		for v := hubs; v < hubs+n; v++ {
			g.Edges = append(g.Edges, rsmt.Edge{U: v, V: v + 1, Cost: 7})
			for hub := range hubs {
				g.Edges = append(g.Edges, rsmt.Edge{U: hub, V: v, Cost: 9 + rsmt.Length(r.IntN(4))})
			}
			if v%3 == 0 {
				g.Terminals = append(g.Terminals, v)
			}
		}
		return onGraph(g)
	}
}

// workUntil stops a solve after the first turn that suffices, and returns the work up to there.
func workUntil(t *testing.T, solve task, o rsmt.Options, suffices func(turn rsmt.Turn, work int64) bool) (tree *rsmt.Tree, work int64) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Trace = func(turn rsmt.Turn) {
		if ctx.Err() == nil {
			work += turn.Work
		}
		if suffices(turn, work) {
			cancel()
		}
	}
	tree, err := solve(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	return tree, work
}

func hasTree(turn rsmt.Turn, _ int64) bool { return turn.Length >= 0 }

func TestFirstTreeTakesAboutLinearWork(t *testing.T) {
	check := func(name string, draw kind, dims ...int) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, dim := range dims {
				r := rand.New(rand.NewPCG(1, uint64(dim)))
				_, small := workUntil(t, draw(r, dim, 2000), rsmt.Options{}, hasTree)
				_, large := workUntil(t, draw(r, dim, 20000), rsmt.Options{}, hasTree)
				if small == 0 || large > 15*small {
					t.Errorf("%d-D: the work grows from %d to %d", dim, small, large)
				}
			}
		})
	}
	for _, kinds := range []map[string]kind{awkwardPoints, awkwardScenes} {
		for name, draw := range kinds {
			check(name, draw, 2, 3)
		}
	}
	check("uniform", awkwardPoints["uniform"], 8)
	check("wheel", hubbed(1), 0)
	check("two stars", hubbed(2), 0)
}

// The sizes are on both sides of the limits of the plane's route, annealing, the box engine and peeling.
func TestEverySizeGetsATreeAndABound(t *testing.T) {
	const enough, tooMuch = 3e6, 3e9
	o := rsmt.Options{MemoryLimit: 64 << 20, TimeLimit: 100 * time.Millisecond}
	for _, kinds := range []map[string]kind{awkwardPoints, awkwardScenes} {
		for name, draw := range kinds {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				r := rand.New(rand.NewPCG(uint64(len(name)), 2))
				for i, n := range []int{3, 4, 5, 14, 15, 128, 129, 192, 193, 256, 257} {
					dim := 2 + (i+len(name))%7
					tree, work := workUntil(t, draw(r, dim, n), o, func(turn rsmt.Turn, work int64) bool { return turn.Length >= 0 && work > enough })
					if tree.LowerBound <= 0 || work > tooMuch {
						t.Errorf("%d in %d-D: a length of %d and a bound of %d, after work of %d", n, dim, tree.Length, tree.LowerBound, work)
					}
				}
			})
		}
	}
}

// Between the limits of annealing and of the box engine, which must agree on who takes the set.
func TestLocalDualRunsOnMorePointsThanAreAnnealed(t *testing.T) {
	duals := 0
	tree, _ := workUntil(t, onPoints(generate(gen.Bonn, 6, 131, 1), nil), rsmt.Options{}, func(turn rsmt.Turn, _ int64) bool {
		if turn.Method == "local dual" {
			duals++
		}
		return duals > 1
	})
	if tree.Stopped != rsmt.Interrupted || 2*tree.LowerBound < tree.Length {
		t.Errorf("got a length of %d and a bound of %d, and %q", tree.Length, tree.LowerBound, tree.Stopped)
	}
}

// Pairs of pins in staggered rows have exponentially many full components.
func TestStaggeredPairsAreProvenInLittleWork(t *testing.T) {
	points := pointsOf(2, 48, func(i, axis int) int { return []int{i/2*200 + i%2*5, (i/2%2*2 - 1) * (140 + i/2%4*3)}[axis] })
	points = append(points, rsmt.Point{-200, 0}, rsmt.Point{4805, 0})
	tree, work := workUntil(t, onPoints(points, nil), rsmt.Options{MemoryLimit: 64 << 20}, func(_ rsmt.Turn, work int64) bool { return work > 3e9 })
	if !tree.Optimal() {
		t.Errorf("%q after work of %d", tree.Stopped, work)
	}
}

func TestOnlyTheBoxesInTheWayCount(t *testing.T) {
	for dim := 2; dim <= 8; dim++ {
		solve := wallAmongSpecks(rand.New(rand.NewPCG(1, 1)), dim, 200)
		tree, work := workUntil(t, solve, rsmt.Options{MemoryLimit: 64 << 20}, func(_ rsmt.Turn, work int64) bool { return work > 1e9 })
		if tree.Length != 7000 || !tree.Optimal() {
			t.Errorf("%d-D: got %d and %q after work of %d, want 7000", dim, tree.Length, tree.Stopped, work)
		}
	}
}

func TestWayAroundABoxMayReachTheLimit(t *testing.T) {
	const quarter = int64(rsmt.MaxLength / 4)
	wall := rsmt.Box{Lo: rsmt.Point{1, -quarter}, Hi: rsmt.Point{2, quarter - 1}}
	tree, err := onPoints([]rsmt.Point{{0, 0}, {2*quarter - 1, 0}}, []rsmt.Box{wall})(t.Context(), rsmt.Options{})
	if err != nil || tree.Length != rsmt.MaxLength-3 {
		t.Errorf("got %+v and %v", tree, err)
	}
}

func TestInputTooLargeForTheMemoryIsRefused(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, solve := range map[string]task{
		"points": onPoints(pointsOf(2, 200_000, func(i, axis int) int { return i * (axis + 1) }), nil),
		"shapes": scatteredShapes(r, 2, 50_000), "edges": onGraph(randomGraph(r, 100_000, 400_000, 30)),
	} {
		_, err := solve(t.Context(), rsmt.Options{MemoryLimit: 40 << 20})
		if !errors.Is(err, core.ErrMemory) || !strings.Contains(fmt.Sprint(err), "MiB") {
			t.Errorf("%s: got %v, want the memory that is needed", name, err)
		}
	}
}

func TestTraceAccountsForTheTimeAndChangesNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for name, solve := range map[string]task{
		"plane": onPoints(generate(gen.Bonn, 2, 200, 1), nil), "space": onPoints(generate(gen.Bonn, 3, 22, 1), nil),
		"graph": onGraph(randomGraph(r, 400, 1200, 20)), "boxes": amongBoxes(r, 2, 15, 15),
	} {
		var last rsmt.Turn
		var turns, methods time.Duration
		plain, _ := solve(t.Context(), rsmt.Options{})
		traced, err := solve(t.Context(), rsmt.Options{Trace: func(turn rsmt.Turn) { last, turns = turn, turns+turn.Elapsed }})
		if err != nil || !reflect.DeepEqual(plain.Edges, traced.Edges) || !reflect.DeepEqual(plain.Vertices, traced.Vertices) {
			t.Fatalf("%s: tracing gives another tree, or %v", name, err)
		}
		for _, m := range traced.Methods {
			methods += m.Elapsed
		}
		if all := traced.Stats.Elapsed; methods != turns || methods > all || methods < all*8/10 {
			t.Errorf("%s: the methods took %v and their turns %v, of %v", name, methods, turns, all)
		}
		if last.Length != traced.Length || last.LowerBound != traced.LowerBound {
			t.Errorf("%s: the last turn is %+v, for a tree of %d", name, last, traced.Length)
		}
	}
}
