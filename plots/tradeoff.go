package plots

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/rsmt/format"
)

// A PricedTree is one of a trade-off between wire and paths.
type PricedTree struct {
	// Price is the detour cost at which it was found.
	Price                       string
	Wire, MeanPath, LongestPath float64
	Proven                      bool
}

// SaveTradeoff draws the mean and the longest path against the wire in an SVG, PNG or PDF file. The trees are in order of price.
func SaveTradeoff(path, title string, trees []PricedTree) error {
	isDrawable := func(o PricedTree) bool { return !math.IsNaN(0 * (o.Wire + o.MeanPath + o.LongestPath)) }
	if len(trees) == 0 || slices.ContainsFunc(trees, func(o PricedTree) bool { return !isDrawable(o) }) {
		return errors.New("a trade-off needs at least one tree, and finite numbers")
	}
	charts := []*plot.Plot{
		tradeoffChart("mean path", trees, func(o PricedTree) float64 { return o.MeanPath }),
		tradeoffChart("longest path", trees, func(o PricedTree) float64 { return o.LongestPath }),
	}
	return save(path, func(w io.Writer) error {
		return render(w, kindOf(path), 960*pixel, 480*pixel, standardDPI, func(c draw.Canvas) {
			area := pen{canvas: c, em: chartEm}.frameWith(format.Printable(title), "each tree is labelled with its detour cost", nil)
			half := area.Size().X / 2
			for i, chart := range charts {
				left := area.Min.X + vg.Length(i)*half
				own := vg.Rectangle{Min: vg.Point{X: left, Y: area.Min.Y}, Max: vg.Point{X: left + half - chartEm, Y: area.Max.Y}}
				chart.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: own})
			}
		})
	})
}

// tradeoffChart gives the prices with the same tree one label.
func tradeoffChart(name string, trees []PricedTree, pathOf func(PricedTree) float64) *plot.Plot {
	var labels plotter.Labels
	var isProven []bool
	first := ""
	for _, o := range trees {
		at, last := plotter.XY{X: o.Wire, Y: pathOf(o)}, len(labels.XYs)-1
		price := shorten(format.Printable(o.Price), maxLabel)
		if last >= 0 && labels.XYs[last] == at {
			labels.Labels[last], isProven[last] = first+" to "+price, isProven[last] && o.Proven
			continue
		}
		first, isProven = price, append(isProven, o.Proven)
		labels.XYs, labels.Labels = append(labels.XYs, at), append(labels.Labels, price)
		labels.TextStyle = append(labels.TextStyle, textStyle(chartEm, ink, text.XLeft, text.YBottom))
	}
	labels.Offset = vg.Point{X: chartEm / 2, Y: chartEm / 4}
	chart := emptyChart("", "wire", name)
	marks := &plotter.Scatter{XYs: labels.XYs, GlyphStyleFunc: func(i int) draw.GlyphStyle { return markOf(0, isProven[i]) }}
	chart.Add(&plotter.Line{XYs: labels.XYs, LineStyle: draw.LineStyle{Color: paler(axisColours[0], 0.5), Width: chartEm / 10}}, marks, &labels)
	chart.Legend.Left = false
	if slices.Contains(isProven, false) {
		chart.Legend.Add("not proven", &plotter.Scatter{GlyphStyle: markOf(0, false)})
	}
	for _, axis := range [...]*plot.Axis{&chart.X, &chart.Y} {
		const marginShare = 0.06
		margin := marginShare * cmp.Or(axis.Max-axis.Min, axis.Max, 1)
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
	return chart
}
