package strategy

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

type sceneRoute = []run.Method[*routing.Problem]

const (
	// A grid of up to instantGrid vertices is solved at once, and one of up to quickGrid after a first tree.
	instantGrid, quickGrid = 4000, 150_000
	// firstSceneTurn is the work of the first turn at the tree and at the bound.
	firstSceneTurn = 50_000_000
)

func forScenes(plan Plan, vertices float64) sceneRoute {
	whole := wholeGrid(plan)
	owed := unlessTree(func(p *routing.Problem) error { return p.SolveWholeGrid(solveGraphQuickly) })
	first := sceneRoute{followOpenTree(FirstTree), unlessTree(joinNearPairs), owed}
	switch {
	case vertices <= instantGrid || plan.Goal == Paper:
		return sceneRoute{whole, unlessTree(joinNearPairs)}
	case plan.Goal == FirstTree:
		return append(first, skipProof[*routing.Problem])
	case plan.Goal == ShortTree:
		return append(first, followOpenTree(ShortTree), joinNearPairs, tryShortcuts, sceneTurns(sceneWindows), skipProof[*routing.Problem])
	case vertices <= quickGrid:
		return append(first, whole, sceneTurns(sceneWindows, boundAmongWalls))
	}
	return append(first, forLargeScenes(plan)...)
}

// forLargeScenes goes on from a first tree.
func forLargeScenes(plan Plan) sceneRoute {
	return sceneRoute{followOpenTree(Proof), joinNearPairs, tryShortcuts, sceneTurns(sceneWindows, boundAmongWalls), wholeGrid(plan)}
}

func wholeGrid(plan Plan) run.Method[*routing.Problem] {
	return func(p *routing.Problem) error {
		return p.SolveWholeGrid(func(r *run.Run, in graphs.Instance) ([]int32, error) { return SolveGraph(r, in, plan) })
	}
}

// SolveScene leaves the best tree in the problem.
func SolveScene(p *routing.Problem, plan Plan) error {
	stopped := run.Follow(p.Run, p, forScenes(plan, routing.VertexCount(p.Lines())))
	if p.Best() != nil && p.Run.Fault() == nil {
		p.Straighten()
	}
	return stopped
}

func unlessTree(method run.Method[*routing.Problem]) run.Method[*routing.Problem] {
	return func(p *routing.Problem) error {
		if p.Best() != nil {
			return nil
		}
		return method(p)
	}
}

func solveGraphQuickly(r *run.Run, in graphs.Instance) ([]int32, error) {
	return SolveGraph(r, in, Plan{Goal: FirstTree})
}

func joinNearPairs(p *routing.Problem) error { return p.JoinNearPairs(solveGraphWindow) }

func tryShortcuts(p *routing.Problem) error { return p.TryShortcuts(solveGraphWindow) }

func sceneWindows(p *routing.Problem, work int64) error {
	return p.ImproveWindows(work, solveGraphWindow)
}

func boundAmongWalls(p *routing.Problem, work int64) error {
	return p.BoundAmongWalls(work, func(r *run.Run, in graphs.Instance) ([]int32, error) { return SolveGraph(r, in, Plan{Goal: Proof}) }, solveGraphWindow)
}

func sceneTurns(turns ...run.Turn[*routing.Problem]) run.Method[*routing.Problem] {
	return func(p *routing.Problem) error { return run.TakeTurns(p.Run, p, firstSceneTurn, turns...) }
}

func followOpenTree(goal Goal) run.Method[*routing.Problem] {
	open := func(r *run.Run, points []hanan.Point) topology.Topology {
		tree, _ := new(PointSolver).Solve(r, points, Plan{Goal: goal}) // any tree will do
		return tree
	}
	return func(p *routing.Problem) error {
		return p.FollowOpenTree(openSceneWork*int64(len(p.Points)), open, solveGraphWindow)
	}
}

// openSceneWork, for each point, anneals a tree to within about a thousandth.
const openSceneWork = 2_000_000
