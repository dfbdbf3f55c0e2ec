package costdist

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file bounds a Space on ever finer grids, each with the source's lines. Between the lines, heights are interpolated.
// Their slopes along an axis are then a mean of those along the edges of a cell, all of which have the same slack.
// So heights that fit the edges fit every wire, and the bound holds for the sinks where they are.

const (
	// coarsestLines is the most that the first grid has along an axis.
	coarsestLines = 4
	// Each grid takes levelSteps. The last that fits takes twice as many in each round, up to mostLevelSteps.
	levelSteps, mostLevelSteps = 120, 1000
)

type levels struct {
	grids      []*hanan.Grid // that are left, the Hanan grid first
	grid       *hanan.Grid   // the last
	relaxation *densedual.Tolled
	release    func()
	steps      int // of the last round
	isPlanned  bool
}

func (l *levels) close() {
	if l.release != nil {
		l.release()
	}
	l.relaxation, l.release = nil, nil
}

// coarser returns a grid with every other line of the axis that has most, or nil if none has many.
func coarser(grid *hanan.Grid, source hanan.Point) *hanan.Grid {
	axes, longest := make([][]int64, grid.Dim()), 0
	for axis := range axes {
		axes[axis] = slices.Clone(grid.Axis(axis))
		if len(axes[axis]) > len(axes[longest]) {
			longest = axis
		}
	}
	fine := grid.Axis(longest)
	if len(fine) <= coarsestLines {
		return nil
	}
	axes[longest] = []int64{fine[0], fine[len(fine)-1]}
	at, _ := slices.BinarySearch(fine, source[longest])
	for i := at % 2; i < len(fine); i += 2 {
		axes[longest] = append(axes[longest], fine[i])
	}
	return hanan.FromAxes(axes)
}

func (s *Space) hananGrid() *hanan.Grid {
	points := []hanan.Point{s.shape.Source}
	for _, own := range s.shape.Sinks {
		points = append(points, own.Point)
	}
	return hanan.NewGrid(points)
}

// ProveQuickly proves small problems, and returns at once from others.
func (s *Space) ProveQuickly() error {
	if !isQuick(1, len(s.given)) {
		return nil
	}
	grid := s.hananGrid()
	if !isQuick(grid.Order(), len(s.given)) {
		return nil
	}
	s.openWhole(grid)
	defer s.adoptWhole()
	return ProveQuickly(s.whole)
}

// Prove is a turn at the bound.
func (s *Space) Prove(work int64) error {
	l, r := &s.levels, s.Run
	if len(s.given) > densedual.MostLanes {
		return run.ErrTooMany
	}
	s.planLevels()
	end := r.Stats.Work + work
	for len(l.grids) > 0 && !r.Over() {
		if r.Stats.Work >= end {
			return core.ErrWork
		}
		if err := s.climb(); err != nil {
			return err
		}
	}
	if r.Over() {
		return r.Err()
	}
	defer s.adoptWhole()
	return Prove(s.whole, end-r.Stats.Work)
}

func (s *Space) planLevels() {
	l := &s.levels
	if l.isPlanned {
		return
	}
	l.isPlanned = true
	for grid := s.hananGrid(); grid != nil; grid = coarser(grid, s.shape.Source) {
		l.grids = append(l.grids, grid)
	}
}

// climb moves to the next grid if that fits, and else takes more steps on the last.
func (s *Space) climb() error {
	l, r := &s.levels, s.Run
	defer r.Begin(run.DenseDual).End()
	next := l.grids[len(l.grids)-1]
	order, edges := next.Order(), next.Order()*next.Dim()
	bytes := densedual.TolledBytes(order, edges, len(s.given))
	fits := order > 0 && r.Fits(bytes+Bytes(order, 2*edges)+dualBytes(order, 2*edges, len(s.given)))
	switch {
	case fits:
		s.moveTo(next, bytes)
	case l.relaxation == nil || l.steps > mostLevelSteps:
		return core.ErrMemory
	default:
		l.steps *= 2
	}
	if len(l.grids) == 0 {
		s.openWhole(next)
		f := &s.whole.proof
		f.relaxation, f.releases, l.release = l.relaxation, append(f.releases, l.release), nil
		return nil
	}
	l.relaxation.Step(r.Context, l.steps, r.Threads)
	r.Spend(int64(l.steps) * l.relaxation.StepWork())
	if s.whole == nil && r.Err() == nil {
		s.certifyLevel(l.relaxation)
	}
	return nil
}

