package plots

import (
	"fmt"
	"io"
	"strings"

	"github.com/steiner/steiner/plots/internal/viewer"
)

func (s *scene) writeViewer(w io.Writer) error {
	t := viewer.Tree{
		Name: s.name(), Summary: s.result.Summary(), Labels: s.labels, Extent: s.extent[:s.dim], Shown: s.Axes,
		Azimuth: s.view().Azimuth, Elevation: s.view().Elevation, Names: s.Names, Grid: s.Grid,
	}
	if len(t.Shown) == 0 {
		t.Shown = []int{0, 1, 2}
	}
	for axis := range s.dim {
		c := s.colour(axis)
		t.Axes = append(t.Axes, viewer.Axis{Name: s.axisName(axis), Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)})
	}
	coords := make([]string, s.dim)
	for v, p := range s.result.Tree.Vertices {
		for axis, x := range p {
			coords[axis] = s.result.Coordinate(x)
		}
		t.Places, t.Roles, t.Exact = append(t.Places, s.places[v][:s.dim]...), append(t.Roles, int(s.roles[v])), append(t.Exact, strings.Join(coords, ", "))
	}
	for _, e := range s.segments {
		t.Edges = append(t.Edges, [3]int{e.from, e.to, e.axis})
	}
	for _, b := range s.boxes {
		t.Boxes = append(t.Boxes, [2][]float64{b[0][:s.dim], b[1][:s.dim]})
	}
	return t.Write(w)
}
