package box_test

import (
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/box"
	"github.com/steiner/steiner/core/dual"    //nolint:staticcheck // likewise
	"github.com/steiner/steiner/core/layered" //nolint:staticcheck // likewise
	"github.com/steiner/steiner/hanan"
)

func TestTheReleasedEnginesWorkTogether(t *testing.T) {
	points := []hanan.Point{{0, 1}, {1, 0}, {2, 1}, {1, 2}}
	grid := hanan.NewGrid(points)
	var terminals []core.Vertex
	for _, p := range points {
		terminals = append(terminals, grid.Vertex(p))
	}
	future, err := dual.NewSolver(grid, terminals, 0, 6, 1).Solve(t.Context(), 10)
	if err != nil {
		t.Fatal(err)
	}
	byBoxes, err := box.Search(t.Context(), box.Problem{Points: points, Limit: 6, Guide: box.Topology{{0, 1}, {4, 2}, {5, 3}}, Dual: future}, core.Budget{})
	if err != nil || byBoxes.Length != 4 {
		t.Errorf("the box engine found %d and %v, want 4", byBoxes.Length, err)
	}
	guide, _ := core.ShortestPathTree(t.Context(), grid, terminals, 0)
	inGraph, err := layered.Search(t.Context(), layered.Problem{Graph: grid, Terminals: terminals, Limit: 6, Guide: guide, Dual: future}, core.Budget{})
	if err != nil || inGraph.Tree.Length != 4 {
		t.Errorf("the layered search found %d and %v, want 4", inGraph.Tree.Length, err)
	}
}
