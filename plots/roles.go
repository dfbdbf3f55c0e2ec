package plots

import (
	"cmp"
	"image/color"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/steiner/steiner/rsmt/format"
)

// A role is what a vertex is to the tree. Marks are painted in this order.
type role int

const (
	bend role = iota
	steinerPoint
	terminal
	leftOut
	source
	roleCount
)

// waypoint is the role of a vertex at which only the colour of a wire changes. It has no mark.
const waypoint role = -1

var roleNames = [roleCount]string{"bend", "Steiner point", "terminal", "left out", "source"}

func (r role) isTerminal() bool { return r >= terminal }

// leftOutName is a terminal's own name, or else its number.
func leftOutName(r *format.Result, terminal int) string {
	name, shape := "", terminal-len(r.Tree.Terminals)
	switch {
	case r.Graph != nil && terminal < len(r.Graph.Terminals):
		v := r.Graph.Terminals[terminal]
		name = cmp.Or(r.GraphNames[v], strconv.Itoa(v))
	case r.Tree.Vertices == nil: // a saved result, without its graph
		name = "terminal " + strconv.Itoa(terminal+1)
	case shape < 0 && terminal < len(r.Names):
		name = r.Names[terminal]
	case shape >= 0 && r.Scene != nil && shape < len(r.Scene.Shapes):
		name = r.Scene.Shapes[shape].Name
	}
	return cmp.Or(format.Printable(name), strconv.Itoa(terminal+1))
}

func (p pen) roleEntry(r role) legendEntry {
	return legendEntry{roleNames[r], func(at vg.Point) { p.vertices(r, ink, p.em*legendMark, at) }}
}

// speck is the size of mark, in points, below which rings and diamonds cannot be made out.
const speck = 0.5

// vertices marks terminals as dark squares, which are hollow if they are left out, and a source as a white one on a red disc.
// Steiner points are rings, and bends dots.
func (p pen) vertices(r role, c color.NRGBA, size vg.Length, places ...vg.Point) {
	switch {
	case r == terminal:
		p.stamp(square, c, size*0.85, places)
	case r == leftOut:
		p.stamp(square, paler(c, 0.3), size*0.85, places)
		p.stamp(square, paper, size*0.58, places)
	case r == source:
		size = max(size, p.em*legendMark*0.7) // it must stand out in any crowd
		p.stamp(disc, sourceColour, size*1.7, places)
		p.stamp(square, paper, size*0.7, places)
	case size < speck:
	case r == steinerPoint:
		p.stamp(disc, c, size*0.8, places)
		p.stamp(disc, paper, size*0.5, places)
	default:
		p.stamp(disc, c, size*0.42, places)
	}
}
