package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A pen puts lines, shapes and text on a canvas.
type pen struct {
	canvas draw.Canvas
	em     vg.Length // the size of ordinary text
}

// batchSize bounds the shapes in one path, as rasterizers slow down on long ones.
const batchSize = 256

type line [2]vg.Point

func (p pen) stroke(c color.Color, width vg.Length, lines ...line) {
	p.canvas.SetLineStyle(draw.LineStyle{Color: c, Width: width})
	for batch := range slices.Chunk(lines, batchSize) {
		var path vg.Path
		for _, l := range batch {
			path.Move(l[0])
			path.Line(l[1])
		}
		p.canvas.Stroke(path)
	}
}

func polygon(path *vg.Path, corners ...vg.Point) {
	path.Move(corners[0])
	for _, c := range corners[1:] {
		path.Line(c)
	}
	path.Close()
}

// fill paints a polygon, with an outline unless that is nil.
func (p pen) fill(c, outline color.Color, corners ...vg.Point) {
	var path vg.Path
	polygon(&path, corners...)
	if c != nil {
		p.canvas.SetColor(c)
		p.canvas.Fill(path)
	}
	if outline != nil {
		p.canvas.SetLineStyle(draw.LineStyle{Color: outline, Width: p.em / 18})
		p.canvas.Stroke(path)
	}
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
}

// A shape adds a mark of some radius to a path.
type shape func(path *vg.Path, at vg.Point, r vg.Length)

func disc(path *vg.Path, at vg.Point, r vg.Length) {
	path.Move(at.Add(vg.Point{X: r}))
	path.Arc(at, r, 0, 2*math.Pi)
	path.Close()
}

func square(path *vg.Path, at vg.Point, r vg.Length) {
	polygon(path, corners(vg.Rectangle{Min: at.Sub(vg.Point{X: r, Y: r}), Max: at.Add(vg.Point{X: r, Y: r})})...)
}

func diamond(path *vg.Path, at vg.Point, r vg.Length) {
	polygon(path, at.Add(vg.Point{X: r}), at.Add(vg.Point{Y: r}), at.Sub(vg.Point{X: r}), at.Sub(vg.Point{Y: r}))
}

// stamp fills a shape at each place.
func (p pen) stamp(s shape, c color.Color, r vg.Length, places []vg.Point) {
	p.canvas.SetColor(c)
	for batch := range slices.Chunk(places, batchSize) {
		var path vg.Path
		for _, at := range batch {
			s(&path, at, r)
		}
		p.canvas.Fill(path)
	}
}
