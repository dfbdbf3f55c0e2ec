package graphs

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/rehang"
)

const (
	// denseTree is the most edges, for each terminal, of a tree in which single vertices are worth exchanging.
	denseTree = 2
	// denseGraph is the fewest edges, for each vertex, of a graph in which they are.
	denseGraph = 2
	// hot and cold are the temperatures of a walk, in mean edges of the tree. They do best on the hard graphs of SteinLib.
	hot, cold = 0.13, 0.02
	// walkWork, times the vertices and the edges, is the most that a walk can use.
	walkWork = 1000
)

// isDense reports whether single vertices of the best tree are worth exchanging.
func (p *Problem) isDense() bool {
	return len(p.guide.Edges) <= denseTree*len(p.graph.terminals) && len(p.graph.edges) >= denseGraph*p.graph.order
}

// annealVertices spends about so much work on walks from the best tree.
func (p *Problem) annealVertices(work int64) {
	const walks = 2 // which is no count of threads, so that results repeat
	mean := float64(p.guide.Length) / float64(len(p.guide.Edges))
	work = min(work, walkWork*int64(p.graph.order)*int64(len(p.graph.edges)))
	var found [walks][]core.Vertex
	var spent [walks]int64
	par.For(p.Run.Threads, walks, func(_, i int) {
		s := rehang.Schedule{Work: work, Hot: hot * mean, Cold: cold * mean, Seed: uint64(p.tries + i)}
		found[i], spent[i] = rehang.Anneal(p.Run.Context, rehang.Problem{Links: &p.graph.links, Terminals: p.graph.terminals}, p.guide.Edges, s)
	})
	p.tries += walks
	p.Run.Spend(spent[0])
	for _, vertices := range found {
		p.OfferSpanning(vertices)
	}
}
