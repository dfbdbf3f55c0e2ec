package localdual

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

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
	heights [][lanes]fixed // by entry, in the memory of the imbalance, and so until the next step
	peaks   []fixed        // by point: its potential there
	sum     int64          // of what is paid for each point
	// arcs has a value for each arc that enters a vertex: by vertex, axis, and from below or above.
	// It is first the factor for the arc's rises, and in the end its reduced cost.
	arcs  []fixed
	tails [lanes][]int // by lane, and then likewise: how far away the arc starts
}

func newCertificate(p *program) *certificate {
	c := &certificate{program: p, arcs: aligned.Make[fixed](p.tiles * lanes * 2 * len(p.axes))}
	c.heights = unsafe.Slice((*[lanes]fixed)(unsafe.Pointer(&p.imbalance[0])), len(p.imbalance))
	c.peaks = make([]fixed, len(p.points))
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
	c.lendsImbalance = true
	clear(c.heights[len(c.owner):])
	c.propose(r)
	c.setArcs(r, func(length, rise int64) int64 {
		if length >= maxStretch*rise {
			return maxStretch << shareBits
		}
		return length << shareBits / rise
	})
	par.For(min(c.threads(r), len(c.searches)), len(c.points), func(worker, i int) {
		if t := c.BySize[i]; r.Context.Err() == nil {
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
	for t := range c.peaks {
		c.sum += int64(c.paidBy(t))
	}
	return c.scale.Sum(c.sum), nil
}

// propose rounds the floats, of which NaN becomes zero, and takes out all arcs.
func (c *certificate) propose(r *run.Run) {
	unit := float32(math.Ldexp(c.unit, int(c.scale)))
	noArcs := slices.Repeat([]fixed{noArc}, lanes*2*len(c.axes))
	c.eachTile(r, func(_, tile int, _ *place) {
		copy(c.arcs[tile*len(noArcs):], noArcs)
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
				if cost == 0 || !c.isOneWay(i) {
					c.arcs[v*degree+2*i+1] = fixed(value(cost, down))
				}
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
