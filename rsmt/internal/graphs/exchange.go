package graphs

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
)

const (
	// denseTree is the most edges, for each terminal, of a tree in which single vertices are worth exchanging.
	denseTree = 2
	// denseGraph is the fewest edges, for each vertex, of a graph in which they are.
	denseGraph = 2
	// shortWalk is the work, a fraction of a second, below which a walk seldom helps.
	shortWalk = 100_000_000
)

// isDense reports whether single vertices of the best tree are worth exchanging.
func (p *Problem) isDense() bool {
	return len(p.guide.Edges) <= denseTree*len(p.graph.terminals) && len(p.graph.edges) >= denseGraph*p.graph.order
}

// annealVertices spends about so much work on a walk that takes a vertex into the
// best tree, leaves one out, or both. That is what dense graphs need, on whose
// plateaus of equal length the windows stop.
func (p *Problem) annealVertices(work int64) {
	p.tries++
	random := rand.New(rand.NewPCG(uint64(p.tries), 0))
	neighbour := func(v core.Vertex) core.Vertex {
		return p.graph.links.All[p.graph.links.First[v]+random.Int32N(p.graph.links.First[v+1]-p.graph.links.First[v])].To
	}
	moveWork := int64(p.graph.order/8 + len(p.guide.Edges)*(60+len(p.graph.links.All)/p.graph.order))
	moves := min(work/moveWork, int64(p.graph.order)*int64(len(p.graph.edges)))
	p.Run.Spend(moves * moveWork)
	for tree := p.guide; moves > 0 && !p.Run.Over(); moves-- {
		vertices := verticesOf(tree)
		v := vertices[random.IntN(len(vertices))]
		switch {
		case p.graph.isTerminal[v]:
			vertices = append(vertices, neighbour(v))
		case random.IntN(8) > 0:
			vertices = append(vertices, neighbour(neighbour(v)))
			fallthrough
		default:
			vertices = slices.DeleteFunc(vertices, func(w core.Vertex) bool { return w == v })
		}
		// Each further sixteenth of the gap halves the chance that a longer tree is
		// taken. Rounding mostly upwards keeps the walk moving when the gap is tiny.
		allowance := (p.Run.Gap()*core.Length(bits.TrailingZeros64(random.Uint64()|1<<7)) + 12) / 16
		if other, connected := p.graph.span(vertices); connected && other.Length <= tree.Length+allowance {
			tree = other
			p.offer(tree)
		}
	}
}
