package rsmt_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

// A task solves one problem, and verifies the tree.
type task func(context.Context, rsmt.Options) (*rsmt.Tree, error)

func onPoints(points []rsmt.Point, boxes []rsmt.Box) task {
	return func(ctx context.Context, o rsmt.Options) (*rsmt.Tree, error) {
		o.Obstacles = boxes
		tree, err := rsmt.Solve(ctx, points, o)
		return tree, errors.Join(err, rsmt.Verify(points, tree, o))
	}
}

func onGraph(g rsmt.Graph) task {
	return func(ctx context.Context, o rsmt.Options) (*rsmt.Tree, error) {
		tree, err := rsmt.SolveGraph(ctx, g, o)
		return tree, errors.Join(err, rsmt.VerifyGraph(g, tree))
	}
}

// underTerms gives a problem random prizes up to some most, unless that is 0. It takes no engine but the heuristic one.
func underTerms(r *rand.Rand, p rsmt.Problem, terminals int, most int64) task {
	for i := 0; i < terminals && most > 0; i++ {
		p.Prizes = append(p.Prizes, rsmt.Length(r.Int64N(most)))
	}
	return func(ctx context.Context, o rsmt.Options) (*rsmt.Tree, error) {
		if o.Engine == rsmt.GridEngine {
			o.Engine = rsmt.Auto
		}
		tree, err := p.Solve(ctx, o)
		return tree, errors.Join(err, p.Verify(tree))
	}
}

func randomGraph(r *rand.Rand, vertices, edges, terminals int) (g rsmt.Graph) {
	for i := range edges {
		v := 1 + i%(vertices-1)
		g.Edges = append(g.Edges, rsmt.Edge{U: r.IntN(v), V: v, Cost: 100 + rsmt.Length(r.IntN(10))})
	}
	g.Terminals = r.Perm(vertices)[:terminals]
	return g
}

// amongBoxes returns pins with even coordinates, between small boxes that hold none.
func amongBoxes(r *rand.Rand, dim, pins, boxes int) task {
	return onPoints(pinsAndBoxes(r, dim, pins, boxes))
}

func pinsAndBoxes(r *rand.Rand, dim, pins, boxes int) (points []rsmt.Point, obstacles []rsmt.Box) {
	points = transform(generate(gen.Bonn, dim, pins, r.Uint64()), func(p rsmt.Point, axis int) int64 { return 2 * p[axis] })
	for _, lo := range generate(gen.Bonn, dim, boxes, r.Uint64()) {
		b := rsmt.Box{Lo: lo, Hi: slices.Clone(lo)}
		for axis := range lo {
			b.Lo[axis] *= 2
			b.Hi[axis] = b.Lo[axis] + 1 + r.Int64N(60)
		}
		holds := func(p rsmt.Point) bool { return b.Lo[0] < p[0] && p[0] < b.Hi[0] && b.Lo[1] < p[1] && p[1] < b.Hi[1] }
		if !slices.ContainsFunc(points, holds) {
			obstacles = append(obstacles, b)
		}
	}
	return points, obstacles
}

func pathTasks(r *rand.Rand) map[string]task {
	priced := func(terminals int) rsmt.Terms {
		return rsmt.Terms{DetourCosts: slices.Repeat([]rsmt.Ratio{{Num: 1, Den: 10}}, terminals)}
	}
	pins, boxes := pinsAndBoxes(r, 2, 60, 100)
	return map[string]task{
		"detours in 3-D":      underTerms(r, rsmt.Problem{Points: generate(gen.Bonn, 3, 50, 1), Terms: priced(50)}, 0, 0),
		"detours and prizes":  underTerms(r, rsmt.Problem{Points: generate(gen.Bonn, 2, 60, 1), Terms: priced(60)}, 60, 250),
		"detours among boxes": underTerms(r, rsmt.Problem{Points: pins, Obstacles: boxes, Terms: priced(len(pins))}, 0, 0),
		"detours in a graph":  underTerms(r, rsmt.Problem{Graph: new(randomGraph(r, 300, 9000, 60)), Terms: priced(60)}, 0, 0),
		"stretch":             underTerms(r, rsmt.Problem{Points: generate(gen.Bonn, 2, 80, 1), Terms: rsmt.Terms{MaxStretch: rsmt.Ratio{Num: 6, Den: 5}}}, 0, 0),
	}
}

