package localdual

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/steiner/steiner/hanan"
)

// The side is no power of two, so weights are rounded.
const cellSide = 7

// exactWeights are in units of one over cellSide, by vertex. A corner's is the share of the
// thresholds that the point passes on just those axes on which the corner is high.
func exactWeights(g *grid, p hanan.Point) map[int]int64 {
	weights := map[int]int64{}
	for threshold := range int64(cellSide) {
		vertex := 0
		for i, x := range p {
			if x > threshold {
				vertex += g.axes[i].offset(1)
			}
		}
		weights[vertex]++
	}
	return weights
}

func TestWeightsAreRoundedDown(t *testing.T) {
	const mostLost = 2
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		p := make(hanan.Point, 1+random.IntN(hanan.MaxDim))
		for i := range p {
			p[i] = random.Int64N(cellSide + 1)
		}
		g := newGrid(slices.Repeat([][]int64{{0, cellSide}}, len(p)))
		exact := exactWeights(&g, p)
		for _, c := range g.cell(p, nil) {
			if most := exact[c.vertex] << weightBits / cellSide; c.weight > most || c.weight < most-mostLost {
				t.Fatalf("at %v: corner %d has the weight %d, want just under %d", p, c.vertex, c.weight, most)
			}
			delete(exact, c.vertex)
		}
		if len(exact) > 0 {
			t.Fatalf("at %v: the corners %v are missing", p, exact)
		}
	}
}
