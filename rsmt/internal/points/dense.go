package points

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/box"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/wire"
)

// minDense is the size below which the box engine is quick, however many ties there are.
const minDense = 19

// suitsGraph reports whether the points crowd a small grid, so that the graph
// reductions contract many of them. A merged terminal is no longer a point,
// which rules out the box engine.
func (s *Solver) suitsGraph() bool {
	k := len(s.points)
	if k < minDense {
		return false
	}
	grid := hanan.NewGrid(s.points)
	if grid.Order() == 0 || graphs.Bytes(grid.Order(), EdgeCount(grid)) > s.Memory/2 {
		return false
	}
	terminals := Vertices(grid, s.points)
	slices.Sort(terminals)
	var scratch []core.Arc
	crowded := 0 // the points with another at the end of a shortest edge
	for _, v := range terminals {
		arcs := grid.Arcs(v, &scratch)
		shortest := slices.MinFunc(arcs, func(a, b core.Arc) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
		if slices.ContainsFunc(arcs, func(a core.Arc) bool {
			_, isTerminal := slices.BinarySearch(terminals, a.To)
			return isTerminal && a.Cost == shortest
		}) {
			crowded++
		}
	}
	if k > box.MaxTerminals {
		return k-crowded <= core.MaxTerminals && 5*crowded >= k || k <= core.MaxTerminals && grid.Dim() <= 2
	}
	return 5*crowded >= k
}

func (s *Solver) solveAsGraph() error {
	if len(s.points) <= box.MaxTerminals {
		s.Improve(int64(len(s.points)) * sweepWork * chains * 500)
	}
	grid := hanan.NewGrid(s.points)
	terminals := Vertices(grid, s.points)
	chosen, err := graphs.Solve(s.Run, graphs.Explicit(grid, terminals, EdgeCount(grid)))
	if chosen != nil {
		s.best = wire.TopologyOf(core.NewGraph(grid.Order(), graphs.Pick(grid, chosen)), terminals)
	}
	return err
}
