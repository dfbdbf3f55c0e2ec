package graphs

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/wire"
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
func (s *solver) followDual() error {
	for try := core.Length(0); try < 2 && !s.Closed(); try++ {
		// Rounding can keep an edge out that the terminals need.
		if err := s.tryHeuristic(s.Context, s.within(s.solution.Bound()+s.Gap()/3*try)); err != nil && !errors.Is(err, core.ErrDisconnected) {
			return err
		}
	}
	return nil
}

// shareTries is the number of starts from which followShares runs the heuristic.
const shareTries = 8

// followShares runs the heuristic with a discount on the edges of the fractional tree.
func (s *solver) followShares() error {
	share, edges := s.dual.EdgeShares(), slices.Clone(s.Edges)
	for i, e := range edges {
		full := float64(e.Cost) * min(1024, float64(core.MaxLength/2/s.guide.Length))
		edges[i].Cost = 1 + core.Length(min(full*max(1-float64(share(e.U, e.V)), 0.05), float64(core.MaxLength/2)))
	}
	discounted := core.NewGraph(s.Order, edges)
	for try := 0; try < shareTries && !s.Closed(); try++ {
		if err := s.tryHeuristic(s.Context, discounted); err != nil {
			return s.Context.Err() // the discounted lengths may not fit, which does no harm
		}
	}
	return nil
}

// Improve implements [run.Prover].
func (s *solver) Improve(work int64) {
	if s.windows {
		s.Enter(run.Heuristic)
		s.improveWindows(max(work, 1))
		s.annealVertices(4 * work)
	}
}

// verticesOf lists the ends of a tree's edges, most of them more than once.
func verticesOf(tree core.Tree) []core.Vertex {
	vertices := make([]core.Vertex, 0, 2*len(tree.Edges)+1)
	for _, e := range tree.Edges {
		vertices = append(vertices, e.U, e.V)
	}
	return vertices
}

// respan returns a minimum spanning tree of a tree's vertices, less its dead ends.
func (p *problem) respan(tree core.Tree) core.Tree {
	tree, _ = p.span(verticesOf(tree))
	return tree
}

// span is respan for any vertices, which it overwrites. It reports whether they are connected.
func (p *problem) span(vertices []core.Vertex) (core.Tree, bool) {
	local := make([]int32, p.Order) // a vertex's place in vertices, plus one
	count := int32(0)
	vertices = slices.DeleteFunc(vertices, func(v core.Vertex) bool {
		if local[v] != 0 {
			return true
		}
		count++
		local[v] = count
		return false
	})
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
	connected := len(edges) == len(vertices)-1
	return Trim(edges, len(vertices)+1, func(v core.Vertex) int32 { return local[v] }, func(v core.Vertex) bool { return p.isTerminal[v] }), connected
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

// centralTerminal returns the terminal with the least sum of distances to the
// others in the best tree. As the root, it leaves the fewest sets to search.
func (s *solver) centralTerminal() int {
	tree := core.NewGraph(s.Order, s.guide.Edges)
	order, parent := wire.Hang(tree, s.Terminals[0])
	below, sum := make([]int32, s.Order), make([]float64, s.Order)
	for _, t := range s.Terminals {
		below[t] = 1
	}
	for _, v := range slices.Backward(order[1:]) {
		below[parent[v]] += below[v]
	}
	for _, v := range order {
		for _, arc := range tree.Arcs(v, nil) {
			if arc.To != parent[v] {
				sum[arc.To] = sum[v] + float64(float64(arc.Cost)*float64(len(s.Terminals)-2*int(below[arc.To])))
			}
		}
	}
	best := 0
	for i, t := range s.Terminals {
		if sum[t] < sum[s.Terminals[best]] {
			best = i
		}
	}
	return best
}
