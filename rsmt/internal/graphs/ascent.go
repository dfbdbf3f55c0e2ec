package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/graph"
)

const (
	// ascentGrowth suits graphs with many terminals; see [dualascent.Ascent].
	ascentGrowth = 10
	// arcWork is counted for each arc that dual ascent scans.
	arcWork = 20
	// mostScans, for each arc, end an ascent that is growing with the square of the graph.
	mostScans = 400
)

// Dual is what dual ascent has proven of a problem's graph as it stands.
type Dual struct {
	Bound core.Length

	problem *Problem
	root    core.Vertex
	ascent  dualascent.Ascent[core.Length]
}

// Twins returns the opposite of each arc.
func Twins(g *graph.Stored) []int32 {
	twin, first := make([]int32, len(g.All)), make([]int32, len(g.All)/2) // an edge's first arc, plus one
	for arc, edge := range g.EdgeOf {
		if other := first[edge] - 1; other >= 0 {
			twin[arc], twin[other] = other, int32(arc)
		}
		first[edge] = int32(arc) + 1
	}
	return twin
}

// Ascend runs dual ascent until it is done, has had its share, or the run ends. If report is set, it receives vertex sets that have weight.
func (p *Problem) Ascend(root core.Vertex, report func([]int32)) *Dual {
	const far = core.MaxLength + 1
	g, d := p.Graph(), &Dual{problem: p, root: root}
	network := &dualascent.Network{First: g.First, Tail: make([]int32, len(g.All)), Twin: Twins(g)}
	a := &d.ascent
	*a = dualascent.Ascent[core.Length]{Network: network, Front: dualascent.NewFront(g.Order(), far), Reduced: make([]core.Length, len(g.All)), Growth: ascentGrowth, Level: report}
	for arc, out := range g.All {
		network.Tail[arc], a.Reduced[arc] = int32(out.To), out.Cost
	}
	for step := range a.Steps(p.Terminals(), root) {
		d.Bound += step.Height
		if p.Run.Context.Err() != nil || d.Bound >= far || a.Scanned > mostScans*int64(len(g.All)) {
			break
		}
	}
	p.Run.Spend(arcWork * a.Scanned)
	return d
}

// ReducedCosts are what a tree pays beyond a dual solution's bound, if it is directed away from the root.
type ReducedCosts struct {
	Bound core.Length
	// OfArc and Twin, its opposite, go by the arcs of the graph.
	OfArc []core.Length
	Twin  []int32
	// These distances go by vertex. The root counts as no terminal.
	FromRoot, ToTerminal []core.Length
}

// ReducedCosts returns those of the solution.
func (d *Dual) ReducedCosts() ReducedCosts {
	a := &d.ascent
	c := ReducedCosts{Bound: d.Bound, OfArc: make([]core.Length, len(a.Reduced)), Twin: a.Twin}
	for arc, twin := range a.Twin {
		c.OfArc[arc] = a.Reduced[twin]
	}
	a.Reset()
	a.Offer(int32(d.root), 0)
	a.Spread(true)
	c.FromRoot = slices.Clone(a.Distance)
	a.Reset()
	for _, t := range d.problem.Terminals() {
		if t != d.root {
			a.Offer(int32(t), 0)
		}
	}
	a.Spread(false)
	c.ToTerminal = a.Distance
	d.problem.Run.Spend(2 * arcWork * int64(len(c.OfArc)))
	return c
}

// ArcBounds returns, by arc of the graph, a bound on the trees that have it on the way from the root to a terminal.
func (d *Dual) ArcBounds() []core.Length {
	c, heads := d.ReducedCosts(), d.ascent.Tail
	for arc, twin := range c.Twin {
		c.OfArc[arc] += c.Bound + c.FromRoot[heads[twin]] + c.ToTerminal[heads[arc]]
	}
	return c.OfArc
}

// EdgeBounds returns, by edge, a bound on the trees that have it and whose leaves are terminals.
func (d *Dual) EdgeBounds() []core.Length {
	arcs, edges := d.ArcBounds(), make([]core.Length, len(d.problem.Edges()))
	for arc, edge := range d.problem.Graph().EdgeOf {
		edges[edge] = min(arcs[arc], arcs[d.ascent.Twin[arc]])
	}
	return edges
}
