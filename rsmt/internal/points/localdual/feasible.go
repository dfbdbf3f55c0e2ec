package localdual

import (
	"math/bits"
	"unsafe"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/simd"
	"github.com/steiner/steiner/internal/subset/potential"
)

// makeFeasible replaces a point's heights by feasible ones, which fall with the distance to its cell, where an arc costs
// the point's share of it. They reach zero at the nearest vertex that was at zero. It returns the potential at the point.
func (c *certificate) makeFeasible(s *search, t int32) (atPoint fixed) {
	s.reset(&c.grid)
	region := c.regions[t]
	for i, l := range region {
		ahead := region[min(i+fetchAhead, len(region)-1)]
		simd.Prefetch(1, unsafe.Pointer(&c.heights[ahead.entry]), unsafe.Pointer(&s.nodes[int(ahead.tile)*lanes]))
		nodes := s.nodes[int(l.tile)*lanes:][:lanes]
		for lane, height := range &c.heights[l.entry] {
			nodes[lane].height = height
		}
	}
	s.cell = c.cell(c.points[t], s.cell)
	var peak fixed
	for _, corner := range s.cell {
		peak = max(peak, s.nodes[corner.vertex].height)
	}
	s.buckets.Reset(2*maxStretch*int64(peak), lanes*len(region))
	top := c.descend(s, peak)
	feasible := func(n node) fixed { return max(top-n.distance, 0) }
	for _, corner := range s.cell {
		atPoint += fixed(int64(feasible(s.nodes[corner.vertex])) * corner.weight >> weightBits)
	}
	for _, l := range region {
		nodes, heights := s.nodes[int(l.tile)*lanes:][:lanes], &c.heights[l.entry]
		for lane, n := range nodes {
			heights[lane], nodes[lane] = feasible(n), node{distance: unreached}
		}
	}
	return atPoint
}

// descend searches from a point's cell against the arcs, and returns the distance of the nearest vertex of no height.
// The root is one. If the search ends without one all the same, the check of the arcs still decides.
// It marks only vertices that have a height.
//
// Distances are about as great as the peak, so they are only sorted roughly, and a vertex is scanned again if it must be.
func (c *certificate) descend(s *search, peak fixed) (top fixed) {
	top = potential.Ceiling
	degree := 2 * len(c.axes)
	offer := func(v int, distance int64) {
		switch n := &s.nodes[v]; {
		case distance >= int64(top):
		case n.height == 0:
			top = fixed(distance)
		default:
			simd.Prefetch(1, unsafe.Pointer(&c.arcs[v*degree]))
			n.distance = fixed(distance)
			s.buckets.Push(n.distance, int32(v))
		}
	}
	for _, corner := range s.cell {
		offer(corner.vertex, int64(peak-s.nodes[corner.vertex].height))
	}
	var distances [2 * hanan.MaxDim]int64
	for distance, v, ok := s.buckets.Pop(); ok; distance, v, ok = s.buckets.Pop() {
		if distance != s.nodes[v].distance || distance >= top {
			continue
		}
		for shorter := c.shorterWays(s.nodes, int(v), &distances); shorter != 0; shorter &= shorter - 1 {
			i := bits.TrailingZeros64(shorter) % len(distances)
			offer(int(v)+c.tails[v%lanes][i], distances[i])
		}
	}
	if top == potential.Ceiling {
		return 0
	}
	return top
}

// shorterWays measures the ways through v to its neighbours, and returns a bit for each that is the shortest so far.
// It has no branch that depends on them, as none could be foreseen.
func (c *certificate) shorterWays(nodes []node, v int, distances *[2 * hanan.MaxDim]int64) (shorter uint64) {
	from, tails := nodes[v], c.tails[uint(v)%lanes]
	for i, factor := range c.arcs[v*len(tails):][:len(tails)] {
		isAbsent := int(factor >> 31) // all ones for noArc, which then leads to v itself
		to := nodes[v+tails[i]&^isAbsent]
		distance := int64(from.distance) + int64(max(from.height-to.height, 0))*int64(factor)>>shareBits
		distances[i%len(distances)] = distance
		shorter |= uint64(distance-int64(to.distance)) >> 63 << (i % len(distances))
	}
	return shorter
}
