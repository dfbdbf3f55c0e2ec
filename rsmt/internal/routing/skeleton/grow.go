package skeleton

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
)

// A grower lists the components of Hwang's two shapes, which package fst shows.
type grower struct {
	partial
	members []int32

	root    *site
	legs    []int32 // the sites that can have a leg to the root's backbone, from the west
	scanned int32   // how far in the heading's order those are known
	aheads  map[int32][]int32
}

// A stage is the end of a growing backbone.
type stage struct {
	end    int         // its node
	next   int         // the first of the legs beyond it
	side   core.Length // of the last leg: its sign, or 0 at the root
	length core.Length // of all edges so far
}

func (g *grower) growFrom(root int32) {
	g.root, g.legs, g.scanned = &g.heading.sites[root], g.legs[:0], g.heading.beyond[root]
	g.keep(0)
	g.nodes = append(g.nodes, g.leaf(root))
	g.grow(stage{})
}

// hasLeg reports whether there is a leg of that number, no further east than x.
func (g *grower) hasLeg(number int, x core.Length) bool {
	sorted, x := g.heading.sorted, min(x, g.root.own.x.hi)
	for ; number >= len(g.legs) && int(g.scanned) < len(sorted) && sorted[g.scanned].x <= x; g.scanned++ {
		if s := &sorted[g.scanned]; abs(s.y-g.root.y) <= g.longestEdge && s.own.y.has(g.root.y) {
			g.legs = append(g.legs, g.heading.order[g.scanned])
		}
		g.task.Work += lookWork
	}
	return number < len(g.legs) && g.heading.sites[g.legs[number]].x <= x
}

func (g *grower) grow(s stage) {
	end := g.nodes[s.end].point
	// A bend can be flipped, so no site may be in the rectangle that it spans.
	above, below := far, far
	for i := s.next; g.task.MayGoOn() && g.hasLeg(i, end.x+g.longestEdge); i++ {
		t := g.leaf(g.legs[i])
		rise, advance := t.y-end.y, t.x-end.x
		clearance := &above
		if rise < 0 {
			clearance = &below
		}
		fits := fst.MayFollow(len(g.nodes)/2, s.side, rise, advance)
		if fits && advance > 0 {
			g.finish(s, &t, *clearance)
		}
		if fits && rise != 0 {
			g.extend(s, &t, i+1)
		}
		if advance > 0 {
			*clearance = min(*clearance, abs(rise))
		}
	}
}

// extend adds a leg to t, and grows on from its foot.
func (g *grower) extend(s stage, t *node, next int) {
	foot, end := len(g.nodes), &g.nodes[s.end]
	defer g.keep(foot)
	rise, advance := t.y-end.y, t.x-end.x
	g.task.Work += pairWork
	if max(abs(rise), advance) >= g.bridge(&g.nodes[foot-1], t) {
		return
	}
	branch := g.branch(&g.root.place, &t.place, end, t)
	if !g.attach(&branch, s.end) || !g.attach(t, foot) {
		return
	}
	length := s.length + advance + abs(rise)
	if s.length+advance < g.rejoining(noSite) && length <= g.rejoining(foot) {
		g.grow(stage{foot, next, rise, length})
	}
}

// finish ends the backbone at a tip, in both shapes. Its bend must be lower than the clearance.
func (g *grower) finish(s stage, tip *node, clearance core.Length) {
	nodes, end := len(g.nodes), g.nodes[s.end]
	if s.end > 0 && abs(tip.y-end.y) < clearance && g.attach(tip, s.end) {
		g.record(s.length+end.distance(tip.point), false)
		g.keep(nodes)
	}
	between := span{min(end.y, tip.y) + 1, max(end.y, tip.y) - 1}
	for _, t := range g.ahead(tip.site) {
		g.task.Work += lookWork
		if y := g.heading.sites[t].y; !between.has(y) || abs(y-end.y) >= clearance {
			continue
		}
		ahead := g.leaf(t)
		fork := g.branch(&ahead.place, &tip.place, &ahead, tip, &end)
		if g.attach(&fork, s.end) && g.attach(tip, nodes) && g.attach(&ahead, nodes) {
			g.record(s.length+end.distance(tip.point)+ahead.x-tip.x, true)
		}
		g.keep(nodes)
	}
}

// ahead returns the sites that can hang eastwards from the stretch to a tip.
func (g *grower) ahead(tip int32) []int32 {
	found, known := g.aheads[tip]
	if known {
		return found
	}
	from, sorted := g.leaf(tip), g.heading.sorted
	reach := g.heading.sites[tip].own.y
	for i := int(g.heading.beyond[tip]); i < len(sorted) && sorted[i].x <= from.x+g.longestEdge; i++ {
		g.task.Work += lookWork
		if s := &sorted[i]; abs(s.y-from.y) < g.longestEdge && reach.has(s.y) && s.own.x.has(from.x) {
			if t := g.leaf(g.heading.order[i]); max(abs(t.y-from.y), t.x-from.x) < g.bridge(&from, &t) {
				found = append(found, t.site)
			}
		}
	}
	g.aheads[tip] = found
	return found
}

// record keeps the nodes as a component, unless bridges can replace it.
func (g *grower) record(length core.Length, forked bool) {
	if length >= g.rejoining(noSite) {
		return
	}
	g.members = g.members[:0]
	for _, n := range g.nodes {
		if n.site != noSite {
			g.members = append(g.members, n.site)
		}
	}
	g.task.Report(g.members, length, forked)
}