func TestEveryLimitEndsWithATreeAndATrueReason(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	tasks := map[string]task{
		"few in 3-D":   onPoints(generate(gen.Bonn, 3, 24, 1), nil),
		"some in 5-D":  onPoints(generate(gen.Bonn, 5, 40, 1), nil),
		"many in 3-D":  onPoints(generate(gen.Clustered, 3, 400, 1), nil),
		"many in 2-D":  onPoints(generate(gen.Bonn, 2, 1500, 1), nil),
		"lattice":      onPoints(generate(gen.Lattice, 4, 150, 1), nil),
		"grid graph":   onGraph(graphOf(oracle.Grid(generate(gen.Bonn, 3, 18, 1), nil))),
		"dense graph":  onGraph(randomGraph(r, 300, 9000, 60)),
		"sparse graph": onGraph(randomGraph(r, 3000, 6000, 500)),
		"few boxes":    amongBoxes(r, 2, 25, 30),
		"many boxes":   amongBoxes(r, 2, 300, 400),
		"boxes in 3-D": amongBoxes(r, 3, 12, 8),
	}
	drained := append([]rsmt.Point{{0, 0, -1}}, generate(gen.Bonn, 3, 40, 1)...)
	tasks["prizes in 2-D"] = underTerms(r, rsmt.Problem{Points: generate(gen.Bonn, 2, 150, 1)}, 150, 140)
	tasks["prizes in 3-D"] = underTerms(r, rsmt.Problem{Points: generate(gen.Bonn, 3, 25, 1)}, 25, 600)
	tasks["prizes in a graph"] = underTerms(r, rsmt.Problem{Graph: new(randomGraph(r, 300, 9000, 60))}, 60, 400)
	tasks["drains"] = underTerms(r, rsmt.Problem{Points: drained, Terms: rsmt.Terms{Downhill: true}}, 0, 0)
	tasks["arcs"] = underTerms(r, rsmt.Problem{Graph: &rsmt.Graph{Edges: randomGraph(r, 900, 9000, 0).Edges, Terminals: []int{0, 500, 600, 700, 750, 800, 850, 899}}, Terms: rsmt.Terms{Directed: true}}, 0, 0)
	maps.Copy(tasks, pathTasks(r))
	for name, solve := range tasks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(len(name)), 2))
			var trees []*rsmt.Tree
			for range 10 {
				o := rsmt.Options{MemoryLimit: 1 << (14 + r.IntN(15)), TimeLimit: time.Millisecond << r.IntN(10), Threads: 1 + r.IntN(3)}
				if r.IntN(4) == 0 {
					o.Engine = []rsmt.Engine{rsmt.GridEngine, rsmt.HeuristicEngine}[r.IntN(2)]
				}
				tree, err := solveAndCheckReason(t.Context(), solve, o, 1+r.IntN(30))
				if err != nil {
					t.Fatalf("%+v: %v", o, err)
				}
				trees = append(trees, tree)
			}
			for _, a := range trees {
				if slices.ContainsFunc(trees, func(b *rsmt.Tree) bool { return a.LowerBound > b.Length }) {
					t.Errorf("the bound %d exceeds another run's tree", a.LowerBound)
				}
			}
		})
	}
}

// solveAndCheckReason cancels the solve at one of its reports, if it makes that many.
func solveAndCheckReason(ctx context.Context, solve task, o rsmt.Options, cancelAt int) (*rsmt.Tree, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	o.Progress = func(rsmt.Progress) {
		cancelAt--
		if cancelAt == 0 {
			cancel()
		}
	}
	tree, err := solve(ctx, o)
	if err != nil {
		return nil, err
	}
	isTrue := map[rsmt.Reason]bool{
		"":                    tree.LowerBound == tree.Length,
		rsmt.Interrupted:      ctx.Err() != nil,
		rsmt.TimeLimit:        tree.Stats.Elapsed >= o.TimeLimit/2, // up to half is kept back for finishing
		rsmt.HeuristicOnly:    o.Engine == rsmt.HeuristicEngine,
		rsmt.TooManyTerminals: len(tree.Terminals) > 128,
		rsmt.OffGrid:          tree.Direct != nil && tree.Parts.Detours == 0,
		rsmt.MemoryLimit:      o.Engine != rsmt.HeuristicEngine,
	}
	if !isTrue[tree.Stopped] {
		return nil, fmt.Errorf("the reason %q is false after %v", tree.Stopped, tree.Stats.Elapsed)
	}
	return tree, nil
}

// A grid that does not fit is no reason to leave the first tree as it is.
func TestTreeAmongBoxesImprovesWithoutTheWholeGrid(t *testing.T) {
	var first rsmt.Length
	o := rsmt.Options{MemoryLimit: 4 << 20, Progress: func(p rsmt.Progress) { first = max(first, p.Length) }}
	tree, err := amongBoxes(rand.New(rand.NewPCG(3, 3)), 2, 100, 300)(t.Context(), o)
	if err != nil || tree.Stopped != rsmt.MemoryLimit || tree.Length >= first {
		t.Errorf("got %+v, %v, from a first tree of %d", tree, err, first)
	}
}
