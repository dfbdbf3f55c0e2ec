package plots

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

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
	c, err := newChart(timings)
	if err != nil {
		return err
	}
	return save(path, func(w io.Writer) error { return render(w, kindOf(path), 800*pixel, 600*pixel, c.draw) })
}

// A chart shows timings, with seconds on a logarithmic scale.
type chart struct {
	pen
	vg.Rectangle
	timings          []Timing
	series           []string
	fewest, most     float64 // terminals
	fastest, slowest float64 // powers of ten
}

// decade returns the logarithm of a time. Less than a microsecond counts as one.
func decade(seconds float64) float64 { return math.Log10(max(seconds, 1e-6)) }

func newChart(timings []Timing) (*chart, error) {
	if len(timings) == 0 {
		return nil, errors.New("there are no timings to draw")
	}
	c := &chart{timings: timings, fewest: math.Inf(1), fastest: math.Inf(1), slowest: math.Inf(-1)}
	for i, t := range timings {
		if math.IsNaN(t.Seconds) || math.IsInf(t.Seconds, 1) || t.Terminals < 0 {
			return nil, fmt.Errorf("cannot draw timing %d: it has %d terminals and %v seconds", i+1, t.Terminals, t.Seconds)
		}
		c.series = append(c.series, t.Series)
		c.fewest, c.most = min(c.fewest, float64(t.Terminals)), max(c.most, float64(t.Terminals))
		c.fastest, c.slowest = min(c.fastest, math.Floor(decade(t.Seconds))), max(c.slowest, math.Floor(decade(t.Seconds))+1)
	}
	slices.Sort(c.series)
	c.series = slices.Compact(c.series)
	spare := max(1, c.most/40)
	c.fewest, c.most = c.fewest-spare, c.most+spare
	return c, nil
}

func (c *chart) project(terminals, decade float64) vg.Point {
	return c.Min.Add(vg.Point{
		X: c.Size().X * vg.Length((terminals-c.fewest)/(c.most-c.fewest)),
		Y: c.Size().Y * vg.Length((decade-c.fastest)/(c.slowest-c.fastest)),
	})
}

func (c *chart) draw(canvas draw.Canvas) {
	c.pen = pen{canvas: canvas, em: canvas.Size().X / 60}
	c.Rectangle = c.frame("Time to solve", "a mark for each instance", c.legendEntries())
	c.Min, c.Max.X = c.Min.Add(vg.Point{X: 5.5 * c.em, Y: 3.2 * c.em}), c.Max.X-c.em
	c.paintAxes()
	for _, t := range c.timings {
		series, _ := slices.BinarySearch(c.series, t.Series)
		style := c.glyph(series)
		if !t.Proven {
			style.Shape = draw.CrossGlyph{}
		}
		canvas.DrawGlyph(style, c.project(float64(t.Terminals), decade(t.Seconds)))
	}
}

func (c *chart) glyph(series int) draw.GlyphStyle {
	shapes := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.TriangleGlyph{}}
	return draw.GlyphStyle{Color: axisColours[series%len(axisColours)], Radius: c.em * 0.3, Shape: shapes[series%len(shapes)]}
}

func (c *chart) legendEntries() (entries []legendEntry) {
	add := func(words string, style draw.GlyphStyle) {
		entries = append(entries, legendEntry{words, func(at vg.Point) { c.canvas.DrawGlyph(style, at) }})
	}
	for i, name := range c.series {
		add(shorten(format.Printable(name), maxLabel), c.glyph(i))
	}
	if slices.ContainsFunc(c.timings, func(t Timing) bool { return !t.Proven }) {
		add("not proven", draw.GlyphStyle{Color: ink, Radius: c.em * 0.3, Shape: draw.CrossGlyph{}})
	}
	return entries
}

func (c *chart) paintAxes() {
	var rules []line
	step := float64(roundStep((c.most - c.fewest) / 12))
	for i := math.Ceil(max(c.fewest, 0) / step); i*step <= c.most; i++ {
		foot := c.project(i*step, c.fastest)
		rules = append(rules, line{foot, {X: foot.X, Y: c.Max.Y}})
		c.canvas.FillText(c.tickStyle(text.XCenter, text.YTop), foot.Sub(vg.Point{Y: c.em / 2}), strconv.FormatFloat(i*step, 'f', 0, 64))
	}
	for power := c.fastest; power <= c.slowest; power++ {
		foot := c.project(c.fewest, power)
		rules = append(rules, line{foot, {X: c.Max.X, Y: foot.Y}})
		c.canvas.FillText(c.tickStyle(text.XRight, text.YCenter), foot.Sub(vg.Point{X: c.em / 2}), strconv.FormatFloat(math.Pow10(int(power)), 'f', -1, 64))
	}
	c.stroke(rule, c.em/18, rules...)
	c.fill(nil, faint, corners(c.Rectangle)...)
	middle, style := c.Min.Add(c.Max).Scale(0.5), textStyle(c.em*1.1, ink, text.XCenter, text.YTop)
	c.canvas.FillText(style, vg.Point{X: middle.X, Y: c.Min.Y - 1.7*c.em}, "terminals")
	style.Rotation = math.Pi / 2
	c.canvas.FillText(style, vg.Point{X: c.Min.X - 5.2*c.em, Y: middle.Y}, "seconds")
}
