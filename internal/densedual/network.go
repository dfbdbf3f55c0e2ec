package densedual

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/subset/potential"
)

type fixed = potential.Fixed

// A network has fixed-point costs.
type network struct {
	dualascent.Network
	cost []fixed // rounded down, so that bounds stay bounds
}

func newNetwork(g core.Graph, scale potential.Scale) *network {
	order := g.Order()
	n := new(network)
	n.First = aligned.Make[int32](order + 1)
	var scratch []core.Arc
	for v := range order {
		n.First[v+1] = n.First[v] + int32(len(g.Arcs(core.Vertex(v), &scratch)))
	}
	arcs := int(n.First[order])
	n.Tail, n.cost, n.Twin = aligned.Make[int32](arcs), aligned.Make[fixed](arcs), aligned.Make[int32](arcs)
	// Filling in order of tail sorts each vertex's arcs, which lets them find their twins in turn.
	next := slices.Clone(n.First)
	for u := range order {
		for _, arc := range g.Arcs(core.Vertex(u), &scratch) {
			n.Tail[next[arc.To]], n.cost[next[arc.To]] = int32(u), scale.Floor(arc.Cost)
			next[arc.To]++
		}
	}
	copy(next, n.First)
	for arc, u := range n.Tail {
		n.Twin[arc] = next[u]
		next[u]++
	}
	return n
}

// far stands for a distance that is unknown, or too great to matter.
const far = potential.Ceiling
