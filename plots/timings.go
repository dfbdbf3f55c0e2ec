package plots

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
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
	chart, err := newChart(timings)
	if err != nil {
		return err
	}
	return save(path, func(w io.Writer) error {
		return render(w, kindOf(path), 800*pixel, 600*pixel, standardDPI, paddedDraw(chart))
	})
}

const (
	chartEm = 13 * pixel
	// leastSeconds is what a shorter time is drawn as.
	leastSeconds = 1e-6
	// wideRange is the ratio of the most terminals to the fewest from which their scale is logarithmic too.
	wideRange = 30
)

func paddedDraw(chart *plot.Plot) func(draw.Canvas) {
	return func(c draw.Canvas) {
		c.FillPolygon(chart.BackgroundColor, corners(c.Rectangle))
		chart.Draw(draw.Crop(c, chartEm, -2*chartEm, chartEm, -chartEm))
	}
}

func newChart(timings []Timing) (*plot.Plot, error) {
	if len(timings) == 0 {
		return nil, errors.New("there are no timings to draw")
	}
	var series []string
	places := make(plotter.XYs, len(timings))
	for i, t := range timings {
		if math.IsNaN(t.Seconds) || math.IsInf(t.Seconds, 1) || t.Terminals < 0 {
			return nil, fmt.Errorf("cannot draw timing %d: it has %d terminals and %v seconds", i+1, t.Terminals, t.Seconds)
		}
		series = append(series, t.Series)
		places[i] = plotter.XY{X: float64(t.Terminals), Y: max(t.Seconds, leastSeconds)}
	}
	slices.Sort(series)
	series = slices.Compact(series)
	marks := &plotter.Scatter{XYs: places, GlyphStyleFunc: func(i int) draw.GlyphStyle {
		return markOf(slices.Index(series, timings[i].Series), timings[i].Proven)
	}}
	chart := emptyChart("Time to solve", "terminals", "seconds")
	chart.Add(marks)
	for i, name := range series {
		chart.Legend.Add(shorten(format.Printable(name), maxLabel), &plotter.Scatter{GlyphStyle: glyph(i)})
	}
	if slices.ContainsFunc(timings, func(t Timing) bool { return !t.Proven }) {
		cross := draw.GlyphStyle{Color: ink, Radius: glyph(0).Radius, Shape: draw.CrossGlyph{}}
		chart.Legend.Add("not proven", &plotter.Scatter{GlyphStyle: cross})
	}
	spanDecades(&chart.Y)
	if chart.X.Min > 0 && chart.X.Max > wideRange*chart.X.Min {
		spanDecades(&chart.X)
	}
	return chart, nil
}

func emptyChart(title, across, up string) *plot.Plot {
	chart := plot.New()
	chart.Title.Text, chart.X.Label.Text, chart.Y.Label.Text = title, across, up
	chart.Title.Padding, chart.Legend.Padding = chartEm, chartEm/3
	chart.Legend.Top, chart.Legend.Left, chart.Legend.XOffs = true, true, chartEm
	styles := []*text.Style{
		&chart.Title.TextStyle, &chart.Legend.TextStyle,
		&chart.X.Label.TextStyle, &chart.X.Tick.Label, &chart.Y.Label.TextStyle, &chart.Y.Tick.Label,
	}
	for _, style := range styles {
		*style = textStyle(chartEm, ink, style.XAlign, style.YAlign)
	}
	chart.Title.TextStyle.Font.Size = 1.4 * chartEm
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = rule, rule
	chart.Add(grid)
	return chart
}

// spanDecades makes an axis logarithmic, from one whole power of ten to another.
func spanDecades(axis *plot.Axis) {
	first, last := int(math.Floor(math.Log10(axis.Min))), int(math.Ceil(math.Log10(axis.Max)))
	last = max(last, first+1)
	var ticks plot.ConstantTicks
	for power := first; power <= last; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)})
	}
	axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = math.Pow10(first), math.Pow10(last), plot.LogScale{}, ticks
}

// markOf returns a cross for what is not proven.
func markOf(series int, isProven bool) draw.GlyphStyle {
	style := glyph(series)
	if !isProven {
		style.Shape = draw.CrossGlyph{}
	}
	return style
}

func glyph(series int) draw.GlyphStyle {
	shapes := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.TriangleGlyph{}}
	return draw.GlyphStyle{Color: axisColours[series%len(axisColours)], Radius: vg.Length(0.3) * chartEm, Shape: shapes[series%len(shapes)]}
}
