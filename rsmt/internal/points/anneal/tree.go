package anneal

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/topology"
)

// A port is one end of an edge: 4·node + 0, 1 or 2. Nodes 0 to k-1 are the
// points, which use port 0 only; the k-2 others are branches.
type port int32

func portOf(node int) port { return port(4 * node) }

func (p port) node() int { return int(p >> 2) }

// others returns the two other ports of a branch.
func (p port) others() (port, port) {
	// Two bits for each of the three ports: 0 → 1, 2; 1 → 2, 0; 2 → 0, 1.
	base, at := p&^3, uint(p&3)*2
	return base | 0b00_10_01>>at&3, base | 0b01_00_10>>at&3
}

// A tree is an unrooted binary topology that knows its shortest length.
//
// Each port holds the region where the subtree behind it can be met at no extra
// cost. Cutting an edge then saves the distance between the regions of its two
// ports, and a subtree is grafted onto an edge for its distance to their meet.
type tree struct {
	space
	leaves  port // the ports below this belong to points
	twin    []port
	regions []region
	length  core.Length
}

func (t *tree) isLeaf(p port) bool { return p < t.leaves }

func (t *tree) link(p, q port) { t.twin[p], t.twin[q] = q, p }

// facing returns the region of the subtree that p looks at.
func (t *tree) facing(p port) region { return t.regions[t.twin[p]] }

// along returns the region that the edge of p can pass at no extra cost.
func (t *tree) along(p port) region { return t.meet(t.regions[p], t.facing(p)) }

// spread updates the regions that depend on that of p, as far as they change.
func (t *tree) spread(p port) {
	in := t.twin[p]
	if t.isLeaf(in) {
		return
	}
	a, b := in.others()
	if r := t.meet(t.regions[p], t.facing(b)); r != t.regions[a] {
		t.regions[a] = r
		t.spread(a)
	}
	if r := t.meet(t.regions[p], t.facing(a)); r != t.regions[b] {
		t.regions[b] = r
		t.spread(b)
	}
}

// splice puts the branch of the port stem into the edge of target.
func (t *tree) splice(stem, target port) {
	a, b := stem.others()
	far := t.twin[target]
	t.link(a, target)
	t.link(b, far)
}

// refresh recomputes the regions of the branch of stem, and all that depend on them.
func (t *tree) refresh(stem port) {
	a, b := stem.others()
	t.regions[stem] = t.meet(t.facing(a), t.facing(b))
	t.regions[a] = t.meet(t.facing(stem), t.facing(b))
	t.regions[b] = t.meet(t.facing(stem), t.facing(a))
	t.spread(stem)
	t.spread(a)
	t.spread(b)
}

// regraft moves the subtree that stem looks at, with stem's branch, onto the
// edge of target. That edge must be outside the subtree, and not at the branch.
func (t *tree) regraft(stem, target port) {
	a, b := stem.others()
	a, b = t.twin[a], t.twin[b]
	t.length -= t.distance(t.regions[stem], t.facing(stem))
	t.link(a, b)
	t.spread(a)
	t.spread(b)
	t.splice(stem, target)
	t.refresh(stem)
	t.length += t.distance(t.regions[stem], t.facing(stem))
}

// load takes on a topology.
func (t *tree) load(merges topology.Topology) {
	k := t.leaves.node()
	top := func(node int32) port { return portOf(int(node)) }
	for i, m := range merges[:k-2] {
		t.link(portOf(k+i)+1, top(m[0]))
		t.link(portOf(k+i)+2, top(m[1]))
	}
	t.link(top(merges[k-2][0]), top(merges[k-2][1]))
	t.price()
}

// price computes all regions and the length from the links alone.
func (t *tree) price() {
	top := t.twin[0]
	t.length = t.gather(top) + t.distance(t.regions[top], t.regions[0])
	t.scatter(top)
}

func (t *tree) gather(p port) core.Length {
	if t.isLeaf(p) {
		return 0
	}
	a, b := p.others()
	length := t.gather(t.twin[a]) + t.gather(t.twin[b])
	t.regions[p] = t.meet(t.facing(a), t.facing(b))
	return length + t.distance(t.facing(a), t.facing(b))
}

func (t *tree) scatter(p port) {
	if t.isLeaf(p) {
		return
	}
	a, b := p.others()
	t.regions[a] = t.meet(t.facing(p), t.facing(b))
	t.regions[b] = t.meet(t.facing(p), t.facing(a))
	t.scatter(t.twin[a])
	t.scatter(t.twin[b])
}

// topology returns the tree as merges, the last of which adds point 0.
func (t *tree) topology() topology.Topology {
	merges := make(topology.Topology, 0, t.leaves.node()-1)
	top := t.appendMerges(&merges, t.twin[0])
	return append(merges, [2]int32{top, 0})
}

func (t *tree) appendMerges(merges *topology.Topology, p port) int32 {
	if t.isLeaf(p) {
		return int32(p.node())
	}
	a, b := p.others()
	m := [2]int32{t.appendMerges(merges, t.twin[a]), t.appendMerges(merges, t.twin[b])}
	*merges = append(*merges, m)
	return int32(t.leaves.node() + len(*merges) - 1)
}
