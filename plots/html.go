package plots

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strings"

	"github.com/steiner/steiner/plots/internal/viewer"
	"github.com/steiner/steiner/rsmt/format"
)

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A) }

func (f *figure) writeViewer(w io.Writer) error {
	if f.Axes == nil {
		f.Axes = f.mapOrder()
	}
	t := viewer.Tree{
		Labels: f.labels, Joins: f.joins, Unit: math.Pow10(-f.units.Decimals), Floors: f.floors, IsLayered: f.isLayered,
		ColoursAxes: f.coloursAxes(), HasLegend: !f.NoLegend,
		First: viewer.View{
			Shown: f.Axes, Azimuth: f.view().Azimuth, Elevation: f.view().Elevation, Names: f.Names, Grid: f.Grid, Hidden: f.HiddenEdges,
			Fade: f.Fade, Cut: [2]float64{max(f.cut[0], 0), min(f.cut[1], f.extent[f.dim-1])},
		},
	}
	t.Name, t.Summary = headings(f.Options, f.results)
	if f.Path != nil {
		t.First.Path = [2]string{format.Printable(f.Path[0]), format.Printable(f.Path[1])}
	}
	for axis := range f.dim {
		t.Axes = append(t.Axes, viewer.Axis{Name: f.axisName(axis), Origin: float64(f.origin[axis]), Extent: f.extent[axis], Stretch: f.stretch(axis)})
	}
	for net, c := range shades {
		t.Colours = append(t.Colours, hex(c))
		if net < len(f.results) && len(f.results) > 1 && len(f.results) <= len(axisColours) && !f.Distances {
			t.Nets = append(t.Nets, format.Printable(f.results[net].Name))
		}
	}
	for band, name := range f.bandNames() {
		t.Bands = append(t.Bands, viewer.Band{Name: name, Shade: f.bandShade(band)})
	}
	coords := make([]string, f.dim)
	for v, p := range f.points {
		for axis, x := range p {
			coords[axis] = f.units.Coordinate(x)
		}
		t.Places, t.Roles, t.Exact = append(t.Places, f.places[v][:f.dim]...), append(t.Roles, int(f.roles[v])), append(t.Exact, strings.Join(coords, ", "))
	}
	for _, s := range f.segments {
		t.Edges = append(t.Edges, [4]int{s.from, s.to, s.axis, f.shade(s)})
	}
	for _, l := range looks {
		t.Looks = append(t.Looks, viewer.Look{Name: l.name, Fill: hex(l.fill), Edge: hex(l.edge), Width: float64(l.width), IsDashed: l.isDashed})
	}
	for i := range f.blocks {
		b := &f.blocks[i]
		t.Boxes = append(t.Boxes, viewer.Box{Lo: b.lo[:f.dim], Hi: b.hi[:f.dim], Look: int(b.kind)})
	}
	for i := range f.streets {
		t.Streets = append(t.Streets, [2][]float64{f.streets[i][0][:f.dim], f.streets[i][1][:f.dim]})
	}
	return t.Write(w)
}
