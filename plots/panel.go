package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A panel shows two axes of the figure, at one scale, centred in a rectangle.
type panel struct {
	*painter
	vg.Rectangle
	x, y  int
	scale float64 // the length of a unit on the canvas
	// heights bound what it shows of the last axis.
	heights [2]float64
	floor   *float64 // the one that it is the plan of, or nil
}

// margin is the share of a panel that the tree leaves free on each side.
const margin = 0.06

func (n panel) project(at place) vg.Point {
	centre := n.Min.Add(n.Max).Scale(0.5)
	along := func(axis int) vg.Length {
		return vg.Length((at[axis] - n.extent[axis]/2) * n.scale * n.mapStretch(axis))
	}
	return centre.Add(vg.Point{X: along(n.x), Y: along(n.y)})
}

func (n panel) rulerOf(axis int, side vg.Length) ruler {
	scale := n.scale * n.mapStretch(axis)
	half := float64(side) / scale / 2
	return n.spacedRuler(axis, n.extent[axis]/2-half, n.extent[axis]/2+half, scale)
}

// gutters are the room for the labels left of and below a panel.
func (p *painter) gutters() vg.Point {
	var labels vg.Length
	for axis := range p.dim {
		extent := p.longest(axis)
		labels = max(labels, p.widest(p.ruler(axis, -extent/2, 1.5*extent, extent/20)))
	}
	return vg.Point{X: min(labels, 4.2*p.em) + 2.4*p.em, Y: 3.2 * p.em}
}

// scaleFor returns the length of a unit at which two axes fill a panel.
func (f *figure) scaleFor(size vg.Point, x, y int) float64 {
	least := f.longest(x, y) / 1000
	if f.extent[x]+f.extent[y] == 0 {
		least *= 2000
	}
	return (1 - 2*margin) * min(float64(max(size.X, 1))/max(f.extent[x]*f.mapStretch(x), least), float64(max(size.Y, 1))/max(f.extent[y]*f.mapStretch(y), least))
}

// plane draws two axes, to scale.
func (p *painter) plane(area vg.Rectangle) {
	area.Min, area.Max.X = area.Min.Add(p.gutters()), area.Max.X-p.em
	n := panel{painter: p, Rectangle: area, x: p.Axes[0], y: p.Axes[1], heights: p.cut}
	if p.Cut != nil && p.dim == 3 && n.x+n.y == 1 {
		n.floor = new(max(p.cut[0], 0))
	}
	n.scale = p.scaleFor(area.Size(), n.x, n.y)
	p.sizeMarks(area.Size().X)
	n.paint()
}

func (n panel) paint() {
	if n.Grid {
		n.paintGrid()
	}
	n.paintBlocks()
	n.paintStreets(n.project)
	n.fill(nil, faint, corners(n.Rectangle)...)
	n.paintAxes()

	var w wires
	for _, s := range n.segments {
		if from, to, exists := n.within(n.heights, n.places[s.from], n.places[s.to]); exists {
			w.add(n.figure, s, line{n.project(from), n.project(to)}, n.x, n.y)
		}
	}
	n.paintPath(w.path)
	n.paintWires(&w, n.mark, 0, n.x, n.y)
	var byRole [roleCount][]vg.Point
	var labels []label
	for v, at := range n.places {
		if r := n.roles[v]; n.isWithin(n.heights, at) && n.marks(r) {
			byRole[r], labels = append(byRole[r], n.project(at)), append(labels, label{n.project(at), n.labels[v]})
		}
	}
	for r, places := range byRole {
		if role(r) == terminal && n.showsFloors() {
			n.paintRisers()
		}
		n.vertices(role(r), ink, n.mark, places...)
	}
	if n.Names {
		n.paintNames(append(labels, n.blockLabels(n.heights, n.project)...), slices.Concat(w.byShade[:]...), n.Rectangle)
	}
}

