package strategy

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are the routes for paths that have prices or limits. Without those a problem is no dearer, so each route solves that one too:
// for a while at the start, and to the end if the other methods run out.

const (
	// relaxWork, for each sink, proves most plain sets in the plane, and relaxWork for each arc most graphs. mostRelaxWork is some seconds.
	relaxWork, relaxArcWork, mostRelaxWork = 2_000_000, 2000, 2_000_000_000
	// spaceWork, for each sink, is given to open space as a guide to a scene.
	spaceWork = 20_000_000
)

var pathRota = run.Rota{First: 2_000_000, LeastShare: 6, Decline: 2, LastLeads: true}

// relaxTwice returns the method with so much work, and the one that goes on to the end unless the first got there.
func relaxTwice[P any](relax func(problem P, work int64) (isSolved bool), work int64) (first, last run.Method[P]) {
	var isSolved bool
	within := func(work int64) run.Method[P] {
		return func(problem P) error {
			isSolved = isSolved || relax(problem, work)
			return nil
		}
	}
	return within(min(work, mostRelaxWork)), within(run.Unlimited)
}

// SolveCostDistance returns a tree, or nil if it finds none as cheap as the run's best.
func SolveCostDistance(r *run.Run, in costdist.Instance, plan Plan) (*costdist.Tree, error) {
	p := costdist.Open(r, in)
	if p == nil {
		return nil, nil
	}
	defer p.Close()
	inTurns := func(turns ...run.Turn[*costdist.Problem]) run.Method[*costdist.Problem] {
		return func(p *costdist.Problem) error { return run.TakeTurns(r, p, pathRota, turns...) }
	}
	relax, relaxFully := relaxTwice(func(p *costdist.Problem, work int64) bool {
		return in.IsGuide != nil || relaxInGraph(p, in, plan, work)
	}, relaxWork*int64(len(in.Sinks))+relaxArcWork*int64(len(in.Arcs)))
	route := []run.Method[*costdist.Problem]{costdist.FirstTree, costdist.ProveQuickly, relax, inTurns(costdist.Improve, costdist.Prove), relaxFully}
	switch plan.Goal {
	case ShortTree:
		route = append(route[:1], relax, inTurns(costdist.Improve), skipProof[*costdist.Problem])
	case Window:
		route = append(route[:1], inTurns(costdist.Improve))
	}
	stopped := run.Follow(r, p, route)
	return p.Tree(), stopped
}

func costDistanceSolver(goal Goal) costdist.Solver {
	return func(r *run.Run, in costdist.Instance) (*costdist.Tree, error) {
		return SolveCostDistance(r, in, Plan{Goal: goal})
	}
}

// relaxInGraph reports whether it has solved the relaxed problem, or cannot.
func relaxInGraph(p *costdist.Problem, in costdist.Instance, plan Plan, work int64) (isSolved bool) {
	part, isGuide := p.Run.Part(work), map[[2]core.Vertex]bool{}
	defer p.Run.Absorb(part)
	part.PassBoundsTo(p.Run, 1, 0)
	if !part.Fits(arborescence.Bytes(in.Order, len(in.Arcs))) {
		return true
	}
	if in.IsUndirected && !slices.ContainsFunc(in.Sinks, func(s costdist.Sink) bool { return s.Prize < costdist.Never }) {
		plain := graphs.Instance{Order: in.Order, Edges: slices.DeleteFunc(slices.Clone(in.Arcs), func(a core.Edge) bool { return a.U >= a.V })}
		for _, s := range in.Sinks {
			plain.Terminals = append(plain.Terminals, s.Vertex)
		}
		edges := slices.Clone(plain.Edges)
		chosen, _ := SolveGraph(part, plain, plan) // any tree will do
		for _, e := range chosen {
			isGuide[[2]core.Vertex{edges[e].U, edges[e].V}], isGuide[[2]core.Vertex{edges[e].V, edges[e].U}] = true, true
		}
	} else {
		directed := arborescence.Instance{Arcs: in.Arcs, Prizes: make([]core.Length, in.Order), Roots: []core.Vertex{in.Source}}
		for _, s := range in.Sinks {
			directed.Prizes[s.Vertex] += s.Prize
			if directed.Prizes[s.Vertex] >= costdist.Never {
				directed.Prizes[s.Vertex] = arborescence.Required
			}
		}
		found, _ := SolveArborescence(part, directed, plan) // likewise
		for _, a := range cmp.Or(found, new(arborescence.Tree)).Arcs {
			isGuide[[2]core.Vertex{in.Arcs[a].U, in.Arcs[a].V}] = true
		}
	}
	p.Follow(func(a int32) bool { return isGuide[[2]core.Vertex{in.Arcs[a].U, in.Arcs[a].V}] })
	return part.Closed()
}

