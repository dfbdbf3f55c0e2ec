package plots

import (
	"math"
	"slices"
	"testing"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func TestMapFollowsItsLines(t *testing.T) {
	const lines = `[{"type":"LineString","coordinates":[[1,60],[2,61],[3,60]]},{"type":"LineString","coordinates":[[3,60],[9,59]]}]`
	f, err := newFigure(solvedText(t, lines, format.ReadOptions{Terminals: []string{"(1,60)", "(3,60)"}}), Options{})
	if err != nil {
		t.Fatal(err)
	}
	name := func(p rsmt.Point) string {
		return "(" + f.units.Coordinate(p[0]) + ", " + f.units.Coordinate(p[1]) + ")"
	}
	var drawn []string
	for _, s := range f.segments {
		drawn = append(drawn, name(f.points[s.from])+name(f.points[s.to]))
	}
	if !slices.Equal(drawn, []string{"(1, 60)(2, 61)", "(2, 61)(3, 60)"}) || len(f.streets) != 3 || f.labels[0] != name(f.points[0]) {
		t.Errorf("drew %v among %d streets, with the labels %q", drawn, len(f.streets), f.labels)
	}
	if stretch := f.mapStretch(0); math.Abs(stretch-0.5) > 1e-9 {
		t.Errorf("at 60 degrees north, a degree east is drawn %v times as long as one north", stretch)
	}
}

func TestEastingRunsToTheRight(t *testing.T) {
	f, err := newFigure(solvedText(t, "northing,easting\n0,0\n5,9\n", format.ReadOptions{}), Options{})
	if err != nil || f.axisName(f.Axes[0]) != "easting" {
		t.Errorf("got the axes %v, and %v", f.Axes, err)
	}
}
