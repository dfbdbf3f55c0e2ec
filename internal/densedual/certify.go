package densedual

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/internal/par"
)

// This file turns float potentials, which may be anything at all, into integer
// ones that are feasible. The floats only propose how each arc's cost is shared
// among the terminals; the potentials are then shortest distances under shares
// that fit.

// shareBits is the precision of the factor by which an arc's rises are scaled.
const shareBits = 20

// maxStretch limits how far shares grow to take up an arc's spare cost.
const maxStretch = 2

// vertexRange is the number of vertices in one parallel task.
const vertexRange = 512

var errInfeasible = errors.New("dual: internal error: potentials exceed the cost of an arc")

// certify sets c's potentials and reduced costs from the float potentials hint,
// given in multiples of unit.
func (c *certificate) certify(ctx context.Context, hint []float32, unit float32) error {
	order, l := c.net.Order(), &c.layout
	if len(c.columns) != l.width()*order {
		c.columns = aligned.Make[fixed](l.width() * order)
	}
	// Until the potentials are known, the rows are laid out as the hint is, and the reduced costs are free.
	factors := c.ascent.Reduced
	c.propose(ctx, hint, unit)
	c.eachRise(ctx, l.Stride, l.width(), func(arc int32, rise int64) {
		factors[arc] = fixed(min(int64(c.net.cost[arc])<<shareBits/max(rise, 1), maxStretch<<shareBits))
	})
	fronts, proposals := make([]*dualascent.Front[fixed], c.threads), make([][]fixed, c.threads)
	fronts[0] = c.ascent.Front
	par.For(c.threads, l.width(), func(worker, place int) {
		if fronts[worker] == nil {
			fronts[worker] = dualascent.NewFront(order, far)
		}
		column := c.columns[place*order:][:order]
		proposals[worker] = append(proposals[worker][:0], column...)
		clear(column)
		for t := range c.terminals {
			if l.Place[t] == place && ctx.Err() == nil {
				c.makeFeasible(fronts[worker], t, proposals[worker], column, factors)
			}
		}
	})
	c.fillRows(ctx)
	var infeasible atomic.Bool
	c.eachRise(ctx, c.stride, len(c.terminals), func(arc int32, rise int64) {
		c.ascent.Reduced[arc] = c.net.cost[arc] - fixed(rise)
		if rise > int64(c.net.cost[arc]) {
			infeasible.Store(true)
		}
	})
	c.work += certifyWork * int64(l.width()) * int64(len(c.net.Tail))
	if ctx.Err() == nil && infeasible.Load() {
		return errInfeasible
	}
	return ctx.Err()
}

// propose rounds the floats, into the rows and the columns.
func (c *certificate) propose(ctx context.Context, hint []float32, unit float32) {
	order, stride := c.net.Order(), c.layout.Stride
	atRoot := hint[int(c.terminals[c.root])*stride:]
	c.eachRange(ctx, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			for place, a := range hint[v*stride:][:c.layout.width()] {
				rounded := toFixed((a - atRoot[place]) * unit)
				c.rows[v*stride+place], c.columns[place*order+v] = rounded, rounded
			}
		}
	})
}

// fillRows gives each terminal its potentials from the columns.
func (c *certificate) fillRows(ctx context.Context) {
	order := c.net.Order()
	c.eachRange(ctx, func(lo, hi int) {
		clear(c.rows[lo*c.stride : hi*c.stride])
		for place := range c.layout.width() {
			for i, a := range c.columns[place*order:][lo:hi] {
				t := c.layout.ownerOf(lo+i, place)
				if t >= 0 {
					c.rows[(lo+i)*c.stride+t] = a
				}
			}
		}
	})
}

// toFixed clamps a to the range of potentials; NaN becomes zero.
func toFixed(a float32) fixed {
	if a > 0 {
		return fixed(min(a, float32(far/2)))
	}
	return 0
}

func (c *certificate) eachRange(ctx context.Context, task func(lo, hi int)) {
	par.Ranges(c.threads, c.net.Order(), vertexRange, func(lo, hi int) {
		if ctx.Err() == nil {
			task(lo, hi)
		}
	})
}

// eachRise reports, for every arc, the sum of the rises along it in the first k places of the rows.
func (c *certificate) eachRise(ctx context.Context, stride, k int, report func(arc int32, rise int64)) {
	net := c.net
	c.eachRange(ctx, func(lo, hi int) {
		for w := lo; w < hi; w++ {
			for arc := net.First[w]; arc < net.First[w+1] && int(net.Tail[arc]) < w; arc++ {
				var up, change int64
				from := c.rows[int(net.Tail[arc])*stride:][:k]
				for t, a := range c.rows[w*stride:][:k] {
					d := int64(a - from[t])
					up, change = up+d&^(d>>63), change+d
				}
				report(arc, up)
				report(net.Twin[arc], up-change)
			}
		}
	})
}

// makeFeasible turns t's proposed potential into a feasible one: the distance from
// the root to t, less that from each vertex, where an arc costs t's share of it.
func (c *certificate) makeFeasible(f *dualascent.Front[fixed], t int, proposal, column, factors []fixed) {
	net, root := c.net, int32(c.terminals[c.root])
	f.Reset()
	f.Offer(int32(c.terminals[t]), 0)
	v, height := f.Next()
	for ; v >= 0 && v != root; v, height = f.Next() {
		if proposal[v] == 0 {
			break // the proposal is flat from here on, or rises away from t
		}
		for arc := net.First[v]; arc < net.First[v+1]; arc++ {
			// Half the neighbours are settled, and need no look at the larger arrays.
			if u := net.Tail[arc]; f.Distance[u] > height {
				f.Offer(u, height+fixed(int64(max(proposal[v]-proposal[u], 0))*int64(factors[arc])>>shareBits))
			}
		}
	}
	for _, u := range f.Reached {
		column[u] = max(height-f.Distance[u], 0)
	}
}
