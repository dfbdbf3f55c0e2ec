package localdual

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file turns float potentials, which may be anything at all, into integer ones whose rises along
// any arc add up to at most its length. A tree has a path from the root to each point, along which
// that point's potential rises from zero. So it is at least as long as the sum of the points' potentials.

type fixed = potential.Fixed

const (
	// shareBits is the precision of the factor by which an arc's rises are scaled, and maxStretch its limit.
	shareBits, maxStretch = 20, 2
	// noArc stands for the value of an arc that is not there.
	noArc = -1
)

var errInfeasible = fmt.Errorf("%w: local potentials exceed the length of an arc", run.ErrInternal)

// A certificate is a dual solution in fixed point.
type certificate struct {
	*program
	heights [][lanes]fixed // by entry
	peaks   []fixed        // by point: its potential there
	sum     int64          // of the peaks
	// arcs has a value for each arc that enters a vertex: by vertex, axis, and from below or above.
	// It is first the factor for the arc's rises, and in the end its reduced cost.
	arcs  []fixed
	tails [lanes][]int // by lane, and then likewise: how far away the arc starts
}

func newCertificate(p *program) *certificate {
	c := &certificate{program: p, heights: aligned.Make[[lanes]fixed](len(p.potential)), arcs: aligned.Make[fixed](p.tiles * lanes * 2 * len(p.axes))}
	c.peaks = make([]fixed, len(p.points))
	for i := range c.arcs {
		c.arcs[i] = noArc
	}
	for lane := range lanes {
		for _, a := range p.axes {
			below, above := lane^a.bit-lane, lane^a.bit-lane
			if a.leaves(lane ^ a.bit) {
				below -= a.stride * lanes
			}
			if a.leaves(lane) {
				above += a.stride * lanes
			}
			c.tails[lane] = append(c.tails[lane], below, above)
		}
	}
	return c
}

// certify returns the bound that the mean potentials lead to.
func (c *certificate) certify(r *run.Run) (core.Length, error) {
	c.propose(r)
	c.setArcs(r, func(length, rise int64) int64 {
		if length >= maxStretch*rise {
			return maxStretch << shareBits
		}
		return length << shareBits / rise
	})
	par.For(min(c.threads(r), len(c.searches)), len(c.points), func(worker, i int) {
		if t := c.bySize[i]; r.Context.Err() == nil {
			c.peaks[t] = c.makeFeasible(&c.searches[worker], t)
		}
	})
	var infeasible atomic.Bool
	c.setArcs(r, func(length, rise int64) int64 {
		if rise > length {
			infeasible.Store(true)
		}
		return length - rise
	})
	r.Spend(certifyWork * int64(len(c.flows)))
	if err := r.Context.Err(); err != nil {
		return 0, err
	}
	if infeasible.Load() {
		return 0, errInfeasible
	}
	c.sum = 0
	for _, peak := range c.peaks {
		c.sum += int64(peak)
	}
	return c.scale.Sum(c.sum), nil
}

// propose rounds the floats. NaN becomes zero.
func (c *certificate) propose(r *run.Run) {
	unit := float32(math.Ldexp(c.unit, int(c.scale)))
	c.eachTile(r, func(_, tile int, _ *place) {
		for entry, end := c.entries(tile); entry < end; entry++ {
			var heights [lanes]fixed
			for lane, a := range c.mean[entry] {
				if a > 0 && c.held[entry]>>lane&1 == 0 {
					heights[lane] = fixed(min(a*unit, float32(potential.Ceiling)))
				}
			}
			c.heights[entry] = heights
		}
	})
}

// setArcs gives each arc a value, from its length and the sum of the rises of the heights along it.
func (c *certificate) setArcs(r *run.Run, value func(length, rise int64) int64) {
	degree := 2 * len(c.axes)
	c.eachTile(r, func(_, tile int, at *place) {
		for i := range c.axes {
			for lane := range lanes {
				cost := int64(c.costOf(tile, i, lane, at))
				if cost == noArc {
					continue
				}
				up, down := c.rises(tile, i, lane)
				v := tile*lanes + lane
				c.arcs[(v+c.tails[lane][2*i+1])*degree+2*i] = fixed(value(cost, up))
				c.arcs[v*degree+2*i+1] = fixed(value(cost, down))
			}
		}
	})
}

// rises returns their sums along the edge upwards from a vertex, and back.
func (c *certificate) rises(tile, axis, lane int) (up, down int64) {
	first, _ := c.entries(tile)
	from, to := c.links(tile, axis)
	leaves, end := c.axes[axis].leaves(lane), lane^c.axes[axis].bit
	for i, above := range c.above[from:to] {
		far := first + i
		if leaves {
			far = int(above)
		}
		rise := int64(c.heights[far][end&(lanes-1)] - c.heights[first+i][lane&(lanes-1)])
		up += max(rise, 0)
		down -= rise
	}
	return up, up + down
}

// makeFeasible replaces a point's heights by feasible ones, which fall with the distance to its cell, where an arc costs
// the point's share of it. They reach zero at the nearest vertex that was at zero. It returns the potential at the point.
func (c *certificate) makeFeasible(s *search, t int32) (atPoint fixed) {
	s.reset(&c.grid)
	for _, l := range c.regions[t] {
		for lane, height := range c.heights[l.entry] {
			s.nodes[int(l.tile)*lanes+lane].height = height
		}
	}
	s.cell = c.cell(c.points[t], s.cell)
	var peak fixed
	for _, corner := range s.cell {
		peak = max(peak, s.nodes[corner.vertex].height)
	}
	top := c.descend(s, peak)
	feasible := func(v int) int64 { return max(top-int64(s.nodes[v].distance), 0) }
	for _, l := range c.regions[t] {
		for lane := range lanes {
			v := int(l.tile)*lanes + lane
			c.heights[l.entry][lane] = fixed(feasible(v))
			s.nodes[v].height = 0
		}
	}
	for _, corner := range s.cell {
		atPoint += fixed(feasible(corner.vertex) * corner.weight >> weightBits)
	}
	return atPoint
}

// descend searches from a point's cell against the arcs, and returns the distance of the nearest vertex of no height.
// The root is one. If the search ends without one all the same, the check of the arcs still decides.
//
// Distances are about as great as the peak, so they are only sorted roughly, and a vertex is scanned again if it must be.
func (c *certificate) descend(s *search, peak fixed) (top int64) {
	degree, nodes := 2*len(c.axes), s.nodes
	s.buckets.Reset(2 * maxStretch * int64(peak))
	top = int64(potential.Ceiling)
	offer := func(v int, distance int64) {
		if n := &nodes[v]; distance < int64(n.distance) && distance < top {
			if n.distance == unreached {
				s.reached = append(s.reached, int32(v))
			}
			n.distance = fixed(distance)
			if n.height == 0 {
				top = distance
			} else {
				s.buckets.Push(fixed(distance), int32(v))
			}
		}
	}
	for _, corner := range s.cell {
		offer(corner.vertex, int64(peak-nodes[corner.vertex].height))
	}
	for distance, v, ok := s.buckets.Pop(); ok; distance, v, ok = s.buckets.Pop() {
		if distance != nodes[v].distance || int64(distance) >= top {
			continue
		}
		height, tails := nodes[v].height, c.tails[v%lanes]
		for i, factor := range c.arcs[int(v)*degree:][:degree] {
			if factor != noArc {
				u := int(v) + tails[i]
				offer(u, int64(distance)+int64(max(height-nodes[u].height, 0))*int64(factor)>>shareBits)
			}
		}
	}
	if top == int64(potential.Ceiling) {
		return 0
	}
	return top
}
