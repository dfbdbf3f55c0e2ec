package anneal

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// paths roots the tree at point 0, to find the path between two edges. An edge
// is named by the node below it.
type paths struct {
	nodes []pathNode
	from  []int32 // the edges on the way up from one end
	to    []int32 // and from the other
	cycle []port
}

type pathNode struct {
	saving core.Length // of cutting the edge above
	up     port
	parent int32
	depth  int32
	moved  bool // since rooting, so that the above may be out of date
}

func (a *Annealer) root(p port, parent, depth int32) {
	a.paths.nodes[p.node()] = pathNode{a.distance(a.regions[p], a.facing(p)), p, parent, depth, false}
	if !a.isLeaf(p) {
		left, right := p.others()
		a.root(a.twin[left], int32(p.node()), depth+1)
		a.root(a.twin[right], int32(p.node()), depth+1)
	}
}

// shortestCycle is the fewest edges worth a far move. Slides cover the shorter ones,
// which would only block the others by marking their nodes as moved.
const shortestCycle = 6

// reconnect tries, near each point, to join two edges that are close in space
// but may be far apart in the tree, and to cut the cycle that this closes.
func (a *Annealer) reconnect() {
	k := len(a.corners)
	each := min(k-1, 2*len(a.axes)+3)
	if len(a.neighbours) == 0 {
		a.neighbours = kdtree.Neighbours(a.points, each, a.neighbours)
	}
	a.paths.nodes = slices.Grow(a.paths.nodes[:0], 2*k-2)[:2*k-2]
	a.paths.nodes[0] = pathNode{}
	a.root(a.twin[0], 0, 1)
	for i := range k {
		random := a.draw()
		j := a.neighbours[i*each+int(uint64(uint16(random))*uint64(each)>>16)]
		a.bridge(a.edgeNear(i, random>>16), a.edgeNear(int(j), random>>24), a.tolerance(uint8(random>>56)))
	}
}

// edgeNear returns an edge at most two steps from a point.
func (a *Annealer) edgeNear(point int, random uint64) int32 {
	p := portOf(point)
	for steps := [4]int{0, 1, 1, 2}[random&3]; steps > 0 && !a.isLeaf(a.twin[p]); steps-- {
		left, right := a.twin[p].others()
		p = left ^ (left^right)&-port(random>>(1+steps)&1)
	}
	if p != 0 && a.paths.nodes[p.node()].up == p {
		return int32(p.node())
	}
	return int32(a.twin[p].node())
}

// bridge joins the edges e and f and cuts the edge on the cycle that saves most,
// if that lengthens the tree by no more than tolerance.
func (a *Annealer) bridge(e, f int32, tolerance core.Length) {
	nodes := a.paths.nodes
	if e == f || e == 0 || f == 0 {
		return
	}
	saving := a.climb(e, f)
	if saving < 0 || len(a.paths.from)+len(a.paths.to) < shortestCycle || a.distance(a.along(nodes[e].up), a.along(nodes[f].up)) > saving+tolerance {
		return
	}
	cycle, cut := a.listCycle(saving)
	last := len(cycle) - 1
	near, far := cycle[cut], a.twin[cycle[cut]]
	from, to := a.regions[near], a.regions[far]
	saving = a.distance(from, to)
	if cut > 1 {
		from = a.alongAfterCut(cycle, cut, -1)
	}
	if cut < last-1 {
		to = a.alongAfterCut(cycle, cut, +1)
	}
	if a.distance(from, to) > saving+tolerance {
		return
	}
	for _, p := range cycle {
		nodes[p.node()].moved, nodes[a.twin[p].node()].moved = true, true
	}
	if cut > 1 {
		a.regraft(near, cycle[0])
	}
	if cut < last-1 {
		a.regraft(far, cycle[last])
	}
}

// climb finds the path from e to f, both included, and returns the most that
// cutting one of its edges saves, or -1 if an earlier move has touched it.
func (a *Annealer) climb(e, f int32) (saving core.Length) {
	p := &a.paths
	from, to := p.from[:0], p.to[:0]
	moved := false
	for x, y := e, f; x != y || len(from) == 0 || len(to) == 0; {
		if x == y {
			// One edge is above the other, and ends the path.
			saving = max(saving, p.nodes[x].saving)
			if len(from) == 0 {
				from = append(from, ^x)
			} else {
				to = append(to, ^x)
			}
			break
		}
		var n *pathNode
		if p.nodes[x].depth >= p.nodes[y].depth {
			n, from = &p.nodes[x], append(from, x)
			x = n.parent
		} else {
			n, to = &p.nodes[y], append(to, y)
			y = n.parent
		}
		saving, moved = max(saving, n.saving), moved || n.moved || p.nodes[n.parent].moved
	}
	p.from, p.to = from, to
	if moved || p.nodes[p.nodes[e].parent].moved || p.nodes[p.nodes[f].parent].moved {
		return -1
	}
	return saving
}

// listCycle returns the path that climb found, each edge as the port through
// which the path enters it, and the place of an edge with the given saving.
func (a *Annealer) listCycle(saving core.Length) (cycle []port, cut int) {
	p := &a.paths
	cycle = p.cycle[:0]
	add := func(edge int32, upwards bool) {
		if edge < 0 {
			edge, upwards = ^edge, !upwards
		}
		n := &p.nodes[edge]
		if n.saving == saving {
			cut = len(cycle)
		}
		if upwards {
			cycle = append(cycle, n.up)
		} else {
			cycle = append(cycle, a.twin[n.up])
		}
	}
	for _, edge := range p.from {
		add(edge, true)
	}
	for _, edge := range slices.Backward(p.to) {
		add(edge, false)
	}
	p.cycle = cycle
	return cycle, cut
}

// alongAfterCut returns the region of the edge at one end of the cycle, as it
// would be with cycle[cut] gone.
func (a *Annealer) alongAfterCut(cycle []port, cut, step int) region {
	// leaving(i) is the port by which a walk from the cut enters edge i.
	leaving := func(i int) port {
		if step < 0 {
			return a.twin[cycle[i]]
		}
		return cycle[i]
	}
	// The ports of a branch sum to 3 above three times its first.
	aside := func(i int) region {
		in, out := a.twin[leaving(i-step)], leaving(i)
		return a.facing(3*(in&^3) + 3 - in - out)
	}
	end := max(step, 0) * (len(cycle) - 1)
	behind := aside(cut + step)
	for i := cut + step; i != end; {
		if behind == a.regions[leaving(i)] {
			return a.along(cycle[end])
		}
		i += step
		behind = a.meet(behind, aside(i))
	}
	return a.meet(behind, a.facing(leaving(end)))
}
