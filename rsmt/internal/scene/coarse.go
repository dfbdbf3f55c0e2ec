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
	least   []uint16 // by element: its lowest factor, as a place in sorted, or shut
	sorted  []int64
	// By axis: from an edge to the elements that it borders, and to those of which one must be free.
	// Among solid obstacles those are the cells, but a wire on a wall may still pay the factor of the wall's side.
	beside, passes [][]int
}

const shut = math.MaxUint16

// CoarseBytes returns the memory of a [Coarse] for each vertex.
func CoarseBytes(dim int) int64 { return 2 << dim }

// Coarsen takes lines that include all layers, and the faces of a [Scene.Frame]. It returns the work done.
func (s *Scene) Coarsen(lines [][]int64) (c *Coarse, work int64) {
	c = &Coarse{Scene: s, lines: lines, sorted: slices.Compact(slices.Sorted(slices.Values(append([]int64{s.ambient}, s.factors...))))}
	count := 1
	for _, own := range lines {
		c.strides, count = append(c.strides, count), count*(2*len(own)+1)
	}
	placeOf := func(factor int64) uint16 {
		place, _ := slices.BinarySearch(c.sorted, factor)
		return uint16(min(place, shut-1))
	}
	open := filled([]uint16(nil), count, placeOf(s.ambient))
	for i, b := range s.regions.All {
		factor := placeOf(s.factors[i])
		work += c.each(b, true, func(e int) { open[e] = min(open[e], factor) })
		work += c.each(b, false, func(e int) { open[e] = factor })
	}
	c.least = open
	if len(s.lifts.All) > 0 {
		c.least = slices.Clone(open)
	}
	shutElement := func(e int) { c.least[e] = shut }
	for _, b := range s.walls.All {
		work += c.each(b, false, shutElement)
	}
	for _, b := range s.lifts.All {
		work += c.each(b, true, func(e int) { c.least[e] = open[e] })
	}
	for i := 0; i < len(s.walls.All) && len(s.lifts.All) > 0; i++ {
		work += c.each(box.Grown(s.walls.All[i], s.plane, -s.clearance), false, shutElement)
	}
	passingSteps := []int{-1, 0, 1}
	if s.solid {
		passingSteps = []int{-1, 1}
	}
	for along := range lines {
		c.beside = append(c.beside, c.offsets(along, -1, 0, 1))
		c.passes = append(c.passes, c.offsets(along, passingSteps...))
	}
	return c, work + int64(count)
}

// each visits the elements that touch a box, or else those inside its interior, and returns their number.
func (c *Coarse) each(b hanan.Box, touching bool, visit func(element int)) int64 {
	var first, end [hanan.MaxDim]int
	count := int64(1)
	for axis, own := range c.lines {
		lo, hi := box.Ranks(own, b.Lo[axis], b.Hi[axis]) // the lines in the box
		first[axis], end[axis] = 2*lo, 2*hi+1
		if !touching && axis < c.plane {
			// A gap is inside if both its lines are in the box, and a line if it is no face. Beyond the grid, a box may go on.
			first[axis], end[axis] = 2*lo+1, 2*hi
			if lo < hi && own[lo] == b.Lo[axis] {
				first[axis]++
			} else if lo == 0 {
				first[axis]--
			}
			if lo < hi && own[hi-1] == b.Hi[axis] {
				end[axis]--
			} else if hi == len(own) {
				end[axis]++
			}
			if lo == hi {
				return 0
			}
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
		return slices.ContainsFunc(c.passes[axis], func(offset int) bool { return c.least[element+offset] != shut })
	}
	if axis == c.plane {
		if !isFree(vertex) || !isFree(vertex+2*c.strides[axis]) {
			return Blocked
		}
		layer, _ := slices.BinarySearch(c.heights, at[axis])
		return c.layers[layer].Via
	}
	edge, weight := vertex+c.strides[axis], c.Weight(at[:c.dim], axis)
	if !isFree(edge) || weight == 0 {
		return Blocked
	}
	least := uint16(shut)
	for _, offset := range c.beside[axis] {
		least = min(least, c.least[edge+offset])
	}
	return spec.Weigh(0, int64(spec.Weigh(at[axis], c.lines[axis][ranks[axis]+1], weight)), c.sorted[least])
}
