package points

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

const (
	// minCrowded is the size below which the box engine is quick, however many ties there are.
	minCrowded = 19
	// crowdedShare is the part of the points, one in so many, that must have a close neighbour.
	crowdedShare = 5
)

// CrowdedGrid returns the points' grid if so many of them have another at the end of
// a shortest edge that the graph reductions contract a good part. Else it returns nil.
func (p *Problem) CrowdedGrid() *hanan.Grid {
	if len(p.Points) < minCrowded {
		return nil
	}
	grid := hanan.NewGrid(p.Points)
	if grid.Order() == 0 {
		return nil
	}
	terminals := Vertices(grid, p.Points)
	slices.Sort(terminals)
	var scratch []core.Arc
	crowded := 0
	for _, v := range terminals {
		arcs := grid.Arcs(v, &scratch)
		shortest := slices.MinFunc(arcs, func(a, b core.Arc) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
		leadsToNeighbour := func(a core.Arc) bool {
			_, isTerminal := slices.BinarySearch(terminals, a.To)
			return isTerminal && a.Cost == shortest
		}
		if slices.ContainsFunc(arcs, leadsToNeighbour) {
			crowded++
		}
	}
	if crowdedShare*crowded < len(terminals) {
		return nil
	}
	return grid
}
