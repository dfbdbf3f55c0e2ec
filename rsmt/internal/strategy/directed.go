package strategy

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are the routes for prizes and arcs. No method for undirected problems is on them, except on a plain problem that they make.

type (
	arborescenceRoute = []run.Method[*arborescence.Problem]
	directedMethod    = run.Method[*routing.Directed]
	directedRoute     = []directedMethod
)

// arborescenceRota lets the search prove most graphs in its first turn.
var arborescenceRota = run.Rota{First: 5_000_000, LeastShare: 6}

func forArborescences(plan Plan) arborescenceRoute {
	inTurns := func(turns ...run.Turn[*arborescence.Problem]) run.Method[*arborescence.Problem] {
		return func(p *arborescence.Problem) error { return run.TakeTurns(p.Run, p, arborescenceRota, turns...) }
	}
	switch plan.Goal {
	case ShortTree, FirstTree:
		return arborescenceRoute{arborescence.FirstTree, inTurns(arborescence.Anneal), skipProof[*arborescence.Problem]}
	case Window:
		return arborescenceRoute{arborescence.FirstTree, inTurns(arborescence.Branch)}
	}
	return arborescenceRoute{arborescence.FirstTree, inTurns(arborescence.Anneal, arborescence.Branch)}
}

// SolveArborescence returns a tree, or nil if it finds none cheaper than the run's best.
func SolveArborescence(r *run.Run, in arborescence.Instance, plan Plan) (*arborescence.Tree, error) {
	p := arborescence.Open(r, in)
	defer p.Close()
	stopped := run.Follow(r, p, forArborescences(plan))
	return p.Tree(), stopped
}

func arborescenceSolver(goal Goal) arborescence.Solver {
	return func(r *run.Run, in arborescence.Instance) (*arborescence.Tree, error) {
		return SolveArborescence(r, in, Plan{Goal: goal})
	}
}

// NewDirected returns a problem under some terms, before any method has worked on it.
func NewDirected(r *run.Run, in *presolve.Problem, terms routing.Terms) (*routing.Directed, error) {
	return routing.NewDirected(r, in.Scene, in.Terminals, terms, arborescenceSolver(Window))
}

// RouteDirected is [Route] under some terms.
func RouteDirected(r *run.Run, in *presolve.Problem, terms routing.Terms, plan Plan) (*routing.Directed, error) {
	d, err := NewDirected(r, in, terms)
	if err != nil {
		return nil, err
	}
	stopped := run.Follow(r, d, forDirected(plan))
	if d.Best() == nil || r.Fault() != nil {
		return nil, cmp.Or(r.Fault(), stopped)
	}
	d.Straighten()
	return d, stopped
}

const (
	// The grid of up to smallGrid vertices gets gridWork before any other method.
	gridWork = 100_000_000
	// rejoinWork, for each terminal, proves most plain sets in the plane and small ones in space.
	rejoinWork = 500_000
)

func forDirected(plan Plan) directedRoute {
	first := directedRoute{firstDirectedTree, (*routing.Directed).BoundByMoats, (*routing.Directed).JoinNearPairs}
	if plan.Goal == ShortTree {
		return append(first, directedTurns(directedWindows), skipProof[*routing.Directed])
	}
	return slices.Concat(directedRoute{directedGrid(smallGrid, gridWork)}, first, directedRoute{directedTurns(directedWindows, selectTerminals), directedGrid(math.Inf(1), run.Unlimited)})
}

func directedGrid(most float64, work int64) directedMethod {
	return func(d *routing.Directed) error {
		if d.HasMoreVertices(most) {
			return nil
		}
		return d.SolveGrid(arborescenceSolver(Window), work)
	}
}

// firstDirectedTree finds a tree, or says why there is none. Where the quick ways cannot tell, the grid may.
func firstDirectedTree(d *routing.Directed) error {
	err := cmp.Or(d.Drain(), d.PruneWholeTree(plainSolver(FirstTree)))
	if err == nil || isCutOff(err) {
		return err
	}
	if onGrid := d.SolveGrid(arborescenceSolver(FirstTree), run.Unlimited); d.Best() != nil || isCutOff(onGrid) {
		return onGrid
	}
	return err
}

func plainSolver(goal Goal) sceneMethod {
	return func(p *routing.Problem) error { return run.Follow(p.Run, p, forScenes(Plan{Goal: goal})) }
}

func directedWindows(d *routing.Directed, work int64) error {
	return d.ImproveWindows(work, func() { d.Rejoin(plainSolver(Proof), rejoinWork) })
}

func selectTerminals(d *routing.Directed, work int64) error {
	return d.Select(work, plainSolver(Proof))
}

func directedTurns(turns ...run.Turn[*routing.Directed]) directedMethod {
	return func(d *routing.Directed) error { return run.TakeTurns(d.Run, d, sceneRota, turns...) }
}
