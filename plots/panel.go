package plots

import (
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A panel shows two axes of the scene, at one scale, centred in a rectangle.
type panel struct {
	*painter
	vg.Rectangle
	x, y  int
	scale float64 // the length of a unit on the canvas
}

// margin is the share of a panel that the tree leaves free on each side.
const margin = 0.06

func (n panel) project(at place) vg.Point {
	centre := n.Min.Add(n.Max).Scale(0.5)
	return centre.Add(vg.Point{X: vg.Length((at[n.x] - n.extent[n.x]/2) * n.scale), Y: vg.Length((at[n.y] - n.extent[n.y]/2) * n.scale)})
}

func (n panel) rulerOf(axis int, side vg.Length) ruler {
	half := float64(side) / n.scale / 2
	return n.spacedRuler(axis, n.extent[axis]/2-half, n.extent[axis]/2+half, n.scale)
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

// plane draws two axes, to scale.
func (p *painter) plane(area vg.Rectangle) {
	area.Min, area.Max.X = area.Min.Add(p.gutters()), area.Max.X-p.em
	n := panel{painter: p, Rectangle: area, x: p.Axes[0], y: p.Axes[1]}
	least := p.longest(p.Axes...) / 1000
	if p.extent[n.x]+p.extent[n.y] == 0 {
		least *= 2000
	}
	size := area.Size()
	n.scale = (1 - 2*margin) * min(float64(max(size.X, 1))/max(p.extent[n.x], least), float64(max(size.Y, 1))/max(p.extent[n.y], least))
	p.sizeMarks(size.X)
	n.paint(true, p.dim > 1)
}

// sheet draws each pair of axes, in a triangle whose columns share one axis and whose rows share the other.
func (p *painter) sheet(area vg.Rectangle) {
	area.Min = area.Min.Add(p.gutters())
	count, gap := vg.Length(p.dim-1), p.em
	side := max((min(area.Size().X, area.Size().Y)-gap*(count-1))/count, 1)
	corner := area.Min.Add(area.Size().Sub(vg.Point{X: 1, Y: 1}.Scale(count*(side+gap) - gap)).Scale(0.5))
	p.sizeMarks(side)
	for y := 1; y < p.dim; y++ {
		for x := range y {
			at := corner.Add(vg.Point{X: vg.Length(x), Y: vg.Length(p.dim - 1 - y)}.Scale(side + gap))
			scale := (1 - 2*margin) * float64(side) / p.longest(p.hidden(nil)...)
			panel{p, vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: side, Y: side})}, x, y, scale}.paint(y == p.dim-1, x == 0)
		}
	}
}

func (n panel) paint(labelX, labelY bool) {
	if n.Grid {
		n.paintGrid()
	}
	for _, b := range n.boxes {
		n.fill(obstacleFill, obstacleEdge, corners(vg.Rectangle{Min: n.project(b[0]), Max: n.project(b[1])})...)
	}
	n.fill(nil, faint, corners(n.Rectangle)...)
	n.paintAxes(labelX, labelY)

	points := make([]vg.Point, len(n.places))
	var byRole [terminal + 1][]vg.Point
	for v, at := range n.places {
		points[v] = n.project(at)
		byRole[n.roles[v]] = append(byRole[n.roles[v]], points[v])
	}
	lines, ends := make([][]line, n.dim+1), make([][]vg.Point, n.dim)
	for _, s := range n.segments {
		lines[s.axis], ends[s.axis] = append(lines[s.axis], line{points[s.from], points[s.to]}), append(ends[s.axis], points[s.from])
	}
	for _, axis := range [...]int{n.x, n.y} {
		n.stroke(n.colour(axis), n.mark*0.55, lines[axis]...)
	}
	for rank, axis := range n.hidden([]int{n.x, n.y}) {
		n.hiddenMarks(axisColours[axis], rank, n.mark, ends[axis]...)
	}
	for r, places := range byRole {
		n.vertices(role(r), ink, n.mark, places...)
	}
	if n.Names {
		n.paintNames(points, n.Rectangle)
	}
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

func (n panel) paintAxes(labelX, labelY bool) {
	size, length := n.Size(), n.em*0.35
	var marks []line
	across, up := n.rulerOf(n.x, size.X), n.rulerOf(n.y, size.Y)
	for _, t := range across.ticks {
		var at place
		at[n.x] = t.at
		foot := vg.Point{X: n.project(at).X, Y: n.Min.Y}
		marks = append(marks, line{foot, foot.Sub(vg.Point{Y: length})})
		// On a sheet, a label at the very edge would run into the next panel's.
		if room := min(foot.X-n.Min.X, n.Max.X-foot.X) + n.em*0.4; labelX && n.tickStyle(0, 0).Width(t.label)/2 < room {
			n.canvas.FillText(n.tickStyle(text.XCenter, text.YTop), foot.Sub(vg.Point{Y: 1.4 * length}), t.label)
		}
	}
	for i := 0; i < len(up.ticks) && n.dim > 1; i++ {
		var at place
		at[n.y] = up.ticks[i].at
		foot := vg.Point{X: n.Min.X, Y: n.project(at).Y}
		marks = append(marks, line{foot, foot.Sub(vg.Point{X: length})})
		if labelY {
			n.canvas.FillText(n.tickStyle(text.XRight, text.YCenter), foot.Add(vg.Point{X: -1.7 * length, Y: n.em * 0.1}), up.ticks[i].label)
		}
	}
	n.stroke(faint, n.em/18, marks...)
	if labelX {
		n.canvas.FillText(textStyle(n.em*1.1, ink, text.XCenter, text.YTop), vg.Point{X: n.Min.X + size.X/2, Y: n.Min.Y - 1.7*n.em}, across.title)
	}
	if style := textStyle(n.em*1.1, ink, text.XRight, text.YCenter); labelY {
		if len(up.title) > 2 {
			style.Rotation, style.XAlign, style.YAlign = math.Pi/2, text.XCenter, text.YBottom
		}
		n.canvas.FillText(style, vg.Point{X: n.Min.X - n.widest(up) - 1.2*n.em, Y: n.Min.Y + size.Y/2}, up.title)
	}
}
