package local

import (
	"math"
	"slices"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is the primal-dual hybrid gradient method of Chambolle and Pock, as package dual has it, over short lists.
// The conversions to float32 keep compilers from fusing a multiplication with an addition, so results are the same everywhere.

const (
	// relaxation is how far past its plain step each variable moves; it must be below 2.
	relaxation float32 = 1.8
	// faint is the flow from which an edge's step size grows with its square root.
	faint = 0.0005
	// paceEvery and idleEvery are the steps between changes of the step sizes, and between looks at the edges without flow.
	paceEvery, idleEvery = 16, 4
	// meanWindow makes the mean cover about the last eighth of the steps.
	meanWindow = 8
	// flush is added to each flow and taken off again, which rounds away slow denormal numbers.
	flush = 1.0 / 1024
	// The work for each slot: in setting it up, in a step, and in a certificate.
	setUpWork, stepWork, certifyWork = 40, 4, 30
)

// step takes one step, and returns the work that it took.
func (p *program) step(r *run.Run) (work int64) {
	if p.steps%paceEvery == 0 {
		p.setPaces()
	}
	p.steps++
	sigma := 1 / float32(int(1)<<len(p.axes)) // the best step size of the flows halves with each dimension
	for _, s := range p.sources {
		p.imbalance[s.entry] += s.amount
	}
	// Slabs of one parity share no vertex, so the order of additions does not depend on the threads.
	for parity := range 2 {
		par.For(r.Threads, (len(p.slabs)+1-parity)/2, func(_, i int) {
			if s := p.slabs[2*i+parity]; r.Context.Err() == nil {
				p.stepEdges(p.edges[s.firstEdge:s.endEdge], sigma)
			}
		})
	}
	par.For(r.Threads, len(p.slabs), func(_, i int) { p.stepVertices(p.slabs[i], relaxation/(2*sigma)) })
	return stepWork * int64(len(p.slots)+len(p.owner))
}

// setPaces keeps each vertex's step the inverse of the sum of its edges', under which any paces converge.
func (p *program) setPaces() {
	clear(p.gains)
	for i := range p.edges {
		e := &p.edges[i]
		e.pace = float32(math.Sqrt(float64(1 + (e.p+e.q)/faint)))
		p.gains[e.u] += e.pace
		p.gains[e.w] += e.pace
	}
	for v, sum := range p.gains {
		p.gains[v] = 1 / max(sum, 1)
	}
}

// stepEdges moves the flows along the rise of the potentials, caps them so that what is cut off
// pays for the edge, and adds the extrapolated flows to the imbalance of its ends.
func (p *program) stepEdges(edges []edge, sigma float32) {
	potential, imbalance := p.potential, p.imbalance
	skipsIdle := p.steps%idleEvery != 0 && p.steps > idleEvery
	var y []float32
	for i := range edges {
		e := &edges[i]
		wasIdle := e.p+e.q == 0
		if wasIdle && skipsIdle {
			continue
		}
		slots, size := p.slots[e.first:e.end], float32(sigma*e.pace)
		y = slices.Grow(y[:0], len(slots))[:len(slots)]
		for t, s := range slots {
			y[t] = float32((potential[s.to]-potential[s.from])*size) + s.flow
		}
		limit := float32(e.length * size)
		up, down := newton(y, e.p, e.q, limit)
		if wasIdle && up+down == 0 {
			continue
		}
		up, down = newton(y, up, down, limit)
		e.p, e.q = up, down
		rate := relaxation
		if up+down == 0 {
			rate = 1
		}
		for t := range slots {
			s := &slots[t]
			capped := y[t] - positive(y[t]-up) + positive(-down-y[t])
			delta := capped - s.flow
			imbalance[s.from] += capped + delta
			imbalance[s.to] -= capped + delta
			s.flow = float32(float32(delta*rate)+s.flow+flush) - flush
		}
	}
}

// positive is max(x, 0) without a branch, or the care that the built-in takes of NaN.
func positive(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

// newton takes one step towards the p and q, not negative, at which y sticks out by limit in total above p, and as much below -q.
func newton(y []float32, p, q, limit float32) (float32, float32) {
	var above, below float32
	var countAbove, countBelow uint32
	for _, x := range y {
		above += positive(x - p)
		below += positive(-q - x)
		countAbove += math.Float32bits(p-x) >> 31
		countBelow += math.Float32bits(x+q) >> 31
	}
	return positive(p + (above-limit)/float32(max(countAbove, 1))), positive(q + (below-limit)/float32(max(countBelow, 1)))
}

func (p *program) stepVertices(s slab, tau float32) {
	weight := min(1, meanWindow/float32(p.steps))
	for v := s.first; v < s.end; v++ {
		size, zero := float32(p.gains[v]*tau), p.rows[v+1]-1
		for i := p.rows[v]; i < zero; i++ {
			a := p.potential[i] + float32(p.imbalance[i]*size)
			p.potential[i], p.imbalance[i] = a, 0
			p.mean[i] += float32((a - p.mean[i]) * weight)
		}
		p.imbalance[zero] = 0
	}
}
