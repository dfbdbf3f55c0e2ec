package localdual

import (
	"math"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is the primal-dual hybrid gradient method of Chambolle and Pock.

// These are tuned on random sets of 28 to 130 points in 3 to 5 dimensions.
const (
	// sigma is the step size of the flows, and tau that of the potentials.
	sigma float32 = 0.125
	tau           = relaxation / (2 * sigma)
	// faint is the flow from which an edge's step size grows with its square root.
	faint = 0.0005
	// paceEvery and idleEvery are the steps between changes of the step sizes, and between looks at the edges without flow.
	paceEvery, idleEvery = 16, 8
	// The mean is updated every few steps, and covers about the last twelfth of them.
	meanEvery, meanWindow = 2, 12
)

// The work for each vector of flows in setting it up, inheriting it, a step, a certificate and a future cost.
const setUpWork, inheritWork, stepWork, certifyWork, tableWork = 30, 40, 3, 160, 50

func (p *program) step(r *run.Run) {
	if p.steps%paceEvery == 0 {
		p.setPaces(r)
	}
	p.steps++
	p.weight = 0
	if p.steps%meanEvery == 0 {
		p.weight = min(1, meanWindow*meanEvery/float32(p.steps))
	}
	for _, s := range p.sources {
		p.imbalance[s.entry][s.lane] += s.amount
	}
	// Slabs of one parity share no tile, so the order of additions does not depend on the threads.
	for parity := range 2 {
		par.For(p.threads(r), (len(p.slabs)+1-parity)/2, func(_, i int) {
			if r.Context.Err() == nil {
				p.stepSlab(2*i + parity)
			}
		})
	}
	r.Spend(stepWork * int64(len(p.flows)))
}

// stepSlab steps each tile's edges and then, while they are in cache, its vertices. Those in the first layer
// of an even slab wait for the edges from the slab before, which finishes them.
func (p *program) stepSlab(number int) {
	s, layer := p.slabs[number], p.layer()
	ready, end := s.first, s.end
	switch {
	case number%2 == 1:
		end = min(s.end+layer, p.tiles)
	case number > 0:
		ready += layer
	}
	skipsIdle := p.steps%idleEvery != 0 && p.steps > idleEvery
	scratch, at := make([]vector, p.longest), p.place(s.first)
	for tile := s.first; tile < end; tile++ {
		first, last := p.entries(tile)
		for axis := 0; axis < len(p.axes) && tile < s.end && first < last; axis++ {
			i := tile*len(p.axes) + axis
			if p.busy[i] || !skipsIdle {
				from, to := p.links(tile, axis)
				p.busy[i] = stepBundle(&p.sweep, &p.directions[axis], &p.bundles[i], p.lengthsOf(i, axis, &at), first, p.above[from:to], p.flows[from:to], scratch)
			}
		}
		if tile >= ready && first < last {
			stepEntries(&p.sweep, &p.gains[tile], first, last)
		}
		p.advance(&at)
	}
}

// setPaces lets each edge's step size grow with the square root of its flow. Any paces converge
// if each vertex's step is the inverse of the sum of its edges'.
func (p *program) setPaces(r *run.Run) {
	dim := len(p.axes)
	p.eachTile(r, func(_, tile int, _ *place) {
		for i := tile * dim; i < (tile+1)*dim; i++ {
			b := &p.bundles[i]
			b.pace = vector{1, 1, 1, 1, 1, 1, 1, 1}
			for lane := 0; lane < lanes && p.busy[i]; lane++ {
				b.pace[lane] = float32(math.Sqrt(float64(1 + (b.p[lane]+b.q[lane])/faint)))
			}
		}
	})
	p.eachTile(r, func(_, tile int, at *place) {
		var sums vector
		for i := range p.axes {
			a, own := &p.axes[i], &p.bundles[tile*dim+i].pace
			below := own
			if at[i] > 0 {
				below = &p.bundles[(tile-a.stride)*dim+i].pace
			}
			for lane := range lanes {
				from := lane ^ a.bit
				entering := own
				if a.leaves(from) {
					entering = below
				}
				sums[lane] += own[lane] + entering[from%lanes]
			}
		}
		for lane, sum := range sums {
			p.gains[tile][lane] = 1 / sum
		}
	})
}
