package graphs

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// tryHeuristic records a shortest-path tree of a subgraph, from a new start each time.
func (s *solver) tryHeuristic(ctx context.Context, g core.Graph) error {
	s.tries++
	tree, err := core.ShortestPathTree(ctx, g, s.Terminals, s.tries%len(s.Terminals))
	if err != nil {
		return err
	}
	if tree = s.respan(tree); s.Offset+tree.Length > core.MaxLength && !s.HasTree() {
		return core.ErrTooLong
	}
	s.record(tree)
	return nil
}

// followDual runs the heuristic on the edges with the lowest bounds, among which
// a shortest tree tends to lie.
func (s *solver) followDual(bounds []core.Length, thorough bool) error {
	tries := 1
	if thorough {
		tries = 8
	}
	var edges []core.Edge
	for try := 0; try < tries && !s.Closed(); try++ {
		edges = edges[:0]
		for i, bound := range bounds {
			if bound <= s.solution.Bound()+s.Gap()/32*core.Length(try) {
				edges = append(edges, s.Edges[i])
			}
		}
		// Rounding can keep an edge out that the terminals need.
		if err := s.tryHeuristic(s.Context, core.NewGraph(s.Order, edges)); err != nil && !errors.Is(err, core.ErrDisconnected) {
			return err
		}
	}
	return nil
}

// Improve implements [run.Prover].
func (s *solver) Improve(work int64) {
	if s.windows {
		s.Enter(run.Heuristic)
		s.improveWindows(max(work, 1))
	}
}

// respan returns a minimum spanning tree of a tree's vertices, less its dead ends.
func (p *problem) respan(tree core.Tree) core.Tree {
	local := make([]int32, p.Order) // a vertex's place in vertices, plus one
	vertices := make([]core.Vertex, 0, len(tree.Edges)+1)
	for _, e := range tree.Edges {
		for _, v := range [...]core.Vertex{e.U, e.V} {
			if local[v] == 0 {
				vertices = append(vertices, v)
				local[v] = int32(len(vertices))
			}
		}
	}
	edges := make([]core.Edge, 0, 2*len(vertices))
	for _, v := range vertices {
		for _, arc := range p.arcs[p.first[v]:p.first[v+1]] {
			if local[arc.To] > local[v] {
				edges = append(edges, core.Edge{U: v, V: arc.To, Cost: arc.Cost})
			}
		}
	}
	slices.SortFunc(edges, byCost)
	joined := disjoint.New(len(vertices)+1, nil)
	edges = slices.DeleteFunc(edges, func(e core.Edge) bool { return !joined.Join(local[e.U], local[e.V]) })
	return Trim(edges, len(vertices)+1, func(v core.Vertex) int32 { return local[v] }, func(v core.Vertex) bool { return p.isTerminal[v] })
}

// Trim removes from a forest the edges that lead to no terminal. number maps its vertices below order.
func Trim(edges []core.Edge, order int, number func(core.Vertex) int32, isTerminal func(core.Vertex) bool) core.Tree {
	// The XOR of a vertex's edges is its only edge, once it is a leaf.
	type incidence struct{ degree, edges int32 }
	at := make([]incidence, order)
	toggle := func(edge int32, change int32) {
		for _, v := range [...]core.Vertex{edges[edge].U, edges[edge].V} {
			x := &at[number(v)]
			x.degree, x.edges = x.degree+change, x.edges^edge
		}
	}
	for i := range edges {
		toggle(int32(i), 1)
	}
	for _, e := range edges {
		for _, v := range [...]core.Vertex{e.U, e.V} {
			for at[number(v)].degree == 1 && !isTerminal(v) {
				edge := at[number(v)].edges
				toggle(edge, -1)
				edges[edge].Cost, v = deleted, edges[edge].U^edges[edge].V^v
			}
		}
	}
	tree := core.Tree{Edges: slices.DeleteFunc(edges, func(e core.Edge) bool { return e.Cost == deleted })}
	for _, e := range tree.Edges {
		tree.Length += e.Cost
	}
	return tree
}
