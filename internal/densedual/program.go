package densedual

import (
	"context"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/par"
)

const (
	// blockVertices have their edges and then themselves stepped while in cache.
	blockVertices = 64
	// maxBands bounds the threads that one sweep can use.
	maxBands = 16
	// meanEvery is the number of steps between updates of the mean.
	meanEvery = 3
	// meanWindow makes the mean cover about the last eighth of the steps.
	meanWindow = 8.0
	// idleEvery is the number of steps between looks at the edges without flow.
	// The bound after 100 steps is the same as with a look at every step.
	idleEvery = 8
)

// A program is the directed cut relaxation on one graph, with the state of the
// primal-dual hybrid gradient method (Chambolle and Pock) that solves it.
//
// The vertices are cut into bands, so wide that edges join only neighbouring
// ones. The cut depends on the graph alone, so the order of all additions, and
// with it the result, does not depend on the number of threads. The edges within
// bands come first, by lower end, and then those between bands.
type program struct {
	sweep
	first     []int32   // each vertex's first edge within its band
	gains     []float32 // each vertex's step size, relative to others
	bands     []band
	sources   []source
	steps     int
	held      []int   // the places in the rows that stay zero
	firstHeld []int32 // by vertex
}

type band struct {
	first, end         int // vertices
	crossing, crossEnd int // the edges to the next band
}

// A source feeds a terminal's flow at a vertex, or drains it if negative.
type source struct {
	at     int // index into the rows
	amount float32
}

// newProgram sets up the program on g, with lengths in multiples of unit.
func newProgram(g core.Graph, l *Layout, unit float64) *program {
	order, stride := g.Order(), l.Stride
	p := &program{first: make([]int32, order+1), gains: make([]float32, order)}
	var scratch []core.Arc
	count, reach := 0, 1
	for u := range order {
		for _, arc := range g.Arcs(core.Vertex(u), &scratch) {
			count, reach = count+1, max(reach, int(arc.To)-u)
		}
	}
	bands := 1
	for bands < maxBands && order >= 8*bands*reach && count*stride >= bands<<18 {
		bands *= 2
	}
	p.edges = make([]edge, 0, count/2)
	var crossing []edge
	for i := range bands {
		b := band{first: order * i / bands, end: order * (i + 1) / bands, crossing: len(crossing)}
		for u := b.first; u < b.end; u++ {
			for _, arc := range g.Arcs(core.Vertex(u), &scratch) {
				e := edge{u: uint32(u), w: uint32(arc.To), length: float32(float64(arc.Cost) / unit)}
				switch {
				case int(arc.To) >= b.end:
					crossing = append(crossing, e)
				case int(arc.To) > u:
					p.edges = append(p.edges, e)
				}
			}
			p.first[u+1] = int32(len(p.edges))
		}
		b.crossEnd = len(crossing)
		p.bands = append(p.bands, b)
	}
	p.edges = append(p.edges, crossing...)
	p.hold(l)
	p.stride, p.potential, p.imbalance, p.mean = stride, aligned.Make[float32](order*stride), aligned.Make[float32](order*stride), aligned.Make[float32](order*stride)
	p.flows = aligned.Make[float32](len(p.edges) * stride)
	return p
}

// step takes one step of the method, with sigma as the flows' step size.
func (p *program) step(ctx context.Context, sigma float64, threads int) {
	p.sigma, p.tau, p.weight = float32(sigma), float32(relaxation/(2*sigma)), 0
	p.steps++
	if p.steps%meanEvery == 0 {
		p.weight = float32(min(1, meanWindow*meanEvery/float64(p.steps)))
	}
	for _, s := range p.sources {
		p.imbalance[s.at] += s.amount
	}
	within := int(p.first[len(p.gains)])
	par.For(threads, len(p.bands)-1, func(_, i int) {
		p.stepEdgeRange(within+p.bands[i].crossing, within+p.bands[i].crossEnd)
	})
	par.For(threads, len(p.bands), func(_, i int) {
		// A vertex's edges from lower vertices come before its own, so it is finished with them.
		for lo, end := p.bands[i].first, p.bands[i].end; lo < end && ctx.Err() == nil; lo += blockVertices {
			hi := min(lo+blockVertices, end)
			p.stepEdgeRange(int(p.first[lo]), int(p.first[hi]))
			for _, at := range p.held[p.firstHeld[lo]:p.firstHeld[hi]] {
				p.imbalance[at] = 0
			}
			stepVertices(&p.sweep, lo, p.gains[lo:hi])
		}
	})
}

// stepEdgeRange steps the edges that carry flow, and every few steps the idle
// ones too. Most edges are idle and stay so; listing the two kinds apart also
// keeps the kernel's branches predictable.
func (p *program) stepEdgeRange(first, end int) {
	var busy, idle [256]uint32
	for ; first < end; first += len(busy) {
		b, i := 0, 0
		for at, e := range p.edges[first:min(first+len(busy), end)] {
			busy[uint8(b)], idle[uint8(i)] = uint32(first+at), uint32(first+at)
			carries := int(min(math.Float32bits(e.p)|math.Float32bits(e.q), 1))
			b, i = b+carries, i+1-carries
		}
		stepEdges(&p.sweep, busy[:b])
		if p.steps%idleEvery == 0 || p.steps < idleEvery {
			stepEdges(&p.sweep, idle[:i])
		}
	}
}

// edgeBetween returns the number of the edge from u to the higher vertex w.
func (p *program) edgeBetween(u, w int) int {
	at := int(p.first[u])
	if !slices.ContainsFunc(p.edges[at:p.first[u+1]], func(e edge) bool { return int(e.w) == w }) {
		at = int(p.first[len(p.gains)])
		skip, _ := slices.BinarySearchFunc(p.edges[at:], u, func(e edge, u int) int { return int(e.u) - u })
		at += skip
	}
	for int(p.edges[at].w) != w {
		at++
	}
	return at
}
