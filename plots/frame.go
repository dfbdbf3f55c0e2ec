package plots

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// frame paints the background, the title and the legend, and returns what is left.
func (p *painter) frame() vg.Rectangle {
	area := p.canvas.Rectangle
	p.fill(paper, nil, corners(area)...)
	area.Min, area.Max = area.Min.Add(vg.Point{X: p.em, Y: p.em * 0.6}), area.Max.Sub(vg.Point{X: p.em, Y: p.em * 0.8})
	for i, words := range [...]string{p.name(), p.result.Summary()} {
		style := p.style(p.em*1.45, ink, text.XCenter, text.YTop)
		if i > 0 {
			style = p.style(p.em*1.05, faint, text.XCenter, text.YTop)
			style.Font.Size *= min(area.Size().X/style.Width(words)*0.99, 1)
		}
		p.canvas.FillText(style, vg.Point{X: (area.Min.X + area.Max.X) / 2, Y: area.Max.Y}, fit(style, words, area.Size().X))
		area.Max.Y -= style.Font.Size * 1.4
	}
	area.Min.Y, area.Max.Y = area.Min.Y+p.legend(area), area.Max.Y-p.em/2
	return area
}

type legendEntry struct {
	words string
	paint func(at vg.Point)
}

func (p *painter) legendEntries() (entries []legendEntry) {
	size := p.em * 0.36
	for _, r := range [...]role{terminal, steinerPoint, bend} {
		if slices.Contains(p.roles, r) {
			entries = append(entries, legendEntry{[...]string{"bend", "Steiner point", "terminal"}[r], func(at vg.Point) { p.vertices(r, ink, size, at) }})
		}
	}
	for axis := 0; axis < p.dim && p.dim > 2; axis++ {
		if len(p.Axes) > 0 && !slices.Contains(p.Axes, axis) {
			entries = append(entries, legendEntry{"along " + p.axisName(axis) + " (hidden)", func(at vg.Point) { p.hiddenMarks(axisColours[axis], 0, size, at) }})
			continue
		}
		entries = append(entries, legendEntry{"along " + p.axisName(axis), func(at vg.Point) {
			p.stroke(axisColours[axis], size*0.6, line{at.Sub(vg.Point{X: p.em * 0.7}), at.Add(vg.Point{X: p.em * 0.7})})
		}})
	}
	if len(p.Axes) == 0 {
		entries = append(entries, legendEntry{"along a hidden axis, in its colour", func(at vg.Point) { p.hiddenMarks(grey(0x99), 0, size, at) }})
	}
	if len(p.boxes) > 0 {
		entries = append(entries, legendEntry{"obstacle", func(at vg.Point) {
			half := vg.Point{X: p.em * 0.6, Y: p.em * 0.4}
			p.fill(obstacleFill, obstacleEdge, corners(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)})...)
		}})
	}
	return entries
}

// legend paints centred rows of entries at the foot of area, and returns their height.
func (p *painter) legend(area vg.Rectangle) vg.Length {
	style := p.style(p.em*0.95, ink, text.XLeft, text.YCenter)
	width := func(e legendEntry) vg.Length { return 3*p.em + style.Width(e.words) }
	var rows [][]legendEntry
	var widths []vg.Length
	for _, e := range p.legendEntries() {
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
