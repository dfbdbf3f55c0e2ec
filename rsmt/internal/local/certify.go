package local

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file turns float potentials, which may be anything at all, into integer ones whose rises along
// any arc add up to at most its length. A tree has a path from the root to each point, along which
// that point's potential rises from zero. So it is at least as long as the sum of the points' potentials.

const (
	// heightBits holds the best tree's length in fixed point, and so any potential.
	heightBits = 38
	// shareBits is the precision of the factor by which an arc's rises are scaled, and maxStretch its limit.
	shareBits, maxStretch = 20, 2
	shareBytes            = 4
)

var errInfeasible = fmt.Errorf("%w: local potentials exceed the length of an arc", run.ErrInternal)

// A certificate is a dual solution in the making, in fixed point.
type certificate struct {
	*program
	shift   int     // from a length to fixed point
	heights []int64 // by entry
	factors []int32 // by arc
}

// certify returns the bound that the mean potentials lead to. It means nothing if the run has ended.
func (p *program) certify(r *run.Run) (core.Length, error) {
	c := certificate{program: p, shift: heightBits - bits.Len64(uint64(r.Best()))}
	c.heights, c.factors = make([]int64, len(p.owner)), make([]int32, 2*len(p.axes)*p.order)
	unit := math.Ldexp(p.unit, c.shift)
	for i, a := range p.mean {
		if a > 0 {
			c.heights[i] = int64(min(float64(a)*unit, 1<<heightBits))
		}
	}
	c.eachRise(r, func(a arc, rise int64) {
		c.factors[a.number] = int32(min(c.fixed(a.length)<<shareBits/max(rise, 1), maxStretch<<shareBits))
	})
	var sum atomic.Int64
	par.For(len(p.searches), len(p.points), func(worker, t int) {
		if r.Context.Err() == nil {
			sum.Add(c.settle(&p.searches[worker], t))
		}
	})
	var infeasible atomic.Bool
	c.eachRise(r, func(a arc, rise int64) {
		if rise > c.fixed(a.length) {
			infeasible.Store(true)
		}
	})
	r.Spend(certifyWork * int64(len(p.slots)))
	switch {
	case infeasible.Load():
		return 0, errInfeasible
	case c.shift < 0:
		return core.Length(sum.Load() << -c.shift), nil
	}
	return core.Length((sum.Load() + 1<<c.shift - 1) >> c.shift), nil // lengths are whole
}

// fixed rounds a length down.
func (c *certificate) fixed(length int64) int64 {
	if c.shift < 0 {
		return length >> -c.shift
	}
	return length << c.shift
}

// eachRise reports the sum of the rises of the heights along each arc that has any potential at an end.
func (c *certificate) eachRise(r *run.Run, report func(a arc, rise int64)) {
	par.For(r.Threads, len(c.slabs), func(_, i int) {
		if r.Context.Err() != nil {
			return
		}
		for _, e := range c.edges[c.slabs[i].firstEdge:c.slabs[i].endEdge] {
			var up, down int64
			for _, s := range c.slots[e.first:e.end] {
				rise := c.heights[s.to] - c.heights[s.from]
				up += max(rise, 0)
				down += max(-rise, 0)
			}
			forth, back := c.arcsBetween(e.u, e.w)
			report(forth, up)
			report(back, down)
		}
	})
}

// settle replaces a point's heights by the distances from outside its region, where an arc costs the
// point's share of it. It returns the potential at the point.
func (c *certificate) settle(s *search, t int) int64 {
	s.reset(c.order)
	region, entries := c.regions[t], c.entries[t]
	for i, v := range region {
		s.value[v] = c.heights[entries[i]]
	}
	share := func(number int32, rise int64) int64 { return max(rise, 0) * int64(c.factors[number]) >> shareBits }
	// A vertex of no height counts as outside.
	for _, v := range region {
		if s.value[v] == 0 {
			continue
		}
		s.arcs = c.arcs(v, s.arcs)
		for _, a := range s.arcs {
			if s.value[a.to] == 0 {
				s.offer(v, share(c.opposite(v, a), s.value[v]))
			}
		}
	}
	for v, distance := s.next(); v >= 0; v, distance = s.next() {
		s.arcs = c.arcs(v, s.arcs)
		for _, a := range s.arcs {
			if s.value[a.to] > 0 && s.distance[a.to] > distance {
				s.offer(a.to, distance+share(a.number, s.value[a.to]-s.value[v]))
			}
		}
	}
	for i, v := range region {
		if s.value[v] > 0 {
			s.value[v] = s.distance[v]
		}
		c.heights[entries[i]] = s.value[v]
	}
	height := c.interpolate(s, c.points[t])
	for _, v := range region {
		s.value[v] = 0
	}
	return height
}

// interpolate returns the multilinear mean of the values around p, rounded down. A slope inside
// a cell is a mean of those along its edges, so such potentials are feasible everywhere.
func (c *certificate) interpolate(s *search, p hanan.Point) int64 {
	s.corners = c.cell(p, s.corners)
	values := make([]int64, len(s.corners))
	for i, corner := range s.corners {
		values[i] = s.value[corner.vertex]
	}
	for axis, x := range slices.Backward(p) {
		lines := c.axes[axis]
		rank, onLine := slices.BinarySearch(lines, x)
		if onLine {
			continue
		}
		width, half := lines[rank]-lines[rank-1], len(values)/2
		for i, below := range values[half:] {
			values[i] = part(values[i], x-lines[rank-1], width) + part(below, lines[rank]-x, width)
		}
		values = values[:half]
	}
	return values[0]
}

// part returns value·share/whole, rounded down, for a share of at most the whole.
func part(value, share, whole int64) int64 {
	hi, lo := bits.Mul64(uint64(value), uint64(share))
	quotient, _ := bits.Div64(hi, lo, uint64(whole))
	return int64(quotient)
}
