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
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// sitesPerTask is the number that one thread works on at a time.
const sitesPerTask = 256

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
	budget      budget
	headings    [directions]*heading
	survey      *voronoi.Survey
	longestEdge core.Length // of the pins' spanning tree; no edge of a shortest tree is longer
}

// Build returns the graph of two or more distinct pins that have a tree of at most [core.MaxLength].
// It returns core.ErrWork if that would take more than so much work.
func Build(r *run.Run, pins []hanan.Point, boxes []hanan.Box, work int64) (*Graph, error) {
	g := &ground{budget: budget{run: r, mostWork: work}}
	defer g.budget.close()
	g.budget.bytes.Add(siteBytes * int64(len(pins)+4*len(boxes)))
	if err := g.budget.err(); err != nil {
		return nil, err
	}
	sites := findSites(r, pins, boxes)
	if err := g.budget.err(); err != nil {
		return nil, err
	}
	par.For(threads(r, len(sites)), directions, func(_, direction int) { g.headings[direction] = newHeading(sites, direction) })
	links := g.findLinks()
	if err := g.budget.err(); err != nil {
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
	components := g.findComponents()
	if err := g.budget.err(); err != nil {
		return nil, err
	}
	u := g.unite(sites[:len(pins)], links, components)
	return &Graph{graphs.Instance{Order: len(u.at), Edges: u.edges(), Terminals: terminals}, u.at}, nil
}

// inTasks runs a task on each range of the sites in each of the first so many headings, and returns the results in order.
func inTasks[T any](g *ground, headings int, task func(h *heading, first, end int) (found []T, work int64)) [][]T {
	sites := len(g.headings[east].sites)
	ranges := (sites + sitesPerTask - 1) / sitesPerTask
	all := make([][]T, headings*ranges)
	par.For(threads(g.budget.run, sites), len(all), func(_, i int) {
		if first := i % ranges * sitesPerTask; g.budget.err() == nil {
			found, work := task(g.headings[i/ranges], first, min(first+sitesPerTask, sites))
			all[i] = found
			g.budget.work.Add(work)
		}
	})
	return all
}

// findLinks returns the wires between two sites that can be components. They make up a shortest way between any two.
func (g *ground) findLinks() []core.Edge {
	links := slices.Concat(inTasks(g, 1, func(h *heading, first, end int) (links []core.Edge, work int64) {
		for from := first; from < end && g.budget.take(&work); from++ {
			more, looks := h.links(from)
			links = append(links, more...)
			work += lookWork*int64(looks) + g.budget.store(len(more))
		}
		return links, work
	})...)
	return slices.DeleteFunc(links, func(e core.Edge) bool { return e.Cost > core.MaxLength })
}

// findComponents returns those of three or more sites, in buckets by their least.
func (g *ground) findComponents() [][]sighting {
	grown := inTasks(g, directions, func(h *heading, first, end int) ([]sighting, int64) {
		w := grower{draft: draft{ground: g, heading: h}, aheads: map[int32][]int32{}}
		for _, root := range h.order[first:end] {
			w.growFrom(root)
		}
		return w.found, w.work
	})
	if g.budget.err() != nil {
		return nil
	}
	buckets := make([][]sighting, len(grown)/directions)
	for _, found := range grown {
		for _, s := range found {
			bucket := &buckets[slices.Min(s.members)/sitesPerTask]
			*bucket = append(*bucket, s)
		}
	}
	par.For(threads(g.budget.run, len(g.headings[east].sites)), len(buckets), func(_, i int) {
		if g.budget.err() == nil {
			buckets[i] = seenFromBothEnds(buckets[i])
		}
	})
	return buckets
}

func (g *ground) unite(pins []site, links []core.Edge, components [][]sighting) *union {
	u := &union{numbers: map[point]int32{}}
	for _, pin := range pins {
		u.vertex(pin.point)
	}
	d := draft{ground: g, heading: g.headings[east]}
	for _, link := range links {
		if a, b := d.leaf(int32(link.U)), d.leaf(int32(link.V)); link.Cost <= d.bridge(&a, &b) {
			u.add(a.point, point{b.x, a.y})
			u.add(point{b.x, a.y}, b.point)
		}
	}
	for _, bucket := range components {
		for _, s := range bucket {
			s.draw(g.headings[s.direction], u.add)
		}
	}
	return u
}
