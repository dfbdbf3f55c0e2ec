package boxsearch

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// A corner is a grid vertex: its rank along each axis, a byte each.
type corner uint64

const topBits corner = 0x8080808080808080

func (c corner) rank(axis int) uint8 { return uint8(c >> (8 * axis & 63)) }

func unit(axis int) corner { return 1 << (8 * axis & 63) }

// atLeast returns all ones on the axes where a's rank is at least b's.
func atLeast(a, b corner) corner {
	// One subtraction compares the low seven bits of all ranks. They decide where the top bits agree.
	byLowBits := (a | topBits) - (b &^ topBits)
	tops := (byLowBits ^ (byLowBits^a)&(a^b)) & topBits
	return tops<<1 - tops>>7
}

// sortRanks returns the lesser and the greater rank on each axis.
func sortRanks(a, b corner) (lo, hi corner) {
	swap := (a ^ b) & atLeast(a, b)
	return a ^ swap, b ^ swap
}

// A box holds the grid vertices between two corners.
type box struct{ lo, hi corner }

// middle rounds down on each axis.
func (a box) middle() corner { return a.lo + (a.hi-a.lo)>>1&^topBits }

// hull returns the least box around a and b.
func (a box) hull(b box) box {
	lo, _ := sortRanks(a.lo, b.lo)
	_, hi := sortRanks(a.hi, b.hi)
	return box{lo, hi}
}

// overlap returns the bounds of the intersection of a and b. They are crossed on
// the axes where there is a gap instead.
func (a box) overlap(b box) (lo, hi corner) {
	_, lo = sortRanks(a.lo, b.lo)
	hi, _ = sortRanks(a.hi, b.hi)
	return lo, hi
}

// space gives ranks their coordinates, measured from the grid's low corner.
type space struct {
	dim    int
	coords [hanan.MaxDim][256]core.Length
	counts [hanan.MaxDim]int
	span   core.Length // from the low corner to the high one
}

// place sets up the grid of points, and appends their corners to dst.
func (s *space) place(points []hanan.Point, dst []corner) []corner {
	s.dim, s.span = len(points[0]), 0
	dst = append(dst, make([]corner, len(points))...)
	for axis := range hanan.MaxDim {
		s.coords[axis][0] = 0
	}
	for axis := range s.dim {
		coords, origin := s.coords[axis][:len(points)], points[0][axis]
		for _, p := range points {
			origin = min(origin, p[axis])
		}
		for i, p := range points {
			coords[i] = core.Length(p[axis] - origin)
		}
		slices.Sort(coords)
		coords = slices.Compact(coords)
		for i, p := range points {
			rank, _ := slices.BinarySearch(coords, core.Length(p[axis]-origin))
			dst[i] += corner(rank) * unit(axis)
		}
		s.counts[axis] = len(coords)
		s.span += coords[len(coords)-1]
	}
	return dst
}

// between returns the distance from lo to hi, which is nowhere below lo.
// It is unrolled, and unused axes hold a zero, as it is the innermost step of the search.
func (s *space) between(lo, hi corner) core.Length {
	c := &s.coords
	d := c[0][uint8(hi)] - c[0][uint8(lo)] + c[1][uint8(hi>>8)] - c[1][uint8(lo>>8)]
	if s.dim > 2 {
		d += c[2][uint8(hi>>16)] - c[2][uint8(lo>>16)] + c[3][uint8(hi>>24)] - c[3][uint8(lo>>24)]
	}
	if s.dim > 4 {
		d += c[4][uint8(hi>>32)] - c[4][uint8(lo>>32)]
		for axis := 5; axis < s.dim; axis++ {
			d += c[axis&7][hi.rank(axis)] - c[axis&7][lo.rank(axis)]
		}
	}
	return d
}

// distance returns the least distance from a point of a to one of b.
func (s *space) distance(a, b box) core.Length {
	_, d := s.merge(a, b)
	return d
}

// merge returns the points at which a and b are joined most cheaply, and that
// cost. On each axis they span the overlap of the boxes, or else the gap.
func (s *space) merge(a, b box) (box, core.Length) {
	l, h := a.overlap(b)
	lo, hi := sortRanks(l, h)
	return box{lo, hi}, s.between(lo, l)
}

// cut shrinks b by the slabs that lie wholly within radius of the box near.
// It reports false if nothing is left.
func (s *space) cut(b, near box, radius core.Length) (box, bool) {
	var far [hanan.MaxDim]core.Length
	spare, farthest := radius, core.Length(0)
	around := b.hull(near)
	for axis, x, y := 0, near, around; axis < s.dim; axis++ {
		c := &s.coords[axis&7]
		d := max(c[uint8(x.lo)]-c[uint8(y.lo)], c[uint8(y.hi)]-c[uint8(x.hi)])
		far[axis&7], spare, farthest = d, spare-d, max(farthest, d)
		x, y = box{x.lo >> 8, x.hi >> 8}, box{y.lo >> 8, y.hi >> 8}
	}
	if spare >= 0 || spare+farthest < 0 {
		return b, spare < 0
	}
	for axis := range s.dim {
		// With the other axes at their farthest, this one has so much of the radius left.
		room := spare + far[axis&7]
		if room < 0 {
			continue
		}
		c := &s.coords[axis&7]
		from, to := c[near.lo.rank(axis)]-room, c[near.hi.rank(axis)]+room
		for x := c[b.lo.rank(axis)]; from <= x && x <= to; x = c[b.lo.rank(axis)] {
			b.lo += unit(axis)
		}
		for x := c[b.hi.rank(axis)]; from <= x && x <= to; x = c[b.hi.rank(axis)] {
			b.hi -= unit(axis)
		}
	}
	return b, true
}
