package localdual

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file lets a tree leave a point out, and pay its prize. It then pays at least the lesser of that and the point's potential.
// A point's flow is the part of it that is joined, which falls while its potential passes its prize.

// These are tuned on random sets of 30 to 1,000 points, of which about a third are left out.
const (
	// A region first holds about crowd points. It is trimmed below the potential crowdHeight, in mean links.
	crowd, crowdHeight = 200, 0.01
	// widestMargin is in mean links too.
	widestMargin = 0.05
	// demandPace is the step size of a point's flow, relative to an edge's.
	demandPace = 0.1
	// Each round on the finest grid takes half as many steps again as the last, from firstPolish on.
	firstPolish = 240
)

// crowdReach is the least reach of a region. No point pays more than its prize, so many must share the way to a cluster.
func (p *program) crowdReach() int64 {
	if !p.isCrowded {
		return 0
	}
	links := math.Pow(crowd, 1/float64(max(p.thickAxes(), 2)))
	return int64(min(links*p.unit/p.spread, float64(core.MaxLength)))
}

// stepDemands moves the points' flows, and sets the extrapolated ones in the sources.
func (p *program) stepDemands() {
	for rest := p.sources; len(rest) > 0; {
		t, count := p.owner[rest[0].entry], 0
		var height float32
		for ; count < len(rest) && p.owner[rest[count].entry] == t; count++ {
			height += float32(p.potential[rest[count].entry][rest[count].lane] * rest[count].share)
		}
		old, worth := p.demands[t], float32(float64(p.terrain.Prizes[t])/p.unit)-height
		sigma := float32(p.sigma * float32(demandPace*math.Sqrt(float64(1+max(old, 0)/faint))))
		next := (old + float32(sigma*(worth+p.margin))) / (1 + float32(2*sigma*p.margin))
		next = min(max(next, 0), 1)
		p.demands[t] += float32((next - old) * relaxation)
		for i := range rest[:count] {
			rest[i].amount = float32(rest[i].share * (next + next - old))
		}
		rest = rest[count:]
	}
}

// paidBy returns what every tree from the root pays for a point.
func (c *certificate) paidBy(t int) fixed {
	if c.demands == nil {
		return c.peaks[t]
	}
	return min(c.peaks[t], c.scale.Floor(c.terrain.Prizes[t]))
}

// Settle is Advance and Certify under some prizes, which bounds the trees that hold the root. It returns no accounts if there is no bound.
//
// On the finest grid it asks for potentials that differ from the prizes by a margin, where that costs the bound nothing.
// Flows near a half get a bonus, so that a point stays wholly in or out only if it has that margin.
func (s *Solver) Settle(r *run.Run, prizes []core.Length, margin core.Length) (bound core.Length, accounts []Account, err error) {
	if !slices.Equal(prizes, s.terrain.Prizes) {
		s.terrain.Prizes, s.polish = prizes, firstPolish
	}
	if s.isFinest {
		s.margin = float32(min(float64(margin)/s.unit, widestMargin/s.spread))
	}
	err = s.Advance(r)
	if err != nil {
		return 0, nil, err
	}
	bound, err = s.Certify(r)
	if err != nil || !s.program.holds {
		return 0, nil, cmp.Or(err, s.reason)
	}
	return bound, s.accounts(), nil
}

// An Account is what a certificate says about one point.
type Account struct {
	// A tree pays Slack beyond the bound if it leaves the point out, and Surplus if it joins it. One of them is zero.
	Slack, Surplus core.Length
	// Depth is how much less a tree may pay that holds the point, but not the root.
	Depth core.Length
}

// accounts returns those of the last certificate, by point.
func (s *Solver) accounts() []Account {
	c, accounts := s.certificate, make([]Account, len(s.points))
	var corners cell
	for t, point := range s.points {
		a, paid := &accounts[t], c.paidBy(t)
		corners = c.cell(point, corners)
		a.Slack, a.Surplus, a.Depth = s.terrain.Prizes[t]-c.scale.Length(paid), c.scale.Length(c.peaks[t]-paid), c.depthIn(corners)
		if c.scale.Floor(a.Surplus) > c.peaks[t]-paid {
			a.Surplus--
		}
	}
	return accounts
}

// Joined returns the part of a point that the relaxation joins, from about 0 to about 1.
func (s *Solver) Joined(t int) float32 { return s.demands[t] }

// depthIn returns at least the sum of all potentials at a place.
func (c *certificate) depthIn(corners cell) core.Length {
	var depth int64
	for _, corner := range corners {
		var sum int64
		for entry, end := c.entries(corner.vertex / lanes); entry < end; entry++ {
			sum += int64(c.heights[entry][corner.vertex%lanes])
		}
		if sum > 2*int64(potential.Ceiling) {
			return core.MaxLength
		}
		if sum > 0 {
			depth += sum*(corner.weight+weightLoss)>>weightBits + 1
		}
	}
	return c.scale.Sum(depth)
}

// weightLoss is more than rounding takes off a corner's weight.
const weightLoss = 2
