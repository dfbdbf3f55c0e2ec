package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// BoundByMoats gives points a first bound. Around each lies a ball that reaches half way to the nearest other, and no two overlap.
// A tree pays the point's prize, or for a way out of its ball, unless that is the only point that it joins.
func (d *Directed) BoundByMoats() error {
	const moatEffort = 10 * kdtree.Quick
	g := d.ground
	if !g.ArePoints() || g.Count < 2 {
		return nil
	}
	images := make([]hanan.Point, g.Count)
	for terminal, boxes := range g.Boxes {
		images[terminal] = g.metric.image(boxes[0].Lo)
	}
	spanning := kdtree.SpanningTree(d.Run, images, moatEffort)
	if !spanning.Minimal() || spanning.Length > core.MaxLength {
		return nil // as it may lack the edge from a point to its nearest
	}
	paid := slices.Clone(d.Prizes)
	for _, e := range spanning.Edges {
		paid[e.U], paid[e.V] = min(paid[e.U], e.Cost/2), min(paid[e.V], e.Cost/2)
	}
	var sum core.Length
	for _, own := range paid {
		sum += own
	}
	d.Run.Proved(sum - slices.Max(paid))
	return nil
}
