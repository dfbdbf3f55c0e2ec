package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axisColours are Okabe and Ito's, which colour-blind readers can tell apart,
// with grey in place of black and a yellow dark enough for white paper.
var axisColours = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x4d, 0x4d, 0x58, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0xa8, 0x9c, 0x00, 0xff},
}

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 0xff} }

var (
	ink, faint, rule, paper = grey(0x1a), grey(0x55), grey(0xdd), grey(0xff)
	obstacleFill            = color.NRGBA{0x80, 0x80, 0x80, 0x48}
	obstacleEdge            = grey(0x99)
)

// paler mixes a colour with so much white.
func paler(c color.NRGBA, by float64) color.NRGBA {
	mix := func(x uint8) uint8 { return x + uint8(float64(0xff-x)*by) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), c.A}
}

// A painter draws a scene on a canvas.
type painter struct {
	*scene
	canvas draw.Canvas
	em     vg.Length // the size of ordinary text
	mark   vg.Length // the radius of a terminal; all else in the tree follows from it
}

func newPainter(c draw.Canvas, s *scene) *painter {
	p := &painter{scene: s, canvas: c}
	p.em = min(max(c.Size().X/60, 6), max(c.Size().Y/16, 6))
	if len(s.Axes) == 0 {
		p.em = min(p.em, max(c.Size().X/vg.Length(24*(s.dim-1)), 5))
	}
	return p
}

// sizeMarks suits the marks to a drawing of the given width, and to how crowded it is.
func (p *painter) sizeMarks(width vg.Length) {
	p.mark = max(min(p.em*0.36, width/vg.Length(40+9*math.Sqrt(float64(len(p.result.Tree.Terminals))))), 0.25)
}

func (p *painter) style(size vg.Length, c color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// maxLabel is the most characters of a name in a picture.
const maxLabel = 24

func shorten(s string, most int) string {
	if runes := []rune(s); len(runes) > most {
		return string(runes[:max(most-3, 1)]) + "..."
	}
	return s
}

// fit shortens a text to the given width.
func fit(style text.Style, s string, width vg.Length) string {
	for most := min(len(s), 200); most > 4 && style.Width(s) > width; most-- {
		s = shorten(s, most)
	}
	return s
}

// batchSize bounds the shapes in one path, as rasterizers slow down on long ones.
const batchSize = 256

type line [2]vg.Point

func (p *painter) stroke(c color.Color, width vg.Length, lines ...line) {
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
func (p *painter) fill(c, outline color.Color, corners ...vg.Point) {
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
func (p *painter) stamp(s shape, c color.Color, r vg.Length, places []vg.Point) {
	p.canvas.SetColor(c)
	for batch := range slices.Chunk(places, batchSize) {
		var path vg.Path
		for _, at := range batch {
			s(&path, at, r)
		}
		p.canvas.Fill(path)
	}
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
