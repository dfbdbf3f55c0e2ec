// Package skeleton makes a small graph that contains a shortest tree on pins among boxes in the plane.
//
// The pins and the boxes' corners are sites. Cut a tree at every site that it touches, and of all shortest trees take
// those with the most components. A wire of such a component cannot slide or flip into a box, since it would touch a
// corner first and make one more. So the components have Hwang's shapes, as if there were no boxes (Huang and Young,
// "ObSteiner", 2013). The graph is the union of those that pass some tests.
package skeleton

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// Work counted for a look at a site, and for a link.
	lookWork, linkWork = 2, 600
	// Bytes counted for a site and for a link.
	siteBytes, linkBytes = 1500, 250
)

// Graph has the pins as its first vertices. Its edges are axis-parallel, and may cross.
type Graph struct {
	graphs.Instance
	at []point
}

// Point returns the position of v.
func (g *Graph) Point(v core.Vertex) hanan.Point {
	return hanan.Point{int64(g.at[v].x), int64(g.at[v].y)}
}

// The ground is what all growers know.
type ground struct {
	meter       *meter.Meter
	headings    [fst.Directions]*heading
	survey      *voronoi.Survey
	longestEdge core.Length // of the pins' spanning tree; no edge of a shortest tree is longer
}

// Build returns the graph of two or more distinct pins that have a tree of at most [core.MaxLength].
// It returns core.ErrWork if that would take more than so much work.
func Build(r *run.Run, pins []hanan.Point, boxes []hanan.Box, work int64) (*Graph, error) {
	defer r.Begin(run.Skeleton).End()
	g := &ground{meter: r.Meter(work)}
	defer r.CountMeter(g.meter)
	if !g.meter.Hold(siteBytes * (len(pins) + 4*len(boxes))) {
		return nil, core.ErrMemory
	}
	sites := findSites(g.meter, pins, boxes)
	if err := g.meter.Err(); err != nil {
		return nil, err
	}
	par.For(fst.Threads(g.meter, len(sites)), fst.Directions, func(_, i int) { g.headings[i] = newHeading(sites, fst.Direction(i)) })
	links := g.findLinks()
	if err := g.meter.Err(); err != nil {
		return nil, err
	}
	terminals := make([]core.Vertex, len(pins))
	for i := range terminals {
		terminals[i] = core.Vertex(i)
	}
	var linked graph.Stored
	linked.Link(len(sites), links)
	g.survey = voronoi.New(r, &linked, links, terminals)
	if g.survey == nil {
		return nil, r.Context.Err()
	}
	g.longestEdge = g.survey.Spanning.Tree[len(pins)-2].Cost
	components, err := fst.Collect(g.meter, len(sites), g.grow)
	if err != nil {
		return nil, err
	}
	u := g.unite(sites[:len(pins)], links, components)
	return &Graph{graphs.Instance{Order: len(u.at), Edges: u.edges(), Terminals: terminals}, u.at}, nil
}

// findLinks returns the wires between two sites that can be components. They make up a shortest way between any two.
func (g *ground) findLinks() []core.Edge {
	const sitesPerTask = 256
	h := g.headings[fst.East]
	found := make([][]core.Edge, len(h.sites)/sitesPerTask+1)
	par.Ranges(fst.Threads(g.meter, len(h.sites)), len(h.sites), sitesPerTask, func(first, end int) {
		tally, links := meter.Tally{Meter: g.meter}, &found[first/sitesPerTask]
		for from := first; from < end && tally.MayGoOn(); from++ {
			more, looks := h.links(from)
			*links = append(*links, more...)
			tally.Work += lookWork*int64(looks) + linkWork*int64(len(more))
			g.meter.Hold(linkBytes * len(more))
		}
		tally.Flush()
	})
	return slices.DeleteFunc(slices.Concat(found...), func(e core.Edge) bool { return e.Cost > core.MaxLength })
}

func (g *ground) grow(task *fst.Task) {
	h := g.headings[task.Direction]
	w := grower{partial: partial{ground: g, heading: h, task: task}, aheads: map[int32][]int32{}}
	for _, root := range h.order[task.First:task.End] {
		w.growFrom(root)
	}
}

func (g *ground) unite(pins []site, links []core.Edge, components [][]fst.Sighting) *union {
	u := &union{numbers: map[point]int32{}}
	for _, pin := range pins {
		u.vertex(pin.point)
	}
	d := partial{ground: g, heading: g.headings[fst.East]}
	for _, link := range links {
		if a, b := d.leaf(int32(link.U)), d.leaf(int32(link.V)); link.Cost <= d.bridge(&a, &b) {
			u.add(a.point, point{b.x, a.y})
			u.add(point{b.x, a.y}, b.point)
		}
	}
	for _, bucket := range components {
		for _, s := range bucket {
			g.headings[s.Direction].draw(&s, u.add)
		}
	}
	return u
}
