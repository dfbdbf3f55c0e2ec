package routing

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// BoundByMoats gives points a first bound. Around each lies a ball that reaches half way to the nearest other, and no two overlap.
// A tree pays the point's prize, or for a way out of its ball, unless that is the only point that it joins.
func (d *Directed) BoundByMoats() error {
	const neighbourWork = 600
	g := d.ground
	if !g.ArePoints() || g.Count < 2 {
		return nil
	}
	images := make([]hanan.Point, g.Count)
	for terminal, boxes := range g.Boxes {
		images[terminal] = g.metric.image(boxes[0].Lo)
	}
	var sum, greatest core.Length
	for terminal, nearest := range kdtree.Neighbours(images, 1, nil) {
		paid := min(images[terminal].Distance(images[nearest])/2, d.Prizes[terminal])
		sum, greatest = min(sum+paid, spec.TooDear), max(greatest, paid)
	}
	d.Run.Spend(neighbourWork * int64(g.Count))
	d.Run.Proved(sum - greatest)
	return nil
}
