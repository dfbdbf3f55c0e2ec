package strategy

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/detours"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// Each function here follows a route, and returns why its tree is not proven shortest.

// PointSolver keeps its buffers from one problem to the next. Its zero value is ready.
type PointSolver struct {
	peeler  points.Peeler
	problem points.Problem
}

// Solve returns the topology of a tree on distinct points, valid until the next call.
func (s *PointSolver) Solve(r *run.Run, distinct []hanan.Point, plan Plan) (topology.Topology, error) {
	if plan.Goal == Paper || !points.WorthPeeling(len(distinct)) {
		return s.follow(r, distinct, plan)
	}
	peeled, taken := s.peeler.Peel(distinct)
	r.Scope.Offset += taken
	tree, stopped := s.follow(r, peeled, plan)
	r.Scope.Offset -= taken
	return s.peeler.Restore(tree), stopped
}

func (s *PointSolver) follow(r *run.Run, distinct []hanan.Point, plan Plan) (topology.Topology, error) {
	s.problem.Reset(r, distinct)
	stopped := run.Follow(r, &s.problem, forPoints(plan))
	return s.problem.Tree, stopped
}

// SolveGraph returns the numbers of the edges of a tree, or nil if it finds none
// shorter than the run's best. They may include dead ends of no cost.
func SolveGraph(r *run.Run, in graphs.Instance, plan Plan) ([]int32, error) {
	var solveWindow graphs.Solver
	if plan.Goal != Window {
		solveWindow = solveGraphWindow
	}
	p := graphs.Open(r, in, solveWindow)
	defer p.Close()
	stopped := run.Follow(r, p, forGraphs(plan))
	return p.Tree(), stopped
}

func solveGraphWindow(r *run.Run, in graphs.Instance) ([]int32, error) {
	return SolveGraph(r, in, Plan{Goal: Window})
}

// SolveAroundObstacles leaves in the sketch a tree on distinct points that avoids the boxes. It adds
// the methods that only a plain scene allows to those for any.
func SolveAroundObstacles(r *run.Run, distinct []hanan.Point, boxes []hanan.Box, plan Plan, sketch *wire.Sketch) error {
	plain, err := detours.NewProblem(r, distinct, scene.New(boxes), sketch)
	if err != nil {
		return err
	}
	general, err := routing.NewProblem(r, plain.Scene, distinct)
	if err != nil {
		return err
	}
	route := forObstacles(plan)
	if plan.Goal == Proof && len(distinct[0]) > 2 && routing.VertexCount(general.Lines()) > quickGrid {
		route = obstacleRoute{detour, shortestDetour, lazyObstacles, inGeneral(general, sketch, forLargeScenes(plan))}
	}
	stopped := run.Follow(r, plain, route)
	if r.HasTree() && r.Fault() == nil && sketch.Length() <= core.MaxLength && plan.Goal != FirstTree {
		_ = inGeneral(general, sketch, nil)(plain) // which only straightens
	}
	return stopped
}

// inGeneral follows a route for any scene from a sketch, and straightens the result.
func inGeneral(p *routing.Problem, sketch *wire.Sketch, route sceneRoute) run.Method[*detours.Problem] {
	return func(*detours.Problem) (stopped error) {
		p.Offer(slices.Collect(sketch.Wires()))
		if p.Best() == nil {
			return nil
		}
		if route == nil {
			p.Straighten()
		} else {
			stopped = run.Follow(p.Run, p, route)
		}
		*sketch = p.Best().Sketch
		return stopped
	}
}
