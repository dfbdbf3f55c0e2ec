package anneal

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// ranks packs a grid vertex into a word: a lane for its rank along each axis.
// The top bit of each lane is spare, so that one subtraction compares all axes.
// Unlike the box engine's bytes, the lanes widen to fit thousands of points.
type ranks uint64

// A region is a box of the grid.
type region struct{ lo, hi ranks }

// MaxPoints returns the most points that an [Annealer] takes in a dimension.
func MaxPoints(dim int) int { return 1 << (laneBits(dim) - 1) }

func laneBits(dim int) uint {
	if dim <= 5 {
		return 12
	}
	return 8
}

type space struct {
	bits  uint
	spare ranks
	axes  [][]int64
	store []int64
}

// place sets up the grid of points, and returns their ranks in dst.
func (s *space) place(points []hanan.Point, dst []ranks) []ranks {
	dim, k := len(points[0]), len(points)
	s.bits, s.spare, s.axes = laneBits(dim), 0, s.axes[:0]
	s.store = slices.Grow(s.store[:0], dim*k)
	dst = append(dst[:0], make([]ranks, k)...)
	for axis := range dim {
		coords, shift := s.store[axis*k:axis*k], uint(axis)*s.bits
		for _, p := range points {
			coords = append(coords, p[axis])
		}
		slices.Sort(coords)
		for i, p := range points {
			rank, _ := slices.BinarySearch(coords, p[axis])
			dst[i] |= ranks(rank) << shift
		}
		s.axes = append(s.axes, coords)
		s.spare |= 1 << (shift + s.bits - 1)
	}
	return dst
}

// differing returns a XOR b in the lanes where a is the greater.
func (s *space) differing(a, b ranks) ranks {
	greater := ((a | s.spare) - b) & s.spare
	return (a ^ b) & (greater - greater>>((s.bits-1)&63))
}

// meet returns the points at which a and b are joined most cheaply.
func (s *space) meet(a, b region) region {
	l, h := b.lo^s.differing(a.lo, b.lo), a.hi^s.differing(a.hi, b.hi)
	swap := s.differing(l, h)
	return region{l ^ swap, h ^ swap}
}

// distance returns the least distance from a point of a to one of b.
func (s *space) distance(a, b region) core.Length {
	l, h := b.lo^s.differing(a.lo, b.lo), a.hi^s.differing(a.hi, b.hi)
	h = l ^ s.differing(l, h)
	var sum int64
	bits := s.bits & 63
	lane := ranks(1)<<bits - 1
	for _, coords := range s.axes {
		sum += coords[l&lane] - coords[h&lane]
		l, h = l>>bits, h>>bits
	}
	return core.Length(sum)
}
