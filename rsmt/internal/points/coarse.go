package points

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// boundOnCoarseGrids proves bounds when the whole grid is too large, on the
// finest grids that the memory and so much work allow. It moves the points onto
// fewer lines: a tree of the real points reaches the moved ones for the distance
// moved, so a bound for those, less that distance, holds.
func (s *Solver) boundOnCoarseGrids(work int64) {
	fits := func(lines int, work int64) bool {
		moved, _ := snap(s.points, lines)
		memory, price := dualCost(hanan.NewGrid(moved), len(moved))
		return memory <= s.Memory*3/4 && price <= work
	}
	// Each grid costs some times more than the last, so an early stop still leaves a bound.
	for budget := min(work, longWork/8); s.Context.Err() == nil; budget = min(work, 4*budget) {
		lines := s.coarseLines
		for lines < len(s.points) && fits(lines+1, budget) {
			lines++
		}
		if lines > s.coarseLines {
			s.coarseLines = lines
			s.boundOnLines(lines)
		}
		if budget == work {
			return
		}
	}
}

func (s *Solver) boundOnLines(lines int) {
	s.Enter(run.Bounding)
	moved, distance := snap(s.points, lines)
	grid := hanan.NewGrid(moved)
	terminals, root := Vertices(grid, moved), grid.Vertex(moved[Central(moved)])
	slices.Sort(terminals)
	if terminals = slices.Compact(terminals); len(terminals) < 2 || distance >= s.Best() {
		return
	}
	solver := dual.NewSolver(grid, terminals, slices.Index(terminals, root), s.Best()+distance, s.Threads)
	if solution, err := solver.Solve(s.Context, 2*firstSteps); err == nil {
		s.Proved(solution.Bound() - distance)
	}
	s.Count(core.Stats{Work: solver.Work()})
}

// snap moves points onto at most so many coordinates of each axis, and returns
// the distance moved. It keeps merging the two runs of coordinates that add
// least to that distance.
func snap(points []hanan.Point, lines int) (moved []hanan.Point, distance core.Length) {
	for _, p := range points {
		moved = append(moved, slices.Clone(p))
	}
	coords := make([]int64, len(points))
	// spread is the distance of a sorted run from its median.
	spread := func(from, to int) (sum int64) {
		for ; from < to-1; from, to = from+1, to-1 {
			sum = min(sum+coords[to-1]-coords[from], int64(core.MaxLength))
		}
		return sum
	}
	for axis := range points[0] {
		var starts []int
		for i, p := range points {
			coords[i], starts = p[axis], append(starts, i)
		}
		slices.Sort(coords)
		starts = append(starts, len(coords))
		loss := func(i int) int64 {
			return spread(starts[i-1], starts[i+1]) - spread(starts[i-1], starts[i]) - spread(starts[i], starts[i+1])
		}
		for len(starts)-1 > lines {
			cheapest := 1
			for i := 2; i < len(starts)-1; i++ {
				if loss(i) < loss(cheapest) {
					cheapest = i
				}
			}
			starts = slices.Delete(starts, cheapest, cheapest+1)
		}
		for _, p := range moved {
			at, _ := slices.BinarySearch(coords, p[axis])
			next, _ := slices.BinarySearch(starts, at+1)
			p[axis] = coords[(starts[next-1]+starts[next])/2]
		}
	}
	for i, p := range points {
		distance = min(distance+p.Distance(moved[i]), core.MaxLength)
	}
	return moved, distance
}
