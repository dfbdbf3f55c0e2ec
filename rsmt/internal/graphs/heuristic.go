package graphs

import (
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// tryHeuristic offers a shortest-path tree of a subgraph, from a new start each time.
func (p *Problem) tryHeuristic(ctx context.Context, g core.Graph) (core.Tree, error) {
	p.tries++
	return p.growFrom(ctx, g, p.graph.terminals[p.tries%len(p.graph.terminals)])
}

// hubDegree is the least at which a vertex of the best tree is worth starting from.
const hubDegree = 8

// startAtHub offers a shortest-path tree from the best tree's busiest vertex. From a
// terminal, the heuristic takes some dear ways before it finds a hub.
func (p *Problem) startAtHub() {
	degrees := make([]int32, p.graph.order)
	for _, v := range verticesOf(p.guide) {
		degrees[v]++
	}
	if most := slices.Max(degrees); most >= hubDegree {
		_, _ = p.growFrom(p.Run.Context, &p.graph.links, core.Vertex(slices.Index(degrees, most))) // the best tree stays if this fails
	}
}

func (p *Problem) growFrom(ctx context.Context, g core.Graph, start core.Vertex) (core.Tree, error) {
	p.Run.Spend(p.growingWork())
	tree, err := p.grow(ctx, g, start)
	if err == nil {
		p.offer(tree)
	}
	return tree, err
}

func (p *Problem) growingWork() int64 { return heuristicWork * int64(p.graph.order+len(p.graph.edges)) }

// grow changes nothing, so several may run at once.
func (p *Problem) grow(ctx context.Context, g core.Graph, start core.Vertex) (core.Tree, error) {
	tree, err := core.ShortestPathTree(ctx, g, append(slices.Clip(p.graph.terminals), start), len(p.graph.terminals))
	if err != nil {
		return core.Tree{}, err
	}
	tree = p.graph.respan(tree)
	if p.Run.Scope.Offset+tree.Length > core.MaxLength {
		return core.Tree{}, core.ErrTooLong
	}
	return tree, nil
}

// followAll offers a shortest-path tree of each of some graphs, which go by the number of the try, and returns all their edges.
func (p *Problem) followAll(count int, graphOf func(try int) core.Graph) (edges []core.Edge) {
	threads := min(p.Run.Threads, 1+int(p.Run.Room()/Bytes(p.graph.order, len(p.graph.edges))))
	trees := make([]core.Tree, count)
	par.For(threads, count, func(_, i int) {
		if p.Run.Context.Err() == nil {
			start := p.graph.terminals[(p.tries+i+1)%len(p.graph.terminals)]
			trees[i], _ = p.grow(p.Run.Context, graphOf(p.tries+i), start) // a graph may have no tree that fits
		}
	})
	p.tries += count
	p.Run.Spend(int64(count) * p.growingWork())
	for _, tree := range trees {
		if len(tree.Edges) > 0 {
			p.offer(tree)
			edges = append(edges, tree.Edges...)
		}
	}
	return edges
}

const (
	// heuristicWork is counted for each vertex and edge, for one shortest-path tree.
	heuristicWork = 80
	// shareTries is the number of starts from which the heuristic follows a fractional tree.
	shareTries = 8
	// leastPrice is the part of its cost that an edge keeps when it is wholly in a fractional tree.
	leastPrice = 0.05
	// priceScale keeps small costs apart once they are discounted.
	priceScale = 1024
)

// discounted returns the graph with each edge cheaper by its share in a fractional tree.
func (p *Problem) discounted(shares []float64) core.Graph {
	edges := slices.Clone(p.graph.edges)
	scale := min(priceScale, float64(core.MaxLength/2/max(p.guide.Length, 1)))
	for i, e := range edges {
		price := float64(e.Cost) * scale * max(1-shares[i], leastPrice)
		edges[i].Cost = 1 + core.Length(min(price, float64(core.MaxLength/2)))
	}
	return core.NewGraph(p.graph.order, edges)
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
func (g *reduced) respan(tree core.Tree) core.Tree {
	tree, _ = g.span(verticesOf(tree))
	return tree
}

// span is respan for any vertices, which it overwrites. It reports whether they are connected.
func (g *reduced) span(vertices []core.Vertex) (core.Tree, bool) {
	local := make([]int32, g.order) // a vertex's place in vertices, plus one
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
		for _, arc := range g.links.Of(v) {
			if local[arc.To] > local[v] {
				edges = append(edges, core.Edge{U: v, V: arc.To, Cost: arc.Cost})
			}
		}
	}
	slices.SortFunc(edges, byCost)
	joined := disjoint.New(len(vertices)+1, nil)
	edges = slices.DeleteFunc(edges, func(e core.Edge) bool { return !joined.Join(local[e.U], local[e.V]) })
	connected := len(edges) == len(vertices)-1
	return Trim(edges, len(vertices)+1, func(v core.Vertex) int32 { return local[v] }, func(v core.Vertex) bool { return g.isTerminal[v] }), connected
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
		tree.Length = min(tree.Length+e.Cost, core.MaxLength+1)
	}
	return tree
}

// CentralTerminal returns the root for a dual solution.
func (p *Problem) CentralTerminal() core.Vertex { return p.graph.terminals[p.centralTerminal()] }

// centralTerminal returns the place of the terminal with the least sum of distances to the
// others in the best tree. As the root, it leaves the fewest sets to search.
func (p *Problem) centralTerminal() int {
	tree := core.NewGraph(p.graph.order, p.guide.Edges)
	order, parent := wire.Hang(tree, p.graph.terminals[0])
	below, sum := make([]int32, p.graph.order), make([]float64, p.graph.order)
	for _, t := range p.graph.terminals {
		below[t] = 1
	}
	for _, v := range slices.Backward(order[1:]) {
		below[parent[v]] += below[v]
	}
	for _, v := range order {
		for _, arc := range tree.Arcs(v, nil) {
			if arc.To != parent[v] {
				sum[arc.To] = sum[v] + float64(float64(arc.Cost)*float64(len(p.graph.terminals)-2*int(below[arc.To])))
			}
		}
	}
	best := 0
	for i, t := range p.graph.terminals {
		if sum[t] < sum[p.graph.terminals[best]] {
			best = i
		}
	}
	return best
}
