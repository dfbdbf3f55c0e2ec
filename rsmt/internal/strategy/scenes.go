package strategy

import (
	"errors"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

type (
	sceneMethod = run.Method[*routing.Problem]
	sceneRoute  = []sceneMethod
)

const (
	// A grid of up to instantGrid vertices is solved before anything else, and one of up to smallGrid as soon as open space has failed.
	instantGrid, smallGrid = 300, 4000
	// quickGraph, in vertices times terminals, is the most at which the graph solver's own duals do better than the local one.
	quickGraph = 600_000
	// They also do on up to quickMaze vertices, if the scene adds one in mazeShare to the cost.
	quickMaze, mazeShare = 150_000, 10
	// provableGrid is about the most vertices of a plane on which a proof is likely to end.
	provableGrid = 1 << 24
	// firstSceneTurn is the work of the first turn at the tree and at the bound.
	firstSceneTurn = 50_000_000
	// openWork, for each terminal, proves most sets in the plane, and anneals others to within about a thousandth.
	openWork = 2_000_000
	// A scene that adds less than one in openShare to the cost is as good as open space.
	openShare = 1000
	// The first earlySizes of windows take little time beside a proof, from earlyFrom terminals on.
	earlySizes, earlyFrom, allSizes = 3, 40, 99
)

func forScenes(plan Plan) sceneRoute {
	switch plan.Goal {
	case Paper:
		return sceneRoute{firstSceneTree, func(p *routing.Problem) error { return p.SolveGrid(graphSolver(plan), false) }}
	case FirstTree:
		return sceneRoute{firstSceneTree, skipProof[*routing.Problem]}
	case ShortTree:
		return sceneRoute{
			firstSceneTree, followOpenTree(ShortTree, run.Unlimited), joinNearPairs, tryShortcuts,
			gridUpTo(smallGrid, ShortTree), sceneTurns(sceneWindows), skipProof[*routing.Problem],
		}
	}
	return sceneRoute{
		gridUpTo(instantGrid, Proof), firstSceneTree, relaxToOpenSpace, gridUpTo(smallGrid, Proof), joinNearPairs, tryShortcuts,
		earlyWindows, shrinkPads, proveInOpenSpace, addFeaturesLazily, proveScene,
	}
}

// proveScene goes on from a tree, with all that the scene has.
func proveScene(p *routing.Problem) error {
	skeleton := func(p *routing.Problem) error { return p.SolveSkeleton(graphSolver(Plan{Goal: Proof})) }
	grid, turns := gridUpTo(math.Inf(1), Proof), sceneTurns(sceneWindows, boundSceneLocally)
	isQuickMaze := !p.HasMoreVertices(quickMaze) && p.Hindrance() > p.Run.Best()/mazeShare
	switch {
	case p.IsPlainPlane() && p.Count > earlyFrom && p.HasMoreVertices(provableGrid):
		return run.Follow(p.Run, p, sceneRoute{skeleton, sceneTurns(sceneWindows), grid})
	case p.IsPlainPlane():
		return run.Follow(p.Run, p, sceneRoute{skeleton, grid, sceneTurns(sceneWindows)})
	case vertices(p)*float64(p.Count) <= quickGraph || isQuickMaze:
		return run.Follow(p.Run, p, sceneRoute{grid, turns})
	}
	return run.Follow(p.Run, p, sceneRoute{turns, grid})
}

func vertices(p *routing.Problem) float64 { return routing.VertexCount(p.Lines()) }

func graphSolver(plan Plan) graphs.Solver {
	return func(r *run.Run, in graphs.Instance) ([]int32, error) { return SolveGraph(r, in, plan) }
}

func gridUpTo(most float64, goal Goal) sceneMethod {
	return func(p *routing.Problem) error {
		if p.HasMoreVertices(most) {
			return nil
		}
		return p.SolveGrid(graphSolver(Plan{Goal: goal}), true)
	}
}

// firstSceneTree finds a tree, or says why there is none. Where the flood cannot tell, the grid may.
func firstSceneTree(p *routing.Problem) error {
	if p.Best() != nil {
		return nil
	}
	err := p.FollowOpenTree(openSolver(p.Run, FirstTree, run.Unlimited), false)
	if err == nil || isCutOff(err) {
		return err
	}
	if onGrid := p.SolveGrid(graphSolver(Plan{Goal: FirstTree}), true); p.Best() != nil || isCutOff(onGrid) {
		return onGrid
	}
	return err
}

// isCutOff reports whether an error proves that there is no tree.
func isCutOff(err error) bool {
	cutOff, isSuch := errors.AsType[*routing.CutOffError](err)
	return isSuch && cutOff.Proven
}

// openSolver takes the route for points in open space, with so much work.
func openSolver(r *run.Run, goal Goal, work int64) routing.OpenSolver {
	return func(points []hanan.Point, rebate core.Length) (*wire.Sketch, []int32) {
		part, open, tree := r.Part(work), new(presolve.Problem), new(wire.Sketch)
		defer r.Absorb(part)
		if open.Load(spec.Input{Points: points}, false) != nil || open.CheckSpanningTree(part) != nil {
			return nil, nil
		}
		part.PassBoundsTo(r, open.Unit, rebate)
		merges, _ := new(Solver).topology(part, open.Points, Plan{Goal: goal}) // any tree will do
		tree.Embed(open.Points, merges)
		open.Undo(tree)
		return tree, open.Vertices
	}
}

func followOpenTree(goal Goal, work int64) sceneMethod {
	return func(p *routing.Problem) error {
		if !p.ArePoints() {
			return nil
		}
		return p.FollowOpenTree(openSolver(p.Run, goal, work), true)
	}
}

func relaxToOpenSpace(p *routing.Problem) error {
	return followOpenTree(Proof, openWork*int64(p.Count))(p)
}

// proveInOpenSpace gives it all the work, if the scene is hardly in the way and it is not proven yet.
func proveInOpenSpace(p *routing.Problem) error {
	if p.Hindrance() > p.Run.Best()/openShare || p.Run.Gap() <= p.Hindrance() {
		return nil
	}
	return followOpenTree(Proof, run.Unlimited)(p)
}

func shrinkPads(p *routing.Problem) error {
	if p.ArePoints() {
		return nil
	}
	return p.ShrinkPads(plainSolver(Proof))
}

// laziness says how far it pays to solve among some of the features first.
type laziness struct {
	share, most float64 // their grid may have one in so many of the whole grid's vertices, and at most so many
	work        float64 // and take so much for each
}

// In the plane, few of the whole grid's vertices lie on escape lines, but no cheaper bound comes after it.
var lazyInPlane, lazyInSpace = laziness{32, provableGrid, 250_000}, laziness{16, 150_000, 50_000}

// mostLazyWork, some tens of seconds, is the most for one round.
const mostLazyWork = 8e9

func addFeaturesLazily(p *routing.Problem) error {
	lazy := lazyInSpace
	if p.HasEscapeLines() {
		lazy = lazyInPlane
	}
	return p.AddFeaturesLazily(func(relaxed *routing.Problem) int64 {
		own, gainsSkeleton := vertices(relaxed), relaxed.SuitsSkeleton() && !p.SuitsSkeleton()
		if !gainsSkeleton && (own > lazy.most || !p.HasMoreVertices(own*lazy.share)) {
			return 0
		}
		return int64(min(lazy.work*(own+float64(p.Count)), mostLazyWork))
	}, proveScene)
}

// joinNearPairs is for scenes in which a tree from open space is a poor guide.
func joinNearPairs(p *routing.Problem) error {
	if p.ArePoints() && (p.IsPlainPlane() || p.Hindrance() < p.Run.Best()/openShare) {
		return nil
	}
	return p.JoinNearPairs(solveGraphWindow)
}

func tryShortcuts(p *routing.Problem) error { return p.TryShortcuts(solveGraphWindow) }

// earlyWindows does as much as is cheap beside a proof, which may not end in time.
func earlyWindows(p *routing.Problem) error {
	if p.Count <= earlyFrom && p.HasEscapeLines() {
		return nil
	}
	return p.ImproveWindows(run.Unlimited, earlySizes, solveGraphWindow)
}

func sceneWindows(p *routing.Problem, work int64) error {
	return p.ImproveWindows(work, allSizes, solveGraphWindow)
}

func boundSceneLocally(p *routing.Problem, work int64) error {
	return p.BoundLocally(work, graphSolver(Plan{Goal: Proof}), solveGraphWindow)
}

// sceneRota puts the last turn in the lead. The local dual needs several to pass the first bound.
var sceneRota = run.Rota{First: firstSceneTurn, LeastShare: 6, LastLeads: true}

func sceneTurns(turns ...run.Turn[*routing.Problem]) sceneMethod {
	return func(p *routing.Problem) error { return run.TakeTurns(p.Run, p, sceneRota, turns...) }
}