func spaceSolver(goal Goal) routing.SpaceSolver {
	return func(r *run.Run, points []hanan.Point, terms costdist.Terms) ([][2]hanan.Point, error) {
		s := costdist.OpenSpace(r, points, terms)
		if s == nil {
			return nil, nil
		}
		defer s.Close()
		inTurns := func(turns ...run.Turn[*costdist.Space]) run.Method[*costdist.Space] {
			return func(s *costdist.Space) error { return run.TakeTurns(r, s, pathRota, turns...) }
		}
		relax, relaxFully := relaxTwice(func(s *costdist.Space, work int64) bool {
			tree, at := openSolver(r, goal, work)(points, 0)
			if tree != nil {
				s.Follow(tree, at)
			}
			return tree == nil || r.Bound() >= tree.Length()
		}, relaxWork*int64(len(points)))
		route := []run.Method[*costdist.Space]{
			(*costdist.Space).FirstTree, (*costdist.Space).ProveQuickly, relax, inTurns((*costdist.Space).Anneal, (*costdist.Space).Prove), relaxFully,
		}
		if goal == ShortTree {
			route = append(route[:1], relax, inTurns((*costdist.Space).Anneal), skipProof[*costdist.Space])
		}
		stopped := run.Follow(r, s, route)
		return s.Edges(), stopped
	}
}

// RoutePaths is for a problem whose direct ways have been measured. It returns why the best tree is not proven cheapest, or why there is none.
func RoutePaths(d *routing.Directed, terms costdist.Terms, plan Plan) error {
	d.WeighPaths(terms, costDistanceSolver(Window))
	if d.IsInSpace() {
		stopped := d.SolveInSpace(spaceSolver(plan.Goal), run.Unlimited)
		if d.Best() != nil {
			return stopped
		}
	}
	stopped := run.Follow(d.Run, d, forPaths(len(terms.Sinks), plan))
	if d.Best() != nil && d.Run.Fault() == nil {
		d.Straighten()
	}
	return stopped
}

func forPaths(sinks int, plan Plan) directedRoute {
	inSpace := func(d *routing.Directed) error {
		return d.SolveInSpace(spaceSolver(plan.Goal), min(spaceWork*int64(sinks), mostRelaxWork))
	}
	onGrid := func(most float64, work int64) directedMethod {
		return func(d *routing.Directed) error {
			if d.HasMoreVertices(most) {
				return nil
			}
			return d.SolvePathsOnGrid(costDistanceSolver(plan.Goal), work)
		}
	}
	relax, relaxFully := relaxTwice(func(d *routing.Directed, work int64) bool {
		directed := func(d *routing.Directed) error { return run.Follow(d.Run, d, forDirected(plan)) }
		return !errors.Is(d.RelaxPaths(plainSolver(plan.Goal), directed, work), core.ErrWork)
	}, relaxWork*int64(sinks)+gridWork)
	windows := func(d *routing.Directed) error {
		if !d.HasMoreVertices(quickMaze) {
			return nil
		}
		return d.ImproveWindows(run.Unlimited, func() {})
	}
	route := directedRoute{
		(*routing.Directed).TakeDirectWays, onGrid(smallGrid, gridWork), relax, inSpace,
		(*routing.Directed).JoinNearPairs, windows, onGrid(math.Inf(1), run.Unlimited),
	}
	if plan.Goal == ShortTree {
		return append(route, skipProof[*routing.Directed])
	}
	return append(route, relaxFully)
}
