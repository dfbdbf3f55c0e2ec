package plots

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/steiner/steiner/rsmt/format"
)

// A diagram shows trees without their geometry: each root on the left, and each terminal on a row of its own.
type diagram struct {
	Options
	results []*format.Result
	nodes   []node // parents first
	rows    int
}

type node struct {
	parent, net  int
	name, length string
	role         role
	depth        int     // in edges
	distance     float64 // from the root
	row          float64
	lastRow      float64 // of its children
}

func newDiagram(results []*format.Result, o Options) (*diagram, error) {
	d := &diagram{Options: o, results: results}
	for net, r := range results {
		branches, err := r.Branches(o.Origin)
		if err != nil {
			return nil, err
		}
		d.add(r, net, branches)
	}
	return d, nil
}

func (d *diagram) add(r *format.Result, net int, branches []format.Branch) {
	first := len(d.nodes)
	for _, b := range branches {
		n := node{parent: -1, net: net, role: steinerPoint, name: shorten(format.Printable(strings.Join(b.Names, ", ")), 2*maxLabel)}
		if b.Parent >= 0 {
			above := d.nodes[first+b.Parent]
			n.parent, n.depth, n.distance = first+b.Parent, above.depth+1, above.distance+float64(b.Length)/float64(max(r.Tree.Length, 1))
		}
		if b.Length > 0 {
			n.length = r.Length(b.Length)
		}
		// A node without a name shares the row of its first child, until it is centred below.
		n.row = float64(d.rows)
		if n.name != "" {
			n.role = terminal
			d.rows++
		}
		if b.Parent < 0 && d.Origin == "" && r.Terms.SourcePlace() >= 0 {
			n.role = source
		}
		d.nodes = append(d.nodes, n)
	}
	firstRow := make([]float64, len(branches))
	for i := len(d.nodes) - 1; i >= first; i-- {
		n := &d.nodes[i]
		if n.name == "" {
			n.row = (firstRow[i-first] + n.lastRow) / 2
		}
		if n.parent >= 0 {
			firstRow[n.parent-first], d.nodes[n.parent].lastRow = n.row, max(d.nodes[n.parent].lastRow, n.row)
		}
	}
	for _, terminal := range r.Tree.LeftOut {
		d.nodes = append(d.nodes, node{parent: -1, net: net, role: leftOut, name: shorten(leftOutName(r, terminal), 2*maxLabel), row: float64(d.rows)})
		d.rows++
	}
	d.rows++
}

func (d *diagram) size() (width, height vg.Length) {
	const rowPixels, framePixels, tallest = 24, 150, 4000
	w := cmp.Or(d.Width, 900)
	return vg.Length(w) * pixel, vg.Length(cmp.Or(d.Height, min(max((framePixels+rowPixels*d.rows)*w/900, minSize), tallest))) * pixel
}

// legible is the least size of text, in points, that is worth drawing.
const legible = 3

func (d *diagram) draw(c draw.Canvas) {
	p := pen{canvas: c, em: max(c.Size().X/66, 6)}
	var entries []legendEntry
	for _, r := range [...]role{source, terminal, leftOut, steinerPoint} {
		if r <= terminal || slices.ContainsFunc(d.nodes, func(n node) bool { return n.role == r }) {
			entries = append(entries, p.roleEntry(r))
		}
	}
	area := p.frame(d.Options, d.results, append(entries, p.netEntries(d.results)...))
	pitch := max(area.Size().Y, 1) / vg.Length(d.rows)
	depth := slices.MaxFunc(d.nodes, func(a, b node) int { return cmp.Compare(a.depth, b.depth) }).depth
	var names, lengths vg.Length // the widest of each, in text of size 1
	for _, n := range d.nodes {
		names, lengths = max(names, textStyle(10, ink, 0, 0).Width(n.name)/10), max(lengths, textStyle(10, ink, 0, 0).Width(n.length)/10)
	}
	// Each edge has room for its length, and what is left is shared out in proportion.
	const textShare, lengthSize = 0.75, 0.85
	size := min(p.em, pitch*0.6, textShare*area.Size().X/(names+2+vg.Length(depth)*(lengthSize*lengths+1.2)))
	step := size * (lengthSize*lengths + 1.2)
	farthest := slices.MaxFunc(d.nodes, func(a, b node) int { return cmp.Compare(a.distance, b.distance) }).distance
	scale := (area.Size().X - size*(names+2) - step*vg.Length(depth)) / vg.Length(cmp.Or(farthest, 1))
	placeOf := func(n node) vg.Point {
		return vg.Point{X: area.Min.X + size/2 + step*vg.Length(n.depth) + scale*vg.Length(n.distance), Y: area.Max.Y - pitch*vg.Length(n.row+0.8)}
	}
	var lines [len(axisColours)][]line
	var byRole [roleCount][]vg.Point
	for _, n := range d.nodes {
		at := placeOf(n)
		byRole[n.role] = append(byRole[n.role], at)
		if n.name != "" && size >= legible {
			p.canvas.FillText(textStyle(size, ink, text.XLeft, text.YCenter), at.Add(vg.Point{X: 0.7 * size, Y: size / 10}), n.name)
		}
		if n.parent < 0 {
			continue
		}
		above := placeOf(d.nodes[n.parent])
		corner, shade := vg.Point{X: above.X, Y: at.Y}, n.net%len(lines)
		lines[shade] = append(lines[shade], line{above, corner}, line{corner, at})
		if n.length != "" && size >= legible {
			p.canvas.FillText(textStyle(lengthSize*size, faint, text.XCenter, text.YBottom), at.Add(corner).Scale(0.5).Add(vg.Point{Y: size / 6}), n.length)
		}
	}
	for shade, own := range lines {
		p.stroke(axisColours[shade], max(size/8, 0.25), own...)
	}
	for r, places := range byRole {
		p.vertices(role(r), ink, max(size/3, 0.25), places...)
	}
}
