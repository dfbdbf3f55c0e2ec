package rsmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

// Graph is a Steiner tree problem on a graph, which is undirected unless [Terms] say otherwise. Vertices are named by
// any integers, and exist by being mentioned. Loops, parallel edges, edges of no
// cost and parts without a terminal are all fine.
type Graph struct {
	Edges     []Edge
	Terminals []int
}

// Edge joins the vertices U and V at a cost that is not negative.
type Edge struct {
	U, V int
	Cost Length
}

// DisconnectedError is the error for terminals that no tree can join.
type DisconnectedError struct {
	// Apart are the terminals that have no path to From.
	From  int
	Apart []int
}

func (e *DisconnectedError) Error() string {
	const most = 10
	names := strings.ReplaceAll(strings.Trim(fmt.Sprint(e.Apart[:min(len(e.Apart), most)]), "[]"), " ", ", ")
	if len(e.Apart) > most {
		names += fmt.Sprintf(" and %d more", len(e.Apart)-most)
	}
	if len(e.Apart) > 1 {
		return fmt.Sprintf("the terminals are not connected: no path leads from terminal %d to terminals %s", e.From, names)
	}
	return fmt.Sprintf("the terminals are not connected: no path leads from terminal %d to terminal %s", e.From, names)
}

// SolveGraph returns a cheapest tree in g that joins its terminals. It treats
// limits and errors as [Solve] does, and every tree has passed [VerifyGraph].
func SolveGraph(ctx context.Context, g Graph, o Options) (*Tree, error) {
	p, limits := o.split(nil, &g)
	return p.Solve(ctx, limits)
}

// A graphSolver returns its best tree, or nil if an error came before any, and why that is not proven cheapest.
type graphSolver func(*run.Run) (*Tree, error)

func (p *Problem) solveInGraph(ctx context.Context, o Options) (*Tree, error) {
	start, prepare := time.Now(), p.undirectedSolver
	if p.needsOwnRoute() {
		prepare = p.directedSolver
	}
	solve, unit, err := prepare(&o)
	if err != nil {
		return nil, err
	}
	ctx, cancel := o.limit(ctx, 0)
	defer cancel()
	r, trace := run.New(ctx, o.Threads, o.memory()), new(tracer)
	trace.watch(&r, &o, start, unit)
	r.Hold(graphEdgeBytes * int64(len(p.Graph.Edges))) // for the whole run
	r.Begin(run.SetUp).End()
	t, stopped := solve(&r)
	if t == nil {
		return nil, cmp.Or(r.Fault(), stopped)
	}
	if err := t.conclude(&r, unit, stopped); err != nil {
		return nil, err
	}
	if p.ChangeTrees() && !p.needsOwnRoute() {
		t.Parts.Wire = t.Length
	}
	if t.Direct == nil && p.SourcePlace() != noSource {
		t.Direct, _ = p.directWays(nil) // which a graph always has
	}
	return trace.finish(&r, t, func() error { return p.verifyInGraph(t, true) })
}

// undirectedSolver also returns the unit in which it counts.
func (p *Problem) undirectedSolver(o *Options) (graphSolver, Length, error) {
	in, names, err := p.prepareUndirected(o)
	if err == nil {
		err = o.checkMemory(graphs.Bytes(in.Order, len(in.Edges)), len(in.Edges), "edges")
	}
	if err != nil {
		return nil, 0, err
	}
	return func(r *run.Run) (*Tree, error) {
		isTerminal := make([]bool, in.Order)
		for _, t := range in.Terminals {
			isTerminal[t] = true
		}
		chosen, stopped := strategy.SolveGraph(r, in, strategy.Plan{Goal: o.goal(), Variant: o.variant(o.graphRoot(in))})
		defer r.Begin(run.Layout).End()
		edges := make([]core.Edge, len(chosen))
		for i, number := range chosen {
			edges[i] = names.edge(p.Graph.Edges[number])
		}
		trimmed := graphs.Trim(edges, in.Order, func(v core.Vertex) int32 { return int32(v) }, func(v core.Vertex) bool { return isTerminal[v] })
		return names.tree(*p.Graph, trimmed), stopped
	}, graphs.Coarsen(in.Edges), nil
}

