package localdual

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is what a solution says about where a shortest tree lies.

// ReducedCostTest returns a test that passes each place of any tree that is shorter than the run's best and whose leaves are all points.
// Such a tree pays the last bound, and the reduced cost of a path from the root through that place to a point.
func (s *Solver) ReducedCostTest(r *run.Run) (passes func(hanan.Point) bool, err error) {
	const measureWork = 60
	c := s.certificate
	if c == nil || !c.holds || c.demands != nil && c.Root != c.terrain.Root {
		return nil, core.ErrMemory
	}
	var corners cell
	var ends []int
	for t, point := range c.points {
		corners = c.cell(point, corners)
		if t != c.Root {
			for _, corner := range corners {
				ends = append(ends, corner.vertex)
			}
		}
	}
	if slices.ContainsFunc(c.shapes, func(t int) bool { return c.isGrounded[t] && t != c.Root }) {
		ends = append(ends, c.grounds()...)
	}
	fromRoot, toPoint := c.measure(r, c.grounds(), outwards), c.measure(r, ends, inwards)
	r.Spend(2 * measureWork * int64(len(toPoint)))
	best := r.Best()
	return func(p hanan.Point) bool {
		through := c.sum
		corners = c.cell(p, corners)
		for _, corner := range corners {
			through += (int64(fromRoot[corner.vertex]) + int64(toPoint[corner.vertex])) * corner.weight >> weightBits
		}
		return c.scale.Sum(through) < best
	}, r.Context.Err()
}

const pollEvery = 1 << 12

// The two ways in which to measure.
const outwards, inwards = true, false

// measure returns the reduced distance of each vertex from some, or to them. It means nothing if the run has ended.
func (c *certificate) measure(r *run.Run, from []int, isOutwards bool) []fixed {
	s, degree := &c.searches[0], 2*len(c.axes)
	distances := aligned.Make[fixed](c.tiles * lanes)
	s.reset(&c.grid)
	for _, v := range from {
		s.offer(v, 0)
	}
	for count := 0; count%pollEvery != 0 || r.Context.Err() == nil; count++ {
		v, distance := s.next()
		if v < 0 {
			break
		}
		distances[v] = fixed(distance)
		for i, step := range c.tails[v%lanes] {
			w, cost := v+step, c.arcs[v*degree+i]
			if isOutwards && 0 <= w && w < len(distances) {
				cost = c.arcs[w*degree+(i^1)]
			}
			if cost == noArc || int64(s.nodes[w].distance) <= distance {
				continue
			}
			s.offer(w, min(distance+int64(cost), int64(potential.Ceiling)))
		}
	}
	return distances
}

// Support returns the edges that carry the most flow. A shortest tree tends to lie among them.
// It returns none while some point is off the grid.
func (s *Solver) Support() (wires []hanan.Box) {
	const leastFlow, edgesPerPoint, mostSorted = 0.02, 150, 16
	p := s.program
	if p == nil || s.rulers.neediest() != nil {
		return nil
	}
	flowOf := func(edge int) float32 {
		return p.bundles[edge/lanes].p[edge%lanes] + p.bundles[edge/lanes].q[edge%lanes]
	}
	var edges []int
	for edge := range lanes * len(p.bundles) {
		isInShape := p.costs != nil && p.costs[edge/lanes][edge%lanes] == 0
		if flowOf(edge) > leastFlow && !isInShape {
			edges = append(edges, edge)
		}
	}
	// Unsettled flows can be on too many edges to sort in time.
	most := edgesPerPoint * len(p.points)
	for least := float32(leastFlow); len(edges) > mostSorted*most; least *= 2 {
		edges = slices.DeleteFunc(edges, func(edge int) bool { return flowOf(edge) <= least })
	}
	slices.SortFunc(edges, func(a, b int) int { return cmp.Or(cmp.Compare(flowOf(b), flowOf(a)), a-b) })
	for _, edge := range edges[:min(len(edges), most)] {
		at, along := p.place(edge/lanes/len(p.axes)), edge/lanes%len(p.axes)
		var w hanan.Box
		for i := range p.axes {
			lines, rank := p.axes[i].lines, p.axes[i].rank(at[i], edge%lanes)
			w.Lo = append(w.Lo, lines[min(rank, len(lines)-1)])
			if i == along {
				rank++
			}
			w.Hi = append(w.Hi, lines[min(rank, len(lines)-1)])
		}
		wires = append(wires, w)
	}
	return wires
}