// paintBlocks shows as solid the obstacles that are in the plane, or that a floor's plan cuts through.
func (n panel) paintBlocks() {
	for _, b := range n.blocks {
		lo, hi, exists := n.within(n.heights, b.lo, b.hi)
		opacity := 1.0
		switch {
		case !exists, n.floor != nil && !n.isLayered && b.kind == obstacle && hi[2]-lo[2] < (n.section()-*n.floor)/sliverShare && b.lo[2] < lo[2]:
			continue
		case n.floor != nil && (n.section() < b.lo[2] || n.section() > b.hi[2]):
			opacity = 0
		case n.floor == nil && n.dim > 2:
			opacity = n.haze()
		}
		n.paintFace(n.lookOf(b.kind, opacity), corners(vg.Rectangle{Min: n.project(lo), Max: n.project(hi)})...)
	}
}

// sliverShare is the part of the way up to the section, one in so many, that an obstacle of the floor below may reach unseen.
const sliverShare = 4

// haze returns the opacity of obstacles that are seen through each other.
func (f *figure) haze() float64 { return min(0.5, 4/float64(len(f.blocks))) }

func (p *painter) paintStreets(project func(place) vg.Point) {
	lines := make([]line, len(p.streets))
	for i, s := range p.streets {
		lines[i] = line{project(s[0]), project(s[1])}
	}
	p.stroke(grey(0xc8), max(p.mark*0.2, p.em/16), lines...)
}

func (n panel) paintGrid() {
	var lines []line
	for i, axis := range [...]int{n.x, n.y} {
		other := [...]int{n.y, n.x}[i]
		for _, x := range n.lines(axis) {
			var from, to place
			from[axis], to[axis], to[other] = x, x, n.extent[other]
			lines = append(lines, line{n.project(from), n.project(to)})
		}
	}
	n.stroke(rule, n.mark*0.18, lines...)
}

func (n panel) paintAxes() {
	size, length := n.Size(), n.em*0.35
	var marks []line
	across, up := n.rulerOf(n.x, size.X), n.rulerOf(n.y, size.Y)
	for _, t := range across.ticks {
		var at place
		at[n.x] = t.at
		foot := vg.Point{X: n.project(at).X, Y: n.Min.Y}
		marks = append(marks, line{foot, foot.Sub(vg.Point{Y: length})})
		// On a sheet, a label at the very edge would run into the next panel's.
		if room := min(foot.X-n.Min.X, n.Max.X-foot.X) + n.em*0.4; n.tickStyle(0, 0).Width(t.label)/2 < room {
			n.canvas.FillText(n.tickStyle(text.XCenter, text.YTop), foot.Sub(vg.Point{Y: 1.4 * length}), t.label)
		}
	}
	for i := 0; i < len(up.ticks) && n.dim > 1; i++ {
		var at place
		at[n.y] = up.ticks[i].at
		foot := vg.Point{X: n.Min.X, Y: n.project(at).Y}
		marks = append(marks, line{foot, foot.Sub(vg.Point{X: length})})
		n.canvas.FillText(n.tickStyle(text.XRight, text.YCenter), foot.Add(vg.Point{X: -1.7 * length, Y: n.em * 0.1}), up.ticks[i].label)
	}
	n.stroke(faint, n.em/18, marks...)
	n.canvas.FillText(textStyle(n.em*1.1, ink, text.XCenter, text.YTop), vg.Point{X: n.Min.X + size.X/2, Y: n.Min.Y - 1.7*n.em}, across.title)
	if style := textStyle(n.em*1.1, ink, text.XRight, text.YCenter); n.dim > 1 {
		if len(up.title) > 2 {
			style.Rotation, style.XAlign, style.YAlign = math.Pi/2, text.XCenter, text.YBottom
		}
		n.canvas.FillText(style, vg.Point{X: n.Min.X - n.widest(up) - 1.2*n.em, Y: n.Min.Y + size.Y/2}, up.title)
	}
}
