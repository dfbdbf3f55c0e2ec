package skeleton

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/fst"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
)

// noSite marks a node at which a component branches.
const noSite = -1

// A node is a leaf or a branching point of a component.
type node struct {
	place
	site int32
	near [voronoi.NearCount]voronoi.Nearby // some pins, by the lengths of some ways to them
}

// learn notes a way to a pin.
func (n *node) learn(way voronoi.Nearby) {
	last := len(n.near) - 1
	if known := slices.IndexFunc(n.near[:], func(o voronoi.Nearby) bool { return o.Terminal == way.Terminal }); known >= 0 {
		last = known
	}
	for i := last; i >= 0 && way.Distance < n.near[i].Distance; i-- {
		if i < last {
			n.near[i+1] = n.near[i]
		}
		n.near[i] = way
	}
}

// A partial component is the start of one, with the tests that it must pass.
type partial struct {
	*ground
	heading *heading
	nodes   []node
	// These have an entry for each pair of nodes.
	longest []core.Length // the longest edge between them
	bridges []core.Length
	pending []pending
	task    *fst.Task
}

type pending struct {
	node int
	cost core.Length
}

// Work counted for a node, and for each pair of nodes.
const nodeWork, pairWork = 100, 30

func pairs(nodes int) int { return nodes * (nodes - 1) / 2 }

func pair(a, b int) int { return pairs(max(a, b)) + min(a, b) }

func (d *partial) leaf(site int32) node {
	return node{d.heading.sites[site].place, site, d.survey.Near[site]}
}

// branch returns the node at which one node's line along x meets another's along y. It learns its pins from its neighbours.
func (d *partial) branch(alongX, alongY *place, neighbours ...*node) node {
	n := node{place: place{point{alongY.x, alongX.y}, cross{alongX.free.x, alongY.free.y}}, site: noSite}
	for i := range n.near {
		n.near[i] = voronoi.Nearby{Distance: far, Terminal: noSite}
	}
	for _, other := range neighbours {
		for _, way := range other.near {
			if way.Distance < far {
				pin := &d.heading.sites[d.survey.VertexOf[way.Terminal]]
				way.Distance = min(way.Distance+n.distance(other.point), n.direct(&pin.place))
				n.learn(way)
			}
		}
	}
	d.task.Work += nodeWork
	return n
}

// bridge returns a length for which any shortest tree can be joined again, if it is cut between two nodes. A chain of ways
// leads from one to the other, with pins between them. As those are all in the tree, one of the ways crosses the cut.
func (d *partial) bridge(u, w *node) core.Length {
	least := min(d.longestEdge, u.direct(&w.place))
	for _, a := range u.near {
		if a.Distance >= least {
			break
		}
		for _, b := range w.near {
			if b.Distance >= least {
				break
			}
			least = min(least, max(a.Distance, d.survey.Spanning.BetweenPlaces(a.Terminal, b.Terminal), b.Distance))
		}
	}
	return least
}

// keep cuts the component back to its first nodes.
func (d *partial) keep(nodes int) {
	d.nodes, d.longest, d.bridges = d.nodes[:nodes], d.longest[:pairs(nodes)], d.bridges[:pairs(nodes)]
}

// attach joins a node to another by an edge, and reports whether no bridge could replace an edge on the way to it.
// Between sites a tie counts too, as the bridge makes more components.
func (d *partial) attach(n *node, parent int) bool {
	edge := n.distance(d.nodes[parent].point)
	for i := range d.nodes {
		d.task.Work += pairWork
		longest, bridge := edge, d.bridge(&d.nodes[i], n)
		if i != parent {
			longest = max(edge, d.longest[pair(i, parent)])
		}
		if longest > bridge || longest == bridge && n.site != noSite && d.nodes[i].site != noSite {
			d.keep(len(d.nodes))
			return false
		}
		d.longest, d.bridges = append(d.longest, longest), append(d.bridges, bridge)
	}
	d.nodes = append(d.nodes, *n)
	return true
}

// rejoining returns the length for which bridges can join the sites, and the node also, if all edges between them are gone.
func (d *partial) rejoining(also int) (length core.Length) {
	left := d.pending[:0]
	for i := 1; i < len(d.nodes); i++ {
		if d.nodes[i].site != noSite || i == also {
			left = append(left, pending{i, far})
		}
	}
	d.pending = left
	for last := 0; len(left) > 0; left = left[1:] {
		for i := range left {
			left[i].cost = min(left[i].cost, d.bridges[pair(left[i].node, last)])
			if left[i].cost < left[0].cost {
				left[0], left[i] = left[i], left[0]
			}
		}
		last, length = left[0].node, min(length+left[0].cost, core.MaxLength+1)
	}
	return length
}
