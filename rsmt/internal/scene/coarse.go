package scene

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// A Coarse grid has only some of a scene's lines. It gives each edge no more than the cost of any wire beside it,
// in a cell or on a face that the edge borders, so that a bound on the grid holds in the scene.
type Coarse struct {
	*Scene
	lines [][]int64
	// An element is a vertex, an edge, a face or a cell. Along an axis, line k has place 2k+1, between the gaps 2k and 2k+2.
	strides []int
	isShut  []bool   // by element: no wire can be there
	least   []uint16 // by element that is a cell: its lowest factor, as a place in sorted, or outOfBounds
	sorted  []int64
	// By axis: from an edge to the cells that it borders, and to the elements of which one must be free. Among solid obstacles those are the cells.
	cells, passes [][]int
}

const outOfBounds = math.MaxUint16

// CoarseBytes returns the memory of a [Coarse] for each vertex.
func CoarseBytes(dim int) int64 { return 3 << dim }

// Coarsen takes lines that include all layers, and the faces of a [Scene.Frame]. It returns the work done.
func (s *Scene) Coarsen(lines [][]int64) (c *Coarse, work int64) {
	c = &Coarse{Scene: s, lines: lines, sorted: slices.Compact(slices.Sorted(slices.Values(append([]int64{s.ambient}, s.factors...))))}
	count := 1
	for _, own := range lines {
		c.strides, count = append(c.strides, count), count*(2*len(own)+1)
	}
	work = int64(count)
	c.isShut, c.least = make([]bool, count), slices.Repeat([]uint16{outOfBounds}, count)
	for along := range lines {
		c.cells, c.passes = append(c.cells, c.offsets(along, -1, 1)), append(c.passes, c.offsets(along, -1, 0, 1))
	}
	if s.solid {
		c.passes = c.cells
	}
	return c, work + c.shutWalls() + c.rateCells()
}

func (c *Coarse) shutWalls() (work int64) {
	shut := func(e int) { c.isShut[e] = true }
	for _, b := range c.walls.All {
		work += c.each(b, false, shut)
	}
	for _, b := range c.lifts.All {
		// A wire on the border of a lift has its sides beyond it.
		work += c.each(box.Grown(b, c.plane, 1), true, func(e int) { c.isShut[e] = false })
	}
	for i := 0; i < len(c.walls.All) && len(c.lifts.All) > 0; i++ {
		work += c.each(box.Grown(c.walls.All[i], c.plane, -c.clearance), false, shut)
	}
	return work
}

// rateCells leaves out those beyond the bounds, since a wire pays the cheapest of its sides that is within them.
func (c *Coarse) rateCells() (work int64) {
	placeOf := func(factor int64) uint16 {
		place, _ := slices.BinarySearch(c.sorted, factor)
		return uint16(min(place, outOfBounds-1))
	}
	ambient := placeOf(c.ambient)
	include := func(b hanan.Box) {
		for axis := range c.plane {
			if b.Lo[axis] == b.Hi[axis] { // then both sides count
				b.Lo[axis], b.Hi[axis] = b.Lo[axis]-1, b.Hi[axis]+1
			}
		}
		work += c.each(b, true, func(e int) { c.least[e] = ambient })
	}
	if c.bounds == nil {
		filled(c.least, len(c.least), ambient)
	} else {
		include(box.Clone(*c.inner))
		for _, b := range c.lifts.All {
			include(box.Clipped(box.Grown(b, c.plane, 1), *c.bounds))
		}
	}
	for i, b := range c.regions.All {
		factor := placeOf(c.factors[i])
		for _, touching := range [...]bool{true, false} {
			work += c.each(b, touching, func(e int) {
				if c.least[e] != outOfBounds && (!touching || factor < c.least[e]) {
					c.least[e] = factor
				}
			})
		}
	}
	return work
}

// each visits the elements that touch a box, or else those inside its interior, and returns their number.
func (c *Coarse) each(b hanan.Box, touching bool, visit func(element int)) int64 {
	var first, end [hanan.MaxDim]int
	count := int64(1)
	for axis, own := range c.lines {
		lo, hi := box.Ranks(own, b.Lo[axis], b.Hi[axis]) // the lines in the box
		isOnLow, isOnHigh := lo < hi && own[lo] == b.Lo[axis], lo < hi && own[hi-1] == b.Hi[axis]
		if touching || axis == c.plane {
			first[axis], end[axis] = 2*lo+one(isOnLow), 2*hi+1-one(isOnHigh)
		} else {
			// A gap is inside if both its lines are in the box, and a line if it is no face. Beyond the grid, a box may go on.
			first[axis] = 2*lo + 1 + one(isOnLow) - one(!isOnLow && lo == 0 && lo < hi)
			end[axis] = 2*hi - one(isOnHigh) + one(!isOnHigh && hi == len(own) && lo < hi)
		}
		count *= int64(max(end[axis]-first[axis], 0))
	}
	var walk func(axis, element int)
	walk = func(axis, element int) {
		for place := first[axis]; place < end[axis]; place++ {
			if axis == 0 {
				visit(element + place)
			} else {
				walk(axis-1, element+place*c.strides[axis])
			}
		}
	}
	walk(len(c.lines)-1, 0)
	return count
}

func one(ifSo bool) int {
	if ifSo {
		return 1
	}
	return 0
}

// offsets leads to elements around an edge, within its layer, by one of the steps along each other axis.
func (c *Coarse) offsets(along int, steps ...int) []int {
	offsets := []int{0}
	for axis := range c.plane {
		if axis == along {
			continue
		}
		var more []int
		for _, offset := range offsets {
			for _, step := range steps {
				more = append(more, offset+step*c.strides[axis])
			}
		}
		offsets = more
	}
	return offsets
}

// Cost returns that of the edge upwards from a vertex, or Blocked.
func (c *Coarse) Cost(ranks []int, axis int) core.Length {
	var at [hanan.MaxDim]int64
	vertex := 0
	for a, rank := range ranks {
		at[a], vertex = c.lines[a][rank], vertex+(2*rank+1)*c.strides[a]
	}
	isFree := func(element int) bool {
		return slices.ContainsFunc(c.passes[axis], func(offset int) bool { return !c.isShut[element+offset] })
	}
	if axis == c.plane {
		if !isFree(vertex) || !isFree(vertex+2*c.strides[axis]) {
			return Blocked
		}
		layer, _ := slices.BinarySearch(c.heights, at[axis])
		return c.layers[layer].Via
	}
	edge, weight := vertex+c.strides[axis], c.Weight(at[:c.dim], axis)
	least := uint16(outOfBounds)
	for _, offset := range c.cells[axis] {
		least = min(least, c.least[edge+offset])
	}
	if !isFree(edge) || weight == 0 || least == outOfBounds {
		return Blocked
	}
	return spec.Weigh(0, int64(spec.Weigh(at[axis], c.lines[axis][ranks[axis]+1], weight)), c.sorted[least])
}
