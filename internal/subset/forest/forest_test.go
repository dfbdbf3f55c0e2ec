package forest

import (
	"math/rand/v2"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/subset/termset"
)

func TestCheapestMatchesEverySetOfEdges(t *testing.T) {
	const terminals, nodes = 6, 11
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		g, parent, open := Guide{}, [nodes]int32{}, []int32{0, 1, 2, 3, 4, 5}
		for node := int32(terminals); node < nodes; node++ {
			r.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
			g.Merges, parent[open[0]], parent[open[1]] = append(g.Merges, [2]int32{open[0], open[1]}), node, node
			open = append(open[2:], node)
		}
		for range nodes {
			g.Lengths = append(g.Lengths, core.Length(r.IntN(5)))
		}
		inside := int32(1 + r.IntN(terminals-1))
		want := core.MaxLength
		for chosen := range 1 << (nodes - 1) {
			parts, cost := disjoint.New(nodes, nil), core.Length(0)
			for node := range int32(nodes - 1) {
				if chosen>>node&1 == 1 {
					parts.Join(node, parent[node])
					cost += g.Lengths[node]
				}
			}
			for outside := inside + 1; outside < terminals; outside++ {
				parts.Join(inside, outside)
			}
			tied := true
			for i := range inside {
				tied = tied && parts.Find(i) == parts.Find(inside)
			}
			if tied {
				want = min(want, cost)
			}
		}
		if got := g.Cheapest(termset.First(int(inside)), new(Scratch)); got != want {
			t.Fatalf("the first %d of %+v: got %d, want %d", inside, g, got, want)
		}
	}
}
