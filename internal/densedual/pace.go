package densedual

import (
	"math"

	"github.com/steiner/steiner/hanan"
)

// paceEvery is the number of steps between changes of the edges' paces.
const paceEvery = 16

// Flows spread over many equal routes on a grid, and over few on other graphs.
// These are the flows from which an edge's pace grows.
const (
	faintOnGrid  = 0.0005
	faintOnGraph = 0.05
)

func faintOn(grid *hanan.Grid) float32 {
	if grid != nil {
		return faintOnGrid
	}
	return faintOnGraph
}

// setPaces lets each edge's step size grow with the square root of its flow. Large
// flows then settle as soon as small ones, while the potentials stay free to move
// fast where little flows. On grids that halves the steps needed for a given gap.
//
// Any paces converge if each vertex's step is the inverse of the sum of its
// edges' (Pock and Chambolle's diagonal preconditioning).
func (p *program) setPaces(faint float32) {
	clear(p.gains)
	for i := range p.edges {
		e := &p.edges[i]
		e.pace = float32(math.Sqrt(float64(1 + (e.p+e.q)/faint)))
		p.gains[e.u] += e.pace
		p.gains[e.w] += e.pace
	}
	for v, sum := range p.gains {
		p.gains[v] = 1 / max(sum, 1)
	}
}