func (s *Space) moveTo(grid *hanan.Grid, bytes int64) {
	l, r := &s.levels, s.Run
	source, sinks := grid.Vertex(s.shape.Source), s.floatSinks()
	for i := range sinks {
		sinks[i].Point = s.shape.Sinks[i].Point
	}
	ways := make([]core.Length, grid.Order())
	grid.Distances(source, ways)
	tolls := func(u, w core.Vertex) (up, down float64) {
		return 2 * float64(max(ways[u]-ways[w], 0)), 2 * float64(max(ways[w]-ways[u], 0))
	}
	finer := densedual.NewTolled(grid, source, sinks, tolls, s.meanLink())
	if l.relaxation != nil {
		finer.Inherit(r.Context, l.relaxation, r.Threads)
	}
	l.close()
	l.grids, l.grid, l.relaxation, l.release = l.grids[:len(l.grids)-1], grid, finer, r.Hold(bytes)
	l.steps = levelSteps
}

// modelOf returns that of a grid, before it is priced, and the way to each vertex.
func (s *Space) modelOf(grid *hanan.Grid) (*model, []core.Length) {
	source, ways := grid.Vertex(s.shape.Source), make([]core.Length, grid.Order())
	grid.Distances(source, ways)
	arcs := make([]arc, 0, 2*grid.Dim()*grid.Order())
	var scratch []core.Arc
	for v := range core.Vertex(grid.Order()) {
		for _, a := range grid.Arcs(v, &scratch) {
			if v != source {
				arcs = append(arcs, arc{tail: int32(a.To), head: int32(v), cost: a.Cost})
			}
		}
	}
	s.Run.Spend(linkWork * int64(len(arcs)))
	return link(grid.Order(), int32(source), arcs), ways
}

func (s *Space) openWhole(grid *hanan.Grid) {
	if s.whole != nil {
		return
	}
	s.whole = s.open(s.modelOf(grid))
	s.whole.grid, s.whole.sinks = grid, slices.Clone(s.given)
	for i, own := range s.shape.Sinks {
		s.whole.sinks[i].vertex = int32(grid.Vertex(own.Point))
	}
}

func (s *Space) certifyLevel(from proposal) {
	m, ways := s.modelOf(s.levels.grid)
	m.price(s.ledger, ways)
	d, corners := newDual(m, s.toBeat()), make([][]corner, len(s.given))
	for i, own := range s.shape.Sinks {
		corners[i] = cornersAround(s.levels.grid, own.Point)
	}
	if d.certify(s.ledger, from, corners) {
		s.report(d, func(sink int) core.Length { return d.shareAmong(sink, corners[sink]) })
	}
}

// cornersAround returns those of the cell that a point is in.
func cornersAround(grid *hanan.Grid, p hanan.Point) []corner {
	corners, stride := []corner{{0, 1 << weightBits}}, int32(1)
	for axis, x := range p {
		lines := grid.Axis(axis)
		rank, isOnLine := slices.BinarySearch(lines, x)
		for i, c := range corners {
			corners[i].vertex += int32(rank) * stride
			if !isOnLine {
				part := func(length int64) int64 {
					return int64(scaled(core.Length(c.weight), length, lines[rank]-lines[rank-1]))
				}
				corners[i].weight = part(x - lines[rank-1])
				corners = append(corners, corner{corners[i].vertex - stride, part(lines[rank] - x)})
			}
		}
		stride *= int32(len(lines))
	}
	return corners
}
