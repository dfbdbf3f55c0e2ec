package plots

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

// A kind of box. Later ones are painted over earlier ones.
type kind int

const (
	bounds kind = iota
	cheapRegion
	dearRegion
	obstacle
	conductor
	choice
	leftOutShape
	sourceShape
	street // no box, but an edge of a graph
)

// A look is how the boxes of a kind are painted.
type look struct {
	name       string
	fill, edge color.NRGBA
	width      vg.Length // of the edge, in ems
	isDashed   bool
}

var looks = [...]look{
	bounds:       {"bounds", color.NRGBA{}, faint, 0.07, true},
	cheapRegion:  {"cheap region", color.NRGBA{0x00, 0x9e, 0x73, 0x30}, color.NRGBA{0x70, 0xc0, 0xa8, 0xff}, 0.05, false},
	dearRegion:   {"dear region", color.NRGBA{0xd5, 0x3e, 0x20, 0x28}, color.NRGBA{0xe8, 0x98, 0x88, 0xff}, 0.05, true},
	obstacle:     {"obstacle", color.NRGBA{0x80, 0x80, 0x80, 0x70}, obstacleEdge, 0.05, false},
	conductor:    {"shape", color.NRGBA{0xf0, 0xb0, 0x20, 0xb0}, color.NRGBA{0xd8, 0xa0, 0x10, 0xff}, 0.25, false},
	choice:       {"choice", color.NRGBA{0xcc, 0x79, 0xa7, 0x50}, color.NRGBA{0xa0, 0x40, 0x80, 0xff}, 0.12, true},
	leftOutShape: {"shape left out", color.NRGBA{}, grey(0x55), 0.1, false},
	sourceShape:  {"source", color.NRGBA{0xc8, 0x10, 0x2e, 0x70}, sourceColour, 0.3, false},
}

// A block is a box of a scene.
type block struct {
	lo, hi place
	kind   kind
	name   string
}

// A sceneBox is a block that has no place yet.
type sceneBox struct {
	rsmt.Box
	block
}

func appendBoxes(boxes []sceneBox, r *format.Result, scale func(rsmt.Point) rsmt.Point) []sceneBox {
	add := func(b rsmt.Box, k kind, name string) {
		boxes = append(boxes, sceneBox{rsmt.Box{Lo: scale(b.Lo), Hi: scale(b.Hi)}, block{kind: k, name: format.Printable(name)}})
	}
	for _, b := range r.Obstacles {
		add(b, obstacle, "")
	}
	if r.Scene == nil {
		return boxes
	}
	if r.Scene.Bounds != nil {
		add(*r.Scene.Bounds, bounds, "")
	}
	for _, region := range r.Scene.Regions {
		add(region.Box, map[bool]kind{true: dearRegion, false: cheapRegion}[region.Factor > max(r.Scene.Ambient, 1)], "")
	}
	for i, shape := range r.Scene.Shapes {
		own, place := conductor, len(r.Tree.Terminals)+i
		switch {
		case place == r.Terms.SourcePlace():
			own = sourceShape
		case r.Tree.LeavesOut(place):
			own = leftOutShape
		case shape.Any:
			own = choice
		}
		for _, b := range shape.Boxes {
			add(b, own, shape.Name)
		}
	}
	return boxes
}

// lookOf returns that of a kind, with so much of an obstacle's fill left.
func (f *figure) lookOf(k kind, opacity float64) look {
	l := looks[k]
	if k == obstacle {
		l.fill.A, l.edge.A = uint8(float64(l.fill.A)*opacity*(1-f.Fade)), uint8(float64(l.edge.A)*(0.3+0.7*opacity)*(1-f.Fade))
	}
	return l
}

// paintFace paints a polygon of a block. One that is too small to see becomes a dot.
func (p pen) paintFace(l look, points ...vg.Point) {
	var path vg.Path
	if diagonal := points[2].Sub(points[0]); diagonal.Dot(diagonal) == 0 {
		disc(&path, points[0], 2*l.width*p.em)
	} else {
		polygon(&path, points...)
	}
	if l.fill.A > 0 {
		p.canvas.SetColor(l.fill)
		p.canvas.Fill(path)
	}
	style := draw.LineStyle{Color: l.edge, Width: l.width * p.em}
	if l.isDashed {
		style.Dashes = []vg.Length{p.em / 3, p.em / 5}
	}
	p.canvas.SetLineStyle(style)
	if l.edge.A > 0 {
		p.canvas.Stroke(path)
	}
}
