package strategy

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are the routes for paths that have prices or limits. Without those a problem is no dearer, so each route solves that one too.

const (
	// relaxWork, for each sink, proves most plain sets in the plane, and relaxWork for each arc most graphs. mostRelaxWork is some seconds, and bounds 100,000 points well.
	relaxWork, relaxArcWork, mostRelaxWork = 2_000_000, 2000, 6_000_000_000
	// A scene is solved on its Hanan grid if that has up to pathGrid vertices, and up to pathHeights for all sinks together.
	pathGrid, pathHeights = 1 << 20, 1 << 26
	// With more than windowGrid vertices, windows first get pathWindowWork for each sink, up to mostPathWindowWork.
	windowGrid, pathWindowWork, mostPathWindowWork = 30_000, 50_000_000, 4_000_000_000
	// Paths add little if that is less than one in surplusShare of the cost.
	surplusShare = 25
)

var pathRota = run.Rota{First: 2_000_000, LeastShare: 6, Decline: 2, LastLeads: true}

// restarting makes a turn of a method that cannot go on from where it stopped. It starts again once it gets twice the work.
// It also returns the first try, with some work.
func restarting[P any](r *run.Run, try func(problem P, work int64) (isDone bool), firstWork int64) (first run.Method[P], turn run.Turn[P]) {
	var isDone bool
	var last int64
	turn = func(problem P, work int64) error {
		if before := r.Stats.Work; !isDone && work >= 2*last {
			isDone = try(problem, work) || r.Stats.Work-before < work
			last = work
		}
		if isDone {
			return nil
		}
		return core.ErrWork
	}
	return func(problem P) error { return turn(problem, min(firstWork, mostRelaxWork)) }, turn
}

func inPathTurns[P any](r *run.Run, turns ...run.Turn[P]) run.Method[P] {
	return func(problem P) error { return run.TakeTurns(r, problem, pathRota, turns...) }
}

// SolveCostDistance returns a tree, or nil if it finds none as cheap as the run's best.
func SolveCostDistance(r *run.Run, in costdist.Instance, plan Plan) (*costdist.Tree, error) {
	p := costdist.Open(r, in)
	if p == nil {
		return nil, nil
	}
	defer p.Close()
	r.Proved(in.Farthest())
	relax, relaxAgain := restarting(r, func(p *costdist.Problem, work int64) bool {
		return in.IsGuide != nil || relaxInGraph(p, in, plan, work)
	}, relaxWork*int64(len(in.Sinks))+relaxArcWork*int64(len(in.Arcs)))
	route := []run.Method[*costdist.Problem]{costdist.FirstTree}
	switch plan.Goal {
	case ShortTree:
		route = append(route, relax, inPathTurns(r, costdist.Improve), skipProof[*costdist.Problem])
	case Window:
		route = append(route, inPathTurns(r, costdist.Improve))
	default:
		route = append(route, costdist.ProveQuickly, relax, inPathTurns(r, costdist.Improve, relaxAgain, costdist.Prove))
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
	return func(r *run.Run, points []hanan.Point, rates []core.Length, terms costdist.Terms) ([]costdist.Edge, error) {
		s := costdist.OpenSpace(r, points, rates, terms)
		if s == nil {
			return nil, nil
		}
		defer s.Close()
		relax, relaxAgain := restarting(r, func(s *costdist.Space, work int64) bool {
			tree, at := openSolver(r, goal, work)(points, 0)
			if tree != nil {
				s.Follow(tree, at)
			}
			return tree == nil || r.Bound() >= tree.Length()
		}, relaxWork*int64(len(points)))
		route := []run.Method[*costdist.Space]{(*costdist.Space).FirstTree}
		if goal == ShortTree {
			route = append(route, relax, inPathTurns(r, (*costdist.Space).Anneal), skipProof[*costdist.Space])
		} else {
			route = append(route, (*costdist.Space).ProveQuickly, relax, inPathTurns(r, (*costdist.Space).Anneal, relaxAgain, (*costdist.Space).Prove))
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
	stopped := run.Follow(d.Run, d, forPaths(d.Run, int64(len(terms.Sinks)), plan))
	if d.Best() != nil && d.Run.Fault() == nil {
		d.Straighten()
	}
	return stopped
}

func forPaths(r *run.Run, sinks int64, plan Plan) directedRoute {
	onGrid := func(most float64, work int64) directedMethod {
		return func(d *routing.Directed) error {
			if d.HasMoreVertices(most) {
				return nil
			}
			return d.SolvePathsOnGrid(costDistanceSolver(plan.Goal), work)
		}
	}
	relax, relaxAgain := restarting(r, func(d *routing.Directed, work int64) bool {
		directed := func(d *routing.Directed) error { return run.Follow(d.Run, d, forDirected(plan)) }
		return d.RelaxPaths(plainSolver(plan.Goal), directed, work) == nil
	}, relaxWork*sinks+gridWork)
	inSpace, inSpaceAgain := restarting(r, func(d *routing.Directed, work int64) bool {
		return d.SolveInSpace(spaceSolver(plan.Goal), work) == nil
	}, relaxWork*sinks)
	windows := func(d *routing.Directed, work int64) error { return d.ImproveWindows(work, func() {}) }
	// The windows of a large grid are slow, as it has every line.
	windowsFirst := func(d *routing.Directed) error {
		if !d.HasMoreVertices(windowGrid) {
			return nil
		}
		return windows(d, min(pathWindowWork*sinks, mostPathWindowWork))
	}
	grid, turns := onGrid(min(pathGrid, pathHeights/float64(sinks)), run.Unlimited), directedTurns(windows, inSpaceAgain, relaxAgain)
	route := directedRoute{(*routing.Directed).TakeDirectWays, onGrid(smallGrid, gridWork), inSpace, relax, (*routing.Directed).JoinNearPairs, windowsFirst}
	if plan.Goal == ShortTree {
		return append(route, grid, directedTurns(windows), skipProof[*routing.Directed])
	}
	// Where the paths add little, the bounds without them come sooner than those of a large grid.
	return append(route, func(d *routing.Directed) error {
		if d.HasMoreVertices(quickMaze) && d.PathSurplus() < r.Best()/surplusShare {
			return run.Follow(r, d, directedRoute{turns, grid})
		}
		return run.Follow(r, d, directedRoute{grid, turns})
	})
}
