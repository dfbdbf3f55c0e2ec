package regraft

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// This file takes a tree from elsewhere. Its vertices have places, and parents that come before them. The first is the source.

// Load also takes the vertex of each sink.
func Load(p *Problem, places []hanan.Point, parents, sinkAt []int32) *Tree {
	t, below := newTree(p), slices.Repeat([]int32{none}, len(places)) // the node for all that hangs from a vertex
	gather := func(v, more int32) {
		if below[v] != none {
			branch := t.add(places[v])
			t.nodes[branch].children = [2]int32{below[v], more}
			t.nodes[below[v]].parent, t.nodes[more].parent, more = branch, branch, branch
		}
		below[v] = more
	}
	for s, v := range sinkAt {
		gather(v, int32(s))
	}
	for v := len(places) - 1; v > 0; v-- {
		if below[v] != none {
			gather(parents[v], below[v])
		}
	}
	t.replaceChild(t.root, none, below[0])
	t.refresh()
	return t
}

// Shorten gives new parents to the sinks whose paths are past their limits, and returns its work. Each hangs from the
// nearest vertex above it that leaves it half of the detour that it may make, for the sake of those below.
func Shorten(p *Problem, places []hanan.Point, parents, sinkAt []int32) (work int64) {
	limits, paths := slices.Repeat([]core.Length{NoLimit}, len(places)), make([]core.Length, len(places))
	for s, v := range sinkAt {
		limits[v] = min(limits[v], p.Sinks[s].Limit)
	}
	for v := 1; v < len(places); v++ {
		stub := func(from int32) core.Length { return places[from].Distance(places[v]) }
		if paths[parents[v]]+stub(parents[v]) > limits[v] {
			best, most := int32(0), (limits[v]+stub(0))/2
			for above, tried := parents[v], 0; above != 0 && tried < mostAbove; above, tried = parents[above], tried+1 {
				if stub(above) < stub(best) && paths[above]+stub(above) <= most {
					best = above
				}
				work += climbWork
			}
			parents[v] = best
		}
		paths[v] = paths[parents[v]] + stub(parents[v])
	}
	return work
}

// mostAbove is the number of vertices that are tried.
const mostAbove = 1000
