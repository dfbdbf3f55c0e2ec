package plots

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// maxNames is more labels than a picture has room for.
const maxNames = 1000

// What a label costs for each thing that it covers. One that would cover another label is left out.
const (
	coversEdge  = 1
	coversMark  = 3
	coversLabel = 1000
)

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// crosses reports whether a line passes through a rectangle.
func crosses(l line, r vg.Rectangle) bool {
	bounds := vg.Rectangle{Min: vg.Point{X: min(l[0].X, l[1].X), Y: min(l[0].Y, l[1].Y)}, Max: vg.Point{X: max(l[0].X, l[1].X), Y: max(l[0].Y, l[1].Y)}}
	if !overlap(bounds, r) {
		return false
	}
	normal, sides := vg.Point{X: l[1].Y - l[0].Y, Y: l[0].X - l[1].X}, 0
	for _, c := range corners(r) {
		if c.Sub(l[0]).Dot(normal) > 0 {
			sides++
		}
	}
	return sides%4 != 0
}

// A label is a mark on the canvas, with its text if it has any.
type label struct {
	at    vg.Point
	words string
}

// blockLabels returns one for each shape that has a name.
func (f *figure) blockLabels(heights [2]float64, project func(place) vg.Point) (labels []label) {
	named := map[string]bool{"": true}
	for _, b := range f.blocks {
		if lo, hi, exists := f.within(heights, b.lo, b.hi); exists && !named[b.name] {
			named[b.name], labels = true, append(labels, label{project(lo).Add(project(hi)).Scale(0.5), b.name})
		}
	}
	return labels
}

// paintNames puts each label on the side where it covers least, within an area.
func (p *painter) paintNames(labels []label, lines []line, area vg.Rectangle) {
	style := textStyle(max(min(p.em*0.9, p.mark*3.2), p.em*0.6), ink, text.XLeft, text.YBottom)
	var placed []vg.Rectangle
	named := slices.DeleteFunc(slices.Clone(labels), func(l label) bool { return l.words == "" })
	for _, l := range named[:min(len(named), maxNames)] {
		words := shorten(l.words, maxLabel)
		half := vg.Point{X: style.Width(words), Y: style.Font.Size}.Scale(0.5)
		best, least := vg.Rectangle{}, coversLabel
		for _, side := range [...]vg.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			centre := l.at.Add(vg.Point{X: side.X * (half.X + 1.3*p.mark), Y: side.Y * (half.Y + 1.1*p.mark)})
			box := vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
			if box.Min.X < area.Min.X || box.Max.X > area.Max.X || box.Min.Y < area.Min.Y || box.Max.Y > area.Max.Y {
				continue
			}
			if cost := p.covered(box, labels, lines, placed); cost < least {
				best, least = box, cost
			}
		}
		if least < coversLabel {
			space := vg.Point{X: style.Font.Size / 3}
			placed = append(placed, vg.Rectangle{Min: best.Min.Sub(space), Max: best.Max.Add(space)})
			p.canvas.FillText(style, best.Min, words)
		}
	}
}

func (p *painter) covered(box vg.Rectangle, labels []label, lines []line, placed []vg.Rectangle) (cost int) {
	for _, other := range placed {
		if overlap(box, other) {
			return coversLabel
		}
	}
	radius := vg.Point{X: p.mark, Y: p.mark}
	for _, l := range labels {
		if overlap(box, vg.Rectangle{Min: l.at.Sub(radius), Max: l.at.Add(radius)}) {
			cost += coversMark
		}
	}
	for _, l := range lines {
		if crosses(l, box) {
			cost += coversEdge
		}
	}
	return cost
}
