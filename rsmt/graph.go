package rsmt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

// Graph is a Steiner tree problem on an undirected graph. Vertices are named by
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
	start := time.Now()
	in, names, err := prepareGraph(g, &o)
	if err == nil {
		err = o.checkMemory(graphs.Bytes(in.Order, len(in.Edges)), len(g.Edges), "edges")
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := o.limit(ctx, 0)
	defer cancel()
	unit := graphs.Coarsen(in.Edges)
	r, trace := run.New(ctx, o.Threads, o.memory()), new(tracer)
	trace.watch(&r, &o, start, unit)
	r.Hold(graphEdgeBytes * int64(len(g.Edges))) // for the whole run
	r.Begin(run.SetUp).End()
	isTerminal := make([]bool, in.Order)
	for _, t := range in.Terminals {
		isTerminal[t] = true
	}
	chosen, stopped := strategy.SolveGraph(&r, in, strategy.Plan{Goal: o.goal(), Variant: o.variant(o.graphRoot(in))})
	layout := r.Begin(run.Layout)
	edges := make([]core.Edge, len(chosen))
	for i, number := range chosen {
		edges[i] = names.edge(g.Edges[number])
	}
	trimmed := graphs.Trim(edges, in.Order, func(v core.Vertex) int32 { return int32(v) }, func(v core.Vertex) bool { return isTerminal[v] })
	t := names.tree(g, trimmed)
	layout.End()
	if err := t.conclude(&r, unit, stopped); err != nil {
		return nil, err
	}
	return trace.finish(&r, t, func() error { return VerifyGraph(g, t) })
}

// graphEdgeBytes is held for an edge of the input.
const graphEdgeBytes = 24

func (o *Options) graphRoot(in graphs.Instance) int {
	if o.Root == 0 {
		return len(in.Terminals) - 1
	}
	return o.Root - 1
}

func prepareGraph(g Graph, o *Options) (in graphs.Instance, names numbering, err error) {
	switch {
	case len(g.Terminals) == 0:
		err = errors.New("the graph has no terminals")
	case len(g.Edges)+len(g.Terminals) > math.MaxInt32/4:
		err = fmt.Errorf("the graph is larger than the limit of %d edges", math.MaxInt32/4)
	case o.Engine == BoxEngine:
		err = errors.New("the box engine takes points, not graphs")
	case o.Weights != nil || len(o.Obstacles) > 0 || o.Scene != nil:
		err = errors.New("weights, obstacles and scenes are for points, not graphs")
	default:
		err = o.resolve(len(g.Terminals))
	}
	if err != nil {
		return in, names, err
	}
	names = newNumbering(g)
	in = graphs.Instance{Order: names.order, Edges: make([]core.Edge, len(g.Edges))}
	parts, total := disjoint.New(in.Order, nil), Length(0)
	for i, e := range g.Edges {
		if e.Cost < 0 {
			return in, names, fmt.Errorf("the edge from %d to %d has a negative cost", e.U, e.V)
		}
		total += min(e.Cost, MaxLength+1)
		if total > MaxLength {
			return in, names, errors.New("the costs sum to more than the limit of 2^60 (about 1.15e18)")
		}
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
