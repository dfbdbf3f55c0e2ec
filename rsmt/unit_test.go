package rsmt_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/steiner/steiner/gen"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/testdata/oracle"
)

const pitch = 1_000_000_007

func onPitch(points ...rsmt.Point) []rsmt.Point {
	return transform(points, func(p rsmt.Point, axis int) int64 { return p[axis]*pitch + 3 })
}

func TestPitchChangesOnlyTheUnit(t *testing.T) {
	points, walls := generate(gen.Lattice, 4, 60, 1), []rsmt.Box{{Lo: rsmt.Point{0, 0, 0, 0}, Hi: rsmt.Point{1, 1, 1, 1}}}
	order, edges, terminals := oracle.Grid(points, nil)
	for name, solveOn := range map[string]func(unit rsmt.Length, o rsmt.Options) *rsmt.Tree{
		"points": func(unit rsmt.Length, o rsmt.Options) *rsmt.Tree {
			return solve(t, transform(points, func(p rsmt.Point, axis int) int64 { return p[axis] * int64(unit) }), o)
		},
		"weights and obstacles": func(unit rsmt.Length, o rsmt.Options) *rsmt.Tree {
			o.Weights, o.Obstacles = []int64{int64(unit), 2 * int64(unit), int64(unit), 3 * int64(unit)}, walls
			return solve(t, points, o)
		},
		"graph": func(unit rsmt.Length, o rsmt.Options) *rsmt.Tree {
			g := graphOf(order, edges, terminals)
			for i := range g.Edges {
				g.Edges[i].Cost *= unit
			}
			return solveGraph(t, g, o)
		},
	} {
		var plain, scaled []rsmt.Length
		record := func(bounds *[]rsmt.Length, by rsmt.Length) rsmt.Options {
			return rsmt.Options{Threads: 1, Progress: func(p rsmt.Progress) { *bounds = append(*bounds, p.Length*by, p.LowerBound*by) }}
		}
		want := solveOn(1, record(&plain, pitch)).Length * pitch
		checkAgainst(t, want, solveOn(pitch, record(&scaled, 1)), rsmt.Options{})
		if len(plain) == 0 || !slices.Equal(plain, scaled) {
			t.Errorf("%s: the bounds went %v, want %v", name, scaled, plain)
		}
	}
}

// Lengths that share no unit reach the engines whole, with more bits than their dual solutions have.
func TestNearTiesAmongHugeLengths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := onPitch(oracle.SmallPoints(t, 5, 9)...)
		for range rapid.IntRange(0, 3).Draw(t, "nudges") {
			rapid.SampledFrom(points).Draw(t, "point")[0]++
		}
		want := oracle.OnPoints(points)
		for engine := range rsmt.HeuristicEngine + 1 {
			o := rsmt.Options{Engine: engine}
			checkAgainst(t, want, solve(t, points, o), o)
		}
		checkAgainst(t, want, solveGraph(t, graphOf(oracle.Grid(points, nil)), rsmt.Options{}), rsmt.Options{})
	})
}
