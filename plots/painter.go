package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A painter draws a scene on a canvas.
type painter struct {
	*scene
	pen
	mark vg.Length // the radius of a terminal; all else in the tree follows from it
}

func newPainter(c draw.Canvas, s *scene) *painter {
	p := &painter{scene: s, pen: pen{canvas: c}}
	p.em = min(max(c.Size().X/60, 6), max(c.Size().Y/16, 6))
	if len(s.Axes) == 0 {
		p.em = min(p.em, max(c.Size().X/vg.Length(24*(s.dim-1)), 5))
	}
	return p
}

// paintFrame paints all that surrounds the tree, and returns the room left for it.
func (p *painter) paintFrame() vg.Rectangle {
	return p.frame(p.name(), p.result.Summary(), p.legendEntries())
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

// sizeMarks suits the marks to a drawing of the given width, and to how crowded it is.
func (p *painter) sizeMarks(width vg.Length) {
	p.mark = max(min(p.em*0.36, width/vg.Length(40+9*math.Sqrt(float64(len(p.result.Tree.Terminals))))), 0.25)
}

// speck is the size of mark, in points, below which rings and diamonds cannot be made out.
const speck = 0.5

// vertices marks terminals as dark squares, Steiner points as rings and bends as dots.
func (p *painter) vertices(r role, c color.NRGBA, size vg.Length, places ...vg.Point) {
	switch {
	case r == terminal:
		p.stamp(square, c, size*0.85, places)
	case size < speck:
	case r == steinerPoint:
		p.stamp(disc, c, size*0.8, places)
		p.stamp(disc, paper, size*0.5, places)
	default:
		p.stamp(disc, c, size*0.42, places)
	}
}

// hiddenMarks outline the places where an edge runs along an axis that is not
// shown. Each such axis has a size of its own, so that marks at one place nest.
func (p *painter) hiddenMarks(c color.Color, rank int, size vg.Length, places ...vg.Point) {
	if size < speck { // a dab of colour then, which also keeps the file small
		dabs := make([]line, len(places))
		for i, at := range places {
			dabs[i] = line{at.Sub(vg.Point{X: size}), at.Add(vg.Point{X: size})}
		}
		p.stroke(c, 2*size, dabs...)
		return
	}
	p.canvas.SetLineStyle(draw.LineStyle{Color: c, Width: size * 0.32})
	for batch := range slices.Chunk(places, batchSize) {
		var path vg.Path
		for _, at := range batch {
			diamond(&path, at, size*(1.8+0.5*vg.Length(rank)))
		}
		p.canvas.Stroke(path)
	}
}

// hidden returns the axes that are not among those shown.
func (s *scene) hidden(shown []int) (axes []int) {
	for axis := range s.dim {
		if !slices.Contains(shown, axis) {
			axes = append(axes, axis)
		}
	}
	return axes
}

// colour returns that of the edges along an axis; in the plane their direction says enough.
func (s *scene) colour(axis int) color.NRGBA {
	if s.dim <= 2 {
		return axisColours[0]
	}
	return axisColours[axis]
}
