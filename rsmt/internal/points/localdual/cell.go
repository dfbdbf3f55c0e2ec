package localdual

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/hanan"
)

// This file interpolates between the lines of a grid. Each cell is cut into simplices, one for each order in which a walk
// from its lowest corner to its highest can take the axes. A mean then has one corner more than there are axes, and
// each of its slopes is that along one edge of the cell.

// weightBits is the precision of the weights in interpolation. They are rounded down.
const weightBits = 30

// A span places a coordinate between two lines, or on the lower one.
type span struct {
	offset int   // of the lower line
	step   int32 // to the upper line, or 0
	part   int32 // of the way there, rounded down
}

func (a *axis) span(x int64) span {
	rank, onLine := slices.BinarySearch(a.lines, x)
	if onLine {
		return span{offset: a.offset(rank)}
	}
	lower := a.offset(rank - 1)
	return span{lower, int32(a.offset(rank) - lower), fraction(x-a.lines[rank-1], a.length(rank-1))}
}

// spans places the lines of a finer axis.
func (a *axis) spans(finer []int64) (spans []span) {
	for _, x := range finer {
		spans = append(spans, a.span(x))
	}
	return spans
}

func fraction(part, whole int64) int32 {
	hi, lo := bits.Mul64(uint64(part), 1<<weightBits)
	quotient, _ := bits.Div64(hi, lo, uint64(whole))
	return int32(quotient)
}

// A corner of the simplex around a point has a weight in the mean there.
type corner struct {
	vertex int
	weight int64
}

func (c corner) share() float32 { return float32(c.weight) / (1 << weightBits) }

// A cell lists the corners of one of its simplices, the lowest first.
type cell []corner

// around walks along the axes in falling order of their parts. A corner's weight is the fall from one part to the next.
func (c cell) around(spans []span) cell {
	var walk [hanan.MaxDim]span
	vertex, steps := 0, 0
	for _, s := range spans {
		vertex += s.offset
		if s.step == 0 {
			continue
		}
		i := steps
		for ; i > 0 && walk[i-1].part < s.part; i-- {
			walk[i] = walk[i-1]
		}
		walk[i] = s
		steps++
	}
	c = c[:0]
	left := int64(1 << weightBits)
	for _, s := range walk[:steps] {
		// The true part may be up to one greater, and no weight may pass its true value.
		c = append(c, corner{vertex, max(left-int64(s.part)-1, 0)})
		vertex, left = vertex+int(s.step), int64(s.part)
	}
	return append(c, corner{vertex, left})
}

func (g *grid) cell(p hanan.Point, reuse cell) cell {
	var spans [hanan.MaxDim]span
	for i, x := range p {
		spans[i] = g.axes[i].span(x)
	}
	return reuse.around(spans[:len(p)])
}
