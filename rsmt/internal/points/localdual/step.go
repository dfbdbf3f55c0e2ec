package localdual

import (
	"math"

	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is the primal-dual hybrid gradient method of Chambolle and Pock.

// These are tuned on random sets of 28 to 130 points in 3 to 5 dimensions.
const (
	// The step size of the flows rises from firstSigma to lastSigma, and that of the potentials falls in proportion.
	// So the potentials first move far, and then come to fit the edges.
	firstSigma, lastSigma = 0.036, 0.264
	// faint is the flow from which an edge's step size grows with its square root.
	faint = 0.0005
	// paceEvery and idleEvery are the steps between changes of the step sizes, and between looks at the edges without flow.
	paceEvery, idleEvery = 16, 8
	// All get a look in the firstLooks steps. A tile that no flow has stirred for restAfter steps has its potentials as its mean.
	firstLooks, restAfter = 2, 16
	// The mean is that of every other step in the last fifth.
	meanEvery, meanWindow = 2, 5
)

// The work for each vector of flows in setting it up, inheriting it, a step and a certificate.
const setUpWork, inheritWork, stepWork, certifyWork = 50, 60, 8, 200

// tileWork is counted for each tile in a step.
const tileWork = 6

// stepUntil steps until so many are done in all. The flows' step sizes are multiplied by shift.
func (p *program) stepUntil(r *run.Run, steps int32, shift float64) {
	if p.lendsImbalance {
		clear(p.imbalance)
		p.lendsImbalance = false
	}
	for first := p.steps; p.steps < steps && r.Err() == nil; {
		done := float64(p.steps-first) / float64(steps-first)
		p.setSigma(float32(shift * (firstSigma + float64(done*(lastSigma-firstSigma)))))
		p.weight = meanWeight(steps-p.steps-1, steps-first)
		p.step(r)
	}
}

// meanWeight returns that of a step with so many left after it, for the plain mean of the last few.
func meanWeight(left, steps int32) float32 {
	samples := max(steps/(meanWindow*meanEvery), 2)
	if left%meanEvery != 0 || left/meanEvery >= samples {
		return 0
	}
	return 1 / float32(samples-left/meanEvery)
}

func (s *sweep) setSigma(sigma float32) { s.sigma, s.tau = sigma, relaxation/(2*sigma) }

func (p *program) step(r *run.Run) {
	if p.steps%paceEvery == 0 {
		p.setPaces(r)
	}
	p.steps++
	if p.demands != nil {
		p.stepDemands()
	}
	for _, s := range p.sources {
		p.imbalance[s.entry][s.lane] += s.amount
		p.stirred[s.tile] = p.steps
	}
	r.Spend(stepWork*p.stepSlabs(r) + tileWork*int64(p.tiles))
}

// setPaces lets each edge's step size grow with the square root of its flow. Any paces converge
// if each vertex's step is the inverse of the sum of its edges'.
func (p *program) setPaces(r *run.Run) {
	dim := len(p.axes)
	// Paces change only where flow is, or was at the last change.
	isStale := func(tile int) bool { return p.steps == 0 || p.steps-p.stirred[tile] <= paceEvery }
	p.eachTile(r, func(_, tile int, _ *place) {
		for i := tile * dim; i < (tile+1)*dim && isStale(tile); i++ {
			b := &p.bundles[i]
			b.pace = vector{1, 1, 1, 1, 1, 1, 1, 1}
			for lane := 0; lane < lanes && p.busy[i]; lane++ {
				b.pace[lane] = float32(math.Sqrt(float64(1 + (b.p[lane]+b.q[lane])/faint)))
			}
		}
	})
	p.eachTile(r, func(_, tile int, at *place) {
		if !isStale(tile) {
			return
		}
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
