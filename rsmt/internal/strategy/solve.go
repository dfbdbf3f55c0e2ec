package strategy

import (
	"cmp"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Each function here follows a route, and returns why its tree is not proven shortest.

// Solver is for problems on points. It keeps its buffers from one to the next, and its zero value is ready.
type Solver struct {
	peeler  points.Peeler
	problem points.Problem
	sketch  wire.Sketch
}

// Solve returns the run's best tree, valid until the next call, or nil if an error came before any.
func (s *Solver) Solve(r *run.Run, p *presolve.Problem, plan Plan) (*wire.Sketch, error) {
	if p.Scene != nil {
		routed, stopped := Route(r, p, plan)
		if routed == nil {
			return nil, stopped
		}
		routed.Straighten()
		return &routed.Best().Sketch, stopped
	}
	tree, stopped := s.topology(r, p.Points, plan)
	if len(tree) != len(p.Points)-1 {
		return nil, stopped
	}
	defer r.Begin(run.Layout).End()
	s.sketch.Embed(p.Points, tree)
	s.sketch.Bend()
	// In a shortest tree no two wires touch, or it could be made shorter.
	if stopped != nil {
		s.sketch.Untangle(r)
		r.Found(s.sketch.Length())
	}
	return &s.sketch, stopped
}

// Route is for a problem in a scene. It returns that with its best tree, or nil if an error came before any.
func Route(r *run.Run, in *presolve.Problem, plan Plan) (*routing.Problem, error) {
	p, err := routing.NewProblem(r, in.Scene, in.Terminals)
	if err != nil {
		return nil, err
	}
	stopped := run.Follow(r, p, forScenes(plan))
	if p.Best() == nil || r.Fault() != nil {
		return nil, cmp.Or(r.Fault(), stopped)
	}
	return p, stopped
}

// topology returns that of a tree on distinct points in open space, valid until the next call.
func (s *Solver) topology(r *run.Run, distinct []hanan.Point, plan Plan) (topology.Topology, error) {
	if plan.Goal == Paper || !points.WorthPeeling(len(distinct)) {
		return s.follow(r, distinct, plan)
	}
	peeled, taken := s.peeler.Peel(distinct)
	r.Scope.Offset += taken
	tree, stopped := s.follow(r, peeled, plan)
	r.Scope.Offset -= taken
	return s.peeler.Restore(tree), stopped
}

func (s *Solver) follow(r *run.Run, distinct []hanan.Point, plan Plan) (topology.Topology, error) {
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
