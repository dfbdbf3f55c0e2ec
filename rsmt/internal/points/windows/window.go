package windows

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/boxsearch"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/points/anneal"
)

// A worker improves one window at a time. It writes only the window's own
// merges, and the top one keeps its number, so windows do not disturb each other.
type worker struct {
	annealer anneal.Annealer
	points   []hanan.Point // where the window is held: upwards first, then its leaves
	leaves   []int32       // their nodes
	branches []int32       // its nodes, children first
	merges   topology.Topology
}

func (w *worker) improve(t *tree, top int32, isTop []bool, p pass) {
	// The window above holds this one's top node still, so the wire to that place is ours.
	up := t.at(top)
	if top == t.merges[len(t.merges)-1][0] {
		up = t.points[0]
	}
	w.points, w.leaves, w.branches, w.merges = append(w.points[:0], up), append(w.leaves[:0], -1), w.branches[:0], w.merges[:0]
	w.merges = append(w.merges, [2]int32{w.gather(t, top, isTop), 0})
	size := int32(len(w.points))
	if size < 4 {
		return
	}
	for i := range w.merges {
		for side, node := range w.merges[i] {
			if node < 0 {
				w.merges[i][side] = size + ^node
			}
		}
	}
	a := &w.annealer
	a.Reset(w.points)
	a.Load(w.merges)
	before := a.Length()
	if p.Sweeps > 0 {
		a.Anneal(t.run.Context, p.Schedule)
	} else if exact, err := boxsearch.Search(t.run.Context, boxsearch.Problem{Points: w.points, Limit: before - 1, Guide: w.merges}, core.Budget{}); err == nil && exact.Topology != nil {
		a.Load(exact.Topology)
	}
	if a.Length() < before {
		w.store(t, a.Topology())
	}
}

// gather lists the window below a node. It returns the node's number in the
// window, or for a branch, the complement of its merge's.
func (w *worker) gather(t *tree, node int32, isTop []bool) int32 {
	k := int32(len(t.points))
	var m [2]int32
	for side, child := range t.merges[node-k] {
		if child >= k && !isTop[child] {
			m[side] = w.gather(t, child, isTop)
		} else {
			m[side] = int32(len(w.points))
			w.points, w.leaves = append(w.points, t.at(child)), append(w.leaves, child)
		}
	}
	w.merges, w.branches = append(w.merges, m), append(w.branches, node)
	return ^int32(len(w.merges) - 1)
}

// store writes a topology of the window back into the tree.
func (w *worker) store(t *tree, merges topology.Topology) {
	nodes := slices.Concat(w.leaves, w.branches)
	for i, branch := range w.branches {
		t.merges[int(branch)-len(t.points)] = [2]int32{nodes[merges[i][0]], nodes[merges[i][1]]}
	}
}
