package routing

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A Graph is a mesh as a Steiner tree problem. Each piece is one vertex. Each choice is one more, with an edge
// to each of its places that is so dear that no cheapest tree passes through it.
type Graph struct {
	graphs.Instance
	// Penalty is what those edges add to the cost of every tree.
	Penalty core.Length

	isWhole  bool             // any other graph may lack the trees that are dear, and so have a bound above them
	cheapest map[[2]int]int32 // edge between two vertices, once it is needed
	mesh     *mesh
	origins  []int32 // by edge: its number in the mesh, or the complement of a meeting's
}

// graph returns a terminal that is cut off, or else none. The trees that matter cost less than dear, which may be past all limits.
func (n *mesh) graph(t *terminals, dear core.Length) (g *Graph, cutOff int32, err error) {
	g = &Graph{mesh: n, origins: make([]int32, 0, len(n.edges))}
	g.Order, g.Edges = int(t.count)+n.order, make([]core.Edge, 0, len(n.edges))
	parts, total := disjoint.New(g.Order, nil), core.Length(0)
	for i, e := range n.edges {
		if u, v := n.node(t, e.U), n.node(t, e.V); u != v {
			g.Edges, g.origins = append(g.Edges, core.Edge{U: core.Vertex(u), V: core.Vertex(v), Cost: e.Cost}), append(g.origins, int32(i))
			total = min(total+e.Cost, core.MaxLength)
			parts.Join(u, v)
		}
	}
	usable, cutOff := n.usableParts(t, parts)
	if cutOff != none {
		return nil, cutOff, nil
	}
	g.Terminals = wire.FirstVertices(int(t.count))
	if choices := core.Length(t.count - t.pieces); choices > 0 {
		dear = min(dear, total+1)
		if dear > core.MaxLength/2/choices {
			return nil, none, ErrTooLong
		}
		g.Penalty = dear * choices
	}
	for i, m := range n.meets {
		if v := n.node(t, core.Vertex(m.vertex)); usable[parts.Find(v)] {
			g.Edges, g.origins = append(g.Edges, core.Edge{U: core.Vertex(m.choice), V: core.Vertex(v), Cost: dear}), append(g.origins, ^int32(i))
		}
	}
	return g, none, nil
}

// usableParts returns those of a mesh that reach all terminals, or else a terminal that the best of them lacks.
func (n *mesh) usableParts(t *terminals, parts disjoint.Sets) (usable map[int32]bool, cutOff int32) {
	if t.count == t.pieces && !slices.ContainsFunc(parts[:t.pieces], func(piece int32) bool { return parts.Find(piece) != 0 }) {
		return nil, none
	}
	reaches, reached := map[[2]int32]bool{}, map[int32]int32{}
	best := none
	note := func(part, terminal int32) {
		if !reaches[[2]int32{part, terminal}] {
			reaches[[2]int32{part, terminal}] = true
			reached[part]++
			if reached[part] > reached[best] {
				best = part
			}
		}
	}
	for piece := range t.pieces {
		note(parts.Find(piece), piece)
	}
	for _, m := range n.meets {
		note(parts.Find(n.node(t, core.Vertex(m.vertex))), m.choice)
	}
	for terminal := range t.count {
		if !reaches[[2]int32{best, terminal}] {
			return nil, terminal
		}
	}
	usable = map[int32]bool{}
	for part, count := range reached {
		usable[part] = count == t.count
	}
	return usable, none
}

// Wires returns those of some edges. That of an edge to a choice has no length.
func (g *Graph) Wires(edges []int32) (wires []hanan.Box) {
	for _, e := range edges {
		if origin := g.origins[e]; origin >= 0 {
			wires = append(wires, g.mesh.wire(g.mesh.edges[origin]))
		} else {
			wires = append(wires, scene.At(g.mesh.point(core.Vertex(g.mesh.meets[^origin].vertex))))
		}
	}
	return wires
}

// solve returns the wires of a tree that costs less than dear, if it finds one. It reports its bounds to proved, if that is set.
func (g *Graph) solve(r *run.Run, solve graphs.Solver, dear core.Length, proved func(core.Length)) (wires []hanan.Box, found bool, stopped error) {
	if len(g.Terminals) == 1 {
		if proved != nil {
			proved(0)
		}
		meeting := slices.IndexFunc(g.origins, func(origin int32) bool { return origin < 0 })
		return g.Wires([]int32{int32(meeting)}[:min(meeting+1, 1)]), true, nil
	}
	unit := graphs.Coarsen(g.Edges)
	if dear <= core.MaxLength {
		r.Found((dear + g.Penalty + unit - 1) / unit)
		r.Scope.OnlyShorter = !g.isWhole
	}
	if proved != nil {
		r.Observe = func(_ string, _, bound core.Length) { proved(min(bound*unit-g.Penalty, dear)) }
	}
	chosen, stopped := solve(r, g.Instance)
	if errors.Is(stopped, core.ErrTooLong) {
		stopped = ErrTooLong
	}
	return g.Wires(chosen), chosen != nil || dear > core.MaxLength && r.Closed(), stopped
}

