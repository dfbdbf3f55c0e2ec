package plots

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/rsmt/format"
)

// A painter draws a figure on a canvas.
type painter struct {
	*figure
	pen
	mark vg.Length // the radius of a terminal; all else in the tree follows from it
}

func (f *figure) size() (width, height vg.Length) {
	const standardWidth, frame, widestSheet = 800, 130, 1800
	w := cmp.Or(f.Width, f.Height, standardWidth)
	h := float64(w) * 1.04
	switch count := len(f.panels()); len(f.Axes) {
	case 0:
		columns := standardColumns(count, f.panelShape())
		if f.Width+f.Height == 0 {
			w = min(max(columns*map[bool]int{true: 640, false: 380}[f.showsFloors()], standardWidth), widestSheet)
		}
		cell := float64(w) / float64(columns)
		h = frame + float64((count+columns-1)/columns)*cell*(0.88*f.panelShape()+0.11)
	case 2: // a flat tree gets a flat picture
		h = frame + float64(w-80)*min(max(f.extent[f.Axes[1]]/f.longest(f.Axes[0])/f.mapStretch(f.Axes[0]), 0.25), 1.1)
	}
	return vg.Length(w) * pixel, vg.Length(cmp.Or(f.Height, min(int(h), maxSize))) * pixel
}

// draw paints the whole picture. Its text and marks grow with the canvas.
func (f *figure) draw(c draw.Canvas) {
	p := newPainter(c, f)
	area := p.paintFrame()
	switch len(f.Axes) {
	case 2:
		p.plane(area)
	case 3:
		p.space(area)
	default:
		p.sheet(area)
	}
}

func newPainter(c draw.Canvas, f *figure) *painter {
	p := &painter{figure: f, pen: pen{canvas: c}}
	p.em = min(max(c.Size().X/60, 6), max(c.Size().Y/16, 6))
	if len(f.Axes) == 0 {
		p.em = min(p.em, max(vg.Length(math.Sqrt(float64(c.Size().X*c.Size().Y)/float64(max(len(f.panels()), 1))))/36, 5))
	}
	return p
}

// paintFrame paints all that surrounds the tree, and returns the room left for it.
func (p *painter) paintFrame() vg.Rectangle { return p.frame(p.Options, p.results, p.legendEntries()) }

func (p *painter) legendEntries() (entries []legendEntry) {
	size := p.em * legendMark
	for _, r := range [...]role{source, terminal, leftOut, steinerPoint, bend} {
		if slices.Contains(p.roles, r) && p.marks(r) {
			entries = append(entries, p.roleEntry(r))
		}
	}
	for axis := 0; axis < p.dim && p.coloursAxes(); axis++ {
		if len(p.Axes) == 0 || slices.Contains(p.Axes, axis) {
			entries = append(entries, p.lineEntry("along "+p.axisName(axis), axisColours[axis], 0.6))
		}
	}
	for _, axis := range p.hidden(p.Axes) {
		if p.HiddenEdges && !p.showsFloors() {
			entries = append(entries, legendEntry{"along " + p.axisName(axis) + ", hidden", func(at vg.Point) { p.hiddenMarks(axisColours[axis], 0, size, at) }})
		}
	}
	for i, way := range [...]string{" up", " down"} {
		if p.showsFloors() {
			entries = append(entries, legendEntry{map[bool]string{true: "via", false: "riser"}[p.isLayered] + way, func(at vg.Point) { p.riserMarks(vg.Length(1-2*i), size*0.8, at) }})
		}
	}
	if p.Path != nil {
		entries = append(entries, p.lineEntry("from "+shorten(format.Printable(p.Path[0]), maxLabel)+" to "+shorten(format.Printable(p.Path[1]), maxLabel), pathColour, 1.6))
	}
	for k, l := range looks {
		if slices.ContainsFunc(p.blocks, func(b block) bool { return b.kind == kind(k) }) {
			half := vg.Point{X: p.em * 0.6, Y: p.em * 0.4}
			entries = append(entries, legendEntry{l.name, func(at vg.Point) { p.paintFace(l, corners(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)})...) }})
		}
	}
	for band, name := range p.bandNames() {
		entries = append(entries, p.lineEntry(name, shades[p.bandShade(band)], 1.2))
	}
	if p.Distances {
		return entries
	}
	return append(entries, p.netEntries(p.results)...)
}

// marks reports whether vertices of a role are marked. Bends would crowd a sheet of projections, and mean nothing in a graph.
func (f *figure) marks(r role) bool {
	if f.isMap || r == waypoint { // on a map, each drop would have a ring
		return r.isTerminal()
	}
	return r != bend || f.streets == nil && (f.Axes != nil || f.showsFloors())
}

// wires are edges on the canvas.
type wires struct {
	byShade [len(axisColours) + len(bandColours)][]line
	hidden  [len(axisColours)][]line
	path    []line
}

// add takes an edge, which is hidden unless it runs along one of some axes.
func (w *wires) add(f *figure, s segment, l line, shown ...int) {
	if s.axis == slanted || slices.Contains(shown, s.axis) {
		w.byShade[f.shade(s)] = append(w.byShade[f.shade(s)], l)
	} else if f.HiddenEdges && !f.showsFloors() {
		w.hidden[s.axis] = append(w.hidden[s.axis], l)
	}
	if s.isOnPath {
		w.path = append(w.path, l)
	}
}

func (p *painter) paintWires(w *wires, size vg.Length, haze float64, shown ...int) {
	for shade, lines := range w.byShade {
		p.stroke(paler(shades[shade], haze), size*p.wireWidth(), lines...)
	}
	for rank, axis := range p.hidden(shown) {
		var ends []vg.Point
		for _, l := range w.hidden[axis] {
			ends = append(ends, l[0])
		}
		p.hiddenMarks(axisColours[axis], rank, size, ends...)
	}
}

// wireWidth is in marks. A colour that must be read needs more.
func (f *figure) wireWidth() vg.Length {
	if f.Distances {
		return 0.9
	}
	return 0.58
}

// paintPath goes under the wires.
func (p *painter) paintPath(lines []line) { p.stroke(pathColour, max(p.mark*2.2, p.em/3), lines...) }

// sizeMarks suits the marks to a drawing of the given width, and to how crowded it is.
func (p *painter) sizeMarks(width vg.Length) {
	if p.streets != nil {
		width *= vg.Length(p.treeShare())
	}
	p.mark = max(min(p.em*0.36, width/vg.Length(40+9*math.Sqrt(float64(p.terminals)))), 0.25)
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
