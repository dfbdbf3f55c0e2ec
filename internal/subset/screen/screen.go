// Package screen finds, among the rivals of a set, those that may remove part
// of a candidate label. It compares 16 at a time in coarse coordinates, and only
// spares exact tests: whatever it passes over, the exact test would too.
package screen

import (
	"math/bits"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// lanes is the number of rivals in a block: 256 bits of 16-bit values.
const lanes = 16

// Shift returns by how many bits to coarsen lengths, if no cost and no sum of a
// corner's coordinates exceeds longest. No sum in the test then overflows.
func Shift(longest core.Length) int { return max(bits.Len64(uint64(longest))-15, 0) }

// Outline is a box and its cost in coarse units, rounded down.
type Outline struct {
	Lo, Hi [hanan.MaxDim]uint16
	Cost   uint16
}

// Screen holds outlines. Call Reset before its first use.
type Screen struct {
	axes, count int
	// A block is planes of 16 values: a low and a high coordinate for each axis, then the cost.
	blocks []uint16
}

// Reset empties s, and keeps its memory.
func (s *Screen) Reset(axes int) { s.axes, s.count, s.blocks = axes, 0, s.blocks[:0] }

func (s *Screen) blockSize() int { return (2*s.axes + 1) * lanes }

// Add appends the outline of a rival.
func (s *Screen) Add(o *Outline) {
	if s.count%lanes == 0 {
		s.blocks = append(s.blocks, make([]uint16, s.blockSize())...)
	}
	lane := s.blocks[len(s.blocks)-s.blockSize()+s.count%lanes:]
	for axis := range s.axes {
		lane[2*axis*lanes], lane[(2*axis+1)*lanes] = o.Lo[axis], o.Hi[axis]
	}
	lane[2*s.axes*lanes] = o.Cost
	s.count++
}

// Len returns the number of outlines.
func (s *Screen) Len() int { return s.count }

// Next returns the first outline, from the given one on, that may reach a whole
// face of the candidate's box for no more than the candidate's cost, or else Len.
func (s *Screen) Next(candidate *Outline, from int) int {
	if from >= s.count {
		return s.count
	}
	// Rounding down adds less than 1 to each axis's distance, and takes less than 1 off the cost.
	budget := int(candidate.Cost) + s.axes
	first := from &^ (lanes - 1)
	return min(first+next(s.axes, budget, from-first, candidate, s.blocks[first/lanes*s.blockSize():]), s.count)
}

// nextGo returns the first lane of blocks, after those to skip, that reaches a
// face of o within the budget, or else the number of lanes. It is the twin of nextVector.
func nextGo(axes, budget, skip int, o *Outline, blocks []uint16) int {
	first, size := 0, (2*axes+1)*lanes
	for ; len(blocks) > 0; first, skip, blocks = first+lanes, 0, blocks[size:] {
		for lane := skip; lane < lanes; lane++ {
			if reachesFace(axes, budget, o, blocks[lane:size]) {
				return first + lane
			}
		}
	}
	return first
}

// reachesFace prices the farthest corner of o. The best face saves, on one axis,
// the difference between o's two ends.
func reachesFace(axes, budget int, o *Outline, lane []uint16) bool {
	cost, saving := int(lane[2*axes*lanes]), 0
	for axis := range axes {
		lo, hi := int(lane[2*axis*lanes]), int(lane[(2*axis+1)*lanes])
		x, y := int(o.Lo[axis&7]), int(o.Hi[axis&7])
		toLo, toHi := max(lo-x, x-hi, 0), max(lo-y, y-hi, 0)
		cost, saving = cost+max(toLo, toHi), max(saving, toLo-toHi, toHi-toLo)
	}
	return cost-saving <= budget
}
