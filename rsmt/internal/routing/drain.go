package routing

import (
	"cmp"
	"context"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file finds a first tree that never climbs towards the source, without the whole grid.

// Drain takes the terminals from the lowest up, and leads each to the nearest that is drained already, or else to the source.
func (d *Directed) Drain() error {
	if !d.IsDownhill || d.Best() != nil {
		return nil
	}
	g := d.ground
	defer d.Run.Begin(run.FirstTree).End()
	defer g.spend()
	outlets, order := make([]hanan.Box, g.Count), make([]int32, g.Count)
	for terminal, boxes := range g.Boxes {
		outlets[terminal], order[terminal] = slices.MaxFunc(boxes, func(a, b hanan.Box) int { return cmp.Compare(heightOf(a.Hi), heightOf(b.Hi)) }), int32(terminal)
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		byHeight := cmp.Compare(heightOf(outlets[a].Hi), heightOf(outlets[b].Hi))
		return cmp.Or(byHeight, cmp.Compare(g.metric.gap(outlets[a], outlets[d.Source]), g.metric.gap(outlets[b], outlets[d.Source])))
	})
	var wires []hanan.Box
	isDrained := make([]bool, g.Count)
	isDrained[d.Source] = true
	for _, terminal := range order {
		if terminal == d.Source || d.isBlocked(terminal) {
			continue
		}
		way := d.drain(outlets[terminal], isDrained)
		if way == nil && d.isRequired(terminal) {
			return d.uphillError(terminal, d.liesBelowAllWays(terminal))
		}
		wires, isDrained[terminal] = append(wires, way...), way != nil && terminal < g.Pieces
	}
	d.offer(wires, d.Source)
	return g.unlessTree(ErrTooLong)
}

// liesBelowAllWays reports whether a terminal is lower than the source, and than every shape through which a way could climb.
func (d *Directed) liesBelowAllWays(terminal int32) bool {
	g := d.ground
	top := heightOf(box.Hull(g.Boxes[terminal]).Hi)
	for piece, boxes := range g.Boxes[:g.Pieces] {
		hull := box.Hull(boxes)
		mayLift := int32(piece) == d.Source || heightOf(hull.Lo) < heightOf(hull.Hi)
		if mayLift && heightOf(hull.Lo) <= top {
			return false
		}
	}
	return true
}

// lastTries are the sizes of the grids, over the whole frame, on which a way is looked for when those nearby have none.
var lastTries = [...]float64{1 << 14, 1 << 18, 1 << 21}

// drain returns a way down from a box to a terminal that is drained, or nil.
func (d *Directed) drain(from hanan.Box, isDrained []bool) []hanan.Box {
	g, pricer := d.ground, d.ground.pricer(0)
	nearest := d.nearestBelow(from, isDrained)
	if nearest == nil {
		return nil
	}
	start := box.Nearest(from, nearest.Lo)
	end := box.Nearest(*nearest, start)
	if way := g.direct(pricer, start, end); way != nil && heightOf(start) >= heightOf(end) && pricer.IsFree(start) {
		return way
	}
	if way := g.joinOnGrid(pricer, pair{from: from, to: *nearest}, true); way != nil {
		return way
	}
	targets := append([]hanan.Box{*nearest}, g.Boxes[d.Source]...)
	for _, vertices := range lastTries {
		ctx := d.Run.Context
		if vertices <= owedGrid {
			ctx = context.WithoutCancel(ctx)
		}
		if found := g.cheapestWay(ctx, pricer, g.frame, nil, []hanan.Box{from}, targets, vertices, true); found.wires != nil {
			return found.wires
		}
	}
	return nil
}

// nearestBelow returns the nearest site of a drained terminal that reaches down to a box, or nil.
func (d *Directed) nearestBelow(from hanan.Box, isDrained []bool) (nearest *hanan.Box) {
	g := d.ground
	for reach := g.spacing(); nearest == nil && reach < 4*(g.metric.longestSide(g.frame)+1); reach *= 2 {
		near := g.metric.around(from, reach)
		near.Hi[len(near.Hi)-1] = min(heightOf(near.Hi), heightOf(from.Hi))
		for _, site := range g.Sites.AppendTouching(nil, near) {
			d.Run.Spend(siteWork)
			b := &g.Sites.All[site]
			if isDrained[g.Owner[site]] && (nearest == nil || g.metric.gap(from, *b) < g.metric.gap(from, *nearest)) {
				nearest = b
			}
		}
	}
	return nearest
}