// toBeat returns the cost of the best tree, or more than any can have.
func (p *Problem) toBeat() core.Length {
	if p.best == nil {
		return core.MaxLength + 1
	}
	return p.best.Cost
}

// meshBytes are held for each edge of a mesh, beside the graph solver's own.
const meshBytes = 44

// WholeGraph returns the graph of the whole Hanan grid, for trees that cost less than dear.
func (p *Problem) WholeGraph(dear core.Length) (*Graph, error) {
	lines := p.Lines()
	order, edges := lines.Order(), lines.Order()*lines.Dim()
	if order == 0 || order > maxGrid || !p.Run.Fits(graphs.Bytes(order, edges)+meshBytes*int64(edges)) && order > owedGrid {
		return nil, core.ErrMemory
	}
	defer p.Run.Begin(run.Grid).End()
	ctx, pricer := p.Run.Context, p.pricer(0)
	if p.best == nil && order <= owedGrid {
		ctx = context.WithoutCancel(ctx)
	}
	n := meshOn(ctx, pricer, lines, &p.terminals)
	p.spend(pricer)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	g, cutOff, err := n.graph(&p.terminals, dear)
	if cutOff != none {
		return nil, p.cutOffError(cutOff, true)
	}
	if err != nil {
		return nil, err
	}
	g.isWhole = true
	return g, nil
}

const (
	// maxGrid is the most vertices of the whole grid. One of owedGrid is made for a first tree, whatever the limits.
	maxGrid, owedGrid = 1 << 26, 1 << 16
)

func (p *Problem) spend(pricer *scene.Pricer) {
	p.Run.Spend(pricer.Work)
	pricer.Work = 0
}

// SolveWholeGrid proves a tree, or that there is none.
func (p *Problem) SolveWholeGrid(solve graphs.Solver) error {
	g, err := p.WholeGraph(p.toBeat() + 1)
	if limit := new(CutOffError); err != nil && p.best == nil && p.cutOff != none && !errors.As(err, &limit) {
		return p.cutOffError(p.cutOff, false)
	} else if err != nil {
		return err
	}
	return p.prove(g, solve, run.Unlimited)
}

// prove solves a graph that holds a cheapest tree, unless the best is one.
func (p *Problem) prove(g *Graph, solve graphs.Solver, work int64) error {
	defer p.Run.Hold(meshBytes * int64(len(g.Edges)))()
	part := p.Run.Part(work)
	defer p.Run.Absorb(part)
	wires, found, stopped := g.solve(part, solve, p.toBeat(), p.Run.Proved)
	if found {
		p.Offer(wires)
	}
	if p.best == nil && stopped == nil {
		return ErrTooLong
	}
	return stopped
}

// Find returns the cheapest edge between two vertices.
func (g *Graph) Find(u, v int) (edge int32, exists bool) {
	if g.cheapest == nil {
		g.cheapest = map[[2]int]int32{}
		for i, e := range g.Edges {
			ends := [2]int{int(min(e.U, e.V)), int(max(e.U, e.V))}
			if other, known := g.cheapest[ends]; !known || e.Cost < g.Edges[other].Cost {
				g.cheapest[ends] = int32(i)
			}
		}
	}
	edge, exists = g.cheapest[[2]int{min(u, v), max(u, v)}]
	return edge, exists
}

// EdgesWithin returns those of a tree, given by its wires and vertices. Each choice gets one.
func (g *Graph) EdgesWithin(wires []hanan.Box, vertices []hanan.Point) (edges []int32) {
	for _, p := range vertices {
		wires = append(wires, scene.At(p))
	}
	index, isMet := scene.Index(wires), map[core.Vertex]bool{}
	for i := range int32(len(g.Edges)) {
		own, choice := g.Wires([]int32{i})[0], g.Edges[i].U
		holds := func(w int) bool { return scene.Touch(wires[w], scene.At(own.Hi)) }
		if isChoice := g.origins[i] < 0; (!isChoice || !isMet[choice]) && slices.ContainsFunc(index.AppendTouching(nil, scene.At(own.Lo)), holds) {
			edges, isMet[choice] = append(edges, i), isMet[choice] || isChoice
		}
	}
	return edges
}

// TreeOf returns the tree of some edges of a graph, given by their ends, or nil if a part of it is needless.
func (p *Problem) TreeOf(g *Graph, edges []core.Edge) *Tree {
	numbers, cost := make([]int32, len(edges)), -g.Penalty
	for i, e := range edges {
		numbers[i], _ = g.Find(int(e.U), int(e.V))
		cost += e.Cost
	}
	if tree := p.treeWithin(g.Wires(numbers)); tree != nil && tree.Cost == cost {
		return tree
	}
	return nil
}