func (p *Problem) directedSolver(o *Options) (graphSolver, Length, error) {
	if err := p.checkGraph(o); err != nil {
		return nil, 0, err
	}
	names, edges := newNumbering(*p.Graph), len(p.Graph.Edges)
	if err := o.checkMemory(arborescence.Bytes(names.order, 2*edges), edges, "edges"); err != nil {
		return nil, 0, err
	}
	g := p.newDigraph(names)
	if err := g.checkReach(); err != nil {
		return nil, 0, err
	}
	if p.weighsPaths() {
		solve, err := g.pathSolver(o.goal())
		return solve, 1, err
	}
	return func(r *run.Run) (*Tree, error) {
		found, stopped := strategy.SolveArborescence(r, g.Instance, strategy.Plan{Goal: o.goal()})
		if found == nil {
			return nil, stopped
		}
		defer r.Begin(run.Layout).End()
		t := g.tree(found)
		r.Found(t.Length)
		return t, stopped
	}, 1, nil
}

// graphEdgeBytes is held for an edge of the input.
const graphEdgeBytes = 24

func (o *Options) graphRoot(in graphs.Instance) int {
	if o.Root == 0 {
		return len(in.Terminals) - 1
	}
	return o.Root - 1
}

// checkGraph also fills in the defaults of o.
func (p *Problem) checkGraph(o *Options) error {
	g := p.Graph
	switch {
	case len(g.Edges)+len(g.Terminals) > math.MaxInt32/4:
		return fmt.Errorf("the graph is larger than the limit of %d edges", math.MaxInt32/4)
	case o.Engine == BoxEngine:
		return errors.New("the box engine takes points, not graphs")
	}
	if err := o.resolve(len(g.Terminals)); err != nil {
		return err
	}
	var total Length
	for _, e := range g.Edges {
		if e.Cost < 0 {
			return fmt.Errorf("the edge from %d to %d has a negative cost", e.U, e.V)
		}
		total += min(e.Cost, MaxLength+1)
		if total > MaxLength {
			return errors.New("the costs sum to more than the limit of 2^60 (about 1.15e18)")
		}
	}
	return nil
}

func (p *Problem) prepareUndirected(o *Options) (in graphs.Instance, names numbering, err error) {
	if err := cmp.Or(p.check(), p.checkGraph(o)); err != nil {
		return in, names, err
	}
	g := *p.Graph
	names = newNumbering(g)
	in = graphs.Instance{Order: names.order, Edges: make([]core.Edge, len(g.Edges))}
	parts := disjoint.New(in.Order, nil)
	for i, e := range g.Edges {
		in.Edges[i] = names.edge(e)
		parts.Join(int32(in.Edges[i].U), int32(in.Edges[i].V))
	}
	var apart []int
	for _, t := range g.Terminals {
		in.Terminals = append(in.Terminals, names.vertex(t))
		if parts.Find(int32(names.vertex(t))) != parts.Find(int32(in.Terminals[0])) {
			apart = append(apart, t)
		}
	}
	if apart != nil {
		return in, names, &DisconnectedError{g.Terminals[0], apart}
	}
	return in, names, nil
}

// A numbering gives the vertices of a Graph numbers from 0.
type numbering struct {
	order  int
	sorted []int // the names, unless they are small enough to serve as numbers
}

func newNumbering(g Graph) numbering {
	var greatest uint // a negative name counts as huge
	for _, e := range g.Edges {
		greatest = max(greatest, uint(e.U), uint(e.V))
	}
	for _, t := range g.Terminals {
		greatest = max(greatest, uint(t))
	}
	if greatest <= uint(2*len(g.Edges)+len(g.Terminals)) {
		return numbering{order: int(greatest) + 1}
	}
	names := slices.Clone(g.Terminals)
	for _, e := range g.Edges {
		names = append(names, e.U, e.V)
	}
	slices.Sort(names)
	names = slices.Compact(names)
	return numbering{len(names), names}
}

// vertex returns the number of a name, or -1 for some of those that g does not mention.
func (n *numbering) vertex(name int) core.Vertex {
	known := uint(name) < uint(n.order)
	if n.sorted != nil {
		name, known = slices.BinarySearch(n.sorted, name)
	}
	if !known {
		return -1
	}
	return core.Vertex(name)
}

func (n *numbering) name(v core.Vertex) int {
	if n.sorted == nil {
		return int(v)
	}
	return n.sorted[v]
}

func (n *numbering) edge(e Edge) core.Edge {
	return core.Edge{U: n.vertex(e.U), V: n.vertex(e.V), Cost: e.Cost}
}

func (n *numbering) tree(g Graph, found core.Tree) *Tree {
	t := &Tree{Terminals: slices.Clone(g.Terminals), Edges: make([][2]int, len(found.Edges)), Length: found.Length}
	for i, e := range found.Edges {
		t.Edges[i] = [2]int{n.name(e.U), n.name(e.V)}
	}
	sortEdges(t.Edges)
	return t
}
