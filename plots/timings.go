package plots

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/rsmt/format"
)

// Timing is the time that one instance took.
type Timing struct {
	Series    string
	Terminals int
	Seconds   float64
	Proven    bool
}

// SaveTimings draws time against terminals in an SVG, PNG or PDF file, with a
// colour and a shape for each series. An instance that was not proven is a cross.
func SaveTimings(path string, timings []Timing) error {
	p, err := timingPlot(timings)
	if err != nil {
		return err
	}
	return save(path, func(w io.Writer) error {
		return render(w, kindOf(path), 800*pixel, 560*pixel, func(c draw.Canvas) {
			c.FillPolygon(paper, corners(c.Rectangle))
			p.Draw(draw.Crop(c, 10*pixel, -20*pixel, 10*pixel, -10*pixel))
		})
	})
}

func timingPlot(timings []Timing) (*plot.Plot, error) {
	if len(timings) == 0 {
		return nil, errors.New("there are no timings to draw")
	}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "Time to solve", "terminals", "seconds"
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font.Variant = "Sans"
	}
	p.Legend.Top, p.Legend.Left, p.Legend.Padding = true, true, 4*pixel
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = rule, rule
	p.Add(grid)
	var series []string
	for _, t := range timings {
		series = append(series, t.Series)
	}
	slices.Sort(series)
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.TriangleGlyph{}}
	for i, name := range slices.Compact(series) {
		style := draw.GlyphStyle{Color: axisColours[i%len(axisColours)], Radius: 3, Shape: shapes[i%len(shapes)]}
		if err := addSeries(p, name, slices.DeleteFunc(slices.Clone(timings), func(t Timing) bool { return t.Series != name }), style); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(timings, func(t Timing) bool { return !t.Proven }) {
		p.Legend.Add("not proven", &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 3, Shape: draw.CrossGlyph{}}})
	}
	// Whole decades keep the axis from having no width, and leave the legend room.
	p.Y.Min, p.Y.Max = math.Pow10(int(math.Floor(math.Log10(p.Y.Min)))), math.Pow10(int(math.Log10(p.Y.Max)+100.5)-99)
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decades)
	p.X.Min, p.X.Max = p.X.Min-1, p.X.Max+1
	return p, nil
}

func addSeries(p *plot.Plot, name string, timings []Timing, style draw.GlyphStyle) error {
	points := make(plotter.XYs, len(timings))
	for i, t := range timings {
		points[i] = plotter.XY{X: float64(t.Terminals), Y: max(t.Seconds, 1e-9)}
	}
	scatter, err := plotter.NewScatter(points)
	if err != nil {
		return err
	}
	scatter.GlyphStyle = style
	scatter.GlyphStyleFunc = func(i int) draw.GlyphStyle {
		if timings[i].Proven {
			return style
		}
		return draw.GlyphStyle{Color: style.Color, Radius: style.Radius, Shape: draw.CrossGlyph{}}
	}
	p.Add(scatter)
	p.Legend.Add(format.Printable(name), scatter)
	return nil
}

func decades(lo, hi float64) (ticks []plot.Tick) {
	for e := int(math.Round(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: strconv.FormatFloat(math.Pow10(e), 'f', -1, 64)})
	}
	return ticks
}
