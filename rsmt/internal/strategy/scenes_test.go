package strategy

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/testdata/oracle"
)

// In a small scene the first tree is mostly the cheapest, and would hide a bound that is too high or a tree that is pruned.
// So these tests withhold it, and start each method alone from a poor tree.

func inputOf(s *oracle.Scene) spec.Input { return spec.New(s.Points, s.Weights, s.Obstacles, &s.Scene) }

func openScene(t rapid.TB, in spec.Input) *routing.Problem {
	in.Ambient = max(in.Ambient, 1) // which makes a scene of it
	var presolved presolve.Problem
	if err := presolved.Load(in, true); err != nil {
		t.Fatal(err)
	}
	r := run.New(context.Background(), 1, testMemory)
	p, err := routing.NewProblem(&r, presolved.Scene, presolved.Terminals)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// withPoorTree returns a problem whose best tree lies in a random spanning tree of the grid, or nil if that is past the limit on lengths.
func withPoorTree(t rapid.TB, in spec.Input) *routing.Problem {
	p := openScene(t, in)
	g, err := p.WholeGraph(core.MaxLength, false)
	if errors.Is(err, run.ErrTooMany) {
		return nil
	}
	if err != nil {
		t.Fatal(err)
	}
	var edges []int32
	parts := disjoint.New(g.Order, nil)
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(g.Edges)) {
		if e := g.Edges[i]; int32(e.U) >= p.Pieces && int32(e.U) < p.Count || parts.Join(int32(e.U), int32(e.V)) {
			edges = append(edges, int32(i))
		}
	}
	if !p.Offer(g.Wires(edges)) {
		t.Fatal("the grid does not join the terminals")
	}
	if p.Best() == nil {
		return nil
	}
	return p
}

func wholeRoute(p *routing.Problem) error { return run.Follow(p.Run, p, forScenes(Plan{Goal: Proof})) }

// alwaysLazily takes every round, however small the whole grid.
func alwaysLazily(p *routing.Problem) error {
	if err := relaxToOpenSpace(p); err != nil {
		return err
	}
	return p.AddFeaturesLazily(func(*routing.Problem) int64 { return run.Unlimited }, proveScene)
}

var sceneMethods = map[string]struct {
	method sceneMethod
	proves func(*routing.Problem) bool // or nil
}{
	"grid":       {gridUpTo(math.Inf(1), Proof), func(*routing.Problem) bool { return true }},
	"skeleton":   {func(p *routing.Problem) error { return p.SolveSkeleton(graphSolver(Plan{Goal: Proof})) }, (*routing.Problem).SuitsSkeleton},
	"local dual": {method: sceneTurns(boundSceneLocally)},
	"windows":    {method: earlyWindows},
	"near pairs": {method: func(p *routing.Problem) error { return p.JoinNearPairs(solveGraphWindow) }},
	"shortcuts":  {method: tryShortcuts},
	"pads":       {method: shrinkPads},
	"lazy":       {alwaysLazily, func(p *routing.Problem) bool { return p.ArePoints() && p.Scene.IsPlain() }},
}

// checkEachMethod also tells each, in a second run, of a tree that is dearer than the cheapest by 1. That makes pruning as keen as it can be.
func checkEachMethod(t rapid.TB, in spec.Input, want core.Length) {
	for name, m := range sceneMethods {
		for _, isKeen := range [...]bool{false, true} {
			p := withPoorTree(t, in)
			if p == nil {
				t.Fatal("the poor tree is too long")
			}
			if isKeen {
				p.Run.Found(want + 1)
			}
			err := run.Follow(p.Run, p, sceneRoute{m.method})
			if r := p.Run; r.Fault() != nil || r.Bound() > want || r.Best() < want || m.proves != nil && m.proves(p) && !r.Closed() {
				t.Fatalf("%s: a bound of %d, a tree of %d and %v; want %d", name, r.Bound(), r.Best(), err, want)
			}
		}
	}
}

// The local dual starts from grids with hardly any of a small scene's lines, so it meets walls thinner than a cell, seams and narrow doors.
func TestNoMethodPassesTheOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := oracle.DrawScene(t)
		if want := s.Optimum(); want != oracle.None {
			checkEachMethod(t, inputOf(s), want)
		}
	})
}

func TestAPointBesideAConductorIsNotWalledIn(t *testing.T) {
	s := &oracle.Scene{Dim: 2, Side: 9, Points: []hanan.Point{{0, 0}, {1, 0}, {2, 1}, {0, 3}}, Obstacles: []hanan.Box{between(0, 0, 9, 9), between(4, 6, 8, 8)}}
	s.Scene = hanan.Scene{Bounds: new(between(0, 0, 9, 8)), Clearance: 1, Shapes: []hanan.Shape{{Boxes: []hanan.Box{between(7, 6, 9, 7), between(0, 0, 2, 2)}}}}
	if err := firstSceneTree(openScene(t, inputOf(s))); err != nil {
		t.Error(err)
	}
}

func between(corners ...int64) hanan.Box {
	return hanan.Box{Lo: corners[:len(corners)/2], Hi: corners[len(corners)/2:]}
}

