package densedual

import (
	"context"
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
)

const (
	// coarsestLines is the number of lines an axis up to which a grid is solved from zero.
	coarsestLines = 3
	// coarseSteps is how many times more steps a grid takes than the next finer one.
	coarseSteps = 2
	// unitEdges is the most edges of median cost in the program's unit of length.
	unitEdges = 10
	// gridSigma is halved for each dimension. On other graphs, sigma grows with each step.
	gridSigma                          = 0.7
	firstSigma, sigmaGrowth, lastSigma = 0.04, 0.001, 1.5
	// confinedSigma is the part of that for potentials that are held to regions, whose flows have less far to go.
	confinedSigma = 0.5
)

// start returns the program, begun from a coarser grid's solution or, on any
// other graph, from the last solution.
func (s *Solver) start(ctx context.Context, steps int) *program {
	if s.grid != nil {
		return s.startOnGrid(ctx, s.grid, steps)
	}
	// Where a few huge edges make up most of any tree, the others set the scale.
	if s.last != nil {
		costs := slices.Sorted(slices.Values(s.net.cost))
		s.unit = min(s.unit, unitEdges*max(math.Ldexp(float64(costs[len(costs)/2]), -int(s.scale)), 1))
	}
	p := newProgram(s.graph, &s.layout, s.unit)
	for t, v := range s.terminals {
		s.feed(p, t, weighted{int(v), 1})
	}
	if s.last != nil {
		s.resume(ctx, p)
	}
	return p
}

// resume gives a program the potentials of the last solution.
func (s *Solver) resume(ctx context.Context, p *program) {
	unit := s.fixedUnit()
	s.last.eachRange(ctx, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			for place := range s.layout.width() {
				t := s.layout.ownerOf(v, place)
				if t >= 0 && t != s.root {
					p.potential[v*p.stride+place] = float32(s.last.rows[v*s.stride+t]) / unit
				}
			}
		}
	})
}

func (s *Solver) startOnGrid(ctx context.Context, grid *hanan.Grid, steps int) *program {
	var from *program
	coarse, lines := coarsen(grid), 0
	for axis := range grid.Dim() {
		lines = max(lines, len(grid.Axis(axis)))
	}
	if lines > coarsestLines {
		from = s.startOnGrid(ctx, coarse, coarseSteps*steps)
		s.run(ctx, from, coarseSteps*steps)
	}
	if ctx.Err() != nil {
		return nil
	}
	p := newProgram(grid, &s.layout, s.unit)
	for t, v := range s.terminals {
		for _, corner := range cell(grid, s.grid.Point(v), nil) {
			s.feed(p, t, corner)
		}
	}
	if from != nil {
		p.inherit(ctx, grid, from, coarse, s.threads)
	}
	return p
}

// feed places a share of terminal t at a vertex. Each terminal's flow starts on the rim of its region,
// or else at the root, whose share then drains them all.
func (s *Solver) feed(p *program, t int, at weighted) {
	switch {
	case t != s.root:
		p.sources = append(p.sources, source{at.vertex*p.stride + s.layout.Place[t], at.weight})
	case s.layout.Owner == nil:
		for other := range s.terminals {
			if other != t {
				p.sources = append(p.sources, source{at.vertex*p.stride + other, -at.weight})
			}
		}
	}
}

func (s *Solver) run(ctx context.Context, p *program, steps int) {
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		if p.steps%paceEvery == 0 {
			p.setPaces(faintOn(s.grid))
		}
		p.step(ctx, s.sigma(p.steps), s.threads)
		s.work += 2 * int64(len(p.edges)) * int64(stepWork+p.stride/lanes)
	}
}

func (s *Solver) sigma(step int) float64 {
	if s.grid == nil && s.layout.Owner != nil {
		return sigmaOn(nil, step) * confinedSigma
	}
	return sigmaOn(s.grid, step)
}

// sigmaOn returns the step size of the flows, on a grid or else on any graph. Small values move the potentials
// fast, and large ones make them precise. On grids, where the coarser solution
// has done the moving, the best value on random sets halves with each dimension.
func sigmaOn(grid *hanan.Grid, step int) float64 {
	if grid != nil {
		return math.Ldexp(gridSigma, -min(grid.Dim(), 5))
	}
	return min(firstSigma+float64(sigmaGrowth*float64(step)), lastSigma)
}
