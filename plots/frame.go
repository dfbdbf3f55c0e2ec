package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/steiner/steiner/rsmt/format"
)

// headings returns the title, and the line below it.
func headings(o Options, results []*format.Result) (title, subtitle string) {
	title, subtitle = cmp.Or(format.Printable(results[0].Name), "Steiner tree"), results[0].Summary()
	if len(results) > 1 {
		proven := len(slices.DeleteFunc(slices.Clone(results), func(r *format.Result) bool { return !r.Tree.Optimal() }))
		title, subtitle = fmt.Sprintf("%d trees", len(results)), fmt.Sprintf("%d proven optimal", proven)
	}
	if o.Title != nil && *o.Title == "" {
		return "", ""
	} else if o.Title != nil {
		title = format.Printable(*o.Title)
	}
	return title, subtitle
}

// frame paints the background, the title and the legend, and returns what is left.
func (p pen) frame(o Options, results []*format.Result, entries []legendEntry) vg.Rectangle {
	title, subtitle := headings(o, results)
	if o.NoLegend {
		entries = nil
	}
	return p.frameWith(title, subtitle, entries)
}

func (p pen) frameWith(title, subtitle string, entries []legendEntry) vg.Rectangle {
	area := p.canvas.Rectangle
	p.fill(paper, nil, corners(area)...)
	area.Min, area.Max = area.Min.Add(vg.Point{X: p.em, Y: p.em * 0.6}), area.Max.Sub(vg.Point{X: p.em, Y: p.em * 0.8})
	for i, words := range [...]string{title, subtitle} {
		if words == "" {
			continue
		}
		style := textStyle(p.em*1.45, ink, text.XCenter, text.YTop)
		if i > 0 {
			style = textStyle(p.em*1.05, faint, text.XCenter, text.YTop)
			style.Font.Size *= min(area.Size().X/style.Width(words)*0.99, 1)
		}
		p.canvas.FillText(style, vg.Point{X: (area.Min.X + area.Max.X) / 2, Y: area.Max.Y}, fit(style, words, area.Size().X))
		area.Max.Y -= style.Font.Size * 1.4
	}
	area.Min.Y, area.Max.Y = area.Min.Y+p.legend(area, entries), area.Max.Y-p.em/2
	return area
}

type legendEntry struct {
	words string
	paint func(at vg.Point)
}

// legendMark is the radius of a terminal there, in ems.
const legendMark = 0.36

func (p pen) lineEntry(words string, c color.Color, width vg.Length) legendEntry {
	half := vg.Point{X: p.em * 0.7}
	return legendEntry{words, func(at vg.Point) { p.stroke(c, p.em*legendMark*width, line{at.Sub(half), at.Add(half)}) }}
}

// netEntries names the trees of a batch, if each has a colour of its own.
func (p pen) netEntries(results []*format.Result) (entries []legendEntry) {
	for net := 0; len(results) > 1 && len(results) <= len(axisColours) && net < len(results); net++ {
		entries = append(entries, p.lineEntry(shorten(format.Printable(results[net].Name), maxLabel), axisColours[net], 0.6))
	}
	return entries
}

// legend paints centred rows of entries at the foot of area, and returns their height.
func (p pen) legend(area vg.Rectangle, entries []legendEntry) vg.Length {
	style := textStyle(p.em*0.95, ink, text.XLeft, text.YCenter)
	width := func(e legendEntry) vg.Length { return 3*p.em + style.Width(e.words) }
	var rows [][]legendEntry
	var widths []vg.Length
	for _, e := range entries {
		if len(rows) == 0 || widths[len(rows)-1]+width(e) > area.Size().X {
			rows, widths = append(rows, nil), append(widths, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
		widths[len(rows)-1] += width(e)
	}
	pitch := 1.6 * p.em
	for i, row := range rows {
		at := vg.Point{X: (area.Min.X+area.Max.X-widths[i])/2 + 1.3*p.em, Y: area.Min.Y + pitch*(vg.Length(len(rows)-i)-0.5)}
		for _, e := range row {
			e.paint(at)
			p.canvas.FillText(style, at.Add(vg.Point{X: p.em, Y: p.em * 0.1}), e.words)
			at.X += width(e)
		}
	}
	return pitch*vg.Length(len(rows)) + p.em*0.3
}
