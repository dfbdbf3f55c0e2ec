package rsmt

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/presolve"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

// owedWayWork, about a second, is allowed for the direct ways once the time is up, as there is no tree without them.
const owedWayWork = 1_000_000_000

// findWithPaths is find for points whose paths have prices or limits.
func (s *solver) findWithPaths(p *Problem) (*Tree, error) {
	vertexOf := func(terminal int) int32 { return s.problem.TerminalOf[terminal] }
	d, ways, err := p.measureWays(&s.run, &s.problem, owedWayWork)
	if err != nil {
		return nil, err
	}
	direct := p.byTerminal(ways, vertexOf)
	for terminal, way := range direct {
		if way == spec.NoPath && p.prizeOf(terminal) == Required {
			return nil, d.Unreached(vertexOf(terminal), ways)
		}
	}
	terms, err := p.sinksAt(direct, vertexOf)
	if err != nil {
		return nil, err
	}
	terms.IsContinuous = true
	stopped := strategy.RoutePaths(d, terms, s.plan())
	if d.Best() == nil || s.run.Fault() != nil {
		return nil, cmp.Or(s.run.Fault(), stopped)
	}
	t := s.tree(&d.Best().Sketch, 0)
	p.settle(t, d.Best().Cost, len(direct), d.JoinsSink)
	t.chargeDetours(s.run.Best())
	t.dropLoneVertices(len(s.problem.Points))
	t.Direct = direct
	if errors.Is(stopped, run.ErrTooMany) && p.limitsPaths() && p.MaxStretch.Num != max(p.MaxStretch.Den, 1) {
		stopped = errOffGrid
	}
	return t, stopped
}

var errOffGrid = errors.New("a cheaper tree may lie off the grid")

// measureWays takes a problem as it was given, and returns the direct way to each of its own terminals.
func (p *Problem) measureWays(r *run.Run, in *presolve.Problem, owed int64) (*routing.Directed, []Length, error) {
	d, err := strategy.NewDirected(r, in, p.routingTerms(in))
	if err != nil {
		return nil, nil, err
	}
	ways, err := d.MeasureWays(owed)
	return d, ways, err
}

// directOnPoints returns the direct ways, within the limits of a run.
func (p *Problem) directOnPoints(r *run.Run, in *spec.Input) ([]Length, error) {
	if len(in.Obstacles) == 0 && in.IsPlain() {
		return in.OpenWays(p.SourcePlace(), p.Downhill), nil
	}
	var loaded presolve.Problem
	if err := p.loadAsGiven(&loaded, in); err != nil {
		return nil, err
	}
	_, ways, err := p.measureWays(r, &loaded, owedWayWork/10)
	if err != nil {
		return nil, explain(in, err)
	}
	return p.byTerminal(ways, func(terminal int) int32 { return loaded.TerminalOf[terminal] }), nil
}

// The direct ways of a tree that does not depend on them may take leastWayWork, and one in wayShare of the work that found it.
const leastWayWork, wayShare = 5_000_000, 8

// describeWays gives such a tree its direct ways, if they are quick to find.
func (s *solver) describeWays(p *Problem, t *Tree) {
	r := s.run.Nested(1, leastWayWork+s.run.Stats.Work/wayShare)
	t.Direct, _ = p.directOnPoints(r, &s.input)
}

// isStar reports whether the shortest tree has only direct paths, as one on up to three points in open space does.
func (p *Problem) isStar() bool {
	return p.Graph == nil && len(p.Points) <= 3 && len(p.Obstacles) == 0 && p.Scene == nil && p.Prizes == nil && !p.Downhill && p.MaxPaths == nil
}

// instance returns the graph for the cost-distance solver, without its sinks.
func (g *digraph) instance() costdist.Instance {
	p := g.problem
	in := costdist.Instance{Order: g.names.order, Arcs: g.Arcs, IsUndirected: !p.Directed && !p.Leaves}
	in.Source = g.vertexOf(p.SourcePlace())
	return in
}

func (g *digraph) directWays() []Length {
	in := g.instance()
	ways, _ := in.Ways()
	return g.problem.byTerminal(ways, func(terminal int) int32 { return int32(g.vertexOf(terminal)) })
}

// pathSolver is for a graph whose paths have prices or limits.
func (g *digraph) pathSolver(goal strategy.Goal) (graphSolver, error) {
	p, in, direct := g.problem, g.instance(), g.directWays()
	var err error
	in.Terms, err = p.sinksAt(direct, func(terminal int) int32 { return int32(g.vertexOf(terminal)) })
	return func(r *run.Run) (*Tree, error) {
		found, stopped := strategy.SolveCostDistance(r, in, strategy.Plan{Goal: goal})
		if found == nil {
			return nil, stopped
		}
		var wire core.Tree
		for _, a := range found.Arcs {
			wire.Edges, wire.Length = append(wire.Edges, g.Arcs[a]), wire.Length+g.Arcs[a].Cost
		}
		t := g.named(wire, func(terminal int) bool { return found.IsJoined[terminal] })
		t.chargeDetours(found.Cost)
		t.Direct = direct
		return t, stopped
	}, err
}

// directWays finds them afresh for [Problem.Verify]. The input is nil for a graph.
func (p *Problem) directWays(in *spec.Input) ([]Length, error) {
	if in == nil {
		return p.newDigraph(newNumbering(*p.Graph)).directWays(), nil
	}
	r := run.New(context.Background(), runtime.GOMAXPROCS(0), defaultMemory())
	return p.directOnPoints(&r, in)
}
