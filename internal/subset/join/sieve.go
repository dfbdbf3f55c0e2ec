package join

import "github.com/steiner/steiner/internal/subset/termset"

// lanes is the number of groups in a block: 256 bits of 16-bit values.
const lanes = 16

// MaxAxes is the largest number of axes of an [Outline].
const MaxAxes = 8

// Outline is what the sieve knows of a group: a box around its labels, in
// coarse coordinates rounded outwards. Two groups are paired only if their sets
// are disjoint, their boxes lie within the sum of their reaches, and their
// excesses sum to at most the index's Gap.
type Outline struct {
	Set    termset.Set
	Lo, Hi [MaxAxes]uint16
	Reach  uint16
	Excess int32
}

// shape says how many 16-bit planes describe a group: words of its set, then a
// low and a high coordinate for each axis, then its reach. A block holds each
// plane of 16 groups in a row.
type shape struct{ words, axes int }

func (s shape) planes() int { return s.words + 2*s.axes + 1 }

// pack writes the planes of o into the lane that starts at to[0].
func (s shape) pack(o *Outline, to []uint16) {
	for w := range s.words {
		to[w*lanes] = uint16(o.Set.Word(w>>2) >> (w & 3 * 16))
	}
	to = to[s.words*lanes:]
	for axis := range s.axes {
		to[2*axis*lanes], to[(2*axis+1)*lanes] = o.Lo[axis], o.Hi[axis]
	}
	to[2*s.axes*lanes] = o.Reach
}

// siftGo writes to hits the numbers of the lanes of blocks that pair with the
// lane at query[0], and returns their count. It is the twin of siftVector.
func siftGo(s shape, query, blocks []uint16, hits []int32) int {
	n, size := 0, s.planes()*lanes
	for first := 0; len(blocks) > 0; first, blocks = first+lanes, blocks[size:] {
		for lane := range lanes {
			if s.pairs(query, blocks[lane:]) {
				hits[n] = int32(first + lane)
				n++
			}
		}
	}
	return n
}

func (s shape) pairs(a, b []uint16) bool {
	at := 0
	for range s.words {
		if a[at]&b[at] != 0 {
			return false
		}
		at += lanes
	}
	apart := 0
	for range s.axes {
		apart += max(int(a[at])-int(b[at+lanes]), int(b[at])-int(a[at+lanes]), 0)
		at += 2 * lanes
	}
	return min(apart, 0xffff) <= int(a[at])+int(b[at])
}
