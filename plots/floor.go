package plots

import (
	"image/color"
	"math"
	"sort"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// This file is what a panel adds to show one floor as a plan.

const (
	// sectionShare is how far up a level its plan is cut. That is through the doors, and below their lintels.
	sectionShare = 0.4
	// mostNumbered is the most risers that get a number, by which a reader finds one on the next floor.
	mostNumbered = 60
)

// section returns the height at which a floor's obstacles are shown solid.
func (n panel) section() float64 {
	if n.isLayered {
		return *n.floor
	}
	return *n.floor + sectionShare*(min(n.heights[1], n.extent[2])-*n.floor)
}

// crossesFloors reports whether an edge is a via, or a riser to another level.
func (f *figure) crossesFloors(s segment) bool {
	from, to := f.places[s.from][2], f.places[s.to][2]
	above := 1 + sort.Search(len(f.floors)-1, func(i int) bool { return f.floors[i+1] > min(from, to) })
	return above < len(f.floors) && f.floors[above] <= max(from, to)
}

// risers returns the places of the edges that leave the floor upwards and downwards, and the number of each.
func (n panel) risers() (up, down []vg.Point, numbers []int, count int) {
	var downNumbers []int
	for _, s := range n.segments {
		if !n.crossesFloors(s) {
			continue
		}
		count++
		a, b := n.places[s.from], n.places[s.to]
		if _, _, exists := n.within(n.heights, a, b); !exists {
			continue
		}
		if max(a[2], b[2]) > n.heights[1] {
			up, numbers = append(up, n.project(a)), append(numbers, count)
		}
		if min(a[2], b[2]) < n.heights[0] {
			down, downNumbers = append(down, n.project(a)), append(downNumbers, count)
		}
	}
	return up, down, append(numbers, downNumbers...), count
}

func (n panel) paintRisers() {
	up, down, numbers, count := n.risers()
	n.riserMarks(1, n.mark, up...)
	n.riserMarks(-1, n.mark, down...)
	style := textStyle(n.em*0.85, riserColour, text.XLeft, text.YTop)
	for i, at := range append(up, down...) {
		style.XAlign = text.XLeft
		if i >= len(up) {
			style.XAlign = text.XRight
		}
		if count <= mostNumbered && !n.isLayered {
			n.canvas.FillText(style, at.Add(vg.Point{X: vg.Length(1.8+3.6*style.XAlign) * n.mark, Y: -n.mark}), "R"+strconv.Itoa(numbers[i]))
		}
	}
}

var riserColour = color.NRGBA{0xc0, 0x40, 0x00, 0xff}

// riserMarks are triangles that point up, for a direction of 1, or down.
func (p pen) riserMarks(direction, size vg.Length, places ...vg.Point) {
	p.stamp(func(path *vg.Path, at vg.Point, r vg.Length) {
		side := r * vg.Length(math.Sqrt(3)/2)
		polygon(path, at.Add(vg.Point{Y: direction * r}), at.Add(vg.Point{X: -side, Y: -direction * r / 2}), at.Add(vg.Point{X: side, Y: -direction * r / 2}))
	}, riserColour, 2*size, places)
}

func (f *figure) heightText(height float64) string {
	return strconv.FormatFloat((height+float64(f.origin[f.dim-1]))/math.Pow10(f.units.Decimals), 'f', -1, 64)
}