// Random scenes are seldom like these.
var rareScenes = map[string]*oracle.Scene{
	"a reduced grid that has only dearer trees than the best": {
		Dim: 3, Side: 5, Scene: hanan.Scene{Clearance: 1, Solid: true},
		Points: []hanan.Point{{0, 1, 4}, {3, 0, 2}, {1, 2, 3}, {4, 5, 3}, {5, 1, 0}}, Obstacles: []hanan.Box{between(1, 0, 0, 5, 4, 5)},
	},
	"a star of little over half its spanning tree": {
		Dim: 3, Side: 4, Points: []hanan.Point{{0, 2, 2}, {4, 2, 2}, {2, 0, 2}, {2, 4, 2}, {2, 2, 0}, {2, 2, 4}},
	},
	"a door in a dear wall, off the straight way": {
		Dim: 2, Side: 9, Points: []hanan.Point{{0, 4}, {9, 4}},
		Scene: hanan.Scene{Regions: []hanan.Region{{Box: between(3, 0, 6, 9), Factor: 9}, {Box: between(3, 5, 6, 7), Factor: 1}}},
	},
	"a wall through the bounds along x": {
		Dim: 2, Side: 9, Points: []hanan.Point{{7, 0}, {8, 1}, {7, 9}, {8, 8}},
		Obstacles: []hanan.Box{between(1, 4, 9, 5)}, Scene: hanan.Scene{Bounds: new(between(0, 0, 8, 9))},
	},
	"a wall through the bounds along y": {
		Dim: 2, Side: 9, Points: []hanan.Point{{0, 7}, {1, 8}, {9, 7}, {8, 8}},
		Obstacles: []hanan.Box{between(4, 1, 5, 9)}, Scene: hanan.Scene{Bounds: new(between(0, 0, 9, 8))},
	},
}

func TestNoMethodPassesTheOracleInRareScenes(t *testing.T) {
	for name, s := range rareScenes {
		t.Run(name, func(t *testing.T) { checkEachMethod(t, inputOf(s), s.Optimum()) })
	}
}

func TestAFirstTreeIsFoundExactlyWhenThereIsOne(t *testing.T) {
	random, walledOff := rand.New(rand.NewPCG(1, 1)), 0
	for range 1500 {
		s := &oracle.Scene{Dim: 2, Side: 26}
		s.Solid = random.IntN(2) == 0
		for range 14 {
			lo, size := hanan.Point{random.Int64N(14), random.Int64N(14)}, [2]int64{2, 2}
			size[random.IntN(2)] += random.Int64N(10)
			s.Obstacles = append(s.Obstacles, hanan.Box{Lo: lo, Hi: hanan.Point{lo[0] + size[0], lo[1] + size[1]}})
		}
		s.Points = []hanan.Point{{4 + random.Int64N(5), 4 + random.Int64N(9)}, {9 + random.Int64N(9), random.Int64N(18)}}
		if new(presolve.Problem).Load(inputOf(s), true) != nil {
			continue // a pin is inside a box
		}
		p := openScene(t, inputOf(s))
		err := p.FollowOpenTree(openSolver(p.Run, FirstTree, run.Unlimited), false)
		if want := s.Optimum(); want == oracle.None && isCutOff(err) {
			walledOff++
		} else if err != nil || p.Best().Cost < want {
			t.Fatalf("%v among %v: got %v, want at least %d", s.Points, s.Obstacles, err, want)
		}
	}
	if walledOff == 0 {
		t.Error("no pin was walled off")
	}
}

// drawWide returns a scene that is too wide for the oracle, with pads that are small beside the ways between them.
func drawWide(random *rand.Rand, dim, terminals, walls int) (in spec.Input) {
	const side = 1000
	draw := func(widest int64) (b hanan.Box) {
		for range dim {
			lo := random.Int64N(side)
			b.Lo, b.Hi = append(b.Lo, lo), append(b.Hi, lo+random.Int64N(widest+1))
		}
		return b
	}
	for range walls {
		in.Obstacles = append(in.Obstacles, draw(side/4))
	}
	hasPads, obstacles := random.IntN(2) == 0, box.Index(in.Obstacles)
	for len(in.Points)+len(in.Shapes) < terminals {
		switch b := draw(8); {
		case obstacles.First(b) >= 0:
		case hasPads && random.IntN(8) == 0:
			in.Shapes = append(in.Shapes, hanan.Shape{Boxes: []hanan.Box{b, draw(side / 3)}, Any: random.IntN(3) == 0})
		case hasPads:
			in.Shapes = append(in.Shapes, hanan.Shape{Boxes: []hanan.Box{b}, Any: random.IntN(6) == 0})
		default:
			in.Points = append(in.Points, b.Lo)
		}
	}
	switch random.IntN(4) {
	case 0:
		in.Ambient, in.Regions = 2, []hanan.Region{{Box: draw(side / 2), Factor: 5}, {Box: draw(side / 2), Factor: 1 + random.Int64N(3)}}
	case 1:
		in.Bounds = new(box.Grown(box.At(make(hanan.Point, dim)), dim, side+8))
	}
	return in
}

// The search of the paper on the whole grid, which the oracle checks in small scenes, is the reference here.
func TestNoMethodPassesTheOptimumOfAWideScene(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 60 {
		in := drawWide(random, 2, 8, 1+random.IntN(3))
		if i%6 == 0 {
			in = drawWide(random, 3, 4, 2)
		}
		reference := openScene(t, in)
		if err := run.Follow(reference.Run, reference, forScenes(Plan{Goal: Paper})); err != nil {
			t.Fatal(err)
		}
		want, p := reference.Run.Best(), openScene(t, in)
		checkEachMethod(t, in, want)
		if err := wholeRoute(p); err != nil || p.Best().Cost != want {
			t.Fatalf("got %d and %v, want %d", p.Best().Cost, err, want)
		}
	}
}
