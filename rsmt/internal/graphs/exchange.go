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
	// shortWalk is the work, a fraction of a second, below which a walk seldom helps.
	shortWalk = 100_000_000
)

// annealVertices spends about so much work on a walk that takes a vertex into the
// best tree, leaves one out, or both. That is what dense graphs need, on whose
// plateaus of equal length the windows stop.
func (s *solver) annealVertices(work int64) {
	if work < shortWalk || len(s.guide.Edges) > denseTree*len(s.Terminals) {
		return
	}
	s.tries++
	random := rand.New(rand.NewPCG(uint64(s.tries), 0))
	neighbour := func(v core.Vertex) core.Vertex {
		return s.arcs[s.first[v]+random.Int32N(s.first[v+1]-s.first[v])].To
	}
	moveWork := int64(s.Order/8 + len(s.guide.Edges)*(60+len(s.arcs)/s.Order))
	moves := min(work/moveWork, int64(s.Order)*int64(len(s.Edges)))
	for tree := s.guide; moves > 0 && !s.Closed() && s.Context.Err() == nil; moves-- {
		vertices := verticesOf(tree)
		v := vertices[random.IntN(len(vertices))]
		switch {
		case s.isTerminal[v]:
			vertices = append(vertices, neighbour(v))
		case random.IntN(8) > 0:
			vertices = append(vertices, neighbour(neighbour(v)))
			fallthrough
		default:
			vertices = slices.DeleteFunc(vertices, func(w core.Vertex) bool { return w == v })
		}
		// Each further sixteenth of the gap halves the chance that a longer tree is
		// taken. Rounding mostly upwards keeps the walk moving when the gap is tiny.
		allowance := (s.Gap()*core.Length(bits.TrailingZeros64(random.Uint64()|1<<7)) + 12) / 16
		if other, connected := s.span(vertices); connected && other.Length <= tree.Length+allowance {
			tree = other
			s.record(tree)
		}
	}
}
