package hanan

import (
	"github.com/steiner/steiner/internal/graph"
)

// Scene says where a wire may go and what it costs, beyond weights and obstacles, and what it must join beside points.
// All its parts mix. A box includes its border.
type Scene struct {
	// Layers, lowest first, make the last axis discrete: wires run on a layer, and vias between neighbours.
	// A box then covers the layers from its low to its high coordinate, and a via needs its point free on each that it touches.
	Layers []Layer
	// Bounds, if set, is a box that no wire leaves.
	Bounds *Box
	// Clearance is the length by which obstacles grow and the bounds shrink; on layers, only within a layer.
	// Around a point that lies within it, it is lifted as far as its own length along each axis.
	Clearance int64
	// Solid makes one body of obstacles that touch, so that no wire runs in a seam.
	Solid bool
	// Regions change the cost of wire, though not of vias. A later one covers an earlier one,
	// and a wire on a border pays the cheapest side that is within the bounds.
	Regions []Region
	// Ambient is the factor outside all regions. Zero means 1; a greater one lets a region be cheaper.
	Ambient int64
	Shapes  []Shape
}

// Layer is one value of the last axis.
type Layer struct {
	At int64
	// Weights are the costs of one unit along each other axis, of which 0 forbids that direction. Nil means all 1.
	Weights []int64
	// Via is the cost of the way to the next layer.
	Via graph.Length
}

// Region is a box within which wire costs Factor times its weighted length.
type Region struct {
	Box    Box
	Factor int64
}

// Shape is a terminal with an extent, such as a pad or an existing wire. It conducts, so it may be met anywhere and any
// number of times, and costs nothing. Conducting shapes that touch are joined.
type Shape struct {
	Name  string
	Boxes []Box
	// Any makes it a choice: meeting it once is enough, and it conducts nothing.
	Any bool
}
