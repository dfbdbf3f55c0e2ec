package points

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// firstCoarseWork buys the first coarse grid. Each costs coarseGrowth times more than the last, so an early stop still leaves a bound.
	firstCoarseWork, coarseGrowth = 375_000_000, 4
	// coarseSteps is the number of first-order steps on a coarse grid.
	coarseSteps = 2 * firstSteps
)

// BoundOnCoarseGrids proves bounds on ever finer grids, as far as they fit.
func BoundOnCoarseGrids(p *Problem) error {
	if len(p.Points) <= core.MaxTerminals {
		p.boundOnCoarseGrids(endlessPrice)
	}
	return nil
}

// boundOnCoarseGrids proves bounds when the whole grid is too large, on the
// finest grids that the memory and so much work allow. It moves the points onto
// fewer lines: a tree of the real points reaches the moved ones for the distance
// moved, so a bound for those, less that distance, holds.
func (p *Problem) boundOnCoarseGrids(work int64) {
	fits := func(lines int, work int64) bool {
		moved, _ := snap(p.Points, lines)
		memory, price := dualCost(hanan.NewGrid(moved), len(moved))
		return p.Run.Fits(memory) && price <= work
	}
	for budget := min(work, firstCoarseWork); !p.Run.Over(); budget = min(work, coarseGrowth*budget) {
		lines := p.coarseLines
		for lines < len(p.Points) && fits(lines+1, budget) {
			lines++
		}
		if lines > p.coarseLines {
			p.coarseLines = lines
			p.boundOnLines(lines)
		}
		if budget == work {
			return
		}
	}
}

func (p *Problem) boundOnLines(lines int) {
	p.Run.Enter(run.Bounding)
	moved, distance := snap(p.Points, lines)
	grid := hanan.NewGrid(moved)
	terminals, root := Vertices(grid, moved), grid.Vertex(moved[Central(moved)])
	slices.Sort(terminals)
	terminals = slices.Compact(terminals)
	if len(terminals) < 2 || distance >= p.Length {
		return
	}
	solver := dual.NewSolver(grid, terminals, slices.Index(terminals, root), p.Length+distance, p.Run.Threads)
	if solution, err := solver.Solve(p.Run.Context, coarseSteps); err == nil {
		p.Run.Proved(solution.Bound() - distance)
	}
	p.Run.Spend(solver.Work())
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
